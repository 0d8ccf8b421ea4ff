/* report.c - glyphd --report: what a report about hardware needs, and nothing private. */
#include <glob.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "base/text/text.h"
#include "cli/commands.h"
#include "cli/i2c_buses.h"
#include "daemon/setup.h"

static const char *const device_patterns[] = { "/dev/i2c-*",   "/dev/gpiochip*", "/dev/ttyUSB*",
					       "/dev/ttyACM*", "/dev/ttyAMA*",	 "/dev/parport*" };

/* Prints the rest of the file's first line that has the prefix. */
static void print_fact(const char *label, const char *path, const char *prefix)
{
	FILE *file = fopen(path, "re");
	char line[128], escaped[256];

	if (!file)
		return;
	while (fgets(line, sizeof(line), file)) {
		if (strncmp(line, prefix, strlen(prefix)) != 0)
			continue;
		line[strcspn(line, "\n")] = '\0';
		printf("# %s: %s\n", label,
		       text_escape(escaped, sizeof(escaped), line + strlen(prefix)));
		break;
	}
	fclose(file);
}

static void print_devices(const char *pattern)
{
	glob_t found;

	if (glob(pattern, 0, NULL, &found) != 0)
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		printf("# Device: %s, %s\n", found.gl_pathv[i],
		       access(found.gl_pathv[i], R_OK | W_OK) == 0 ? "usable"
								   : "not for this user");
	globfree(&found);
}

/* The other sections hold addresses, names and tokens, and say nothing about hardware. */
bool report_run(const struct daemon_options *options)
{
	struct daemon_setup setup;
	struct utsname system;

	puts("# " PACKAGE_STRING);
	if (uname(&system) == 0)
		printf("# Kernel: %s %s\n", system.release, system.machine);
	print_fact("System", "/etc/os-release", "PRETTY_NAME=");
	print_fact("Board", "/sys/firmware/devicetree/base/model", "");
	print_fact("Board", "/sys/class/dmi/id/product_name", "");
	for (struct i2c_bus_entry bus = { -1 }; i2c_bus_next(&bus);)
		printf("# I2C bus %d: %s\n", bus.number, bus.name);
	for (size_t i = 0; i < ARRAY_SIZE(device_patterns); i++)
		print_devices(device_patterns[i]);
	fflush(stdout);

	if (!setup_load(&setup, options->config_path, options))
		return false;
	devices_print(setup.devices, stdout);
	setup_free(&setup);
	return true;
}
