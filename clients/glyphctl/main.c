/* main.c - glyphctl's table of commands. */
#include <limits.h>
#include <signal.h>
#include <stdlib.h>

#include "base/os/descriptors.h"
#include "clients/glyphctl/commands.h"
#include "clients/lib/cli.h"

#define SCREEN_LETTERS "dkamrbcBe"

static const struct ctl_command commands[] = {
	{
		.name = "show",
		.usage = " [LINE...]",
		.summary = "Show lines of text, or standard input, until interrupted",
		.letters = SCREEN_LETTERS "p",
		.max_words = INT_MAX,
		.shows_words = true,
		.run = ctl_command_show,
	},
	{
		.name = "alert",
		.usage = " [LINE...]",
		.summary = "Interrupt other screens for 10 s, with a flashing red backlight",
		.letters = SCREEN_LETTERS,
		.max_words = INT_MAX,
		.shows_words = true,
		.is_alert = true,
		.seconds = 10,
		.run = ctl_command_show,
	},
	{
		.name = "tail",
		.usage = "",
		.summary = "Show the latest lines of standard input",
		.letters = SCREEN_LETTERS "pt",
		.seconds = 2,
		.run = ctl_command_tail,
	},
	{
		.name = "progress",
		.usage = " [LABEL]",
		.summary = "Show the percentages on standard input as a bar",
		.letters = SCREEN_LETTERS "pt",
		.max_words = 1,
		.seconds = 2,
		.run = ctl_command_progress,
	},
	{
		.name = "clear",
		.usage = " NAME",
		.summary = "Remove a screen that was left with --keep",
		.letters = "Ai",
		.min_words = 1,
		.max_words = 1,
		.needs_glyphd = true,
		.run = ctl_command_clear,
	},
	{
		.name = "snapshot",
		.usage = "",
		.summary = "Print what is on the panel",
		.letters = "",
		.needs_glyphd = true,
		.run = ctl_command_snapshot,
	},
	{
		.name = "status",
		.usage = "",
		.summary = "List displays with their health, clients and screens",
		.letters = "j",
		.needs_glyphd = true,
		.run = ctl_command_status,
	},
	{ NULL },
};

static int run(const struct ctl_request *request)
{
	const struct ctl_command *command = request->command;
	const char *extension = command->needs_glyphd ? command->name : NULL;
	struct lcd_address address;
	struct ctl_session *session;
	int status;

	if (!lcd_address_parse(&address, request->server))
		return EXIT_USAGE;
	signal(SIGPIPE, SIG_IGN);
	session = ctl_session_new(&address, request->keep ? "--keep" : extension, request->wait);
	if (!session)
		return EXIT_FAILURE;
	command->run(session, request);
	status = ctl_session_free(session);
	return status ? status : cli_finish_output();
}

int main(int argc, char **argv)
{
	struct ctl_request request;
	int status;

	descriptors_hold_standard();
	status = ctl_request_parse(&request, commands, argc, argv);
	if (status == CLI_CONTINUE)
		status = run(&request);
	free(request.text);
	return status;
}
