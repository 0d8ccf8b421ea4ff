/* kiosk.h - the running program: its connection, its timer and its signals. */
#pragma once

#include "clients/glyphkiosk/config/config.h"
#include "clients/lib/address.h"

struct kiosk_options {
	struct lcd_address address;
	const char *path; /* of the kiosk file; NULL for the monitor */
	const char *root;
	bool watch; /* reload whenever the file is saved */
};

/* conf/kiosk-monitor.conf, which the build compiles in. */
extern const unsigned char monitor_file[];
extern const unsigned monitor_file_size;

/* Reads the file, or the monitor if `path` is NULL. Otherwise as kiosk_config_read(). */
struct kiosk_config *kiosk_load(const char *path, bool needs_screens);

/* Keeps a SIGHUP waiting while the file is first read; kiosk_run() lets it through. */
void kiosk_hold_reloads(bool held);

/* Shows the config, which it takes over, until SIGINT or SIGTERM. Returns the exit status. */
int kiosk_run(struct kiosk_config *config, const struct kiosk_options *options);
