/* http_section.c - what an [http] section says to send, and the sources that go into it. */
#include "clients/glyphkiosk/source/http_section.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "clients/glyphkiosk/data/timestamp.h"
#include "clients/glyphkiosk/io/http_url.h"
#include "clients/glyphkiosk/io/status_list.h"
#include "clients/glyphkiosk/source/system.h"

static const struct text_choice auth_methods[] = {
	{ "basic", HTTP_AUTH_BASIC },
	{ "digest", HTTP_AUTH_DIGEST },
	{ NULL },
};

#define AT(member) offsetof(struct http_section, member)

/* The first five are in the order of their texts. */
const struct schema_key http_section_keys[] = {
	{ "Url", KEY_STRING, AT(values[HTTP_TEXT_URL]), "" },
	{ "User", KEY_STRING, AT(values[HTTP_TEXT_USER]) },
	{ "Password", KEY_STRING, AT(values[HTTP_TEXT_PASSWORD]), .flags = KEY_SECRET },
	{ "Body", KEY_STRING, AT(values[HTTP_TEXT_BODY]) },
	{ "Logout", KEY_STRING, AT(values[HTTP_TEXT_LOGOUT]) },
	{ "Header", KEY_LIST, AT(headers), .max = HTTP_CLIENT_HEADERS_MAX },
	{ "Auth", KEY_CHOICE, AT(options.auth), "basic", .choices = auth_methods },
	{ "LoginStatus", KEY_STRING, AT(options.login_statuses), "401, 403" },
	{ "CaFile", KEY_STRING, AT(options.ca_file) },
	{ "PinnedKey", KEY_STRING, AT(options.pinned_key) },
	{ "Socket", KEY_STRING, AT(options.socket) },
	{ "MaxSize", KEY_INT, AT(max_size), SOURCE_SIZE_DEFAULT, 1, SOURCE_SIZE_MAX },
	{ NULL },
};

/* The format is the user's own text, in which a slash parts the segments of a path. */
static bool use_clock(struct request_field *field)
{
	const struct system_field *unused;
	const struct system_builtin *builtin = system_find(field->name, &unused);

	if (!builtin || builtin->read != read_time)
		return false;
	if (!*field->argument)
		field->argument = builtin->argument;
	field->keeps_slashes = true;
	return true;
}

static void add_input(struct http_section *http, struct kiosk_loader *loader,
		      struct request_field *field, struct kiosk_source *earlier)
{
	struct http_input *input = loader_alloc(loader, sizeof(*input));

	if (!input)
		return;
	*input = (struct http_input){ http->inputs, field,
				      source_find_section(earlier, field->name) };
	http->inputs = input;
	loader->line = field->line;
	if (input->source)
		input->source->used = true;
	else if (!use_clock(field))
		loader_fail(
			loader,
			"a placeholder here must be {secret NAME}, {date}, {time}, or a field of a source that stands earlier; write {{ for a brace");
	if (*field->argument == '|' || strstr(field->argument, " |"))
		ini_report(loader->file, field->line, INI_MISTAKE,
			   "a placeholder in a request takes no options");
}

static int count_of(const char *text, char wanted)
{
	int count = 0;

	for (; *text; text++)
		count += *text == wanted;
	return count;
}

static void check_url(const struct http_section *http, struct kiosk_loader *loader,
		      const struct ini_section *section, int which)
{
	const char *key = http_section_keys[which].name;
	const char *url = http->values[which];
	const char *problem;
	char *outline;

	loader->line = ini_line(section, key);
	if (!http->texts[which] || !*url || *url == '{')
		return;
	if (strncasecmp(url, "http://", strlen("http://")) != 0 &&
	    strncasecmp(url, "https://", strlen("https://")) != 0) {
		loader_fail(loader, "%s must begin with http:// or https://", key);
		return;
	}
	outline = loader_alloc(loader, strlen(url) + 1);
	if (!outline)
		return;
	request_text_outline(http->texts[which], outline);
	problem = http_url_check(outline);
	if (problem)
		ini_report(loader->file, loader->line, INI_MISTAKE, "%s cannot work: %s", key,
			   problem);
	if (count_of(outline, '}') > count_of(outline, '{'))
		ini_report(loader->file, loader->line, INI_WARNING,
			   "%s has more closing braces than opening ones; only { is written twice",
			   key);
}

static void read_headers(struct http_section *http, struct kiosk_loader *loader,
			 struct request_field **fields)
{
	const struct request_text **text = &http->texts[HTTP_TEXT_HEADERS];

	for (const struct ini_entry *entry = NULL;
	     (entry = key_list_next(&http->headers, entry));) {
		size_t name_length = strcspn(entry->value, ": \t{");

		loader->line = entry->line;
		if (name_length == 0 || entry->value[name_length] != ':')
			loader_fail(
				loader,
				"a Header must be a name, a colon and a value, as in X-Api-Key: {secret key}");
		*text++ = request_text_parse(loader, fields, entry->value);
	}
}

static void read_options(struct http_section *http, struct kiosk_loader *loader,
			 const struct kiosk_source *source)
{
	struct http_client_options *options = &http->options;

	options->timeout = source->timeout;
	options->max_size = (size_t)http->max_size;
	if (options->ca_file)
		options->ca_file = loader_expand_home(loader, options->ca_file);
	if (options->socket)
		options->socket = loader_expand_home(loader, options->socket);
	status_list_check(loader, &source->section, "LoginStatus", 200, 599);
	loader->line = ini_line(&source->section, "PinnedKey");
	if (options->pinned_key && strncmp(options->pinned_key, HTTP_PIN, strlen(HTTP_PIN)) != 0)
		loader_fail(loader, "PinnedKey must be " HTTP_PIN " and a hash; with only " HTTP_PIN
				    ", --sample tells the server's");
	else if (options->pinned_key &&
		 strncasecmp(http->values[HTTP_TEXT_URL], "http:", strlen("http:")) == 0)
		loader_fail(loader, "a PinnedKey needs TLS, so Url must begin with https://");
}

/* No message quotes these values, which may have a key written into them. */
void http_section_read(struct http_section *http, struct kiosk_loader *loader,
		       struct kiosk_source *source, struct kiosk_source *earlier)
{
	const struct ini_section *section = &source->section;
	const char *problem = http_client_load_library();
	struct request_field *fields = NULL;

	if (problem)
		loader_fail(loader, "this section needs libcurl: %s", problem);
	schema_read_part(http_section_keys, section, http);
	for (int i = 0; i < HTTP_TEXT_HEADERS; i++) {
		loader->line = ini_line(section, http_section_keys[i].name);
		http->texts[i] = request_text_parse(
			loader, i == HTTP_TEXT_LOGOUT ? &http->logout_fields : &fields,
			http->values[i]);
	}
	read_headers(http, loader, &fields);
	for (; fields; fields = fields->next)
		add_input(http, loader, fields, earlier);
	for (fields = http->logout_fields; fields; fields = fields->next) {
		loader->line = fields->line;
		if (strcasecmp(fields->name, source->name) != 0)
			loader_fail(loader,
				    "a placeholder in Logout must be a secret, or a field of %s",
				    source->label);
	}
	read_options(http, loader, source);
	if (loader_require(loader, section, "Url") && !problem) {
		check_url(http, loader, section, HTTP_TEXT_URL);
		check_url(http, loader, section, HTTP_TEXT_LOGOUT);
	}
}

/* Sets the value, or else says why there is none. */
static bool read_field(struct request_field *field, struct kiosk_source *source, char *problem,
		       size_t size)
{
	char cause[512] = "that is not a single value";
	const struct kiosk_field *found;

	if (source->state != VALUE_KNOWN) {
		snprintf(problem, size, "it needs %s, which has %s", source->label,
			 source->state == VALUE_FAILED ? "failed" : "given nothing yet");
		return false;
	}
	found = field_pick(&source->fields, NULL, field->argument, cause, sizeof(cause));
	field->value = found ? found->text : NULL;
	if (!field->value)
		snprintf(problem, size, "it needs {%s %s}, but %s", source->name, field->argument,
			 cause);
	return field->value;
}

static uint32_t hash_value(const char *text)
{
	return hash_bytes(HASH_START, text, strlen(text)) | 1;
}

/* Only a new day counts as a change, or {time} would draw a request each minute. */
static void refresh_clock(struct http_input *input, struct kiosk_tick *tick)
{
	double seconds = (double)(time_t)(tick->wall / SECOND);
	char day[32] = "";

	input->field->value = input->clock_text;
	timestamp_format(seconds, input->field->argument, input->clock_text,
			 sizeof(input->clock_text));
	timestamp_format(seconds, "%F", day, sizeof(day));
	input->current = hash_value(day);
	tick_wake_by(tick, tick_next_multiple(tick, 60 * SECOND));
}

void http_section_refresh(struct http_section *http, struct kiosk_tick *tick)
{
	for (struct http_input *input = http->inputs; input; input = input->next) {
		if (!input->source) {
			refresh_clock(input, tick);
			continue;
		}
		source_refresh_unseen(input->source, tick);
		if (read_field(input->field, input->source, NULL, 0))
			input->current = hash_value(input->field->value);
		else if (input->source->state != VALUE_PENDING)
			input->current = 0;
	}
}

bool http_section_build(struct http_section *http, struct http_client_request *built)
{
	const struct request_text *const *texts = http->texts;
	const char *body = http->values[HTTP_TEXT_BODY];
	bool is_json = body && (*body == '[' || strncmp(body, "{\"", 2) == 0 ||
				strncmp(body, "{ ", 2) == 0);
	struct request_strings *strings = &http->strings;

	request_strings_clear(strings);
	for (struct http_input *input = http->inputs; input; input = input->next)
		if (input->source && !read_field(input->field, input->source, strings->problem,
						 sizeof(strings->problem)))
			return false;
	*built = (struct http_client_request){
		.options = &http->options,
		.url = request_text_expand(texts[HTTP_TEXT_URL], REQUEST_URL, strings),
	};
	built->user = request_text_expand(texts[HTTP_TEXT_USER], REQUEST_PLAIN, strings);
	built->password = request_text_expand(texts[HTTP_TEXT_PASSWORD], REQUEST_PLAIN, strings);
	built->body = request_text_expand(texts[HTTP_TEXT_BODY],
					  is_json ? REQUEST_JSON : REQUEST_URL, strings);
	for (int i = 0; i < HTTP_CLIENT_HEADERS_MAX; i++)
		built->headers[i] =
			request_text_expand(texts[HTTP_TEXT_HEADERS + i], REQUEST_PLAIN, strings);
	return !*strings->problem;
}

bool http_section_build_logout(struct http_section *http, struct kiosk_source *source,
			       struct http_client_request *built)
{
	request_strings_clear(&http->strings);
	for (struct request_field *field = http->logout_fields; field; field = field->next)
		if (!read_field(field, source, NULL, 0))
			return false;
	*built = (struct http_client_request){
		.options = &http->options,
		.url = request_text_expand(http->texts[HTTP_TEXT_LOGOUT], REQUEST_URL,
					   &http->strings),
	};
	return built->url;
}
