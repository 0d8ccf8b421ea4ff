/* file.c - keeps the state file up to date. */
#include "state/file.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "base/os/log.h"
#include "state/decode.h"
#include "state/encode.h"
#include "state/replace.h"

/* The least time between writes: after one of the set's major changes, and after any other. */
#define MAJOR_GAP SECOND
#define MINOR_GAP (60 * SECOND)

/*
 * After a power cut, a screen has the time that it had left at the last write. So the file is
 * written again whenever a tenth of the shortest has passed, and at least so often.
 */
#define CHECKPOINT_GAP_MAX (60 * MINOR_GAP)

/* How often the loop looks whether a write has ended. */
#define WRITE_CHECK_INTERVAL (250 * MILLISECOND)

struct state_file {
	struct kept_set *set;
	struct state_replace *writing; /* or NULL */
	int error;		       /* of the last write */
	/* As of the start of the last write. */
	nsec_t written_at, checkpoint_at;
	uint64_t changes, major_changes;
	char path[];
};

static int uptime(void)
{
	struct sysinfo info;

	return sysinfo(&info) == 0 ? (int)MIN(info.uptime, INT_MAX) : 0;
}

static void note_up_to_date(struct state_file *file, nsec_t now)
{
	const struct kept *kept;

	file->changes = file->set->changes;
	file->major_changes = file->set->major_changes;
	file->checkpoint_at = NEVER;
	TAILQ_FOREACH (kept, &file->set->all, link)
		if (kept->until != NEVER)
			file->checkpoint_at = MIN(file->checkpoint_at,
						  now + CLAMP((kept->until - now) / 10, MINOR_GAP,
							      CHECKPOINT_GAP_MAX));
}

static void note_result(struct state_file *file, int error)
{
	bool is_place = error == ENOENT || error == EACCES || error == EROFS || error == EPERM;

	if (error && error != file->error)
		log_error(
			"%s: cannot be written (%s), so kept screens may not survive a restart; %s",
			file->path, strerror(error),
			is_place
				? "set StateFile to a file in a folder that glyphd's user may write"
				: "glyphd keeps trying");
	else if (!error && file->error)
		log_warning("%s: can be written again", file->path);
	file->error = error;
}

static void start_write(struct state_file *file, nsec_t now)
{
	char *text = state_encode(file->set, now, uptime());

	file->written_at = now;
	note_up_to_date(file, now);
	file->writing = text ? state_replace_start(file->path, text) : NULL;
	if (!file->writing)
		note_result(file, text ? errno : ENOMEM);
}

static void finish_write(struct state_file *file)
{
	if (file->writing)
		note_result(file, state_replace_finish(file->writing));
	file->writing = NULL;
}

static nsec_t write_due_at(const struct state_file *file)
{
	if (file->major_changes != file->set->major_changes)
		return file->written_at + MAJOR_GAP;
	if (file->changes != file->set->changes || file->error)
		return file->written_at + MINOR_GAP;
	return file->checkpoint_at;
}

nsec_t state_file_update(struct state_file *file, nsec_t now)
{
	if (!file)
		return NEVER;
	if (file->writing && state_replace_is_done(file->writing))
		finish_write(file);
	if (!file->writing && now >= write_due_at(file))
		start_write(file, now);
	return file->writing ? (now / WRITE_CHECK_INTERVAL + 1) * WRITE_CHECK_INTERVAL
			     : write_due_at(file);
}

void state_file_close(struct state_file *file, nsec_t now)
{
	if (!file)
		return;
	finish_write(file);
	if (write_due_at(file) != NEVER)
		start_write(file, now);
	finish_write(file);
	free(file);
}

/* With a NUL after its length. Returns NULL with errno set. */
static char *read_whole(const char *path, size_t size, size_t *length)
{
	FILE *in = fopen(path, "re");
	char *text = in ? malloc(size + 1) : NULL;
	int error = errno;

	if (text) {
		/* What a worn card cannot read counts as damage. */
		*length = fread(text, 1, size, in);
		text[*length] = '\0';
	}
	if (in)
		fclose(in);
	errno = error;
	return text;
}

/* Returns false, having said why, unless all that the file holds is back. */
static bool restore(struct state_file *file, size_t size)
{
	size_t length;
	char *text = read_whole(file->path, size, &length);
	struct state_outcome outcome;

	if (!text) {
		log_error("%s: cannot be read (%s)", file->path, strerror(errno));
		return false;
	}
	outcome = state_decode(file->set, text, length, uptime());
	free(text);
	if (outcome.other_version)
		log_error("%s: is from another version of glyphd, and cannot be read", file->path);
	if (outcome.damaged)
		log_error("%s: is damaged; screens recovered: %d", file->path, outcome.restored);
	if (outcome.refused)
		log_error("%s: holds more than [limits] allows; screens left out: %d", file->path,
			  outcome.refused);
	return !outcome.other_version && !outcome.damaged && !outcome.refused;
}

/* So that the next write destroys nothing that could not be read. */
static void set_aside(const struct state_file *file)
{
	char other[PATH_MAX + sizeof(".bad")];

	snprintf(other, sizeof(other), "%s.bad", file->path);
	if (rename(file->path, other) == 0)
		log_warning("%s: moved to %s", file->path, other);
}

struct state_file *state_file_open(const char *path, struct kept_set *set, nsec_t now)
{
	char target[PATH_MAX];
	struct state_file *file;
	struct stat status;
	bool exists = realpath(path, target) && stat(target, &status) == 0;

	/* A link stays, and its target is replaced. */
	path = exists ? target : path;
	if ((exists && !S_ISREG(status.st_mode)) || strlen(path) >= PATH_MAX) {
		log_error(
			"%s: cannot be the StateFile, so kept screens will not survive a restart; name a plain file",
			path);
		return NULL;
	}
	file = calloc(1, sizeof(*file) + strlen(path) + 1);
	if (!file) {
		log_error("out of memory");
		return NULL;
	}
	file->set = set;
	memcpy(file->path, path, strlen(path) + 1);
	file->written_at = now - MINOR_GAP;
	set->model->now = now;
	if (exists && !restore(file, (size_t)MIN(status.st_size, INT_MAX))) {
		set_aside(file);
		start_write(file, now);
	}
	note_up_to_date(file, now);
	/* Better now than at the first message, which may come months later. */
	if (access(dirname(memcpy(target, file->path, strlen(file->path) + 1)), W_OK) < 0)
		note_result(file, errno);
	return file;
}
