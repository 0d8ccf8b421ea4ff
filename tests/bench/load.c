/*
 * load.c - repeats commands at a server faster than a script could, and times the replies.
 *
 * Usage: load MODE SECONDS SOCKET < COMMANDS, where SOCKET is the descriptor of a
 * connection that is set up already. Prints its figures as JSON. The modes:
 *
 *   flood  sends without waiting, and ends with the last of the commands
 *   wait   sends each command when the one before has been answered, for one burst at most
 *   probe  the same, with a pause after each
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>

#include "base/macros.h"
#include "base/os/clock.h"
#include "base/text/number.h"

#define BATCH_SIZE  65536
#define MAX_SAMPLES 1000
#define PATIENCE_MS 20000
#define PROBE_PAUSE (3 * MILLISECOND)

/* LCDd reads faster than it answers, and would pile up more than it can ever work off. */
#define MAX_UNANSWERED 100000

struct run {
	int socket;
	char *commands;
	size_t length;
	nsec_t deadline;

	bool mid_line;
	uint64_t successes, refusals;
	bool drained; /* the reply to the closing noop has come */
	size_t sample_count;
	nsec_t samples[MAX_SAMPLES];
};

/* Reads the commands, and repeats them until one send is worth its system call. */
static void read_commands(struct run *run)
{
	size_t room = 0;
	ssize_t length = getdelim(&run->commands, &room, '\0', stdin);

	if (length <= 0 || run->commands[length - 1] != '\n')
		errx(EXIT_FAILURE, "the input must be whole lines");
	run->commands = realloc(run->commands, length + BATCH_SIZE);
	if (!run->commands)
		err(EXIT_FAILURE, "the commands do not fit");
	for (run->length = length; run->length < BATCH_SIZE; run->length += length)
		memcpy(run->commands + run->length, run->commands, length);
}

/* A reply's first letter tells what it is. Events count as nothing. */
static void receive(struct run *run)
{
	static char input[BATCH_SIZE];
	ssize_t length = recv(run->socket, input, sizeof(input), 0);

	if (length <= 0)
		errx(EXIT_FAILURE, "no reply: %s",
		     length ? strerror(errno) : "the server has closed");
	for (ssize_t i = 0; i < length; i++) {
		if (!run->mid_line) {
			run->successes += input[i] == 's';
			run->refusals += input[i] == 'h';
			run->drained |= input[i] == 'n';
		}
		run->mid_line = input[i] != '\n';
	}
}

/* Sends it all, reading replies meanwhile. */
static void pour(struct run *run, const char *bytes, size_t length)
{
	while (length > 0) {
		struct pollfd ready = { run->socket, POLLIN | POLLOUT };
		ssize_t sent;

		if (poll(&ready, 1, PATIENCE_MS) <= 0)
			errx(EXIT_FAILURE, "the server has stalled");
		if (ready.revents & ~POLLOUT)
			receive(run);
		sent = send(run->socket, bytes, length, MSG_DONTWAIT);
		if (sent < 0 && errno != EAGAIN)
			err(EXIT_FAILURE, "sending");
		bytes += MAX(sent, 0);
		length -= MAX(sent, 0);
	}
}

static void flood(struct run *run)
{
	uint64_t lines = 0;

	for (size_t i = 0; i < run->length; i++)
		lines += run->commands[i] == '\n';
	for (uint64_t sent = 0; clock_now() < run->deadline; sent += lines) {
		while (sent > run->successes + run->refusals + MAX_UNANSWERED)
			receive(run);
		pour(run, run->commands, run->length);
	}
	pour(run, "noop\n", strlen("noop\n"));
	while (!run->drained || run->mid_line)
		receive(run);
}

static void take_turns(struct run *run, nsec_t pause)
{
	struct clock *clock = clock_system();
	const char *line = run->commands;
	nsec_t start;

	while ((start = clock_now()) < run->deadline && run->sample_count < MAX_SAMPLES) {
		const char *end = (const char *)rawmemchr(line, '\n') + 1;

		if (send(run->socket, line, end - line, 0) < 0)
			err(EXIT_FAILURE, "sending");
		while (run->successes + run->refusals == run->sample_count || run->mid_line)
			receive(run);
		run->samples[run->sample_count++] = clock_now() - start;
		line = end < run->commands + run->length ? end : run->commands;
		if (pause)
			clock->sleep_until(clock, clock_now() + pause);
	}
}

static int compare_times(const void *left, const void *right)
{
	nsec_t a = *(const nsec_t *)left;
	nsec_t b = *(const nsec_t *)right;

	return (a > b) - (a < b);
}

static void report(struct run *run, nsec_t elapsed)
{
	double cpu_seconds = (double)clock() / CLOCKS_PER_SEC;
	size_t p99 = run->sample_count * 99 / 100;

	qsort(run->samples, run->sample_count, sizeof(run->samples[0]), compare_times);
	printf("{\"successes\":%" PRIu64 ",\"refusals\":%" PRIu64
	       ",\"seconds\":%f,\"cpu_seconds\":%f,\"p99_seconds\":%f}\n",
	       run->successes, run->refusals, (double)elapsed / SECOND, cpu_seconds,
	       (double)run->samples[p99] / SECOND);
}

static void make_blocking(int socket)
{
	const struct timeval patience = clock_timeval(PATIENCE_MS * MILLISECOND);

	if (fcntl(socket, F_SETFL, 0) < 0 ||
	    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience)) < 0)
		err(EXIT_FAILURE, "descriptor %d", socket);
}

int main(int argc, char **argv)
{
	static struct run run;
	nsec_t duration;
	nsec_t start;

	if (argc != 4 || number_seconds(argv[2], &duration) < 0)
		errx(EXIT_FAILURE, "usage: load flood|wait|probe SECONDS SOCKET < COMMANDS");
	run.socket = number_loose(argv[3]);
	make_blocking(run.socket);
	read_commands(&run);

	start = clock_now();
	run.deadline = start + duration;
	if (strcmp(argv[1], "flood") == 0)
		flood(&run);
	else
		take_turns(&run, strcmp(argv[1], "probe") == 0 ? PROBE_PAUSE : 0);
	report(&run, clock_now() - start);
	return EXIT_SUCCESS;
}
