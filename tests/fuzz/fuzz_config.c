/* fuzz_config.c - any bytes as a config file, through the INI reader and every table of keys. */
#include <assert.h>
#include <stdlib.h>

#include "base/os/log.h"
#include "config/loader.h"
#include "devices/devices.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What --check prints must be text, whatever the file held. */
static void check_listing(const struct daemon_config *config, const struct devices *devices)
{
	char *listing;
	size_t length;
	FILE *out = open_memstream(&listing, &length);

	config_print(config, out);
	devices_print(devices, out);
	fclose(out);
	assert(text_is_utf8(listing, length));
	free(listing);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct daemon_config config = { 0 };
	struct devices *devices;

	log_configure(LEVEL_CRITICAL, TO_STDERR);
	ini_free(ini_parse("fuzz", (const char *)data, size, INI_PROSE));
	config.file = ini_parse("fuzz", (const char *)data, size, INI_SETTINGS);
	if (!config.file)
		return 0;
	settings_load(&config.settings, config.file);
	devices = devices_new(&config.settings, config.file);
	if (devices)
		check_listing(&config, devices);
	devices_free(devices);
	ini_free(config.file);
	return 0;
}
