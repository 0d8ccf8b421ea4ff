/* options.c - the daemon's command line. */
#include "config/options.h"

#include <assert.h>
#include <string.h>

#include "base/os/flags.h"
#include "base/os/log.h"
#include "config/addresses.h"

/* Codes from here on are options without a letter. */
enum {
	OPTION_CHECK = 256,
	OPTION_TEST_PATTERN,
	OPTION_DETECT,
	OPTION_SETUP,
	OPTION_BUS,
	OPTION_SIZE,
	OPTION_YES,
	OPTION_REPORT,
};

struct daemon_flag {
	int code;
	const char *name;
	const char *argument; /* its name in the help; NULL if it takes none */
	const char *help;
	const char *key; /* the [server] key that it overrides; without an argument, with "yes" */
	enum daemon_mode mode;
};

static const struct daemon_flag flags[] = {
	{ 'c', "config", "FILE", "read this config file" },
	{ 'd', "driver", "NAME", "use this driver instead of the file's; may be repeated" },
	{ 'f', "foreground", NULL, "stay in the foreground", "Foreground" },
	{ 'a', "address", "ADDRESS", "listen on this address", "Bind" },
	{ 'p', "port", "PORT", "listen on this port", "Port" },
	{ 'u', "user", "USER", "if started as root, become this user", "User" },
	{ 'w', "wait-time", "SECONDS", "show each screen this long; at least 2", "WaitTime" },
	{ 's', "syslog", "BOOL", "log to syslog instead of standard error", "ReportToSyslog" },
	{ 'r', "report-level", "LEVEL", "log from 0 (critical) up to 5 (debug)", "ReportLevel" },
	{ 'i', "server-screen", "BOOL", "rotate the server's own screen", "ServerScreen" },
	{ OPTION_CHECK, "check", NULL, "check the config and print the settings in force",
	  .mode = MODE_CHECK },
	{ OPTION_TEST_PATTERN, "test-pattern", NULL, "show a test pattern and explain it",
	  .mode = MODE_TEST_PATTERN },
	{ OPTION_DETECT, "detect", "BUS", "find an I2C panel: /dev/i2c-1, or /dev/i2c-1:0x3e",
	  .mode = MODE_DETECT },
	{ 'h', "help", NULL, "print this help", .mode = MODE_HELP },
	{ 'V', "version", NULL, "print the version", .mode = MODE_VERSION },
	{ OPTION_SETUP, "setup", NULL, "find an I2C panel, write its config and start the service",
	  .mode = MODE_SETUP },
	{ OPTION_BUS, "bus", "BUS", "for --setup: look only there, as with --detect" },
	{ OPTION_SIZE, "size", "COLSxROWS", "for --setup: the panel's size, such as 16x2" },
	{ OPTION_YES, "yes", NULL, "for --setup: take the likeliest panel without asking" },
	{ OPTION_REPORT, "report", NULL, "print what a report about hardware needs",
	  .mode = MODE_REPORT },
};

static_assert(ARRAY_SIZE(flags) <= OPTIONS_MAX,
	      "struct daemon_options holds a value for each flag");

static bool has_letter(const struct daemon_flag *flag)
{
	return flag->code < OPTION_CHECK;
}

static bool store_flag(struct daemon_options *options, const struct daemon_flag *flag,
		       const char *argument)
{
	if (flag->code == 'd' && options->driver_count == DRIVERS_MAX) {
		log_error("--driver may be given at most %d times", DRIVERS_MAX);
		return false;
	}
	if (flag->code == 'd')
		options->drivers[options->driver_count++] =
			(struct ini_entry){ .key = "driver", .value = argument };
	else if (flag->code == 'c')
		options->config_path = argument;
	else if (flag->code == OPTION_DETECT || flag->code == OPTION_BUS)
		options->bus = argument;
	else if (flag->code == OPTION_SIZE)
		options->size = argument;
	else if (flag->code == OPTION_YES)
		options->yes = true;

	if (flag->key)
		options->values[flag - flags] = flag->argument ? argument : "yes";
	if (flag->mode)
		options->mode = flag->mode;
	return true;
}

static const struct daemon_flag *find_flag(int code)
{
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if (flags[i].code == code)
			return &flags[i];
	return NULL;
}

bool options_parse(struct daemon_options *options, int argc, char **argv)
{
	struct option long_options[ARRAY_SIZE(flags) + 1] = { 0 };
	char letters[2 * ARRAY_SIZE(flags) + 1] = "";
	size_t used = 0;
	int code;

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++) {
		const struct daemon_flag *flag = &flags[i];

		long_options[i] =
			(struct option){ flag->name, flag->argument != NULL, NULL, flag->code };
		if (flag->code == OPTION_REPORT)
			long_options[i].has_arg = optional_argument;
		if (has_letter(flag))
			letters[used++] = (char)flag->code;
		if (has_letter(flag) && flag->argument)
			letters[used++] = ':';
	}

	*options = (struct daemon_options){ 0 };
	while ((code = flags_next(argc, argv, letters, long_options)) != -1) {
		const struct daemon_flag *flag;

		/* Followed by a level, --report is short for --report-level. */
		if (code == OPTION_REPORT && !optarg && optind < argc && *argv[optind] != '-')
			optarg = argv[optind++];
		flag = find_flag(code == OPTION_REPORT && optarg ? 'r' : code);
		if (!flag) {
			log_error("--help lists the options");
			return false;
		}
		if (!store_flag(options, flag, optarg))
			return false;
	}
	if (optind < argc) {
		log_error("\"%s\" is not an option; a config file is named with -c", argv[optind]);
		return false;
	}
	if (options->mode != MODE_SETUP &&
	    (options->size || options->yes || (options->bus && options->mode != MODE_DETECT))) {
		log_error("--bus, --size and --yes go with --setup");
		return false;
	}
	return true;
}

bool options_apply(const struct daemon_options *options, struct server_settings *settings)
{
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++) {
		char origin[32];

		if (!options->values[i])
			continue;
		snprintf(origin, sizeof(origin), "-%c (--%s)", flags[i].code, flags[i].name);
		if (!schema_set(settings_sections[0].keys, flags[i].key, options->values[i], origin,
				settings))
			return false;
		if (flags[i].code == 'a' && !bind_list_is_valid(settings->bind)) {
			log_error("%s cannot be \"%s\": it must be " BIND_LIST_FORM, origin,
				  settings->bind);
			return false;
		}
	}
	if (options->driver_count)
		settings->drivers = (struct key_list){
			.first = options->drivers,
			.last = &options->drivers[options->driver_count - 1],
			.count = options->driver_count,
		};
	return true;
}

void options_print_help(FILE *out)
{
	fputs("Usage: glyphd [OPTION]...\n"
	      "Show the screens of LCDproc clients on a character LCD or a small OLED.\n\n",
	      out);
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++) {
		const struct daemon_flag *flag = &flags[i];
		char letter[] = "    ";
		char name[40];

		if (has_letter(flag))
			snprintf(letter, sizeof(letter), "-%c, ", flag->code);
		snprintf(name, sizeof(name), "%s %s", flag->name,
			 flag->argument ? flag->argument : "");
		fprintf(out, "  %s--%-19s %s\n", letter, name, flag->help);
	}
	fputs("\nWithout -c, glyphd reads " SYSCONFDIR "/glyphd.conf, or else " SYSCONFDIR
	      "/LCDd.conf;\nwith neither, it shows a virtual panel. See glyphd(8) and "
	      "glyphd.conf(5).\n",
	      out);
}
