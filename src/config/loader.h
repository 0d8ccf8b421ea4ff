/* loader.h - finds and loads the config file, and lays the flags over it. */
#pragma once

#include "config/options.h"

struct config {
	struct ini *file;
	struct server_settings settings;
	char *path; /* absolute, for reading it again; NULL for the built-in config */
};

/*
 * Loads the file at `path`, or if that is NULL the first of the usual ones, or
 * else the built-in config. The options must outlive the result. Returns NULL
 * after saying why if it cannot be read; what is wrong within it goes to
 * ini_report(), for the caller to weigh once the drivers have had their say.
 */
struct config *config_load(const char *path, const struct options *options);

/* Accepts NULL. */
void config_free(struct config *config);

/* Prints the daemon's own sections. */
void config_print(const struct config *config, FILE *out);

/* Logs each difference from the running config that only a restart can apply. */
void config_explain_restart(const struct config *running, const struct config *fresh);
