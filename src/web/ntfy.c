/* ntfy.c - messages through ntfy's publishing API. */
#include "web/ntfy.h"

#include <event2/util.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/text/quoted.h"
#include "base/text/scan.h"
#include "web/http_reply.h"
#include "web/json_body.h"
#include "web/json_string.h"
#include "web/mime.h"
#include "web/post.h"

#define ALPHANUMERIC "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
#define TOPIC_MAX    64
#define ID_LENGTH    12
#define PREFIX	     "ntfy/"

#define ALERT_FROM_PRIORITY 4

/* For how long a high priority makes an alert. */
#define ALERT_TIME (60 * SECOND)

enum ntfy_field {
	FIELD_TOPIC,
	FIELD_TITLE,
	FIELD_MESSAGE,
	FIELD_PRIORITY,
	FIELD_FILENAME,
	FIELDS
};

#define ALIASES_MAX 4

static const struct {
	const char *member;		  /* of the JSON */
	const char *aliases[ALIASES_MAX]; /* as a header, or in the query */
} fields[FIELDS] = {
	[FIELD_TOPIC] = { "topic" },
	[FIELD_TITLE] = { "title", { "X-Title", "Title", "ti", "t" } },
	[FIELD_MESSAGE] = { "message", { "X-Message", "Message", "m" } },
	[FIELD_PRIORITY] = { "priority", { "X-Priority", "Priority", "prio", "p" } },
	[FIELD_FILENAME] = { "filename", { "X-Filename", "Filename", "File", "f" } },
};

static const struct text_choice priorities[] = {
	{ "1", 1 }, { "min", 1 },  { "2", 2 }, { "low", 2 }, { "3", 3 },      { "default", 3 },
	{ "4", 4 }, { "high", 4 }, { "5", 5 }, { "max", 5 }, { "urgent", 5 }, { NULL },
};

struct ntfy_message {
	char *values[FIELDS]; /* trimmed, and NULL in place of an empty one */
	char id[ID_LENGTH + 1];
	int priority;
};

/* Takes over the value, which may be NULL. An empty one leaves the field as it is. */
static void set_field(struct ntfy_message *message, enum ntfy_field field, char *value)
{
	const char *start = value ? trim_blanks(value) : "";

	if (!*start) {
		free(value);
		return;
	}
	free(message->values[field]);
	message->values[field] = memmove(value, start, strlen(start) + 1);
}

static void free_fields(struct ntfy_message *message)
{
	for (int field = 0; field < FIELDS; field++)
		free(message->values[field]);
}

/* Browsers and proxies send RFC 9218's header of the same name, such as "Priority: u=1, i". */
static bool is_http_priority(const char *name, const char *value)
{
	return strcmp(name, "Priority") == 0 && (strstr(value, "u=") || strcmp(value, "i") == 0);
}

/* A header has no room for a line end, so senders write \n. */
static void unescape_line_ends(char *text)
{
	while (text && (text = strstr(text, "\\n"))) {
		*text++ = '\n';
		memmove(text, text + 1, strlen(text));
	}
}

/* A header comes before the query, and an alias before those that follow it. */
static void read_parameters(const struct http_request *request, struct ntfy_message *message)
{
	for (enum ntfy_field field = 0; field < FIELDS; field++) {
		const char *const *names = fields[field].aliases;

		for (int i = 0; i < ALIASES_MAX && names[i] && !message->values[field]; i++) {
			const char *value = http_request_header(request, names[i]);

			if (value && !is_http_priority(names[i], value))
				set_field(message, field, mime_decode_header(value));
		}
		for (int i = 0; i < ALIASES_MAX && names[i] && !message->values[field]; i++)
			set_field(message, field, http_request_parameter(request, names[i]));
	}
	unescape_line_ends(message->values[FIELD_MESSAGE]);
}

/* Returns false after refusing the request. */
static bool check_fields(struct http_request *request, struct ntfy_message *message)
{
	const char *topic = message->values[FIELD_TOPIC], *word = message->values[FIELD_PRIORITY];
	const struct text_choice *priority = text_choice_find(priorities, word ? word : "default");

	if (!topic || strlen(topic) > TOPIC_MAX || topic[strspn(topic, ALPHANUMERIC "-_")]) {
		http_reply_error(request, HTTP_BADREQUEST,
				 "The topic must have 1 to %d letters, digits, - or _.", TOPIC_MAX);
		return false;
	}
	if (!priority) {
		http_reply_error(request, HTTP_BADREQUEST,
				 "The priority cannot be \"%.40s\": it must be 1 to 5, min, low, "
				 "default, high, max or urgent.",
				 word);
		return false;
	}
	message->priority = priority->value;
	return true;
}

static void make_id(char id[ID_LENGTH + 1])
{
	unsigned char random[ID_LENGTH];

	evutil_secure_rng_get_bytes(random, sizeof(random));
	for (int i = 0; i < ID_LENGTH; i++)
		id[i] = ALPHANUMERIC[random[i] % strlen(ALPHANUMERIC)];
	id[ID_LENGTH] = '\0';
}

/* ntfy's word for a request without a message. */
static const char *body_of(const struct ntfy_message *message)
{
	const char *body = message->values[FIELD_MESSAGE], *file = message->values[FIELD_FILENAME];

	return body ? body : file ? file : "triggered";
}

/* NULL if memory is short. */
static char *text_of(const struct ntfy_message *message)
{
	const char *title = message->values[FIELD_TITLE];
	char *text;

	if (!title && message->values[FIELD_MESSAGE])
		return strdup(body_of(message));
	/* Under Uptime Kuma's "NAS Up", "triggered" would read as a fault. */
	if (title && !message->values[FIELD_MESSAGE] && !message->values[FIELD_FILENAME])
		return strdup(title);
	/* Alone, "triggered" or a file's name would not say what this is about. */
	if (asprintf(&text, "%s\n%s", title ? title : message->values[FIELD_TOPIC],
		     body_of(message)) < 0)
		return NULL;
	return text;
}

static bool keep(struct http_request *request, const struct ntfy_message *message, const char *text)
{
	char group[sizeof(PREFIX) + TOPIC_MAX], name[sizeof(group) + sizeof(message->id)];
	struct kept_post post = {
		.name = name,
		.message = { .text = text, .options = message_defaults },
		.kind = KEPT_EVENT,
		.group = group,
	};

	snprintf(group, sizeof(group), PREFIX "%s", message->values[FIELD_TOPIC]);
	snprintf(name, sizeof(name), "%s/%s", group, message->id);
	post.message.options.style.scroll = LCD_SCROLL_WRAP;
	post.message.options.duration = request->core->model.settings.web.ntfy_duration;
	if (message->priority >= ALERT_FROM_PRIORITY) {
		post.message.options.priority = PRIORITY_ALERT;
		post.front_time = ALERT_TIME;
	}
	return post_check_length(request, text) && post_keep(request, &post);
}

static void reply(struct http_request *request, const struct ntfy_message *message)
{
	struct evbuffer *out = http_reply_body(request);

	evbuffer_add_printf(out, "{\"id\":\"%s\",\"time\":%lld,\"event\":\"message\",\"topic\":%s",
			    message->id, (long long)time(NULL),
			    quoted(message->values[FIELD_TOPIC]).text);
	if (message->values[FIELD_TITLE]) {
		evbuffer_add_printf(out, ",\"title\":");
		json_string_write(out, message->values[FIELD_TITLE], SIZE_MAX);
	}
	evbuffer_add_printf(out, ",\"message\":");
	json_string_write(out, body_of(message), SIZE_MAX);
	if (message->values[FIELD_PRIORITY])
		evbuffer_add_printf(out, ",\"priority\":%d", message->priority);
	evbuffer_add_printf(out, "}\n");
	http_reply_send(request, HTTP_OK, HTTP_JSON);
}

static void publish(struct http_request *request, struct ntfy_message *message)
{
	char *text;

	if (!check_fields(request, message))
		return;
	make_id(message->id);
	text = text_of(message);
	if (!text)
		http_reply_out_of_memory(request);
	else if (keep(request, message, text))
		reply(request, message);
	free(text);
}

/* Returns false after refusing the request. */
static bool read_body(struct http_request *request, struct ntfy_message *message)
{
	char *text;

	/* It is then an attachment. */
	if (message->values[FIELD_FILENAME])
		return true;
	text = post_read_text(request);
	if (!text)
		return false;
	set_field(message, FIELD_MESSAGE, text);
	return true;
}

void ntfy_handle_topic(struct http_request *request)
{
	struct ntfy_message message = { 0 };
	/* Only a GET has a word such as /publish after its topic. */
	bool is_get = evhttp_request_get_command(request->raw) == EVHTTP_REQ_GET;
	const char *topic = request->tail;

	set_field(&message, FIELD_TOPIC,
		  strndup(topic, is_get ? (size_t)(strrchr(topic, '/') - topic) : SIZE_MAX));
	read_parameters(request, &message);
	if (read_body(request, &message))
		publish(request, &message);
	free_fields(&message);
}

void ntfy_handle_json(struct http_request *request)
{
	struct json_t *root = json_body_read(request, "To publish plain text, post it to /TOPIC.");
	double priority = json_body_number(root, fields[FIELD_PRIORITY].member);
	struct ntfy_message message = { 0 };
	char *word;

	if (!root)
		return;
	/* apprise sends its priority as a header beside the JSON. */
	read_parameters(request, &message);
	for (enum ntfy_field field = 0; field < FIELDS; field++)
		set_field(&message, field, json_body_text(root, fields[field].member));
	if (priority != 0 && asprintf(&word, "%g", priority) >= 0)
		set_field(&message, FIELD_PRIORITY, word);
	json_body_free(root);
	publish(request, &message);
	free_fields(&message);
}
