/* setup.h - a config together with the drivers that it describes, none of them opened yet. */
#pragma once

#include "config/loader.h"
#include "devices/devices.h"

struct setup {
	struct config *config;
	struct devices *devices;
};

/*
 * Loads a config as config_load() does, and has every driver check its section.
 * Returns false, holding nothing, after logging all that makes it unusable.
 */
bool setup_load(struct setup *setup, const char *path, const struct options *options);

void setup_free(struct setup *setup);
