/* session.c - cuts a client's bytes into lines, and runs each line's command. */
#include "protocol/session.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "protocol/request.h"

struct protocol_session {
	struct core *core;
	struct session_state state;
	bool seen_input;
	/* The start of a line whose end is yet to come. Most sessions never need it. */
	char *partial;
	size_t partial_length;
	bool skipping; /* the rest of a line that was too long */
};

/* The busiest first. */
static const struct protocol_command *const tables[] = {
	widget_commands, screen_commands, client_commands,  key_commands,
	menu_commands,	 glyph_commands,  inspect_commands,
};

struct protocol_session *protocol_session_new(struct core *core, struct client_output *output,
					      const char *peer, bool local, nsec_t now)
{
	struct protocol_session *session = calloc(1, sizeof(*session));
	struct client *client;

	core->model.now = now;
	client = session ? model_add_client(&core->model, output, peer) : NULL;
	if (!client) {
		const char *line = session && account_refusal(&core->model.account)
					   ? "huh? Limit reached: MaxTotalMemory\n"
					   : "huh? Out of memory\n";

		output->write(output, line, strlen(line));
		free(session);
		return NULL;
	}
	session->core = core;
	session->state = (struct session_state){ .client = client, .local = local };
	return session;
}

void protocol_session_free(struct protocol_session *session, nsec_t now)
{
	if (!session)
		return;
	session->core->model.now = now;
	menu_remove_client(session->core->menu, session->state.client);
	model_remove_client(&session->core->model, session->state.client);
	free(session->partial);
	free(session);
}

bool protocol_session_greeted(const struct protocol_session *session)
{
	return session->state.greeted;
}

bool protocol_session_is_over(const struct protocol_session *session)
{
	return session->state.over;
}

static const struct protocol_command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct protocol_command *command = tables[i]; command->name; command++)
			if (strcmp(command->name, name) == 0)
				return command;
	return NULL;
}

static void dispatch(struct request *request, const char *name)
{
	const struct protocol_command *command = find_command(name);

	request->command = command;
	if (!command)
		reply_error(request, "Invalid command \"%.*s\"", client_clip(name), name);
	else if (!request->state->greeted && !command->before_hello)
		reply_error(request, "Function returned error \"%s\"", name);
	else if (request->arg_count < command->min_args || request->arg_count > command->max_args)
		reply_usage(request);
	else
		command->run(request);
}

static void run_line(struct protocol_session *session, const char *line, size_t length)
{
	struct words words;
	struct request_cells decoded;
	struct request request = {
		.core = session->core,
		.model = &session->core->model,
		.state = &session->state,
		.client = session->state.client,
		.args = &words.word[1],
		.words = &words,
		.decoded = &decoded,
	};

	decoded.used = 0;
	if (!words_split(&words, line, length)) {
		reply_error(&request, "Could not parse command");
	} else if (words.count > 0) {
		request.arg_count = words.count - 1;
		dispatch(&request, words.word[0]);
	}
}

/*
 * Any web page can make a browser send a request to a local port, with commands
 * in its body. Only the start is checked, so a long URL is no way round this.
 */
static bool is_web_request(const char *line, size_t length)
{
	static const char *const prefixes[] = {
		"GET ",	   "POST ",  "PUT ",	 "HEAD ", "OPTIONS ", "PATCH ",
		"DELETE ", "TRACE ", "CONNECT ", "PRI ",  "\x16\x03", /* a TLS handshake */
	};

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (length >= strlen(prefixes[i]) &&
		    memcmp(line, prefixes[i], strlen(prefixes[i])) == 0)
			return true;
	return false;
}

static void reject_http(struct protocol_session *session, const char *line, size_t length)
{
	static struct log_limit log_limit;

	if (session->seen_input || !is_web_request(line, length))
		return;
	session->state.over = true;
	log_limited(
		&log_limit, session->core->model.now, LEVEL_WARNING,
		"client %s: closed, as it sent a web request; the web page is set up under [web]",
		session->state.client->peer);
}

static void drop_partial(struct protocol_session *session)
{
	free(session->partial);
	session->partial = NULL;
	session->partial_length = 0;
}

/* Adds a piece to the line so far. Returns what to tell the client if that cannot be. */
static const char *append_partial(struct protocol_session *session, const char *piece,
				  size_t length)
{
	size_t taken = MIN(length, LINE_LENGTH_MAX - session->partial_length);
	char *grown = realloc(session->partial, session->partial_length + taken + 1);

	if (!grown)
		return "Out of memory";
	memcpy(grown + session->partial_length, piece, taken);
	session->partial = grown;
	session->partial_length += taken;
	reject_http(session, session->partial, session->partial_length);
	return taken < length ? "Limit reached: line length" : NULL;
}

static void take_line(struct protocol_session *session, const char *line, size_t length)
{
	reject_http(session, line, length);
	session->seen_input |= length > 0;
	if (!session->state.over)
		run_line(session, line, length);
}

static size_t line_length(const char *bytes, size_t length)
{
	size_t at = 0;

	while (at < length && bytes[at] != '\n' && bytes[at] != '\r' && bytes[at] != '\0')
		at++;
	return at;
}

size_t protocol_session_feed(struct protocol_session *session, const char *bytes, size_t length,
			     nsec_t now)
{
	size_t piece = line_length(bytes, length);
	bool ends = piece < length;
	const char *problem;

	session->core->model.now = now;
	if (session->skipping) {
		session->skipping = !ends;
	} else if (ends && !session->partial && piece <= LINE_LENGTH_MAX) {
		take_line(session, bytes, piece);
	} else if ((problem = append_partial(session, bytes, piece))) {
		if (!session->state.over)
			client_send(session->state.client, "huh? %s", problem);
		session->seen_input = true;
		session->skipping = !ends;
		drop_partial(session);
	} else if (ends) {
		take_line(session, session->partial, session->partial_length);
		drop_partial(session);
	}
	return piece + ends;
}
