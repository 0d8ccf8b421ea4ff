/* mqtt_limiter.c - shortens a broker's huge packets before libmosquitto reads them. */
#include "clients/glyphkiosk/io/mqtt_limiter.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/macros.h"

/* A packet begins with its type, and its length in up to four digits, the lowest first. */
#define DIGIT_BITS	7
#define MORE_DIGITS	0x80
#define TOP_DIGIT_SHIFT (3 * DIGIT_BITS)

/* For a message's topic and properties. */
#define HEADER_ROOM (128 * 1024)

#define SEND_SECONDS 10
#define BUFFER_BYTES 4096

struct mqtt_limiter {
	int broker_fd, library_fd;
	pthread_t thread;
	uint8_t top_digit_max;

	/* Of the packet that is coming in. */
	int header_bytes; /* so far; 0 once the header is whole */
	size_t length, to_pass, to_drop;
};

/* Only the top digit is lowered, so the bytes before it can go on at once. */
static void take_header_byte(struct mqtt_limiter *limiter, uint8_t *byte)
{
	int shift = (limiter->header_bytes++ - 1) * DIGIT_BITS;

	if (shift < 0)
		return;
	if (shift == TOP_DIGIT_SHIFT && *byte > limiter->top_digit_max) {
		limiter->to_drop = (size_t)(*byte - limiter->top_digit_max) << shift;
		*byte = limiter->top_digit_max;
	}
	limiter->length |= (size_t)(*byte & ~MORE_DIGITS) << shift;
	if (*byte & MORE_DIGITS)
		return;
	limiter->to_pass = limiter->length;
	limiter->length = 0;
	limiter->header_bytes = 0;
}

/* Takes out of the bytes those to be dropped. Returns how many are left. */
static size_t shorten(struct mqtt_limiter *limiter, uint8_t *bytes, size_t count)
{
	size_t kept = 0;

	for (size_t at = 0, run; at < count; at += run) {
		if (limiter->to_pass > 0) {
			run = MIN(limiter->to_pass, count - at);
			limiter->to_pass -= run;
		} else if (limiter->to_drop > 0) {
			run = MIN(limiter->to_drop, count - at);
			limiter->to_drop -= run;
			continue;
		} else {
			run = 1;
			take_header_byte(limiter, &bytes[at]);
		}
		memmove(bytes + kept, bytes + at, run);
		kept += run;
	}
	return kept;
}

/* Passes on what one of the two has sent. Returns false if either has gone. */
static bool pass_on(struct mqtt_limiter *limiter, int from, int to)
{
	uint8_t bytes[BUFFER_BYTES];
	ssize_t count = read(from, bytes, sizeof(bytes));

	if (count <= 0)
		return false;
	if (from == limiter->broker_fd)
		count = (ssize_t)shorten(limiter, bytes, (size_t)count);
	return send(to, bytes, (size_t)count, MSG_NOSIGNAL) == count;
}

static void *run(void *context)
{
	struct mqtt_limiter *limiter = context;
	int broker = limiter->broker_fd, library = limiter->library_fd;
	struct pollfd fds[] = { { library, POLLIN }, { broker, POLLIN } };
	bool is_open = true;

	while (is_open && poll(fds, ARRAY_SIZE(fds), -1) > 0)
		is_open = (!fds[0].revents || pass_on(limiter, library, broker)) &&
			  (!fds[1].revents || pass_on(limiter, broker, library));
	shutdown(library, SHUT_RDWR);
	while (pass_on(limiter, library, broker))
		continue;
	return NULL;
}

/* Moves the socket to `broker_fd`, and leaves one end of a new pair in its place. */
static bool swap_sockets(struct mqtt_limiter *limiter, int fd)
{
	const struct timeval timeout = { SEND_SECONDS };
	bool is_done;
	int pair[2];

	limiter->broker_fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	if (limiter->broker_fd < 0 || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) < 0)
		return false;
	limiter->library_fd = pair[0];
	is_done = setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout)) == 0 &&
		  fcntl(fd, F_SETFL, 0) == 0 && fcntl(pair[1], F_SETFL, O_NONBLOCK) == 0 &&
		  dup3(pair[1], fd, O_CLOEXEC) >= 0;
	close(pair[1]);
	return is_done;
}

static void release(struct mqtt_limiter *limiter)
{
	if (limiter->broker_fd >= 0)
		close(limiter->broker_fd);
	if (limiter->library_fd >= 0)
		close(limiter->library_fd);
	free(limiter);
}

struct mqtt_limiter *mqtt_limiter_new(int fd, size_t max_size)
{
	struct mqtt_limiter *limiter = calloc(1, sizeof(*limiter));
	int error;

	if (!limiter)
		return NULL;
	limiter->library_fd = -1;
	limiter->top_digit_max = (uint8_t)(((max_size + HEADER_ROOM) >> TOP_DIGIT_SHIFT) + 1);
	error = swap_sockets(limiter, fd) ? pthread_create(&limiter->thread, NULL, run, limiter)
					  : errno;
	if (!error)
		return limiter;
	release(limiter);
	errno = error;
	return NULL;
}

void mqtt_limiter_free(struct mqtt_limiter *limiter)
{
	if (!limiter)
		return;
	shutdown(limiter->library_fd, SHUT_RDWR);
	pthread_join(limiter->thread, NULL);
	release(limiter);
}
