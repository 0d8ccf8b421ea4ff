/* loader.h - finds and loads the config file, and applies the flags. */
#pragma once

#include "config/options.h"

struct daemon_config {
	struct ini *file;
	struct server_settings settings;
	char *token_from_file; /* what settings.web.token points to, if TokenFile is set */
	char *path;	       /* absolute, for reading it again; NULL for the built-in config */
};

/*
 * Loads the file at `path`, or if that is NULL the first default one that exists, or
 * else the built-in config. The options must outlive the result. Returns NULL
 * after logging why if it cannot be read. Problems in the file go to
 * ini_report(): ask ini_problems() once the drivers have read their sections.
 */
struct daemon_config *config_load(const char *path, const struct daemon_options *options);

/* Accepts NULL. */
void config_free(struct daemon_config *config);

/* Prints the daemon's own sections. */
void config_print(const struct daemon_config *config, FILE *out);

/* Logs each difference from the running config that only a restart can apply. */
void config_explain_restart(const struct daemon_config *running, const struct daemon_config *fresh);
