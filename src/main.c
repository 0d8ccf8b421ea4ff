/* main.c - glyphd: shows the screens of LCDproc clients on small displays. */
#include <stdlib.h>

#include "base/os/descriptors.h"
#include "cli/commands.h"
#include "daemon/daemon.h"
#include "drivers/driver.h"

static bool detect(const char *bus)
{
	struct driver_search search;

	return driver_detect(bus, false, &search) == 0 && driver_print_findings(&search, stdout);
}

static bool run(const struct daemon_options *options)
{
	switch (options->mode) {
	case MODE_SERVE:
		return daemon_run(options);
	case MODE_CHECK:
		return check_run(options);
	case MODE_SETUP:
		return setup_run(options);
	case MODE_REPORT:
		return report_run(options);
	case MODE_TEST_PATTERN:
		return test_pattern_run(options, stdout);
	case MODE_DETECT:
		return detect(options->bus);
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
