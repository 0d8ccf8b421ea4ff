/* session.c - cuts a client's bytes into lines, and runs each line's command. */
#include "protocol/session.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "model/reservations.h"
#include "protocol/request.h"

/* An unfinished line up to this long is never refused: it may be the one that frees memory. */
#define SHORT_LINE 256

/*
 * A loop with no sleep counts on LCDd's slow replies to pace it. So each client has a
 * bucket of reads, which holds a burst and a few reads for each part of its picture.
 * In each interval it gets one read back, and one for each part, up to a limit that
 * keeps the loop cheap and still lets a meter of 20 bars draw 30 frames a second.
 * Beyond the burst a read is charged by its lines, or a loop of whole frames would not be cheap.
 */
#define PACE_BURST	  1100
#define PACE_BURST_A_PART 4
#define PACE_INTERVAL	  (SECOND / 34)
#define PACE_REFILL_MAX	  18

struct protocol_session {
	struct core *core;
	struct session_state state;
	bool seen_input;
	/* The start of a line whose end is yet to come. Most sessions never need it. */
	char *partial;
	size_t partial_length;
	bool skipping; /* the rest of a line that was too long */

	int64_t reads; /* taken from its bucket */
	int lines;     /* in the present read */
	nsec_t refilled_at;
};

/* The busiest first. */
static const struct protocol_command *const tables[] = {
	widget_commands, screen_commands, client_commands, key_commands,
	menu_commands,	 glyph_commands,  panel_commands,  inspect_commands,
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
	session->refilled_at = now;
	session->state = (struct session_state){ .client = client,
						 .local = local,
						 .watch = { client, local } };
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
	watch_stop(&session->state.watch, session->core->devices);
	menu_remove_client(session->core->menu, session->state.client);
	reservations_release_all(&session->core->model, session->state.client);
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
	session->lines += length > 0;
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

static int64_t count_parts(const struct client *client)
{
	size_t count = client->glyphs.count + (client->menu ? client->menu->count : 0);
	const struct screen *screen;

	TAILQ_FOREACH (screen, &client->screens, of_owner)
		count += 1 + screen->widgets.count;
	return (int64_t)count;
}

nsec_t protocol_session_pace(struct protocol_session *session, bool has_backlog, nsec_t now)
{
	int64_t intervals = (now - session->refilled_at) / PACE_INTERVAL;
	int charge = session->reads < PACE_BURST ? 1 : MAX(session->lines, 1);
	int64_t parts, size;

	/* One that sends far ahead does not wait for replies, and so is not paced by them. */
	session->reads = has_backlog ? 0 : session->reads + charge;
	session->lines = 0;
	if (session->reads < PACE_BURST)
		return 0;
	parts = count_parts(session->state.client);
	size = PACE_BURST + PACE_BURST_A_PART * parts;
	session->reads =
		CLAMP(session->reads - intervals * MIN(1 + parts, PACE_REFILL_MAX), 0, size);
	session->refilled_at += intervals * PACE_INTERVAL;
	return session->reads < size ? 0 : session->refilled_at + PACE_INTERVAL - now;
}
