/* request.h - what the command line asks for. */
#pragma once

#include "clients/lib/message.h"

struct ctl_request {
	const struct ctl_command *command;
	char **words; /* the command's arguments, without the options */
	int word_count;
	char *text; /* the lines or the label, cleaned; NULL if there is neither */

	const char *server;
	nsec_t wait; /* for a server that is absent; may be NEVER */
	struct message_options options;
	bool duration_given;
	const char *keep;
	const char *encoding;
	bool tee, all, if_exists, json;
};

struct ctl_session;

struct ctl_command {
	const char *name;
	const char *usage;
	const char *summary;
	const char *letters; /* of its own flags */
	int min_words, max_words;
	bool shows_words; /* as lines, or standard input if there are none */
	bool needs_glyphd;
	bool is_alert;
	int seconds; /* that the screen stays by default, unless it is kept; 0 for no end */
	/* Leaves its failure, if any, in the session. */
	void (*run)(struct ctl_session *session, const struct ctl_request *request);
};

/*
 * Fills the request, whose text the caller frees in any case. `commands` ends
 * with a NULL name. Returns CLI_CONTINUE, or an exit status after help or a mistake.
 */
int ctl_request_parse(struct ctl_request *request, const struct ctl_command *commands, int argc,
		      char **argv);
