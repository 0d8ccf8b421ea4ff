/* detach.h - moves into the background, but lets the caller's shell learn how start-up went. */
#pragma once

#include <stdbool.h>

/*
 * Forks, and returns only in the child: a descriptor for detach_finish(), or -1
 * after logging a failure. The parent exits with 0 once that is called, and
 * with 1 if the child ends first.
 */
int detach_begin(void);

/*
 * Lets the parent go, and lets go of the terminal and the working folder.
 * Returns whether standard error still leads anywhere: it is kept if it is a file.
 */
bool detach_finish(int fd);
