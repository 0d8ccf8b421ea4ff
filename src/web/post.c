/* post.c - PUT and DELETE of /screens/NAME. */
#include "web/post.h"

#include <event2/keyvalq_struct.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/config/message_keys.h"
#include "base/os/clock.h"
#include "base/text/encoding.h"
#include "base/text/number.h"
#include "base/text/spelling.h"
#include "web/http_reply.h"

#define TEXT_MAX 16384

/*
 * A post of more lines ends its connection. One connection is
 * accepted in each loop iteration, so a flood of large posts gets one post in each.
 */
#define LARGE_POST 64

/* The parameter that glyphctl has a command for. */
#define PROGRESS "progress"

struct post {
	struct evhttp_request *request;
	char name[MESSAGE_NAME_SIZE];
	char *text;
	struct message message;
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
	char *name = evhttp_uridecode(encoded, false, &length);
	bool valid;

	if (!name)
		return out_of_memory(post);
	valid = length == strlen(name) && message_clean_name(name, post->name);
	free(name);
	if (valid)
		return true;
	http_reply_error(post->request, HTTP_BADREQUEST,
			 "The screen needs a name of 1 to %d characters, as in /screens/laundry.",
			 LCD_CELLS_MAX);
	return false;
}

static bool read_progress(struct post *post, const char *value)
{
	const char *end;

	if (number_read(value, NUMBER_MARK_UNKNOWN, &post->message.progress, &end) == 0 &&
	    post->message.progress >= 0 && (!*end || strcmp(end, "%") == 0)) {
		post->message.progress = MIN(post->message.progress, 100);
		post->message.has_progress = true;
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

	for (const struct schema_key *key = message_keys; key->name; key++)
		spelling_offer(&spelling, key->name);
	spelling_offer(&spelling, PROGRESS);
	http_reply_error(post->request, HTTP_BADREQUEST, "There is no parameter \"%.40s\"%s.", name,
			 spelling_hint(&spelling));
	return false;
}

static bool read_parameter(struct post *post, const char *name, const char *value)
{
	const struct schema_key *key = schema_find(message_keys, name);
	char allowed[KEY_TEXT_SIZE];

	if (strcasecmp(name, PROGRESS) == 0)
		return read_progress(post, value);
	if (!key)
		return reject_parameter(post, name);
	if (!schema_parse(key, value, &post->message.options, allowed))
		http_reply_error(post->request, HTTP_BADREQUEST,
				 "%s cannot be \"%.40s\": it must be %s.", key->name, value,
				 allowed);
	else if (post->message.options.duration == 0)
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
	post->message.text = post->text;
	if (is_wrapped(post->request))
		http_reply_error(post->request, HTTP_STATUS_UNSUPPORTED_TYPE,
				 "The body must be plain text, not a form's parts or compressed.");
	else if (length > TEXT_MAX)
		http_reply_error(post->request, HTTP_ENTITYTOOLARGE,
				 "The text may have %d bytes at most.", TEXT_MAX);
	else if (!message_fits(&post->message))
		http_reply_error(post->request, HTTP_ENTITYTOOLARGE,
				 "A line may have %d characters at most.", LCD_CELLS_MAX);
	else if (!*post->text && !post->message.has_progress)
		http_reply_error(
			post->request, HTTP_BADREQUEST,
			"The body is empty. Send the text there, as curl --data-binary does.");
	else
		return true;
	return false;
}

static void reply(struct post *post, struct kept_set *set, enum kept_result result)
{
	switch (result) {
	case KEPT_DONE:
		evhttp_send_reply(post->request, HTTP_NOCONTENT, NULL, NULL);
		break;
	case KEPT_NOT_FOUND:
		http_reply_error(post->request, HTTP_NOTFOUND,
				 "No screen is kept under that name.");
		break;
	case KEPT_LIMIT_REACHED:
		http_reply_error(post->request, HTTP_STATUS_INSUFFICIENT_STORAGE,
				 "Limit reached: %s, in [limits].", kept_limit_name(set));
		break;
	case KEPT_OUT_OF_MEMORY:
		out_of_memory(post);
		break;
	}
}

static void keep(struct post *post, struct kept_set *set)
{
	int lines = 0;

	if (post->message.has_progress) {
		post->text[strcspn(post->text, "\n")] = '\0';
		post->message.text = *post->text ? post->text : MESSAGE_PROGRESS_LABEL;
	}
	for (const char *end = post->text; (end = strchr(end, '\n')); end++)
		lines++;
	if (lines > LARGE_POST)
		http_reply_add_header(post->request, "Connection", "close");
	reply(post, set,
	      kept_post(set, &(struct kept_post){ post->name, post->message }, clock_now()));
}

void post_handle(struct core *core, struct evhttp_request *request, const char *encoded_name)
{
	struct post post = { request, .message.options = message_defaults };

	if (!read_name(&post, encoded_name))
		return;
	if (evhttp_request_get_command(request) == EVHTTP_REQ_DELETE)
		reply(&post, &core->kept, kept_remove(&core->kept, post.name, clock_now()));
	else if (read_query(&post) && read_text(&post))
		keep(&post, &core->kept);
	free(post.text);
}
