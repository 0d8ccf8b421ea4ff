/* options.h - the daemon's command line. */
#pragma once

#include "config/settings.h"

enum daemon_mode {
	MODE_SERVE,
	MODE_CHECK,
	MODE_TEST_PATTERN,
	MODE_DETECT,
	MODE_SETUP,
	MODE_REPORT,
	MODE_HELP,
	MODE_VERSION,
};

#define OPTIONS_MAX 24

/* Its strings are borrowed from argv. */
struct daemon_options {
	enum daemon_mode mode;
	const char *config_path; /* NULL to search for one */
	const char *config_text; /* if not NULL, it is read in place of a file */
	const char *bus;	 /* of --detect or --bus */
	const char *size;
	bool yes;
	struct ini_entry drivers[DRIVERS_MAX]; /* each -d, as if it were a Driver= line */
	size_t driver_count;
	const char *values[OPTIONS_MAX]; /* for options_apply() */
};

/* Returns false after logging the error. */
bool options_parse(struct daemon_options *options, int argc, char **argv);

/*
 * Overrides the settings for which there were flags; they then borrow from the
 * options. Returns false after logging a wrong value.
 */
bool options_apply(const struct daemon_options *options, struct server_settings *settings);

void options_print_help(FILE *out);
