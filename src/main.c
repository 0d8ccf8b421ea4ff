/* main.c - glyphd: shows the screens of LCDproc clients on HD44780 character panels. */
#include <grp.h>
#include <stdlib.h>

#include "base/os/descriptors.h"
#include "daemon/daemon.h"
#include "daemon/privilege.h"
#include "daemon/setup.h"
#include "drivers/driver.h"

/* Start-up finds this out when it creates the socket. */
static void check_socket_group(const struct daemon_config *config)
{
	struct ini_section server = ini_section(config->file, "server");
	const char *group = config->settings.socket_group;

	if (group && !getgrnam(group))
		ini_report(
			config->file, ini_line(&server, "SocketGroup"), INI_MISTAKE,
			"SocketGroup cannot be \"%s\": there is no such group; create it, or name "
			"another",
			group);
}

/* The settings may have scrolled the messages off the screen. */
static void summarize(const struct ini *file)
{
	unsigned failing = ini_problems(file, INI_MISTAKE);
	unsigned warnings = failing + ini_problems(file, INI_WARNING);

	if (warnings)
		printf("\n# %u warning%s, of which %u fail%s this check: see the messages before "
		       "these settings\n",
		       warnings, warnings == 1 ? "" : "s", failing, failing == 1 ? "s" : "");
}

/* --check. It also fails on mistakes that would not stop the daemon. */
static bool check_config(const struct daemon_options *options)
{
	struct daemon_setup setup;
	bool valid;

	if (!setup_load(&setup, options->config_path, options))
		return false;
	check_socket_group(setup.config);
	valid = privilege_check_user(setup.config) &&
		ini_problems(setup.config->file, INI_MISTAKE) == 0;
	config_print(setup.config, stdout);
	devices_print(setup.devices, stdout);
	summarize(setup.config->file);
	setup_free(&setup);
	return valid;
}

static bool detect(const char *bus)
{
	struct driver_search search;

	return driver_detect(bus, &search) == 0 && driver_print_findings(&search, stdout);
}

static bool run(const struct daemon_options *options)
{
	switch (options->mode) {
	case MODE_SERVE:
		return daemon_run(options);
	case MODE_CHECK:
		return check_config(options);
	case MODE_TEST_PATTERN:
		return test_pattern_run(options);
	case MODE_DETECT:
		return detect(options->detect_bus);
	case MODE_HELP:
		options_print_help(stdout);
		return true;
	case MODE_VERSION:
		puts(PACKAGE_STRING);
		return true;
	}
	return false;
}

int main(int argc, char **argv)
{
	struct daemon_options options;

	descriptors_hold_standard();
	return options_parse(&options, argc, argv) && run(&options) ? EXIT_SUCCESS : EXIT_FAILURE;
}
