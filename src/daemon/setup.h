/* setup.h - a config together with the drivers that it describes, none of them opened yet. */
#pragma once

#include "config/loader.h"
#include "devices/devices.h"

struct daemon_setup {
	struct daemon_config *config;
	struct devices *devices;
};

/*
 * Loads a config as config_load() does, and has every driver check its section.
 * Returns false, holding nothing, after logging every error.
 */
bool setup_load(struct daemon_setup *setup, const char *path, const struct daemon_options *options);

void setup_free(struct daemon_setup *setup);
