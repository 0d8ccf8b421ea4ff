/* flags.h - reads a command line so that a new flag never takes away an abbreviation. */
#pragma once

#include <getopt.h>

/*
 * getopt_long(), but an abbreviation means the first option in the table that it fits. So add a
 * new option after those that begin with the same letter.
 */
int flags_next(int argc, char **argv, const char *letters, const struct option *options);
