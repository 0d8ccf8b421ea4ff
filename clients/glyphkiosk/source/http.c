/*
 * http.c - [http]: the reply to a request that is repeated at an interval.
 *
 * It is also repeated when a source that goes into it changes, and not while the server has
 * refused it or asked for a pause.
 */
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/text/encoding.h"
#include "base/text/text.h"
#include "clients/glyphkiosk/data/field_json.h"
#include "clients/glyphkiosk/source/http_section.h"

#define STATUS_TOO_MANY_REQUESTS 429

/* What the server has said against further requests. Starts zeroed. */
struct http_refusal {
	nsec_t pause_end; /* from Retry-After, for any request */
	nsec_t end;	  /* for the one with this hash */
	uint32_t hash;
	bool ignores_inputs; /* other values in the request would not help */
	char cause[HTTP_FAILURE_SIZE];
};

struct http_source {
	struct kiosk_source source;
	struct http_section section;

	struct http_client *client; /* NULL until the first sample */
	struct http_refusal refusal;
	bool is_waiting;   /* the sample, for its inputs */
	bool has_renewed;  /* it has had its one new login */
	bool was_outdated; /* the last reply, by the time that it came */
};

#define AT(member) offsetof(struct http_source, member)

static const struct schema_key keys[] = {
	{ "Interval", KEY_SECONDS, AT(source.interval), "60", 0, KIOSK_SECONDS_MAX },
	{ "Timeout", KEY_SECONDS, AT(source.timeout), "10", 0, KIOSK_SECONDS_MAX },
	{ NULL },
};

/* Whether the panel could have its new value beside a reply to its old one. */
static bool is_shown(const struct http_input *input)
{
	return !input->source || input->source->is_shown;
}

static uint32_t hash_request(const struct http_section *section, bool ignores_inputs)
{
	uint32_t hash = request_strings_hash_secrets(&section->strings);

	for (const struct http_input *input = section->inputs; input && !ignores_inputs;
	     input = input->next)
		hash = hash_bytes(hash, &input->requested, sizeof(input->requested));
	return hash;
}

/* Many servers call everything Latin-1, which detection covers; and JSON is always UTF-8. */
static const char *charset_of(const struct http_client_reply *reply)
{
	if (!reply->charset || strcasecmp(reply->charset, "ISO-8859-1") == 0 ||
	    strcasecmp(reply->charset, "UTF-8") == 0 || !encoding_is_known(reply->charset))
		return NULL;
	return field_json_recognise(reply->body) && text_is_utf8(reply->body, reply->length)
		       ? NULL
		       : reply->charset;
}

static void take_body(struct http_source *http, const struct http_client_reply *reply)
{
	char *text = source_decode(&http->source, reply->body, reply->length, charset_of(reply));

	if (!text)
		return;
	request_strings_mask(&http->section.strings, text, REQUEST_MASK_MIN);
	source_set_text(&http->source, text);
	free(text);
}

static void take_success(struct http_source *http, const struct http_client_reply *reply)
{
	const struct http_input *outdated = NULL;

	for (struct http_input *input = http->section.inputs; input; input = input->next) {
		input->answered = input->requested;
		if (input->source && is_shown(input) && input->current != input->requested)
			outdated = input;
	}
	http->refusal = (struct http_refusal){ 0 };
	if (outdated && http->was_outdated)
		source_reject(
			&http->source,
			"%s changes faster than the server answers; give it a longer Interval",
			outdated->source->label);
	else if (reply->unchanged)
		source_set_same(&http->source);
	else
		take_body(http, reply);
	http->was_outdated = outdated;
}

/* A session that another source opened may have run out. Returns whether there is such a one. */
static bool ask_for_login(struct http_source *http)
{
	bool any = false;

	for (struct http_input *input = http->section.inputs; input; input = input->next) {
		struct kiosk_source *login = input->source;

		if (!login || login->kind->continuous)
			continue;
		any = true;
		/* Another source that shares the login may have asked already. */
		input->is_awaited = input->current == input->requested;
		input->samples = login->samples;
		if (input->is_awaited && login->due != NEVER)
			source_invalidate(login);
	}
	return any;
}

/* Returns true if the sample goes on, with a new login. */
static bool take_failure(struct http_source *http, const struct http_client_reply *reply)
{
	struct kiosk_source *source = &http->source;
	struct http_refusal *refusal = &http->refusal;

	*refusal = (struct http_refusal){ .pause_end = source_now(source) + reply->retry_after };
	memcpy(refusal->cause, reply->failure, sizeof(refusal->cause));
	if (reply->status / 100 == 4 || reply->needs_login) {
		refusal->end = source->started + source->interval;
		refusal->ignores_inputs = reply->status == STATUS_TOO_MANY_REQUESTS ||
					  (reply->needs_login && http->has_renewed);
		refusal->hash = hash_request(&http->section, refusal->ignores_inputs);
	}
	if (reply->needs_login && !http->has_renewed && !reply->retry_after &&
	    ask_for_login(http)) {
		http->has_renewed = http->is_waiting = true;
		source->host->changed(source->host->context);
		return true;
	}
	source_fail(source, "%s", reply->failure);
	return false;
}

/* The early retries after a failure wait for the end of a refusal. */
static void schedule(struct http_source *http, bool is_refused)
{
	struct kiosk_source *source = &http->source;

	source_schedule(source, source->started + source->interval);
	source->due = MAX(source->due, http->refusal.pause_end);
	if (is_refused)
		source->due = MAX(source->due, http->refusal.end);
}

static void on_reply(void *context, struct http_client_reply *reply)
{
	struct http_source *http = context;

	request_strings_mask(&http->section.strings, reply->failure, 1);
	if (!*reply->failure)
		take_success(http, reply);
	else if (take_failure(http, reply))
		return;
	schedule(http, true);
}

static bool is_refused(const struct http_source *http, nsec_t now)
{
	const struct http_refusal *refusal = &http->refusal;

	return now < refusal->pause_end ||
	       (now < refusal->end && !http->has_renewed &&
		refusal->hash == hash_request(&http->section, refusal->ignores_inputs));
}

/* A sampled input has a time-out of its own. One that comes by itself gets ours. */
static bool is_ready(const struct http_source *http, const struct http_input *input,
		     struct kiosk_tick *tick)
{
	const struct kiosk_source *origin = input->source;
	nsec_t deadline = http->source.started + http->source.timeout;

	if (!origin || origin->is_failing)
		return true;
	if (origin->state == VALUE_KNOWN)
		return !input->is_awaited || origin->samples != input->samples;
	if (!origin->kind->continuous || !http->source.timeout)
		return false;
	if (tick->now < deadline)
		tick_wake_by(tick, deadline);
	return tick->now >= deadline;
}

static void send_when_ready(struct http_source *http, struct kiosk_tick *tick)
{
	struct kiosk_source *source = &http->source;
	struct http_client_request request;
	bool is_built;

	for (const struct http_input *input = http->section.inputs; input; input = input->next)
		if (!is_ready(http, input, tick))
			return;
	for (struct http_input *input = http->section.inputs; input; input = input->next) {
		input->requested = input->current;
		input->is_awaited = false;
	}
	http->is_waiting = source->invalidated = false;
	source->started = tick->now;
	if (!http->client)
		http->client = http_client_new(tick->host->loop, on_reply, http);
	is_built = http->client && http_section_build(&http->section, &request);
	if (is_built && !is_refused(http, tick->now)) {
		request.may_be_conditional = !source->is_rejected;
		http_client_start(http->client, &request);
		return;
	}
	source_fail(source, "%s",
		    is_built	   ? http->refusal.cause
		    : http->client ? http->section.strings.problem
				   : "libcurl cannot be set up");
	schedule(http, is_built);
}

static void follow(struct kiosk_source *source, struct kiosk_tick *tick)
{
	struct http_source *http = container_of(source, struct http_source, source);

	http_section_refresh(&http->section, tick);
	for (const struct http_input *input = http->section.inputs; input; input = input->next) {
		if ((input->source && input->source->is_withdrawn) ||
		    (is_shown(input) && input->current && input->current != input->answered))
			source_withdraw(source);
		if (input->current != input->requested && source->due != NEVER)
			source_invalidate(source);
	}
	if (http->is_waiting)
		send_when_ready(http, tick);
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	struct http_source *http = container_of(source, struct http_source, source);

	http->is_waiting = true;
	http->has_renewed = false;
	send_when_ready(http, tick);
}

static void stop(struct kiosk_source *source)
{
	struct http_source *http = container_of(source, struct http_source, source);
	struct http_client_request logout;

	http_client_free(http->client);
	if (source->fields.root.text && http_section_build_logout(&http->section, source, &logout))
		http_client_delete_now(source->host->loop, &logout);
	request_strings_clear(&http->section.strings);
}

/* With --watch, a request at each save could use up a service's sessions or its rate limit. */
static void inherit(struct kiosk_source *source, struct kiosk_source *old, bool is_same)
{
	struct http_source *http = container_of(source, struct http_source, source);
	const struct http_source *before = container_of(old, struct http_source, source);
	const struct http_input *old_input = before->section.inputs;

	if (strcmp(http->section.values[HTTP_TEXT_URL], before->section.values[HTTP_TEXT_URL]) != 0)
		return;
	http->refusal = before->refusal;
	if (!is_same) {
		http->refusal.end = 0;
		return;
	}
	for (struct http_input *input = http->section.inputs; input && old_input;
	     input = input->next, old_input = old_input->next) {
		input->current = old_input->current;
		input->requested = old_input->requested;
		input->answered = old_input->answered;
	}
	if (old->state == VALUE_KNOWN && !old->is_failing && old->due != NEVER)
		source->due = old->due;
}

static bool set_up(struct kiosk_source *source, struct kiosk_loader *loader,
		   struct kiosk_source *earlier)
{
	struct http_source *http = container_of(source, struct http_source, source);

	http_section_read(&http->section, loader, source, earlier);
	source_check_interval(source);
	return true;
}

const struct source_kind http_source_kind = {
	.name = "http",
	.size = sizeof(struct http_source),
	.keys = keys,
	.shared_keys = http_section_keys,
	.set_up = set_up,
	.sample = sample,
	.stop = stop,
	.follow = follow,
	.inherit = inherit,
};
