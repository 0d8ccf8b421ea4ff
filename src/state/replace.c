/* replace.c - replaces a file on a thread. */
#include "state/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define STACK_SIZE ((size_t)256 * 1024)

struct state_replace {
	pthread_t thread;
	const char *path;
	char *text;
	int error;
	atomic_bool done;
};

/* These three return 0 or an errno. */
static int write_all(int fd, const char *text)
{
	for (size_t left = strlen(text); left;) {
		ssize_t written = write(fd, text, left);

		if (written < 0)
			return errno;
		text += written;
		left -= (size_t)written;
	}
	return fsync(fd) < 0 ? errno : 0;
}

static int write_new_file(const char *path, const char *text)
{
	int fd, error;

	/* What a kill has left there is not written through: it may be a link. */
	unlink(path);
	fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (fd < 0)
		return errno;
	error = write_all(fd, text);
	return close(fd) < 0 && !error ? errno : error;
}

static int sync_folder(const char *path)
{
	int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	/* Some file systems have no way to, and say EINVAL. */
	int error = fd < 0 || (fsync(fd) < 0 && errno != EINVAL) ? errno : 0;

	if (fd >= 0)
		close(fd);
	return error;
}

static void *run(void *context)
{
	struct state_replace *replace = context;
	char temporary[PATH_MAX + sizeof(".new")];

	snprintf(temporary, sizeof(temporary), "%s.new", replace->path);
	replace->error = write_new_file(temporary, replace->text);
	if (!replace->error && rename(temporary, replace->path) < 0)
		replace->error = errno;
	if (replace->error)
		unlink(temporary);
	else
		replace->error = sync_folder(dirname(temporary));
	replace->done = true;
	return NULL;
}

struct state_replace *state_replace_start(const char *path, char *text)
{
	struct state_replace *replace = calloc(1, sizeof(*replace));
	pthread_attr_t attributes;
	sigset_t all, before;
	int error = ENOMEM;

	if (replace) {
		replace->path = path;
		replace->text = text;
		pthread_attr_init(&attributes);
		pthread_attr_setstacksize(&attributes, STACK_SIZE);
		/* Signals are for the loop; and SIGXFSZ would end the process. */
		sigfillset(&all);
		pthread_sigmask(SIG_SETMASK, &all, &before);
		error = pthread_create(&replace->thread, &attributes, run, replace);
		pthread_sigmask(SIG_SETMASK, &before, NULL);
		pthread_attr_destroy(&attributes);
	}
	if (!error)
		return replace;
	free(text);
	free(replace);
	errno = error;
	return NULL;
}

bool state_replace_is_done(const struct state_replace *replace)
{
	return replace->done;
}

int state_replace_finish(struct state_replace *replace)
{
	int error;

	pthread_join(replace->thread, NULL);
	error = replace->error;
	free(replace->text);
	free(replace);
	return error;
}
