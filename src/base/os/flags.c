/* flags.c - reads a command line so that a new flag never takes away an abbreviation. */
#include "base/os/flags.h"

#include <string.h>

/* The option of that name, or else the first that begins so, or NULL. */
static const struct option *find_option(const struct option *options, const char *name)
{
	size_t length = strcspn(name, "=");
	const struct option *first = NULL;

	for (; options->name && length > 0; options++) {
		if (strncmp(options->name, name, length) != 0)
			continue;
		if (!options->name[length])
			return options;
		first = first ? first : options;
	}
	return first;
}

int flags_next(int argc, char **argv, const char *letters, const struct option *options)
{
	const struct option *found = NULL;
	int next = optind > 0 ? optind : 1;

	/* getopt_long() passes over what is no option, and takes a value along with its option. */
	while (next < argc && (argv[next][0] != '-' || !argv[next][1]))
		next++;
	if (next < argc && argv[next][1] == '-')
		found = find_option(options, argv[next] + strlen("--"));
	return getopt_long(argc, argv, letters,
			   found ? (const struct option[]){ *found, { NULL } } : options, NULL);
}
