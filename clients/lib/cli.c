/* cli.c - what the two programs' command lines have in common. */
#include "clients/lib/cli.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"

/* One without a letter was hardly meant as an option: it may be a temperature, or a rule. */
static void report_unknown(const char *option, const char *command)
{
	if (isalpha((unsigned char)option[strspn(option, "-")]))
		log_error("there is no option %s here; see %s --help", option, command);
	else
		log_error("there is no option %s here; put -- before arguments that begin with -",
			  option);
}

int cli_next_option(int argc, char **argv, const char *letters, const struct option *options,
		    const char *command)
{
	int before = optind;
	int letter = getopt_long(argc, argv, letters, options, NULL);
	const char *word = argv[optind - 1];

	if (letter == ':')
		log_error("%s needs a value; see %s --help", word, command);
	else if (letter != '?')
		return letter;
	else if (optind > before && strncmp(word, "--", 2) == 0)
		report_unknown(word, command);
	else
		report_unknown((char[]){ '-', (char)optopt, '\0' }, command);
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
