/* session.c - cuts a client's bytes into lines, and runs each line's command. */
#include "protocol/session.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "protocol/request.h"

/* An unfinished line up to this long is never refused: it may be the one that frees memory. */
#define SHORT_LINE 256

/* So many commands in a row may change nothing, even from a client that has no screen. */
#define REPEATS_FREE 32
/* A little slower than LCDd, so that a client that only repeats itself costs no more. */
#define PACE_INTERVAL (SECOND / 25)
/* One that pauses this long of its own accord is not spinning. */
#define OWN_PAUSE (25 * MILLISECOND)
/* Nor is one held back for this long after a change that had to queue behind its repeats. */
#define BACKLOG_GRACE (2 * SECOND)

struct protocol_session {
	struct core *core;
	struct session_state state;
	bool seen_input;
	/* The start of a line whose end is yet to come. Most sessions never need it. */
	char *partial;
	size_t partial_length;
	bool skipping; /* the rest of a line that was too long */

	size_t repeats;	 /* commands in a row that have changed nothing */
	bool changed;	 /* in this batch */
	nsec_t ready_at; /* since when it has been free to send */
	nsec_t grace_until;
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

static void drop_partial(struct protocol_session *session)
{
	account_refund(&session->state.client->account, session->partial_length);
	free(session->partial);
	session->partial = NULL;
	session->partial_length = 0;
}

void protocol_session_free(struct protocol_session *session, nsec_t now)
{
	if (!session)
		return;
	session->core->model.now = now;
	drop_partial(session);
	menu_remove_client(session->core->menu, session->state.client);
	model_delete_client(&session->core->model, session->state.client);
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
	/* Static, so that only the pages in use are ever touched. Commands do not nest. */
	static struct words words;
	static struct request_cells decoded;
	struct request request = {
		.core = session->core,
		.model = &session->core->model,
		.state = &session->state,
		.client = session->state.client,
		.args = &words.word[1],
		.words = &words,
		.decoded = &decoded,
	};
	uint64_t changes = request.model->changes;

	decoded.used = 0;
	if (!words_split(&words, line, length)) {
		reply_error(&request, "Could not parse command");
	} else if (words.count > 0) {
		request.arg_count = words.count - 1;
		dispatch(&request, words.word[0]);
	}
	session->changed |= request.model->changes != changes;
	session->repeats = request.model->changes != changes ? 0 : session->repeats + (length > 0);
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

/* Adds a piece to the line so far. Returns false, having told the client, if that cannot be. */
static bool append_partial(struct protocol_session *session, const char *piece, size_t length)
{
	struct client *client = session->state.client;
	size_t taken = MIN(length, LINE_LENGTH_MAX - session->partial_length);
	const char *limit = taken < length ? "line length" : NULL;
	char *grown = realloc(session->partial, session->partial_length + taken + 1);

	if (!grown) {
		client_send(client, "huh? Out of memory");
		return false;
	}
	memcpy(grown + session->partial_length, piece, taken);
	session->partial = grown;
	session->partial_length += taken;
	account_charge(&client->account, taken);
	if (!limit && session->partial_length > SHORT_LINE && !account_allows(&client->account, 0))
		limit = account_refusal(&client->account);

	reject_http(session, session->partial, session->partial_length);
	if (limit && !session->state.over)
		client_send(client, "huh? Limit reached: %s", limit);
	return !limit;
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

	session->core->model.now = now;
	if (now - session->ready_at >= OWN_PAUSE)
		session->repeats = 0;
	session->ready_at = now;
	if (session->skipping) {
		session->skipping = !ends;
	} else if (ends && !session->partial && piece <= LINE_LENGTH_MAX) {
		take_line(session, bytes, piece);
	} else if (!append_partial(session, bytes, piece)) {
		session->seen_input = true;
		session->skipping = !ends;
		drop_partial(session);
	} else if (ends) {
		take_line(session, session->partial, session->partial_length);
		drop_partial(session);
	}
	return piece + ends;
}

/* Enough commands to send all that the client has defined again, twice over. */
static size_t repeats_allowed(const struct client *client)
{
	size_t count = client->glyphs.count + (client->menu ? client->menu->count : 0);
	const struct screen *screen;

	TAILQ_FOREACH (screen, &client->screens, of_owner)
		count += 4 + screen->widgets.count;
	return REPEATS_FREE + 2 * count;
}

nsec_t protocol_session_pace(struct protocol_session *session, bool has_backlog, nsec_t now)
{
	if (session->changed && has_backlog)
		session->grace_until = now + BACKLOG_GRACE;
	session->changed = false;
	if (session->repeats <= REPEATS_FREE || now < session->grace_until ||
	    session->repeats <= repeats_allowed(session->state.client))
		return 0;
	session->ready_at = now + PACE_INTERVAL;
	return PACE_INTERVAL;
}
