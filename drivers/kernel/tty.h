/* tty.h - a serial port, raw at 8N1 and without flow control. No call blocks. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <termios.h>

#include "drivers/kernel/fault.h"

/* Start bit, data and stop bit. */
#define TTY_BITS_PER_BYTE 10

struct tty {
	int fd;		      /* -1 while it is closed */
	struct termios modes; /* as the port's driver has taken them */
};

bool tty_has_speed(int baud);

/*
 * Opens the port and locks it with flock(). The speed must be one that it has.
 * Returns 0, or a negative errno after filling in the fault.
 */
int tty_open(struct tty *tty, const char *path, int baud, struct fault *fault);

/* Discards what has not been sent, and restores the modes. Fails only if the port has gone. */
int tty_reset(struct tty *tty);

/*
 * Returns 0 or a negative errno: -EAGAIN if the kernel did not take all the bytes, and
 * -EBUSY, with nothing sent, if another program has changed the modes.
 */
int tty_write(struct tty *tty, const uint8_t *bytes, size_t length);

/* Returns how many bytes were read, perhaps 0, or a negative errno: -EIO after a hang-up. */
int tty_read(struct tty *tty, uint8_t *bytes, size_t size);

/* Returns how many bytes the kernel has yet to send, or a negative errno. */
int tty_unsent(struct tty *tty);

/* Discards what has not been sent. Accepts a closed one. */
void tty_close(struct tty *tty);
