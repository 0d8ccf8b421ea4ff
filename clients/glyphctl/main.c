/* main.c - glyphctl's command line. */
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/descriptors.h"
#include "base/log.h"
#include "base/spelling.h"
#include "clients/glyphctl/request.h"
#include "clients/lib/cli.h"

#define DURATION_MAX (366 * 24 * 60 * 60)

#define AT(member) offsetof(struct ctl_request, member)

/* The options that take a value, by their long names. */
static const struct key keys[] = {
	{ "priority", KEY_CHOICE, AT(priority), .choices = priority_choices },
	{ "align", KEY_CHOICE, AT(style.align), .choices = lcd_align_choices },
	{ "scroll", KEY_CHOICE, AT(style.scroll), .choices = lcd_scroll_choices },
	{ "speed", KEY_CHOICE, AT(style.speed), .choices = lcd_scroll_speed_choices },
	{ "backlight", KEY_CHOICE, AT(backlight), .choices = lcd_backlight_choices },
	{ "duration", KEY_SECONDS, AT(duration), .max = DURATION_MAX },
	{ "keep", KEY_STRING, AT(keep) },
	{ NULL },
};

static const struct ctl_flag {
	char letter;
	const char *name;
	const char *value; /* NULL if it takes none */
	const char *summary;
} flags[] = {
	{ 'd', "duration", "SECONDS", "how long the screen stays, from the end of any input" },
	{ 'k', "keep", "NAME", "leave the screen in glyphd under NAME, and exit" },
	{ 'p', "priority", "CLASS", "background, info, foreground or alert" },
	{ 'a', "align", "SIDE", "left, center or right" },
	{ 'm', "scroll", "MODE", "for long lines: marquee, bounce or off" },
	{ 'r', "speed", "SPEED", "of scrolling: slow, normal or fast" },
	{ 'b', "backlight", "MODE", "on, off, blink or flash" },
	{ 'j', "json", NULL, "print JSON" },
	{ 'h', "help", NULL, "print this help" },
};

static const struct ctl_command {
	const char *name;
	const char *usage;
	const char *summary;
	const char *letters; /* its flags, for getopt() */
	int min_words, max_words;
	bool needs_glyphd;
	bool is_alert;
	int seconds; /* that the screen stays by default, unless it is kept; 0 for no end */
	void (*run)(struct ctl_session *session, const struct ctl_request *request);
} commands[] = {
	{
		.name = "show",
		.usage = " LINE...",
		.summary = "Show lines of text until interrupted",
		.letters = ":d:k:p:a:m:r:b:h",
		.min_words = 1,
		.max_words = INT_MAX,
		.run = ctl_command_show,
	},
	{
		.name = "alert",
		.usage = " LINE...",
		.summary = "Interrupt other screens for 10 s, with a flashing backlight",
		.letters = ":d:k:a:m:r:b:h",
		.min_words = 1,
		.max_words = INT_MAX,
		.is_alert = true,
		.seconds = 10,
		.run = ctl_command_show,
	},
	{
		.name = "tail",
		.usage = "",
		.summary = "Show the latest lines of standard input",
		.letters = ":d:k:p:a:m:r:b:h",
		.seconds = 2,
		.run = ctl_command_tail,
	},
	{
		.name = "progress",
		.usage = " [LABEL]",
		.summary = "Show the percentages on standard input as a bar",
		.letters = ":d:k:p:a:m:r:b:h",
		.max_words = 1,
		.seconds = 2,
		.run = ctl_command_progress,
	},
	{
		.name = "clear",
		.usage = " NAME",
		.summary = "Remove a screen that was left with --keep",
		.letters = ":h",
		.min_words = 1,
		.max_words = 1,
		.needs_glyphd = true,
		.run = ctl_command_clear,
	},
	{
		.name = "snapshot",
		.usage = "",
		.summary = "Print what is on the panel",
		.letters = ":h",
		.needs_glyphd = true,
		.run = ctl_command_snapshot,
	},
	{
		.name = "status",
		.usage = "",
		.summary = "List displays with their health, clients and screens",
		.letters = ":jh",
		.needs_glyphd = true,
		.run = ctl_command_status,
	},
};

static int print_help(void)
{
	puts("Usage: glyphctl [--server ADDRESS] COMMAND [OPTION...] [ARGUMENT...]\n"
	     "Puts text on a character display, through glyphd or LCDd.\n\n"
	     "Commands:");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		printf("  %-9s %s\n", commands[i].name, commands[i].summary);
	puts("\nOptions, before the command:\n"
	     "  -s, --server ADDRESS  HOST, HOST:PORT, [IPV6]:PORT or the path of a socket;\n"
	     "                        by default $GLYPHD_SERVER, or else " LCD_ADDRESS_DEFAULT "\n"
	     "  -h, --help            print this help; after a command, that command's\n"
	     "  -V, --version         print the version\n\n"
	     "Examples:\n"
	     "  glyphctl show --duration 5 \"Hello,\" \"world\"\n"
	     "  glyphctl show --keep backup --priority info \"Backup done\" \"$(date +%R)\"\n"
	     "  journalctl -f -o cat | glyphctl tail\n\n"
	     "Exit status: 0 done, 1 failed, 2 wrong usage, 3 no server, 4 needs glyphd.");
	return cli_finish_output();
}

static int print_command_help(const struct ctl_command *command)
{
	printf("Usage: glyphctl [--server ADDRESS] %s [OPTION...]%s\n%s.\n\n", command->name,
	       command->usage, command->summary);
	for (const struct ctl_flag *flag = flags; flag < flags + ARRAY_SIZE(flags); flag++) {
		char spelling[32];

		if (!strchr(command->letters, flag->letter))
			continue;
		snprintf(spelling, sizeof(spelling), "%s %s", flag->name,
			 flag->value ? flag->value : "");
		printf("  -%c, --%-17s %s\n", flag->letter, spelling, flag->summary);
	}
	return cli_finish_output();
}

/* Leaves optind at the command. */
static int parse_global_options(int argc, char **argv, const char **server)
{
	static const struct option options[] = {
		{ "server", required_argument, NULL, 's' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ NULL },
	};

	for (;;) {
		switch (cli_next_option(argc, argv, "+:s:hV", options, "glyphctl")) {
		case -1:
			return CLI_CONTINUE;
		case 's':
			*server = optarg;
			break;
		case 'h':
			return print_help();
		case 'V':
			puts("glyphctl " PACKAGE_VERSION);
			return cli_finish_output();
		default:
			return EXIT_USAGE;
		}
	}
}

/* Returns NULL after logging why there is none. */
static const struct ctl_command *find_command(const char *name)
{
	struct spelling spelling = { .word = name };

	if (!name) {
		log_error("give a command, as in: glyphctl show \"Hello\"; see glyphctl --help");
		return NULL;
	}
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(commands[i].name, name) == 0)
			return &commands[i];
		spelling_offer(&spelling, commands[i].name);
	}
	log_error("there is no command \"%s\"%s", name,
		  spelling_guess(&spelling) ? spelling_hint(&spelling) : "; see glyphctl --help");
	return NULL;
}

/* The list must start zeroed, and have room for every flag and an end. */
static void list_options(const struct ctl_command *command, struct option *options)
{
	for (const struct ctl_flag *flag = flags; flag < flags + ARRAY_SIZE(flags); flag++)
		if (strchr(command->letters, flag->letter))
			*options++ = (struct option){
				.name = flag->name,
				.has_arg = flag->value ? required_argument : no_argument,
				.val = flag->letter,
			};
}

static bool set_option(struct ctl_request *request, int letter, const char *value)
{
	const struct ctl_flag *flag = flags;
	char origin[32];

	while (flag->letter != letter)
		flag++;
	snprintf(origin, sizeof(origin), "--%s", flag->name);
	return schema_set(keys, flag->name, value, origin, request);
}

static int parse_options(const struct ctl_command *command, int argc, char **argv,
			 struct ctl_request *request)
{
	struct option options[ARRAY_SIZE(flags) + 1] = { 0 };
	char title[32];
	int letter;

	list_options(command, options);
	snprintf(title, sizeof(title), "glyphctl %s", command->name);
	optind = 0; /* starts getopt() afresh */
	while ((letter = cli_next_option(argc, argv, command->letters, options, title)) != -1) {
		if (letter == 'h')
			return print_command_help(command);
		if (letter == 'j')
			request->json = true;
		else if (letter == '?' || !set_option(request, letter, optarg))
			return EXIT_USAGE;
	}
	request->words = argv + optind;
	request->word_count = argc - optind;
	return CLI_CONTINUE;
}

static bool has_overlong_line(const struct ctl_request *request)
{
	for (int i = 0; i < request->word_count; i++) {
		for (const char *line = request->words[i]; *line; line += *line == '\n') {
			size_t length = strcspn(line, "\n");

			if (!lcd_cells_fit(line, length))
				return true;
			line += length;
		}
	}
	return false;
}

static bool check_request(const struct ctl_command *command, const struct ctl_request *request)
{
	if (request->word_count < command->min_words || request->word_count > command->max_words)
		log_error("too %s arguments; the usage is: glyphctl %s [OPTION...]%s",
			  request->word_count < command->min_words ? "few" : "many", command->name,
			  command->usage);
	else if (has_overlong_line(request))
		log_error("a line may have %d characters at most", LCD_CELLS_MAX);
	else if (request->keep && !*request->keep)
		log_error("--keep needs a name that is not empty");
	else if (request->keep && request->duration == 0)
		log_error("--duration cannot be 0 with --keep; leave it out to keep the screen");
	else
		return true;
	return false;
}

static int parse_request(const struct ctl_command *command, int argc, char **argv,
			 struct ctl_request *request)
{
	int status;

	*request = (struct ctl_request){
		.style.align = command->is_alert ? LCD_ALIGN_CENTER : LCD_ALIGN_LEFT,
		.style.scroll = LCD_SCROLL_MARQUEE,
		.style.speed = LCD_SPEED_NORMAL,
		.priority = command->is_alert ? PRIORITY_ALERT : PRIORITY_FOREGROUND,
		.backlight = command->is_alert ? LCD_BACKLIGHT_FLASH : LCD_BACKLIGHT_OPEN,
		.duration = NEVER,
	};
	status = parse_options(command, argc, argv, request);
	if (status != CLI_CONTINUE)
		return status;
	if (request->duration == NEVER && !request->keep && command->seconds)
		request->duration = command->seconds * SECOND;
	return check_request(command, request) ? CLI_CONTINUE : EXIT_USAGE;
}

static int run(const struct ctl_command *command, const struct ctl_request *request,
	       const char *server)
{
	const char *extension = command->needs_glyphd ? command->name : NULL;
	struct lcd_address address;
	struct ctl_session *session;
	int status;

	if (!lcd_address_parse(&address, server))
		return EXIT_USAGE;
	descriptors_hold_standard();
	signal(SIGPIPE, SIG_IGN);
	status = ctl_open(&session, &address, request->keep ? "--keep" : extension);
	if (status)
		return status;
	command->run(session, request);
	status = ctl_close(session);
	return status ? status : cli_finish_output();
}

int main(int argc, char **argv)
{
	const struct ctl_command *command;
	const char *server = NULL;
	struct ctl_request request;
	int status = parse_global_options(argc, argv, &server);

	if (status != CLI_CONTINUE)
		return status;
	command = find_command(argv[optind]);
	if (!command)
		return EXIT_USAGE;
	status = parse_request(command, argc - optind, argv + optind, &request);
	return status == CLI_CONTINUE ? run(command, &request, server) : status;
}
