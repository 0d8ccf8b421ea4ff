/* options.h - the daemon's command line. */
#pragma once

#include "config/settings.h"

enum action {
	ACTION_SERVE,
	ACTION_CHECK,
	ACTION_TEST_PATTERN,
	ACTION_DETECT,
	ACTION_HELP,
	ACTION_VERSION,
};

#define OPTIONS_MAX 16

/* Its strings are borrowed from argv. */
struct options {
	enum action action;
	const char *config_path; /* NULL to search for one */
	const char *detect_bus;
	struct ini_entry drivers[DRIVERS_MAX]; /* each -d, as if it were a Driver= line */
	size_t driver_count;
	const char *values[OPTIONS_MAX]; /* for options_apply() */
};

/* Returns false after saying what is wrong. */
bool options_parse(struct options *options, int argc, char **argv);

/*
 * Overrides the settings for which there were flags; they then borrow from the
 * options. Returns false after saying which value is wrong.
 */
bool options_apply(const struct options *options, struct server_settings *settings);

void options_print_help(FILE *out);
