/* main.c - glyphkiosk's command line. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/os/descriptors.h"
#include "base/os/log.h"
#include "clients/glyphkiosk/kiosk.h"
#include "clients/glyphkiosk/sample.h"
#include "clients/lib/cli.h"

static const char help[] =
	"Usage: glyphkiosk [OPTION...] FILE\n"
	"       glyphkiosk [OPTION...] --monitor\n"
	"Shows the screens that FILE describes on a character display, through glyphd or LCDd.\n"
	"\n"
	"  -m, --monitor         show the built-in system screens instead of a file\n"
	"  -p, --print-monitor   print the file behind those screens, to start your own from\n"
	"  -c, --check           report the file's mistakes, and exit\n"
	"  -w, --watch           reload the file whenever it is saved\n"
	"  -S, --sample          print each source's fields and values once, and exit\n"
	"  -s, --server ADDRESS  HOST, HOST:PORT, [IPV6]:PORT or the path of a socket;\n"
	"                        by default $GLYPHD_SERVER, or else " LCD_ADDRESS_DEFAULT "\n"
	"  -r, --root FOLDER     look for /proc, /sys and disks beneath FOLDER\n"
	"  -v, --verbose         log more\n"
	"  -h, --help            print this help\n"
	"  -V, --version         print the version\n"
	"\n"
	"A first file, of which glyphkiosk.conf(5) tells the rest:\n"
	"  [screen first]\n"
	"  Line={hostname}{fill}{time}\n"
	"  Line=CPU {cpu | bar} {cpu}\n"
	"\n"
	"SIGHUP reloads the file.\n"
	"Exit status: 0 done, 1 wrong file or failed sample, 2 wrong usage.\n";

static const struct option options[] = {
	{ "monitor", no_argument, NULL, 'm' },
	{ "print-monitor", no_argument, NULL, 'p' },
	{ "check", no_argument, NULL, 'c' },
	{ "server", required_argument, NULL, 's' },
	{ "root", required_argument, NULL, 'r' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ "verbose", no_argument, NULL, 'v' },
	{ "watch", no_argument, NULL, 'w' },
	{ "sample", no_argument, NULL, 'S' },
	{ NULL },
};

struct kiosk_arguments {
	struct kiosk_options kiosk;
	const char *server;
	bool monitor, check, sample, verbose;
};

static int parse_options(int argc, char **argv, struct kiosk_arguments *arguments)
{
	for (;;) {
		switch (cli_next_option(argc, argv, ":mpcwSs:r:vhV", options, "glyphkiosk")) {
		case -1:
			return CLI_CONTINUE;
		case 'm':
			arguments->monitor = true;
			break;
		case 'c':
			arguments->check = true;
			break;
		case 'w':
			arguments->kiosk.watch = true;
			break;
		case 'S':
			arguments->sample = true;
			break;
		case 's':
			arguments->server = optarg;
			break;
		case 'r':
			arguments->kiosk.root = optarg;
			break;
		case 'v':
			arguments->verbose = true;
			break;
		case 'p':
			fwrite(monitor_file, 1, monitor_file_size, stdout);
			return cli_finish_output();
		case 'h':
			fputs(help, stdout);
			return cli_finish_output();
		case 'V':
			puts("glyphkiosk " PACKAGE_VERSION);
			return cli_finish_output();
		default:
			return EXIT_USAGE;
		}
	}
}

static int parse_arguments(int argc, char **argv, struct kiosk_arguments *arguments)
{
	int status = parse_options(argc, argv, arguments);
	int files = argc - optind + arguments->monitor;

	if (status != CLI_CONTINUE)
		return status;
	if (files != 1) {
		log_error("%s; see glyphkiosk --help",
			  files ? "give one kiosk file or --monitor, and no more"
				: "give a kiosk file, or --monitor for ready-made system screens");
		return EXIT_USAGE;
	}
	if (arguments->check + arguments->sample + arguments->kiosk.watch > 1) {
		log_error("give only one of --check, --sample and --watch");
		return EXIT_USAGE;
	}
	if (arguments->kiosk.watch && arguments->monitor) {
		log_error("--watch needs a file; make one with --print-monitor");
		return EXIT_USAGE;
	}
	arguments->kiosk.path = argv[optind];
	return lcd_address_parse(&arguments->kiosk.address, arguments->server) ? CLI_CONTINUE
									       : EXIT_USAGE;
}

static int check(struct kiosk_config *config)
{
	const struct ini *file = config->loader.file;
	unsigned warnings = ini_problems(file, INI_WARNING);
	bool clean = ini_problems(file, INI_MISTAKE) == 0;

	if (clean && warnings)
		printf("%s: usable, with %u warning%s\n", ini_path(file), warnings,
		       warnings == 1 ? "" : "s");
	else if (clean)
		printf("%s: no mistakes\n", ini_path(file));
	kiosk_config_free(config);
	return clean ? cli_finish_output() : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
	struct kiosk_arguments arguments = { .kiosk.root = "" };
	int status = parse_arguments(argc, argv, &arguments);
	struct kiosk_config *config;

	if (status != CLI_CONTINUE)
		return status;
	descriptors_hold_standard();
	log_configure(arguments.verbose ? LEVEL_INFO : LEVEL_NOTICE, TO_STDERR);
	if (!arguments.check && !arguments.sample) {
		kiosk_hold_reloads(true);
		log_never_wait();
	}
	setlocale(LC_TIME, ""); /* for the names of days and months */
	config = kiosk_load(arguments.kiosk.path, !arguments.sample);
	if (!config)
		return EXIT_FAILURE;
	if (arguments.sample)
		return sample_run(config, arguments.kiosk.root);
	return arguments.check ? check(config) : kiosk_run(config, &arguments.kiosk);
}
