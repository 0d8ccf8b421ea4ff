/* http.c - [http]: the reply to a request that is repeated at an interval. */
#include <string.h>

#include "base/text/encoding.h"
#include "clients/glyphkiosk/io/http_client.h"
#include "clients/glyphkiosk/io/request_text.h"
#include "clients/glyphkiosk/source/source.h"

/* How often it looks whether the sources that its request needs have answered. */
#define READY_POLL (100 * MILLISECOND)

enum {
	TEXT_URL,
	TEXT_USER,
	TEXT_PASSWORD,
	TEXT_BODY,
	TEXT_HEADERS,
	TEXT_COUNT = TEXT_HEADERS + HTTP_CLIENT_HEADERS_MAX,
};

struct http_source {
	struct kiosk_source source;
	const char *values[TEXT_HEADERS]; /* as the file has them */
	struct key_list headers;
	const char *ca_file;
	nsec_t timeout;
	int max_size;

	const struct request_text *texts[TEXT_COUNT];
	struct request_field *inputs; /* the origin of each is a source */
	struct request_strings strings;
	struct http_client *client; /* NULL until the first sample */
};

#define AT(member) offsetof(struct http_source, member)

/* The first four are in the order of their texts. */
static const struct schema_key keys[] = {
	{ "Url", KEY_STRING, AT(values[TEXT_URL]), "" },
	{ "User", KEY_STRING, AT(values[TEXT_USER]) },
	{ "Password", KEY_STRING, AT(values[TEXT_PASSWORD]), .flags = KEY_SECRET },
	{ "Body", KEY_STRING, AT(values[TEXT_BODY]) },
	{ "Header", KEY_LIST, AT(headers), .max = HTTP_CLIENT_HEADERS_MAX },
	{ "CaFile", KEY_STRING, AT(ca_file) },
	{ "Interval", KEY_SECONDS, AT(source.interval), "60", 0, KIOSK_SECONDS_MAX },
	{ "Timeout", KEY_SECONDS, AT(timeout), "10", 0, KIOSK_SECONDS_MAX },
	{ "MaxSize", KEY_INT, AT(max_size), SOURCE_SIZE_DEFAULT, 1, SOURCE_SIZE_MAX },
	{ NULL },
};

/* Many servers call everything Latin-1, which detection covers along with UTF-8. */
static void set_body(struct http_source *http, const struct http_client_reply *reply)
{
	const char *named = http->source.encoding;

	if (!named && reply->charset && strcasecmp(reply->charset, "ISO-8859-1") != 0 &&
	    strcasecmp(reply->charset, "UTF-8") != 0 && encoding_is_known(reply->charset))
		http->source.encoding = reply->charset;
	request_strings_mask(&http->strings, reply->body, reply->length, REQUEST_MASK_MIN);
	source_set_data(&http->source, reply->body, reply->length);
	http->source.encoding = named;
}

static void on_reply(void *context, struct http_client_reply *reply)
{
	struct http_source *http = context;
	struct kiosk_source *source = &http->source;

	request_strings_mask(&http->strings, reply->failure, strlen(reply->failure), 1);
	if (*reply->failure)
		source_fail(source, "%s", reply->failure);
	else if (reply->unchanged)
		source_renew(source);
	else
		set_body(http, reply);
	source_schedule(source, source->started + source->interval);
	if (*reply->failure)
		source->due = MAX(source->due, source_now(source) + reply->retry_after);
	/* A session that another source opened may have run out. */
	for (struct request_field *input = http->inputs; input; input = input->next)
		if (reply->status == 401 || reply->status == 403)
			source_invalidate(input->origin);
}

static void read_input(struct request_field *input, char *problem, size_t size)
{
	struct kiosk_source *origin = input->origin;
	const struct kiosk_field *field;
	char cause[512] = "that is not a single value";

	if (origin->state != VALUE_KNOWN) {
		snprintf(problem, size, "it needs %s, which has failed", origin->label);
		return;
	}
	field = field_pick(&origin->fields, NULL, input->argument, cause, sizeof(cause));
	input->value = field ? field->text : NULL;
	if (!input->value)
		snprintf(problem, size, "it needs {%s %s}, but %s", origin->name, input->argument,
			 cause);
}

static bool build_request(struct http_source *http, struct http_client_request *request)
{
	const char *body = http->values[TEXT_BODY];
	bool is_json = body && (*body == '[' || strncmp(body, "{\"", 2) == 0 ||
				strncmp(body, "{ ", 2) == 0);
	struct request_strings *strings = &http->strings;

	request_strings_clear(strings);
	for (struct request_field *input = http->inputs; input; input = input->next)
		read_input(input, strings->problem, sizeof(strings->problem));
	if (*strings->problem)
		return false;
	*request = (struct http_client_request){ .ca_file = http->ca_file,
						 .timeout = http->timeout,
						 .max_size = (size_t)http->max_size };
	request->url = request_text_expand(http->texts[TEXT_URL], REQUEST_URL, strings);
	request->user = request_text_expand(http->texts[TEXT_USER], REQUEST_PLAIN, strings);
	request->password = request_text_expand(http->texts[TEXT_PASSWORD], REQUEST_PLAIN, strings);
	request->body = request_text_expand(http->texts[TEXT_BODY],
					    is_json ? REQUEST_JSON : REQUEST_URL, strings);
	for (int i = 0; i < HTTP_CLIENT_HEADERS_MAX; i++)
		request->headers[i] =
			request_text_expand(http->texts[TEXT_HEADERS + i], REQUEST_PLAIN, strings);
	return !*strings->problem;
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	struct http_source *http = container_of(source, struct http_source, source);
	struct http_client_request request;

	for (struct request_field *input = http->inputs; input; input = input->next) {
		struct kiosk_source *origin = input->origin;

		source_refresh(origin, tick);
		if (origin->state == VALUE_PENDING ||
		    (origin->due == NEVER && !origin->kind->continuous)) {
			source->due = tick->now + READY_POLL;
			return;
		}
	}
	if (!http->client)
		http->client = http_client_new(tick->host->loop, on_reply, http);
	if (http->client && build_request(http, &request)) {
		http_client_start(http->client, &request);
		return;
	}
	source_fail(source, "%s",
		    http->client ? http->strings.problem : "libcurl cannot be set up");
	source_schedule(source, tick->now + source->interval);
}

static void stop(struct kiosk_source *source)
{
	struct http_source *http = container_of(source, struct http_source, source);

	http_client_free(http->client);
	request_strings_clear(&http->strings);
}

/* With --watch, a request at each save could use up a service's sessions or its rate limit. */
static void inherit(struct kiosk_source *source, struct kiosk_source *old)
{
	if (old->state != VALUE_KNOWN)
		return;
	source_take_over(source, old);
	if (old->due != NEVER)
		source->due = old->due;
}

/* No message quotes these values, which may have a key written into them. */
static void read_texts(struct kiosk_loader *loader, const struct ini_section *section,
		       struct http_source *http, struct kiosk_source *earlier)
{
	const char *url = http->values[TEXT_URL];
	int count = 0;

	for (; count < TEXT_HEADERS; count++) {
		loader->line = ini_line(section, keys[count].name);
		http->texts[count] = request_text_parse(loader, &http->inputs, http->values[count]);
	}
	for (const struct ini_entry *entry = NULL;
	     (entry = key_list_next(&http->headers, entry));) {
		size_t name_length = strcspn(entry->value, ": \t{");

		loader->line = entry->line;
		if (name_length == 0 || entry->value[name_length] != ':')
			loader_fail(
				loader,
				"a Header must be a name, a colon and a value, as in X-Api-Key: {secret key}");
		http->texts[count++] = request_text_parse(loader, &http->inputs, entry->value);
	}
	for (struct request_field *input = http->inputs; input; input = input->next) {
		struct kiosk_source *origin = source_find_section(earlier, input->name);

		loader->line = input->line;
		input->origin = origin;
		if (origin)
			origin->used = true;
		else
			loader_fail(
				loader,
				"a placeholder here must be {secret NAME}, or a field of a source that stands earlier; write {{ for a brace");
	}
	loader->line = ini_line(section, "Url");
	if (loader_require(loader, section, "Url") && *url != '{' &&
	    strncasecmp(url, "http://", strlen("http://")) != 0 &&
	    strncasecmp(url, "https://", strlen("https://")) != 0)
		loader_fail(loader, "Url must begin with http:// or https://");
}

static bool set_up(struct kiosk_source *source, struct kiosk_loader *loader,
		   struct kiosk_source *earlier)
{
	struct http_source *http = container_of(source, struct http_source, source);
	const char *problem = http_client_load_library();

	if (problem)
		loader_fail(loader, "this section needs libcurl: %s", problem);
	source_check_interval(source);
	read_texts(loader, &source->section, http, earlier);
	if (http->ca_file)
		http->ca_file = loader_expand_home(loader, http->ca_file);
	return true;
}

const struct source_kind http_source_kind = {
	"http", sizeof(struct http_source), keys, set_up, sample, stop, inherit,
};
