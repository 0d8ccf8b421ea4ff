/* tty.h - a serial port, raw at 8N1 and without flow control. No call blocks. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "drivers/kernel/fault.h"

/* Start bit, data and stop bit. */
#define TTY_BITS_PER_BYTE 10

bool tty_has_speed(int baud);

/*
 * Opens the port and locks it with flock(). The speed must be one that it has.
 * Returns a descriptor, or a negative errno after filling in the fault.
 */
int tty_open(const char *path, int baud, struct fault *fault);

/* Returns 0 or a negative errno: -EAGAIN if the kernel did not take all the bytes. */
int tty_write(int fd, const uint8_t *bytes, size_t length);

/* Returns how many bytes were read, perhaps 0, or a negative errno: -EIO after a hang-up. */
int tty_read(int fd, uint8_t *bytes, size_t size);

/* Returns how many bytes the kernel has yet to send, or a negative errno. */
int tty_unsent(int fd);

/* Discards what has not been sent. */
void tty_close(int fd);
