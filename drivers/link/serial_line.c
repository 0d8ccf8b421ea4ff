/* serial_line.c - sends on a serial port no faster than its line, and collects key presses. */
#include "drivers/link/serial_line.h"

#include <errno.h>
#include <string.h>

/* How long after they should have left the kernel may still hold bytes. */
#define STALL_TIME (2 * SECOND)

#define LISTEN_INTERVAL (20 * MILLISECOND)

bool serial_line_open(struct serial_line *line)
{
	line->queued = 0;
	line->error = 0;
	if (line->tty.fd >= 0 && tty_reset(&line->tty) == 0)
		return false;
	tty_close(&line->tty);
	line->opened_at = serial_line_now(line);
	line->error = tty_open(&line->tty, line->device, line->baud, line->fault);
	return fault_of_replug(line->fault, line->error, &line->opened_as_root) == 0;
}

static void fail(struct serial_line *line, int error)
{
	if (error == -EAGAIN)
		fault_set(line->fault, error,
			  "%s: the port has stopped sending; reconnect the adapter", line->device);
	else if (error == -EBUSY)
		fault_set(line->fault, error,
			  "%s: another program has changed the port's settings; if this recurs, "
			  "stop it (fuser -v names it)",
			  line->device);
	else
		fault_set(line->fault, error,
			  "%s: the port has stopped working (%s); check that the adapter is "
			  "plugged in",
			  line->device, strerror(-error));
	line->error = error;
}

nsec_t serial_line_free_at(const struct serial_line *line)
{
	return MAX(serial_line_now(line), line->ready_at) +
	       (nsec_t)line->queued * serial_line_byte_time(line);
}

/* The baud rate says when the bytes have left: a USB adapter or a pty cannot. */
static int drain(struct serial_line *line, nsec_t done)
{
	int unsent;

	while (line->times_keys && serial_line_now(line) + LISTEN_INTERVAL < done) {
		line->clock->sleep_until(line->clock, serial_line_now(line) + LISTEN_INTERVAL);
		serial_line_receive(line);
	}
	line->clock->sleep_until(line->clock, done);
	while ((unsent = tty_unsent(&line->tty)) > 0) {
		nsec_t wait = MIN(unsent * serial_line_byte_time(line), STALL_TIME);

		if (serial_line_now(line) > done + STALL_TIME)
			return -EAGAIN;
		line->clock->sleep_until(line->clock, serial_line_now(line) + wait);
	}
	return unsent;
}

int serial_line_flush(struct serial_line *line)
{
	if (line->queued && !line->error) {
		int error;

		line->clock->sleep_until(line->clock, line->ready_at);
		error = tty_write(&line->tty, line->queue, line->queued);
		if (!error)
			error = drain(line, serial_line_free_at(line));
		if (error)
			fail(line, error);
		else
			*line->bytes += line->queued;
	}
	line->queued = 0;
	return line->error;
}

void serial_line_put(struct serial_line *line, uint8_t byte, nsec_t spacing)
{
	nsec_t pause = spacing - serial_line_byte_time(line);

	line->queue[line->queued++] = byte;
	if (pause > 0 || line->queued == sizeof(line->queue))
		serial_line_flush(line);
	if (pause > 0)
		line->ready_at = serial_line_now(line) + pause;
}

void serial_line_put_all(struct serial_line *line, const uint8_t *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		serial_line_put(line, bytes[i], 0);
}

/*
 * LCDd sleeps from when it hands a byte to the kernel, so the text before uses up its pauses.
 * Those are the only timings that are known to work, and longer ones would tear the picture.
 */
void serial_line_put_command(struct serial_line *line, uint8_t prefix, uint8_t code, nsec_t pause,
			     nsec_t spacing)
{
	nsec_t byte_time = serial_line_byte_time(line);
	nsec_t first = pause - (nsec_t)line->queued * byte_time;

	serial_line_put(line, prefix, first);
	serial_line_put(line, code, MAX(pause + MIN(first - byte_time, 0), spacing));
	if (pause)
		serial_line_flush(line);
}

/* Takes no more than can be queued as presses. */
void serial_line_receive(struct serial_line *line)
{
	uint8_t bytes[sizeof(line->presses)];
	size_t room = sizeof(line->presses) - line->press_count;
	int length = line->error || !room ? 0 : tty_read(&line->tty, bytes, room);

	if (length < 0)
		fail(line, length);
	for (int i = 0; i < length; i++) {
		int key = line->decode(line, bytes[i]);

		if (key >= 0)
			line->presses[line->press_count++] = (uint8_t)key;
		++*line->bytes;
	}
}

int serial_line_next_key(struct serial_line *line)
{
	int key = line->press_count ? line->presses[0] : -1;

	if (key >= 0)
		memmove(line->presses, line->presses + 1, --line->press_count);
	return key;
}
