/*
 * serial_line.h - sends on a serial port no faster than its line, and collects key presses.
 *
 * Bytes are sent only when the line is free, and a flush waits until they have left. So
 * nothing stale queues in the kernel, and a pause is a pause on the wire. The first
 * failure sticks, until the line is next opened.
 */
#pragma once

#include <stdatomic.h>

#include "base/os/clock.h"
#include "drivers/kernel/tty.h"

struct serial_line {
	/* For the owner to set, with the tty's `fd` at -1: */
	const char *device;
	int baud;
	struct clock *clock;
	struct fault *fault;
	atomic_ulong *bytes; /* counts those sent and received */
	/* Takes a byte that was received. Returns the number of a key that was pressed, or -1. */
	int (*decode)(struct serial_line *line, uint8_t byte);
	bool times_keys; /* so that is called within 20 ms, even while bytes are leaving */

	struct tty tty;
	int error;
	bool opened_as_root;
	nsec_t opened_at;
	nsec_t ready_at; /* nothing is sent before this */
	size_t queued, press_count;
	uint8_t queue[128], presses[16];
};

/*
 * Forgets any failure and what is queued, and restores the port's modes. A port is closed only
 * once it has gone, since it may take root to open it. Returns true if it has opened one now.
 */
bool serial_line_open(struct serial_line *line);

static inline nsec_t serial_line_now(const struct serial_line *line)
{
	return line->clock->now(line->clock);
}

static inline nsec_t serial_line_byte_time(const struct serial_line *line)
{
	return howmany(TTY_BITS_PER_BYTE * SECOND, line->baud);
}

/* When the next byte queued would start to leave. */
nsec_t serial_line_free_at(const struct serial_line *line);

/* Queues a byte. The next one will not end sooner than `spacing` after it. */
void serial_line_put(struct serial_line *line, uint8_t byte, nsec_t spacing);

/* The same for bytes that need no spacing. */
void serial_line_put_all(struct serial_line *line, const uint8_t *bytes, size_t count);
#define SERIAL_LINE_PUT(line, ...)                                                                 \
	serial_line_put_all(line, (const uint8_t[]){ __VA_ARGS__ },                                \
			    sizeof((const uint8_t[]){ __VA_ARGS__ }))

/* The same for a prefix and a code, with a `pause` after each that overlaps the queued bytes. */
void serial_line_put_command(struct serial_line *line, uint8_t prefix, uint8_t code, nsec_t pause,
			     nsec_t spacing);

/* Returns the line's error. */
int serial_line_flush(struct serial_line *line);

/* Decodes what has been received. */
void serial_line_receive(struct serial_line *line);

/* Takes the oldest press, or returns -1. */
int serial_line_next_key(struct serial_line *line);
