/* i2c_buses.c - lists the machine's I2C buses, and tells which can have a panel. */
#include "cli/i2c_buses.h"

#include <dirent.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"

#define ADAPTERS "/sys/bus/i2c/devices"

/* Parts of the names that the drivers of PC chipsets and graphics cards give their adapters. */
static const char *const reserved_names[] = { "SMBus", "DDC",	 "HDMI",   "AUX",    "DPMST",
					      "i915",  "AMDGPU", "Radeon", "NVIDIA", "nvkm" };

/* The N of "i2c-N", or -1. */
static int adapter_number(const char *name)
{
	return strncmp(name, "i2c-", 4) == 0 ? (int)strtol(name + 4, NULL, 10) : -1;
}

/* On a Raspberry Pi, the HDMI ports' buses have ordinary names. */
static bool serves_a_monitor(int number)
{
	bool serves = false;
	glob_t links;

	if (glob("/sys/class/drm/*/ddc", 0, NULL, &links) != 0)
		return false;
	for (size_t i = 0; i < links.gl_pathc && !serves; i++) {
		char *adapter = realpath(links.gl_pathv[i], NULL);

		serves = adapter && adapter_number(strrchr(adapter, '/') + 1) == number;
		free(adapter);
	}
	globfree(&links);
	return serves;
}

static void read_name(struct i2c_bus_entry *bus)
{
	char path[64];
	FILE *file;

	snprintf(path, sizeof(path), ADAPTERS "/i2c-%d/name", bus->number);
	file = fopen(path, "re");
	if (!file)
		return;
	if (fgets(bus->name, sizeof(bus->name), file))
		bus->name[strcspn(bus->name, "\n")] = '\0';
	fclose(file);
}

bool i2c_bus_next(struct i2c_bus_entry *bus)
{
	DIR *adapters = opendir(ADAPTERS);
	int next = INT_MAX;

	if (!adapters)
		return false;
	for (const struct dirent *entry; (entry = readdir(adapters));)
		if (adapter_number(entry->d_name) > bus->number)
			next = MIN(next, adapter_number(entry->d_name));
	closedir(adapters);
	if (next == INT_MAX)
		return false;

	*bus = (struct i2c_bus_entry){ .number = next, .is_reserved = serves_a_monitor(next) };
	snprintf(bus->device, sizeof(bus->device), "/dev/i2c-%d", next);
	read_name(bus);
	for (size_t i = 0; i < ARRAY_SIZE(reserved_names); i++)
		bus->is_reserved |= strstr(bus->name, reserved_names[i]) != NULL;
	return true;
}
