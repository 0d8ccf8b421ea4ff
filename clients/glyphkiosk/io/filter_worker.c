/*
 * filter_worker.c - runs a filter in a child process, within limits of time and memory.
 *
 * The child is sent one text at a time, and answers with a byte for the outcome and a text.
 * Each ends in a NUL. The child ends when its socket closes, or it is beyond a limit.
 */
#include "clients/glyphkiosk/io/filter_worker.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/queue.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/macros.h"

/* For one text. The time is the processor's, so that a busy machine fails no filter. */
#define SECONDS_MAX 3
#define MIB_MAX	    64
#define TOO_SLOW    "was stopped after 3 s of work"
#define TOO_LARGE   "was stopped at 64 MiB of memory"

#define CHECKS_A_SECOND 100

/* What the texts that wait may take, if there are several. */
#define WAITING_BYTES_MAX (4 * 1024 * 1024)

/* A child is replaced after this many, so that what libjq leaks cannot pile up. */
#define TEXTS_A_CHILD 1000

/* In place of an outcome's digit, from a child that then ends. */
#define BEYOND_LIMIT '!'

/* The child's socket. */
#define CHILD_FD STDIN_FILENO

struct filter_input {
	TAILQ_ENTRY(filter_input) link;
	void *owner;
	unsigned long long serial;
	char text[];
};

struct filter_worker {
	struct filter *filter;
	bool stays;
	filter_worker_done *done;
	struct event_base *loop;
	struct bufferevent *child;			 /* NULL while there is none */
	TAILQ_HEAD(filter_inputs, filter_input) waiting; /* the newest first */
	size_t waiting_bytes;
	unsigned long long submitted;
	unsigned answered;
	struct filter_input *running; /* or NULL; its owner is NULL once it is cancelled */
};

/* From here to start_child(), all is in the child. */

static volatile sig_atomic_t checks_left;
static volatile long kib_allowed;

static long peak_kib(void)
{
	struct rusage usage = { 0 };

	getrusage(RUSAGE_SELF, &usage);
	return usage.ru_maxrss;
}

static void send_all(const char *bytes, size_t length)
{
	for (ssize_t sent; length > 0; bytes += sent, length -= (size_t)sent)
		if ((sent = send(CHILD_FD, bytes, length, MSG_NOSIGNAL)) < 0)
			_exit(EXIT_FAILURE);
}

static void send_answer(char kind, const char *text)
{
	send_all(&kind, 1);
	send_all(text, strlen(text) + 1);
}

/* RLIMIT_CPU and RLIMIT_AS would count what earlier texts and the kiosk itself have taken. */
static void check_limits(int signal)
{
	const char *cause = peak_kib() > kib_allowed ? TOO_LARGE : NULL;

	if (!cause && --checks_left > 0)
		return;
	send_answer(BEYOND_LIMIT, cause ? cause : TOO_SLOW);
	_exit(EXIT_FAILURE);
}

static void set_checks(bool on)
{
	struct timeval period = { .tv_usec = on ? 1000000 / CHECKS_A_SECOND : 0 };

	checks_left = SECONDS_MAX * CHECKS_A_SECOND;
	kib_allowed = peak_kib() + MIB_MAX * 1024;
	setitimer(ITIMER_PROF, &(struct itimerval){ period, period }, NULL);
}

/* A connection that stayed open here would not end when the kiosk closes it. */
static void leave_parent(int fd)
{
	struct sigaction check = { .sa_handler = check_limits, .sa_flags = SA_RESTART };

	for (int number = 1; number < NSIG; number++)
		signal(number, number == SIGHUP ? SIG_IGN : SIG_DFL);
	sigaction(SIGPROF, &check, NULL);
	setrlimit(RLIMIT_CORE, &(struct rlimit){ 0, 0 });
	prctl(PR_SET_NAME, "kiosk filter");
	dup2(fd, CHILD_FD);
	close(STDOUT_FILENO);
#ifdef SYS_close_range
	if (syscall(SYS_close_range, STDERR_FILENO + 1, ~0U, 0) == 0)
		return;
#endif
	for (long other = sysconf(_SC_OPEN_MAX); --other > STDERR_FILENO;)
		close((int)other);
}

static _Noreturn void serve(struct filter *filter, int fd)
{
	char *text = NULL;
	size_t size = 0;
	FILE *texts;

	leave_parent(fd);
	texts = fdopen(CHILD_FD, "r");
	while (texts && getdelim(&text, &size, '\0', texts) > 0 && !feof(texts)) {
		enum filter_outcome outcome;
		char *output;

		set_checks(true);
		outcome = filter_run(filter, text, &output);
		set_checks(false);
		send_answer((char)('0' + outcome), output ? output : "ran out of memory");
		free(output);
	}
	_exit(EXIT_SUCCESS);
}

static void on_answer(struct bufferevent *child, void *context);
static void on_child_lost(struct bufferevent *child, short what, void *context);

/* Returns false with errno set. */
static bool start_child(struct filter_worker *worker)
{
	int ends[2];
	pid_t pid;

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
		return false;
	pid = fork();
	if (pid == 0)
		serve(worker->filter, ends[1]);
	close(ends[1]);
	if (pid > 0 && evutil_make_socket_nonblocking(ends[0]) == 0)
		worker->child =
			bufferevent_socket_new(worker->loop, ends[0], BEV_OPT_CLOSE_ON_FREE);
	if (!worker->child) {
		close(ends[0]);
		return false;
	}
	bufferevent_setcb(worker->child, on_answer, NULL, on_child_lost, worker);
	return bufferevent_enable(worker->child, EV_READ) == 0;
}

static void end_child(struct filter_worker *worker)
{
	if (worker->child)
		bufferevent_free(worker->child);
	worker->child = NULL;
}

static struct filter_input *take(struct filter_worker *worker, struct filter_input *input)
{
	TAILQ_REMOVE(&worker->waiting, input, link);
	worker->waiting_bytes -= sizeof(*input) + strlen(input->text);
	return input;
}

static void drop_older(struct filter_worker *worker, const void *owner, unsigned long long serial)
{
	for (struct filter_input *input = TAILQ_FIRST(&worker->waiting), *next; input;
	     input = next) {
		next = TAILQ_NEXT(input, link);
		if (input->owner == owner && input->serial <= serial)
			free(take(worker, input));
	}
}

/* The newest text of the owner that has waited longest. */
static struct filter_input *choose_next(struct filter_worker *worker)
{
	struct filter_input *oldest = TAILQ_LAST(&worker->waiting, filter_inputs);
	struct filter_input *input = TAILQ_FIRST(&worker->waiting);

	while (input && input->owner != oldest->owner)
		input = TAILQ_NEXT(input, link);
	return input;
}

/* Frees the input, which must not be waiting. */
static void report(struct filter_worker *worker, struct filter_input *input,
		   enum filter_outcome outcome, const char *output)
{
	if (outcome != FILTER_NOTHING)
		drop_older(worker, input->owner, input->serial);
	if (input->owner)
		worker->done(input->owner, input->text, outcome, output);
	free(input);
}

static void run_next(struct filter_worker *worker)
{
	while (!worker->running && !TAILQ_EMPTY(&worker->waiting)) {
		struct filter_input *input = take(worker, choose_next(worker));
		char cause[128];

		if ((worker->child || start_child(worker)) &&
		    bufferevent_write(worker->child, input->text, strlen(input->text) + 1) == 0) {
			worker->running = input;
			return;
		}
		snprintf(cause, sizeof(cause), "cannot be started: %s", strerror(errno));
		end_child(worker);
		report(worker, input, FILTER_FAILED, cause);
	}
	if (!worker->running && !worker->stays)
		end_child(worker);
}

static void finish(struct filter_worker *worker, enum filter_outcome outcome, const char *output)
{
	struct filter_input *input = worker->running;

	worker->running = NULL;
	if (input)
		report(worker, input, outcome, output);
	run_next(worker);
}

static void on_answer(struct bufferevent *child, void *context)
{
	struct filter_worker *worker = context;
	struct evbuffer *received = bufferevent_get_input(child);
	struct evbuffer_ptr last;
	char byte = 1;
	char *answer;

	/* Only one answer is ever under way, so its end is the last byte. */
	if (evbuffer_ptr_set(received, &last, evbuffer_get_length(received) - 1,
			     EVBUFFER_PTR_SET) == 0)
		evbuffer_copyout_from(received, &last, &byte, 1);
	if (byte != '\0')
		return;
	answer = evbuffer_readln(received, NULL, EVBUFFER_EOL_NUL);
	if (!answer || *answer == BEYOND_LIMIT || ++worker->answered % TEXTS_A_CHILD == 0)
		end_child(worker);
	if (answer && *answer != BEYOND_LIMIT)
		finish(worker, (enum filter_outcome)(*answer - '0'), answer + 1);
	else
		finish(worker, FILTER_FAILED, answer ? answer + 1 : "ran out of memory");
	free(answer);
}

static void on_child_lost(struct bufferevent *child, short what, void *context)
{
	end_child(context);
	finish(context, FILTER_FAILED, "crashed or was killed");
}

struct filter_worker *filter_worker_new(const char *program, bool stays, filter_worker_done *done,
					char *problem, size_t size)
{
	struct filter *filter = filter_compile(program, problem, size);
	struct filter_worker *worker = filter ? malloc(sizeof(*worker)) : NULL;

	if (filter && !worker)
		snprintf(problem, size, "ran out of memory");
	if (!worker) {
		filter_free(filter);
		return NULL;
	}
	*worker = (struct filter_worker){ filter, stays, done };
	TAILQ_INIT(&worker->waiting);
	return worker;
}

void filter_worker_submit(struct filter_worker *worker, struct event_base *loop, void *owner,
			  const char *text)
{
	struct filter_input *input = malloc(sizeof(*input) + strlen(text) + 1);

	if (!input) {
		worker->done(owner, text, FILTER_FAILED, "ran out of memory");
		return;
	}
	while (worker->waiting_bytes > WAITING_BYTES_MAX) {
		struct filter_input *oldest = TAILQ_LAST(&worker->waiting, filter_inputs);

		/* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it cannot follow TAILQ_LAST() */
		take(worker, oldest);
		worker->done(oldest->owner, oldest->text, FILTER_FAILED,
			     "cannot keep up with its input");
		free(oldest);
	}
	*input = (struct filter_input){ .owner = owner, .serial = ++worker->submitted };
	memcpy(input->text, text, strlen(text) + 1);
	TAILQ_INSERT_HEAD(&worker->waiting, input, link);
	worker->waiting_bytes += sizeof(*input) + strlen(text);
	worker->loop = loop;
	run_next(worker);
}

bool filter_worker_is_busy(const struct filter_worker *worker, const void *owner)
{
	const struct filter_input *input = worker ? TAILQ_FIRST(&worker->waiting) : NULL;

	while (input && input->owner != owner)
		input = TAILQ_NEXT(input, link);
	return input || (worker && worker->running && worker->running->owner == owner);
}

void filter_worker_hand_over(struct filter_worker *worker, const void *owner,
			     struct filter_worker *heir, void *new_owner)
{
	struct filter_input *input;

	if (!worker)
		return;
	if (worker->running && worker->running->owner == owner)
		filter_worker_submit(heir, worker->loop, new_owner, worker->running->text);
	TAILQ_FOREACH_REVERSE (input, &worker->waiting, filter_inputs, link)
		if (input->owner == owner)
			filter_worker_submit(heir, worker->loop, new_owner, input->text);
	filter_worker_cancel(worker, owner);
}

void filter_worker_cancel(struct filter_worker *worker, const void *owner)
{
	if (!worker)
		return;
	drop_older(worker, owner, worker->submitted);
	if (worker->running && worker->running->owner == owner)
		worker->running->owner = NULL;
}

void filter_worker_free(struct filter_worker *worker)
{
	if (!worker)
		return;
	for (struct filter_input *input = TAILQ_FIRST(&worker->waiting), *next; input;
	     input = next) {
		next = TAILQ_NEXT(input, link);
		free(input);
	}
	free(worker->running);
	end_child(worker);
	filter_free(worker->filter);
	free(worker);
}
