/* cli.h - what the two programs' command lines have in common. */
#pragma once

#include "base/os/flags.h"

/* The exit status after a mistake on the command line. */
#define EXIT_USAGE 2

/* What parsing returns when there is work left to do, rather than an exit status. */
#define CLI_CONTINUE (-1)

/*
 * flags_next(), with one line of our own for a mistake, after which it returns
 * '?'. `letters` must start with ':' or "+:". `command` is what takes --help.
 */
int cli_next_option(int argc, char **argv, const char *letters, const struct option *options,
		    const char *command);

/* Flushes standard output. Returns EXIT_SUCCESS, or EXIT_FAILURE after logging why not. */
int cli_finish_output(void);
