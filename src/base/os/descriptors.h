/* descriptors.h - guards standard input, output and error. */
#pragma once

#include <sys/types.h>

/*
 * Keeps a socket or a bus from getting the number of one of those that was
 * left closed, and with it the log. Using that one goes on failing.
 */
void descriptors_hold_standard(void);

/*
 * Writes to a descriptor that other processes may share, without blocking and
 * without leaving it non-blocking. Returns the count, or a negative errno:
 * -EAGAIN if there is no room. Any thread may call it.
 */
ssize_t descriptor_write_nowait(int fd, const void *bytes, size_t length);
