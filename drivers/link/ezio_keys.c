/* ezio_keys.c - polls an EZIO for its keys, which it forgets as they are released. */
#include "drivers/link/ezio_keys.h"

#include <string.h>

#define PREFIX 0xfe
#define POLL   0x06

/* Between polls: while the line is idle, and at most. */
#define POLL_INTERVAL	  (100 * MILLISECOND)
#define MAX_POLL_INTERVAL (200 * MILLISECOND)
#define MAX_SILENT_POLLS  20

/* An EZIO-300's and an EZIO-100's status for each key alone. */
static const uint8_t statuses[][2] = {
	{ 0xbb, 0x4b },
	{ 0xbe, 0x4d },
	{ 0xbd, 0x47 },
	{ 0xb7, 0x4e },
};

int ezio_keys_take_status(struct ezio_keys *keys, uint8_t status)
{
	unsigned down = 0;

	if (keys->silent_polls >= MAX_SILENT_POLLS)
		log_warning("%s: the EZIO answers again", keys->line->device);
	keys->silent_polls = 0;
	keys->awaits_reply = false;
	for (size_t i = 0; i < ARRAY_SIZE(statuses); i++)
		if (memchr(statuses[i], status, sizeof(statuses[i])))
			down = 1U << i;
	return keypad_update(&keys->keypad, down, serial_line_now(keys->line));
}

/* When a poll must begin, to reach the EZIO no later than so long after the last. */
static nsec_t latest_start(const struct ezio_keys *keys, nsec_t interval)
{
	return keys->last_poll + (interval - EZIO_PAUSE) * keys->delay_factor -
	       serial_line_byte_time(keys->line);
}

nsec_t ezio_keys_deadline(const struct ezio_keys *keys)
{
	if (!keys->line)
		return NEVER;
	return keys->last_poll == NEVER ? 0 : latest_start(keys, POLL_INTERVAL);
}

/* A reply shows that the adapter is ready, and so ends the pause. A later one still counts. */
void ezio_keys_poll(struct ezio_keys *keys)
{
	struct serial_line *line = keys->line;

	serial_line_put_command(line, PREFIX, POLL, EZIO_PAUSE * keys->delay_factor,
				EZIO_PAUSE * keys->delay_factor);
	keys->last_poll = serial_line_now(line);
	keys->awaits_reply = true;
	while (keys->awaits_reply && !line->error && serial_line_now(line) < line->ready_at) {
		nsec_t next_look = serial_line_now(line) + 3 * serial_line_byte_time(line);

		line->clock->sleep_until(line->clock, MIN(next_look, line->ready_at));
		serial_line_receive(line);
	}
	if (!keys->awaits_reply)
		line->ready_at = 0;
	else if (++keys->silent_polls == MAX_SILENT_POLLS)
		log_warning("%s: the EZIO does not answer when asked for its keys; check Device "
			    "and Speed",
			    line->device);
}

void ezio_keys_poll_before(struct ezio_keys *keys, nsec_t duration)
{
	if (keys->last_poll != NEVER &&
	    serial_line_free_at(keys->line) + duration > latest_start(keys, MAX_POLL_INTERVAL))
		ezio_keys_poll(keys);
}
