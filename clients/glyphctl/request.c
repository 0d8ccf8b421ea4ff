/* request.c - reads glyphctl's command line, and prints its help. */
#include "clients/glyphctl/request.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/config/message_keys.h"
#include "base/os/log.h"
#include "base/text/encoding.h"
#include "base/text/number.h"
#include "base/text/spelling.h"
#include "clients/lib/address.h"
#include "clients/lib/cli.h"

#define INPUT_KIB_MAX	 64
#define WAIT_SECONDS_MAX (24 * 60 * 60)

/* The flags that stand before or after any command. */
#define COMMON_LETTERS "swhV"

#define AT(member) offsetof(struct ctl_request, member)

/* With message_keys, these say where each flag's value goes. */
static const struct schema_key keys[] = {
	{ "server", KEY_STRING, AT(server) },
	{ "wait", KEY_SECONDS, AT(wait), .max = WAIT_SECONDS_MAX },
	{ "keep", KEY_STRING, AT(keep) },
	{ "encoding", KEY_STRING, AT(encoding) },
	{ "tee", KEY_BOOL, AT(tee) },
	{ "all", KEY_BOOL, AT(all) },
	{ "if-exists", KEY_BOOL, AT(if_exists) },
	{ "json", KEY_BOOL, AT(json) },
	{ NULL },
};

static const struct ctl_flag {
	char letter;
	const char *name;
	const char *value; /* as the help shows it; in brackets if it is optional */
	const char *summary;
} flags[] = {
	{ 'd', "duration", " TIME", "how long the screen stays after any input: 5, 30s, 2m" },
	{ 'k', "keep", " NAME", "leave the screen in glyphd under NAME, and exit" },
	{ 'p', "priority", " CLASS", "background, info, foreground or alert" },
	{ 'a', "align", " SIDE", "left, center or right" },
	{ 'm', "scroll", " MODE", "for long lines: marquee, bounce, wrap or off" },
	{ 'r', "speed", " SPEED", "of scrolling: slow, normal or fast" },
	{ 'b', "backlight", " MODE", "on, off, blink or flash" },
	{ 'c', "color", " COLOR", "of the backlight: a name such as green, or ff8000" },
	{ 'B', "brightness", " LEVEL", "of the backlight, from 0 to 1000" },
	{ 'e', "encoding", " NAME", "of the text, if it is one such as CP1251" },
	{ 't', "tee", "", "copy the input to standard output, whatever fails" },
	{ 'A', "all", "", "remove every kept screen; give no NAME" },
	{ 'i', "if-exists", "", "succeed if there is no such screen" },
	{ 'j', "json", "", "print JSON" },
	{ 's', "server", " ADDRESS", "HOST, HOST:PORT, [IPV6]:PORT or the path of a socket" },
	{ 'w', "wait", "[=TIME]", "wait for the server to start, or to come back" },
	{ 'h', "help", "", "print this help" },
	{ 'V', "version", "", "print the version" },
};

/* The command is NULL before it has been named. */
static bool takes_flag(const struct ctl_command *command, const struct ctl_flag *flag)
{
	return strchr(COMMON_LETTERS, flag->letter) ||
	       (command && strchr(command->letters, flag->letter));
}

/* Help */

static void print_flags(const struct ctl_command *command)
{
	for (const struct ctl_flag *flag = flags; flag < flags + ARRAY_SIZE(flags); flag++)
		if (takes_flag(command, flag))
			printf("  -%c, --%s%-*s %s\n", flag->letter, flag->name,
			       17 - (int)strlen(flag->name), flag->value, flag->summary);
}

static int print_help(const struct ctl_command *commands, const struct ctl_command *command)
{
	if (command) {
		printf("Usage: glyphctl %s [OPTION...]%s\n%s.\n\n", command->name, command->usage,
		       command->summary);
		print_flags(command);
		if (command->max_words)
			puts("\nPut -- before arguments that begin with a hyphen and a letter.");
		return cli_finish_output();
	}
	puts("Usage: glyphctl COMMAND [OPTION...] [ARGUMENT...]\n"
	     "Puts text on a character display, through glyphd or LCDd.\n\n"
	     "Commands:");
	for (; commands->name; commands++)
		printf("  %-9s %s\n", commands->name, commands->summary);
	puts("  help      List the options of a command\n\n"
	     "Options of every command:");
	print_flags(NULL);
	puts("The default server is $GLYPHD_SERVER, or else " LCD_ADDRESS_DEFAULT ".\n\n"
	     "Examples:\n"
	     "  glyphctl show --duration 5 \"Hello,\" \"world\"\n"
	     "  glyphctl show --keep backup --priority info \"Backup done\" \"$(date +%R)\"\n"
	     "  journalctl -f -o cat | glyphctl tail\n\n"
	     "Exit status: 0 done, 1 failed, 2 wrong usage, 3 no server, 4 needs glyphd.");
	return cli_finish_output();
}

/* Words and flags */

static bool set_command(struct ctl_request *request, const struct ctl_command *command,
			const char *name)
{
	struct spelling spelling = { .word = name };

	for (; command->name && strcmp(command->name, name) != 0; command++)
		spelling_offer(&spelling, command->name);
	if (!command->name) {
		log_error("there is no command \"%s\"%s", name,
			  spelling_guess(&spelling) ? spelling_hint(&spelling)
						    : "; see glyphctl help");
		return false;
	}
	request->command = command;
	if (command->is_alert) {
		request->options.priority = PRIORITY_ALERT;
		request->options.style.align = LCD_ALIGN_CENTER;
		request->options.backlight = LCD_BACKLIGHT_FLASH;
	}
	return true;
}

/* Returns the letter of the flag at optind, or '?' after logging a mistake. */
static int next_flag(const struct ctl_command *command, int argc, char **argv)
{
	struct option options[ARRAY_SIZE(flags) + 1] = { 0 };
	struct option *option = options;
	char letters[sizeof("+:") + 2 * ARRAY_SIZE(flags)] = "+:";
	char *letter = letters + strlen(letters);
	char title[32];

	for (const struct ctl_flag *flag = flags; flag < flags + ARRAY_SIZE(flags); flag++) {
		int argument = *flag->value ? optional_argument : no_argument;

		if (!takes_flag(command, flag))
			continue;
		*letter++ = flag->letter;
		if (*flag->value == ' ') {
			argument = required_argument;
			*letter++ = ':';
		}
		*option++ = (struct option){ flag->name, argument, NULL, flag->letter };
	}
	snprintf(title, sizeof(title), "glyphctl%s%s", command ? " " : "",
		 command ? command->name : "");
	return cli_next_option(argc, argv, letters, options, title);
}

static bool set_flag(struct ctl_request *request, int letter, const char *value)
{
	const struct ctl_flag *flag = flags;
	char origin[32];

	while (flag->letter != letter)
		flag++;
	snprintf(origin, sizeof(origin), "--%s", flag->name);
	if (schema_find(message_keys, flag->name))
		return schema_set(message_keys, flag->name, value, origin, &request->options);
	if (letter == 'w' && !value) {
		request->wait = NEVER;
		return true;
	}
	return schema_set(keys, flag->name, value ? value : "yes", origin, request);
}

/* A temperature such as -5°C is text, and so is a rule of hyphens. */
static bool is_flag(const char *word)
{
	return word[0] == '-' && isalpha((unsigned char)word[1 + (word[1] == '-')]);
}

/* The word may as well be a reading to show, so this is no error. */
static void warn_of_detached_time(const char *next_word)
{
	nsec_t span;

	if (next_word && number_duration(next_word, &span) == 0)
		log_warning("--wait has no limit here; write --wait=%s for one, "
			    "or put -- before the text",
			    next_word);
}

/* Gathers the words at the start of argv, over what has been read already. */
static int parse_arguments(struct ctl_request *request, const struct ctl_command *commands,
			   int argc, char **argv)
{
	bool flags_ended = false;
	bool wants_help = false;

	request->words = argv + 1;
	while (optind < argc) {
		char *word = argv[optind];

		if (!flags_ended && is_flag(word)) {
			int letter = next_flag(request->command, argc, argv);

			if (letter == 'h')
				return print_help(commands, request->command);
			if (letter == 'V') {
				puts("glyphctl " PACKAGE_VERSION);
				return cli_finish_output();
			}
			if (letter == '?' || !set_flag(request, letter, optarg))
				return EXIT_USAGE;
			if (letter == 'w' && !optarg)
				warn_of_detached_time(argv[optind]);
			continue;
		}
		optind++;
		if (!flags_ended && strcmp(word, "--") == 0)
			flags_ended = request->command != NULL;
		else if (request->command)
			request->words[request->word_count++] = word;
		else if (strcmp(word, "help") == 0)
			wants_help = true;
		else if (!set_command(request, commands, word))
			return EXIT_USAGE;
	}
	return wants_help ? print_help(commands, request->command) : CLI_CONTINUE;
}

static bool check_request(const struct ctl_request *request)
{
	const struct ctl_command *command = request->command;
	bool too_few = (request->word_count < command->min_words && !request->all) ||
		       (command->shows_words && !request->word_count && isatty(STDIN_FILENO));

	if (request->all && request->word_count)
		log_error("give a name or --all, not both");
	else if (too_few || request->word_count > command->max_words)
		log_error("too %s arguments; the usage is: glyphctl %s [OPTION...]%s",
			  too_few ? "few" : "many", command->name, command->usage);
	else if (request->keep && !*request->keep)
		log_error("--keep needs a name that is not empty");
	else if (request->keep && request->options.duration == 0)
		log_error("--duration cannot be 0 with --keep; leave it out to keep the screen");
	else if (request->encoding && !encoding_is_known(request->encoding))
		log_error("--encoding cannot be \"%s\": it must be one that \"iconv -l\" lists, "
			  "such as CP1251",
			  request->encoding);
	else
		return true;
	return false;
}

/* The text */

/* This and the next return NULL with errno set. */
static char *read_input(const char *encoding)
{
	static char bytes[INPUT_KIB_MAX * 1024 + 1];
	size_t length = fread(bytes, 1, sizeof(bytes), stdin);

	if (length == sizeof(bytes))
		errno = EFBIG;
	if (length == sizeof(bytes) || ferror(stdin))
		return NULL;
	return encoding_clean_data(bytes, length, encoding);
}

/* Each word is at least one line, even if it is empty. A label gets no line end. */
static char *join_words(const struct ctl_request *request)
{
	char *text = strdup("");

	for (int i = 0; text && i < request->word_count; i++) {
		const char *word = request->words[i];
		char *lines = encoding_clean_data(word, strlen(word), request->encoding);
		bool has_end = lines && *lines && lines[strlen(lines) - 1] == '\n';
		const char *end = has_end || !request->command->shows_words ? "" : "\n";
		char *before = text;

		if (!lines || asprintf(&text, "%s%s%s", before, lines, end) < 0)
			text = NULL;
		free(before);
		free(lines);
	}
	return text;
}

static int load_text(struct ctl_request *request)
{
	request->text = request->word_count ? join_words(request) : read_input(request->encoding);
	if (!request->text) {
		if (errno == EFBIG)
			log_error("the input is over %d KiB; use glyphctl tail to show its end",
				  INPUT_KIB_MAX);
		else
			log_error("cannot read the input: %s", strerror(errno));
		return EXIT_FAILURE;
	}
	if (!*request->text && !request->word_count)
		log_error("too few arguments, and the input is empty; give the lines to show");
	else if (!message_fits(&(struct message){ request->text, .options = request->options }))
		log_error("a line may have %d characters at most", LCD_CELLS_MAX);
	else
		return CLI_CONTINUE;
	return EXIT_USAGE;
}

int ctl_request_parse(struct ctl_request *request, const struct ctl_command *commands, int argc,
		      char **argv)
{
	int status;

	*request = (struct ctl_request){ .options = message_defaults };
	status = parse_arguments(request, commands, argc, argv);
	if (status != CLI_CONTINUE)
		return status;
	if (!request->command) {
		log_error("give a command, as in: glyphctl show \"Hello\"; see glyphctl help");
		return EXIT_USAGE;
	}
	if (!check_request(request))
		return EXIT_USAGE;
	request->duration_given = request->options.duration != NEVER;
	if (!request->duration_given && !request->keep && request->command->seconds)
		request->options.duration = request->command->seconds * SECOND;
	/* A label is text too, but a name must reach the server as it is. */
	if (request->command->shows_words || (request->word_count && !request->command->min_words))
		return load_text(request);
	return CLI_CONTINUE;
}
