/* check.c - glyphd --check. */
#include <grp.h>

#include "cli/commands.h"
#include "daemon/privilege.h"
#include "daemon/setup.h"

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
	else if (!ini_problems(file, INI_ERROR))
		puts("\n# No mistakes. These are the settings in force.");
}

bool check_run(const struct daemon_options *options)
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
