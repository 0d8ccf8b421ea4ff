/*
 * post.c - PUT and DELETE of /screens/NAME.
 *
 * Each request is a short-lived client within the daemon, which runs glyphctl's
 * drawing code against a protocol session. So the picture and the limits are
 * those of `glyphctl show --keep`.
 */
#include "web/post.h"

#include <event2/keyvalq_struct.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text/encoding.h"
#include "base/text/number.h"
#include "base/text/spelling.h"
#include "clients/lib/message.h"
#include "protocol/session.h"
#include "web/http_reply.h"

#define TEXT_MAX    16384
#define NO_PROGRESS (-1.0)

/*
 * A post that takes more bytes of commands ends its connection. One connection is
 * accepted in each loop iteration, so a flood of large posts gets one post in each.
 */
#define LARGE_POST 4096

/* The parameter that glyphctl has a command for. */
#define PROGRESS "progress"

struct post {
	struct evhttp_request *request;
	char *name;
	char *text;
	struct lcd_message_options options;
	double progress;
};

struct post_client {
	struct lcd_server server;
	struct client_output output;
	struct protocol_session *session;
	nsec_t now;
	size_t command_bytes;
	char refusal[128]; /* the first one, without "huh? "; empty if there is none */
};

/* Reading the request. Each step returns false after sending an error. */

static bool out_of_memory(struct post *post)
{
	http_reply_error(post->request, HTTP_INTERNAL, "glyphd is out of memory.");
	return false;
}

static bool read_name(struct post *post, const char *encoded)
{
	size_t length;

	post->name = evhttp_uridecode(encoded, false, &length);
	if (!post->name)
		return out_of_memory(post);
	if (length > 0 && length == strlen(post->name) && lcd_cells_fit(post->name, length))
		return true;
	http_reply_error(post->request, HTTP_BADREQUEST,
			 "The screen needs a name of 1 to %d characters, as in /screens/laundry.",
			 LCD_CELLS_MAX);
	return false;
}

static bool read_progress(struct post *post, const char *value)
{
	const char *end;

	if (number_read(value, NUMBER_MARK_UNKNOWN, &post->progress, &end) == 0 &&
	    post->progress >= 0 && (!*end || strcmp(end, "%") == 0)) {
		post->progress = MIN(post->progress, 100);
		return true;
	}
	http_reply_error(post->request, HTTP_BADREQUEST,
			 PROGRESS " cannot be \"%.40s\": it must be a number from 0 to 100.",
			 value);
	return false;
}

static bool reject_parameter(struct post *post, const char *name)
{
	struct spelling spelling = { .word = name };

	for (const struct schema_key *key = lcd_message_keys; key->name; key++)
		spelling_offer(&spelling, key->name);
	spelling_offer(&spelling, PROGRESS);
	http_reply_error(post->request, HTTP_BADREQUEST, "There is no parameter \"%.40s\"%s.", name,
			 spelling_hint(&spelling));
	return false;
}

static bool read_parameter(struct post *post, const char *name, const char *value)
{
	const struct schema_key *key = schema_find(lcd_message_keys, name);
	char allowed[KEY_TEXT_SIZE];

	if (strcasecmp(name, PROGRESS) == 0)
		return read_progress(post, value);
	if (!key)
		return reject_parameter(post, name);
	if (!schema_parse(key, value, &post->options, allowed))
		http_reply_error(post->request, HTTP_BADREQUEST,
				 "%s cannot be \"%.40s\": it must be %s.", key->name, value,
				 allowed);
	else if (post->options.duration == 0)
		http_reply_error(post->request, HTTP_BADREQUEST,
				 "duration cannot be 0; leave it out to keep the screen.");
	else
		return true;
	return false;
}

static bool read_query(struct post *post)
{
	const char *query = evhttp_uri_get_query(evhttp_request_get_evhttp_uri(post->request));
	const struct evkeyval *parameter;
	struct evkeyvalq parameters;
	bool valid = true;

	if (evhttp_parse_query_str(query ? query : "", &parameters) < 0) {
		http_reply_error(post->request, HTTP_BADREQUEST,
				 "The query must be NAME=VALUE pairs, joined by &.");
		return false;
	}
	TAILQ_FOREACH (parameter, &parameters, next)
		valid = valid && read_parameter(post, parameter->key, parameter->value);
	evhttp_clear_headers(&parameters);
	return valid;
}

/* Any other Content-Type counts as text, since senders often cannot choose theirs. */
static bool is_wrapped(struct evhttp_request *request)
{
	const struct evkeyvalq *headers = evhttp_request_get_input_headers(request);
	const char *type = evhttp_find_header(headers, "Content-Type");
	const char *coding = evhttp_find_header(headers, "Content-Encoding");

	return (type && strncasecmp(type, "multipart/", strlen("multipart/")) == 0) ||
	       (coding && strcasecmp(coding, "identity") != 0);
}

static bool read_text(struct post *post)
{
	struct evbuffer *body = evhttp_request_get_input_buffer(post->request);
	size_t length = evbuffer_get_length(body);
	const char *bytes = length ? (const char *)evbuffer_pullup(body, -1) : "";

	post->text = bytes ? encoding_clean_data(bytes, MIN(length, TEXT_MAX), NULL) : NULL;
	if (!post->text)
		return out_of_memory(post);
	if (is_wrapped(post->request))
		http_reply_error(post->request, HTTP_STATUS_UNSUPPORTED_TYPE,
				 "The body must be plain text, not a form's parts or compressed.");
	else if (length > TEXT_MAX)
		http_reply_error(post->request, HTTP_ENTITYTOOLARGE,
				 "The text may have %d bytes at most.", TEXT_MAX);
	else if (!lcd_message_text_fits(post->text))
		http_reply_error(post->request, HTTP_ENTITYTOOLARGE,
				 "A line may have %d characters at most.", LCD_CELLS_MAX);
	else if (!*post->text && post->progress < 0)
		http_reply_error(
			post->request, HTTP_BADREQUEST,
			"The body is empty. Send the text there, as curl --data-binary does.");
	else
		return true;
	return false;
}

/* The client */

static void client_take_reply(struct client_output *output, const char *lines, size_t length)
{
	struct post_client *client = container_of(output, struct post_client, output);
	char line[sizeof(client->refusal)];
	const char *refusal;

	snprintf(line, sizeof(line), "%.*s", (int)length - 1, lines);
	refusal = lcd_after_word(line, "huh?");
	if (refusal && !client->refusal[0])
		snprintf(client->refusal, sizeof(client->refusal), "%s", refusal);
	else
		lcd_server_read_greeting(&client->server, line);
}

/* Nothing runs after a refusal, so a picture that is incomplete is never kept. */
static void client_run(struct lcd_server *server, const char *command)
{
	struct post_client *client = container_of(server, struct post_client, server);

	if (client->refusal[0])
		return;
	client->command_bytes += strlen(command);
	protocol_session_feed(client->session, command, strlen(command), client->now);
	protocol_session_feed(client->session, "\n", 1, client->now);
}

static void client_open(struct post_client *client, struct core *core)
{
	*client = (struct post_client){
		.server = { .is_glyphd = true, .since_0_2 = true, .send = client_run },
		.output = { .write = client_take_reply },
		.now = clock_now(),
	};
	client->session = protocol_session_new(core, &client->output, "web", false, client->now);
	client_run(&client->server, "hello");
	client_run(&client->server, "encoding utf-8");
}

/* Returns false if memory is short. */
static bool keep_screen(struct post *post, struct lcd_server *server)
{
	struct lcd_message message;
	int error;

	if (!lcd_message_open(&message, server, post->name, &post->options))
		return false;
	if (post->progress < 0) {
		error = lcd_message_draw_text(&message, post->text);
	} else {
		post->text[strcspn(post->text, "\n")] = '\0';
		error = lcd_message_draw_progress(&message, *post->text ? post->text : NULL,
						  post->progress);
	}
	if (!error)
		lcd_message_keep(&message, post->name);
	lcd_message_close(&message);
	return !error;
}

static void reply(struct post *post, const char *refusal)
{
	if (!refusal[0])
		evhttp_send_reply(post->request, HTTP_NOCONTENT, NULL, NULL);
	else if (lcd_after_word(refusal, "Limit"))
		http_reply_error(post->request, HTTP_STATUS_INSUFFICIENT_STORAGE,
				 "%s, in [limits].", refusal);
	else if (lcd_after_word(refusal, "Unknown"))
		http_reply_error(post->request, HTTP_NOTFOUND,
				 "No screen is kept under that name.");
	else
		http_reply_error(post->request, HTTP_INTERNAL, "%s.", refusal);
}

static void run(struct post *post, struct core *core, bool is_delete)
{
	struct post_client client;
	struct lcd_quoted name;
	bool sent = true;

	client_open(&client, core);
	if (is_delete)
		lcd_server_send(&client.server, "kept_del %s",
				lcd_server_quote(&client.server, post->name, &name));
	else
		sent = keep_screen(post, &client.server);
	protocol_session_free(client.session, client.now);
	if (client.command_bytes > LARGE_POST)
		http_reply_add_header(post->request, "Connection", "close");
	reply(post, sent ? client.refusal : "Out of memory");
}

void post_handle(struct core *core, struct evhttp_request *request, const char *encoded_name)
{
	struct post post = { request, .options = lcd_message_defaults, .progress = NO_PROGRESS };
	bool is_delete = evhttp_request_get_command(request) == EVHTTP_REQ_DELETE;

	if (read_name(&post, encoded_name) &&
	    (is_delete || (read_query(&post) && read_text(&post))))
		run(&post, core, is_delete);
	free(post.name);
	free(post.text);
}
