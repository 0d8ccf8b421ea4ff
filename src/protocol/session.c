/* session.c - cuts a client's bytes into lines, and runs each line's command. */
#include "protocol/session.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "protocol/commands.h"

struct session {
	struct core *core;
	struct conversation conversation;
	bool has_spoken;
	/* The start of a line whose end is yet to come. Most sessions never need it. */
	char *partial;
	size_t partial_length;
	bool skipping; /* the rest of a line that was too long */
};

/* The busiest first. */
static const struct command *const tables[] = {
	widget_commands, screen_commands, client_commands,  key_commands,
	menu_commands,	 glyph_commands,  inspect_commands,
};

struct session *session_new(struct core *core, struct outlet *outlet, const char *peer, bool local,
			    nsec_t now)
{
	struct session *session = calloc(1, sizeof(*session));
	struct client *client;

	core->model.now = now;
	client = session ? model_add_client(&core->model, outlet, peer) : NULL;
	if (!client) {
		const char *line = session && account_refusal(&core->model.account)
					   ? "huh? Limit reached: MaxTotalMemory\n"
					   : "huh? Out of memory\n";

		outlet->write(outlet, line, strlen(line));
		free(session);
		return NULL;
	}
	session->core = core;
	session->conversation = (struct conversation){ .client = client, .local = local };
	return session;
}

void session_free(struct session *session, nsec_t now)
{
	if (!session)
		return;
	session->core->model.now = now;
	menu_forget(session->core->menu, session->conversation.client);
	model_remove_client(&session->core->model, session->conversation.client);
	free(session->partial);
	free(session);
}

bool session_greeted(const struct session *session)
{
	return session->conversation.greeted;
}

bool session_is_over(const struct session *session)
{
	return session->conversation.over;
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct command *command = tables[i]; command->name; command++)
			if (strcmp(command->name, name) == 0)
				return command;
	return NULL;
}

static void dispatch(struct request *request, const char *name)
{
	const struct command *command = find_command(name);

	request->command = command;
	if (!command)
		reply_error(request, "Invalid command \"%.*s\"", client_clip(name), name);
	else if (!request->conversation->greeted && !command->before_hello)
		reply_error(request, "Function returned error \"%s\"", name);
	else if (request->arg_count < command->min_args || request->arg_count > command->max_args)
		reply_usage(request);
	else
		command->run(request);
}

static void run_line(struct session *session, const char *line, size_t length)
{
	struct words words;
	struct text_space space;
	struct request request = {
		.core = session->core,
		.model = &session->core->model,
		.conversation = &session->conversation,
		.client = session->conversation.client,
		.args = &words.word[1],
		.words = &words,
		.space = &space,
	};

	space.used = 0;
	if (!words_split(&words, line, length)) {
		reply_error(&request, "Could not parse command");
	} else if (words.count > 0) {
		request.arg_count = words.count - 1;
		dispatch(&request, words.word[0]);
	}
}

/*
 * Any web page can make a browser send a request to a local port, with commands
 * in its body. Only the opening is looked at, so a long URL is no way round this.
 */
static bool is_web_request(const char *line, size_t length)
{
	static const char *const openings[] = {
		"GET ",	   "POST ",  "PUT ",	 "HEAD ", "OPTIONS ", "PATCH ",
		"DELETE ", "TRACE ", "CONNECT ", "PRI ",  "\x16\x03", /* a TLS handshake */
	};

	for (size_t i = 0; i < ARRAY_SIZE(openings); i++)
		if (length >= strlen(openings[i]) &&
		    memcmp(line, openings[i], strlen(openings[i])) == 0)
			return true;
	return false;
}

static void screen_opening(struct session *session, const char *line, size_t length)
{
	static struct log_limit log_limit;

	if (session->has_spoken || !is_web_request(line, length))
		return;
	session->conversation.over = true;
	log_limited(
		&log_limit, session->core->model.now, LEVEL_WARNING,
		"client %s: closed, as it sent a web request; the web page is set up under [web]",
		session->conversation.client->peer);
}

static void drop_partial(struct session *session)
{
	free(session->partial);
	session->partial = NULL;
	session->partial_length = 0;
}

/* Adds a piece to the line so far. Returns what to tell the client if that cannot be. */
static const char *gather(struct session *session, const char *piece, size_t length)
{
	size_t taken = MIN(length, LINE_LENGTH_MAX - session->partial_length);
	char *grown = realloc(session->partial, session->partial_length + taken + 1);

	if (!grown)
		return "Out of memory";
	memcpy(grown + session->partial_length, piece, taken);
	session->partial = grown;
	session->partial_length += taken;
	screen_opening(session, session->partial, session->partial_length);
	return taken < length ? "Limit reached: line length" : NULL;
}

static void take_line(struct session *session, const char *line, size_t length)
{
	screen_opening(session, line, length);
	session->has_spoken |= length > 0;
	if (!session->conversation.over)
		run_line(session, line, length);
}

static size_t line_length(const char *bytes, size_t length)
{
	size_t at = 0;

	while (at < length && bytes[at] != '\n' && bytes[at] != '\r' && bytes[at] != '\0')
		at++;
	return at;
}

size_t session_feed(struct session *session, const char *bytes, size_t length, nsec_t now)
{
	size_t piece = line_length(bytes, length);
	bool ends = piece < length;
	const char *problem;

	session->core->model.now = now;
	if (session->skipping) {
		session->skipping = !ends;
	} else if (ends && !session->partial && piece <= LINE_LENGTH_MAX) {
		take_line(session, bytes, piece);
	} else if ((problem = gather(session, bytes, piece))) {
		if (!session->conversation.over)
			client_send(session->conversation.client, "huh? %s", problem);
		session->has_spoken = true;
		session->skipping = !ends;
		drop_partial(session);
	} else if (ends) {
		take_line(session, session->partial, session->partial_length);
		drop_partial(session);
	}
	return piece + ends;
}
