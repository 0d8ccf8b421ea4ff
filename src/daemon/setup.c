/* setup.c - a config together with the drivers that it describes. */
#include "daemon/setup.h"

bool setup_load(struct daemon_setup *setup, const char *path, const struct daemon_options *options)
{
	*setup = (struct daemon_setup){ .config = config_load(path, options) };
	if (!setup->config)
		return false;
	setup->devices = devices_new(&setup->config->settings, setup->config->file);
	if (!setup->devices || ini_problems(setup->config->file, INI_ERROR)) {
		setup_free(setup);
		return false;
	}
	return true;
}

void setup_free(struct daemon_setup *setup)
{
	devices_free(setup->devices);
	config_free(setup->config);
	*setup = (struct daemon_setup){ 0 };
}
