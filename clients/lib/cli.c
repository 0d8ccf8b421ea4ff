/* cli.c - what the two programs' command lines have in common. */
#include "clients/lib/cli.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/os/log.h"
#include "base/text/spelling.h"

static void report_unknown(const char *option, const struct option *options, const char *command)
{
	struct spelling spelling = { .word = option + strspn(option, "-") };

	for (; options->name; options++)
		spelling_offer(&spelling, options->name);
	if (spelling_guess(&spelling))
		log_error("there is no option %s here; the nearest is --%s", option,
			  spelling_guess(&spelling));
	else
		log_error("there is no option %s here; see %s --help", option, command);
}

int cli_next_option(int argc, char **argv, const char *letters, const struct option *options,
		    const char *command)
{
	int before = optind;
	int letter = flags_next(argc, argv, letters, options);
	const char *word = argv[optind - 1];

	if (letter == ':')
		log_error("%s needs a value; see %s --help", word, command);
	else if (letter != '?')
		return letter;
	else if (optind > before && strncmp(word, "--", 2) == 0)
		report_unknown(word, options, command);
	else
		report_unknown((char[]){ '-', (char)optopt, '\0' }, options, command);
	return '?';
}

int cli_finish_output(void)
{
	if (fflush(stdout) == 0 && !ferror(stdout))
		return EXIT_SUCCESS;
	/* A reader that exits early, such as head(1), is not worth a message. */
	if (errno != EPIPE)
		log_error("cannot write the output: %s", strerror(errno));
	return EXIT_FAILURE;
}
