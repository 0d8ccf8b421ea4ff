/* ezio_keys.h - polls an EZIO for its keys, which it forgets as they are released. */
#pragma once

#include "drivers/link/keypad.h"
#include "drivers/link/serial_line.h"

#define EZIO_REPLY 0xfd /* goes before a status */
#define EZIO_PAUSE (40 * MILLISECOND)

struct ezio_keys {
	struct serial_line *line; /* NULL if they are not polled */
	int delay_factor;
	struct keypad keypad;
	nsec_t last_poll; /* when it reached the EZIO; NEVER until the panel is up */
	bool awaits_reply;
	unsigned silent_polls;
};

/* Returns the row, from 0, of a key that was pressed; or -1. */
int ezio_keys_take_status(struct ezio_keys *keys, uint8_t status);

/* When ezio_keys_poll() is due on an idle line; perhaps NEVER. */
nsec_t ezio_keys_deadline(const struct ezio_keys *keys);
void ezio_keys_poll(struct ezio_keys *keys);

/* Polls if a tap could otherwise be lost while the line is busy for so long. */
void ezio_keys_poll_before(struct ezio_keys *keys, nsec_t duration);
