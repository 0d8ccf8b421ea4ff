/* process.c - runs shell commands without ever waiting for them. */
#include "clients/glyphkiosk/io/process.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <paths.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/macros.h"

/* What a pipe holds, so that one read empties it. */
#define PIPE_BYTES 65536

enum {
	OUTPUT,
	ERRORS,
	PIPES
};

struct process_runner {
	struct event_base *loop;
	struct event *child_ended;
	LIST_HEAD(, kiosk_process) processes;
};

struct kiosk_process {
	LIST_ENTRY(kiosk_process) link;
	struct process_runner *runner;
	struct process_job job;	   /* a copy, since the process may outlive its owner */
	struct process_job *owner; /* NULL once detached */
	pid_t pid;		   /* also that of its group and session; 0 unless it runs */
	struct event *deadline;
	struct event *pipes[PIPES];
	char error_text[200]; /* the start of its standard error */
};

/* Programs such as timeout(1) move to a process group of their own, but stay in the session. */
static void kill_session(pid_t session)
{
	DIR *processes = opendir("/proc");
	const struct dirent *entry;

	kill(-session, SIGKILL);
	while (processes && (entry = readdir(processes))) {
		pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
		pid_t group = pid > 0 && getsid(pid) == session ? getpgid(pid) : -1;

		if (group > 1)
			kill(-group, SIGKILL);
	}
	if (processes)
		closedir(processes);
}

static void process_free(struct kiosk_process *process)
{
	/* What a source's shell left behind would pile up, run after run. */
	if (process->pid && !process->job.outlives)
		kill_session(process->pid);
	for (int i = 0; i < PIPES; i++) {
		int fd = process->pipes[i] ? event_get_fd(process->pipes[i]) : -1;

		if (fd >= 0) {
			event_free(process->pipes[i]);
			close(fd);
		}
	}
	if (process->deadline)
		event_free(process->deadline);
	LIST_REMOVE(process, link);
	free(process);
}

static bool has_open_pipe(const struct kiosk_process *process)
{
	for (int i = 0; i < PIPES; i++)
		if (process->pipes[i] && event_pending(process->pipes[i], EV_READ, NULL))
			return true;
	return false;
}

static void finish(struct kiosk_process *process, const char *failure)
{
	int error_text_length = (int)strcspn(process->error_text, "\n");
	char message[400];

	if (failure)
		snprintf(message, sizeof(message), "%s%s%.*s", failure,
			 error_text_length ? ": " : "", error_text_length, process->error_text);
	if (process->owner) {
		process->owner->process = NULL;
		process->owner->errors = process->error_text;
		process->job.ended(process->job.context, failure ? message : NULL);
	}
	if (!process->job.outlives || !has_open_pipe(process)) {
		process_free(process);
		return;
	}
	/* What it has left running would die of a closed pipe. */
	process->owner = NULL;
	process->pid = 0;
	event_del(process->deadline);
}

/* Returns why the process must be killed, or NULL. */
static const char *read_pipe(struct kiosk_process *process, int which)
{
	size_t used = strlen(process->error_text);
	char bytes[PIPE_BYTES];
	ssize_t length = read(event_get_fd(process->pipes[which]), bytes, sizeof(bytes));

	if (length == 0)
		event_del(process->pipes[which]);
	if (length <= 0)
		return NULL;
	if (which == OUTPUT)
		return process->owner
			       ? process->job.output(process->job.context, bytes, (size_t)length)
			       : NULL;
	memcpy(process->error_text + used, bytes,
	       MIN((size_t)length, sizeof(process->error_text) - 1 - used));
	return NULL;
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct kiosk_process *process = context;
	int which = fd == event_get_fd(process->pipes[OUTPUT]) ? OUTPUT : ERRORS;
	const char *failure = read_pipe(process, which);

	if (failure || !process->pid)
		finish(process, failure);
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	struct kiosk_process *process = context;
	char failure[80];

	snprintf(failure, sizeof(failure), "killed after its Timeout of %g s",
		 (double)process->job.timeout / SECOND);
	kill_session(process->pid);
	finish(process, failure);
}

static void take_exit(struct kiosk_process *process, int status)
{
	const char *failure = NULL;
	char exit_text[80];

	for (int i = 0; i < PIPES && process->pipes[i] && !failure; i++)
		failure = read_pipe(process, i);
	if (process->owner && WIFEXITED(status) && !failure)
		process->owner->exit_status = WEXITSTATUS(status);
	if (WIFSIGNALED(status))
		snprintf(exit_text, sizeof(exit_text), "died (%s)", strsignal(WTERMSIG(status)));
	else
		snprintf(exit_text, sizeof(exit_text), "exited with status %d",
			 WEXITSTATUS(status));
	finish(process, failure ? failure : status ? exit_text : NULL);
}

static struct kiosk_process *find_process(const struct process_runner *runner, pid_t pid)
{
	struct kiosk_process *process;

	LIST_FOREACH (process, &runner->processes, link)
		if (process->pid == pid)
			break;
	return process;
}

static void on_child_ended(evutil_socket_t signal, short what, void *context)
{
	int status;
	pid_t pid;

	while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
		struct kiosk_process *process = find_process(context, pid);

		if (process)
			take_exit(process, status);
	}
}

/* Returns the end to write to, or -1 with errno set. */
static int open_pipe(struct kiosk_process *process, int which)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC) < 0)
		return -1;
	evutil_make_socket_nonblocking(ends[0]);
	process->pipes[which] = event_new(process->runner->loop, ends[0], EV_READ | EV_PERSIST,
					  on_readable, process);
	if (process->pipes[which] && event_add(process->pipes[which], NULL) == 0)
		return ends[1];
	if (!process->pipes[which])
		close(ends[0]);
	close(ends[1]);
	errno = ENOMEM;
	return -1;
}

/* A copy of ours, to be freed, with the variable in place of any of its name. */
static char **make_environment(const char *variable)
{
	size_t name_length = variable ? strcspn(variable, "=") + 1 : 0;
	size_t count = 0;
	char **copy;

	while (environ[count])
		count++;
	copy = calloc(count + 2, sizeof(*copy));
	if (!copy)
		return NULL;
	count = 0;
	for (char **each = environ; *each; each++)
		if (!variable || strncmp(*each, variable, name_length) != 0)
			copy[count++] = *each;
	copy[count] = (char *)variable;
	return copy;
}

/* This and the next two return 0 or an errno, as posix_spawn() does. */
static int spawn_shell(struct kiosk_process *process, const posix_spawn_file_actions_t *files)
{
	const char *arguments[] = { "sh", "-c", process->job.command, NULL };
	posix_spawnattr_t attributes;
	char **environment;
	sigset_t ignored;
	pid_t pid = 0;
	int error = posix_spawnattr_init(&attributes);

	if (error)
		return error;
	sigemptyset(&ignored);
	sigaddset(&ignored, SIGPIPE);
	posix_spawnattr_setsigdefault(&attributes, &ignored);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);
	environment = make_environment(process->job.variable);
	error = environment ? posix_spawn(&pid, _PATH_BSHELL, files, &attributes,
					  (char **)arguments, environment)
			    : ENOMEM;
	free(environment);
	posix_spawnattr_destroy(&attributes);
	process->pid = error ? 0 : pid;
	return error;
}

static int spawn_with_files(struct kiosk_process *process, const int *outputs, int count)
{
	posix_spawn_file_actions_t files;
	int error = posix_spawn_file_actions_init(&files);

	if (error)
		return error;
	for (int i = 0; i < count && !error; i++)
		error = posix_spawn_file_actions_adddup2(&files, outputs[i], STDOUT_FILENO + i);
	if (!error)
		error = posix_spawn_file_actions_addopen(&files, STDIN_FILENO, _PATH_DEVNULL,
							 O_RDONLY, 0);
	if (!error)
		error = spawn_shell(process, &files);
	posix_spawn_file_actions_destroy(&files);
	return error;
}

static int spawn(struct kiosk_process *process)
{
	int wanted = process->job.output ? PIPES : 0;
	int outputs[PIPES];
	int count = 0;
	int error;

	while (count < wanted && (outputs[count] = open_pipe(process, count)) >= 0)
		count++;
	error = count < wanted ? errno : spawn_with_files(process, outputs, count);
	while (count > 0)
		close(outputs[--count]);
	return error;
}

void process_start(struct process_runner *runner, struct process_job *job)
{
	struct kiosk_process *process = malloc(sizeof(*process));
	int error = ENOMEM;

	job->exit_status = -1;
	job->errors = "";
	if (process) {
		*process = (struct kiosk_process){ .runner = runner, .job = *job, .owner = job };
		LIST_INSERT_HEAD(&runner->processes, process, link);
		process->deadline = evtimer_new(runner->loop, on_deadline, process);
		error = process->deadline ? spawn(process) : ENOMEM;
	}
	if (!error) {
		job->process = process;
		process_restart_timeout(job);
		return;
	}
	if (process)
		process_free(process);
	job->ended(job->context, strerror(error));
}

void process_restart_timeout(struct process_job *job)
{
	struct timeval timeout = clock_timeval(job->timeout);

	if (job->timeout)
		evtimer_add(job->process->deadline, &timeout);
}

void process_take_over(struct process_job *job, struct process_job *old)
{
	struct kiosk_process *process = old->process;

	old->process = NULL;
	job->process = process;
	job->exit_status = -1;
	process->owner = job;
	process->job.context = job->context;
}

void process_detach(struct process_job *job)
{
	if (job->process && !job->outlives)
		process_free(job->process);
	else if (job->process)
		job->process->owner = NULL;
}

struct process_runner *process_runner_new(struct event_base *loop)
{
	struct process_runner *runner = malloc(sizeof(*runner));

	if (!runner)
		return NULL;
	*runner = (struct process_runner){ .loop = loop };
	runner->child_ended = evsignal_new(loop, SIGCHLD, on_child_ended, runner);
	if (!runner->child_ended || evsignal_add(runner->child_ended, NULL) < 0) {
		process_runner_free(runner);
		return NULL;
	}
	return runner;
}

void process_runner_free(struct process_runner *runner)
{
	if (!runner)
		return;
	for (struct kiosk_process *process = LIST_FIRST(&runner->processes), *next; process;
	     process = next) {
		next = LIST_NEXT(process, link);
		process_free(process);
	}
	if (runner->child_ended)
		event_free(runner->child_ended);
	free(runner);
}
