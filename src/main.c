/* main.c - glyphd: shows the screens of LCDproc clients on HD44780 character panels. */
#include <stdlib.h>

#include "base/descriptors.h"
#include "daemon/daemon.h"
#include "daemon/tools.h"
#include "drivers/driver.h"

static bool perform(const struct options *options)
{
	switch (options->action) {
	case ACTION_SERVE:
		return daemon_run(options);
	case ACTION_CHECK:
		return tool_check(options);
	case ACTION_TEST_PATTERN:
		return tool_test_pattern(options);
	case ACTION_DETECT:
		return driver_detect(options->detect_bus, stdout) == 0;
	case ACTION_HELP:
		options_print_help(stdout);
		return true;
	case ACTION_VERSION:
		puts(PACKAGE_STRING);
		return true;
	}
	return false;
}

int main(int argc, char **argv)
{
	struct options options;

	descriptors_hold_standard();
	return options_parse(&options, argc, argv) && perform(&options) ? EXIT_SUCCESS
									: EXIT_FAILURE;
}
