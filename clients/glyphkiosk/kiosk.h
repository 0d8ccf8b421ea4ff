/* kiosk.h - the running program: its connection, its timer and its signals. */
#pragma once

#include "clients/glyphkiosk/config.h"
#include "clients/lib/address.h"

struct kiosk_options {
	struct lcd_address address;
	const char *path; /* of the kiosk file; NULL for the monitor */
	const char *root;
};

/* Reads the file, or the monitor if `path` is NULL. Returns as config_read(). */
struct config *kiosk_load(const char *path);

/* Shows the config, which it takes over, until SIGINT or SIGTERM. Returns the exit status. */
int kiosk_run(struct config *config, const struct kiosk_options *options);
