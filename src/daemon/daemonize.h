/* daemonize.h - moves into the background, but lets the caller's shell learn how start-up went. */
#pragma once

#include <stdbool.h>

/*
 * Forks, and returns only in the child: a descriptor for daemonize_finish(), or -1
 * after logging a failure. The parent exits with 0 once that is called, and
 * with 1 if the child ends first.
 */
int daemonize_begin(void);

/*
 * Tells the parent to exit, and releases the terminal and the working directory.
 * Returns true if standard error is kept, which it is if it is a file.
 */
bool daemonize_finish(int fd);
