/* plain.c - messages as plain text, at /screens/NAME. */
#include "web/plain.h"

#include <event2/keyvalq_struct.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/config/message_keys.h"
#include "base/text/number.h"
#include "base/text/spelling.h"
#include "web/http_reply.h"
#include "web/post.h"
#include "web/screens_json.h"

#define PREFER_RECORD "return=representation"

/* The parameter that glyphctl has a command for. */
#define PROGRESS "progress"

/* Each of these returns false after refusing the request. */

static bool read_name(struct http_request *request, char name[MESSAGE_NAME_SIZE])
{
	size_t length;
	char *decoded = evhttp_uridecode(request->tail, false, &length);
	bool valid = decoded && length == strlen(decoded) && message_clean_name(decoded, name);

	if (!decoded)
		http_reply_out_of_memory(request);
	else if (!valid)
		http_reply_error(
			request, HTTP_BADREQUEST,
			"The screen needs a name of 1 to %d characters, as in /screens/laundry.",
			LCD_CELLS_MAX);
	free(decoded);
	return valid;
}

static bool read_progress(struct http_request *request, struct message *message, const char *value)
{
	const char *end;

	if (number_read(value, NUMBER_MARK_UNKNOWN, &message->progress, &end) == 0 &&
	    message->progress >= 0 && (!*end || strcmp(end, "%") == 0)) {
		message->progress = MIN(message->progress, 100);
		message->has_progress = true;
		return true;
	}
	http_reply_error(request, HTTP_BADREQUEST,
			 PROGRESS " cannot be \"%.40s\": it must be a number from 0 to 100.",
			 value);
	return false;
}

static bool reject_parameter(struct http_request *request, const char *name)
{
	struct spelling spelling = { .word = name };

	for (const struct schema_key *key = message_keys; key->name; key++)
		spelling_offer(&spelling, key->name);
	spelling_offer(&spelling, PROGRESS);
	http_reply_error(request, HTTP_BADREQUEST, "There is no parameter \"%.40s\"%s.", name,
			 spelling_hint(&spelling));
	return false;
}

static bool read_parameter(struct http_request *request, struct message *message, const char *name,
			   const char *value)
{
	const struct schema_key *key = schema_find(message_keys, name);
	char allowed[KEY_TEXT_SIZE];

	if (strcasecmp(name, PROGRESS) == 0)
		return read_progress(request, message, value);
	if (!key)
		return reject_parameter(request, name);
	if (!schema_parse(key, value, &message->options, allowed))
		http_reply_error(request, HTTP_BADREQUEST, "%s cannot be \"%.40s\": it must be %s.",
				 key->name, value, allowed);
	else if (message->options.duration == 0)
		http_reply_error(request, HTTP_BADREQUEST,
				 "duration cannot be 0; leave it out to keep the screen.");
	else
		return true;
	return false;
}

static bool read_query(struct http_request *request, struct message *message)
{
	const char *query = evhttp_uri_get_query(evhttp_request_get_evhttp_uri(request->raw));
	const struct evkeyval *parameter;
	struct evkeyvalq parameters;
	bool valid = true;

	if (evhttp_parse_query_str(query ? query : "", &parameters) < 0) {
		http_reply_error(request, HTTP_BADREQUEST,
				 "The query must be NAME=VALUE pairs, joined by &.");
		return false;
	}
	TAILQ_FOREACH (parameter, &parameters, next)
		valid = valid && read_parameter(request, message, parameter->key, parameter->value);
	evhttp_clear_headers(&parameters);
	return valid;
}

static void reply(struct http_request *request, const struct kept *kept)
{
	const char *preferences = http_request_header(request, "Prefer");

	if (!preferences || !strcasestr(preferences, PREFER_RECORD)) {
		http_reply_no_content(request);
		return;
	}
	screens_json_write_one(http_reply_body(request), request->core, kept);
	evbuffer_add_printf(http_reply_body(request), "\n");
	http_reply_add_header(request, "Preference-Applied", PREFER_RECORD);
	http_reply_send(request, HTTP_OK, HTTP_JSON);
}

void plain_handle_put(struct http_request *request)
{
	char name[MESSAGE_NAME_SIZE];
	struct kept_post post = { .name = name, .message.options = message_defaults };
	const struct kept *kept;
	char *text;

	if (!read_name(request, name) || !read_query(request, &post.message))
		return;
	text = post_read_text(request);
	if (!text)
		return;
	if (post.message.has_progress)
		text[strcspn(text, "\n")] = '\0';
	post.message.text = *text ? text : MESSAGE_PROGRESS_LABEL;
	if (!*text && !post.message.has_progress)
		http_reply_error(
			request, HTTP_BADREQUEST,
			"The body is empty. Send the text there, as curl --data-binary does.");
	else if ((kept = post_keep(request, &post)))
		reply(request, kept);
	free(text);
}

void plain_handle_delete(struct http_request *request)
{
	char name[MESSAGE_NAME_SIZE];

	if (read_name(request, name) &&
	    post_check(request, kept_remove(&request->core->kept, name, request->now)))
		http_reply_no_content(request);
}
