/* alertmanager.c - alerts through the webhook of Prometheus's Alertmanager, and Grafana's. */
#include "web/alertmanager.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/hash.h"
#include "base/text/encoding.h"
#include "base/text/scan.h"
#include "web/http_reply.h"
#include "web/json_body.h"
#include "web/post.h"

#define PREFIX		"alertmanager/"
#define FINGERPRINT_MAX 64
#define NAME_SIZE	(sizeof(PREFIX) + FINGERPRINT_MAX)
#define COUNT_MAX	1000000

/* A longer name, instance or summary is cut: to refuse it would lose the whole group. */
#define LINE_MAX_BYTES 240
#define ELLIPSIS       "…"
#define TEXT_SIZE      (3 * (LINE_MAX_BYTES + sizeof(ELLIPSIS)))

#define ADVICE "This address is for Alertmanager's webhook, and cannot be an ntfy topic."

struct alertmanager_post {
	struct http_request *request;
	const struct json_t *root, *alerts;
	char group[sizeof(PREFIX) + 16];
	int listed;  /* firing alerts of this post that are kept */
	int refused; /* and those that a limit kept out */
};

static bool string_is(const struct json_t *object, const char *name, const char *wanted)
{
	const char *value = json_body_string(object, name);

	return value && strcasecmp(value, wanted) == 0;
}

static bool is_alert(const struct json_t *alert)
{
	const char *fingerprint = json_body_string(alert, "fingerprint");

	return fingerprint && *fingerprint && strlen(fingerprint) <= FINGERPRINT_MAX &&
	       !fingerprint[strspn(fingerprint, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
						"abcdefghijklmnopqrstuvwxyz0123456789-_.:")];
}

/* Returns false after refusing the request. */
static bool check_form(struct alertmanager_post *post)
{
	const struct json_t *alert;

	if (!json_body_is_array(post->alerts) || !json_body_string(post->root, "groupKey")) {
		http_reply_error(post->request, HTTP_BADREQUEST,
				 "The JSON needs a groupKey and a list of alerts. " ADVICE);
		return false;
	}
	for (size_t i = 0; (alert = json_body_item(post->alerts, i)); i++) {
		if (!is_alert(alert)) {
			http_reply_error(
				post->request, HTTP_BADREQUEST,
				"Alert %zu needs a fingerprint of 1 to %d letters and digits.",
				i + 1, FINGERPRINT_MAX);
			return false;
		}
	}
	return true;
}

/*
 * Two servers, or two receivers, may use the same groupKey, and must not remove each other's
 * alerts. Nor may a collision, so the hash is taken twice.
 */
static void name_group(struct alertmanager_post *post)
{
	static const char *const members[] = { "externalURL", "receiver", "groupKey" };
	uint32_t hashes[2] = { HASH_START };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(members); i++) {
		const char *value = json_body_string(post->root, members[i / 2]);

		if (value)
			hashes[i % 2] = hash_bytes(hashes[i % 2], value, strlen(value) + 1);
	}
	snprintf(post->group, sizeof(post->group), PREFIX "%08" PRIx32 "%08" PRIx32, hashes[0],
		 hashes[1]);
}

/* Returns false if the member is missing or blank. */
static bool add_line(char text[TEXT_SIZE], const struct json_t *object, const char *name)
{
	char *value = json_body_text(object, name);
	const char *line = value ? trim_blanks(value) : "";
	size_t used = strlen(text), length = strlen(line);

	if (length > LINE_MAX_BYTES)
		length = encoding_whole_length(line, LINE_MAX_BYTES);
	if (length > 0)
		snprintf(text + used, TEXT_SIZE - used, "%s%.*s%s", used ? "\n" : "", (int)length,
			 line, line[length] ? ELLIPSIS : "");
	free(value);
	return length > 0;
}

static void describe(char text[TEXT_SIZE], const struct json_t *alert)
{
	const struct json_t *labels = json_body_member(alert, "labels");
	const struct json_t *annotations = json_body_member(alert, "annotations");

	text[0] = '\0';
	if (!add_line(text, labels, "alertname"))
		snprintf(text, TEXT_SIZE, "Alert");
	add_line(text, labels, "instance");
	if (!add_line(text, annotations, "summary"))
		add_line(text, annotations, "description");
}

static struct kept_post condition(const struct core *core, const char *name, const char *text)
{
	struct kept_post record = { name, { text, .options = message_defaults }, KEPT_CONDITION };

	record.message.options.style.scroll = LCD_SCROLL_WRAP;
	record.message.options.priority = PRIORITY_ALERT;
	record.message.options.duration = core->model.settings.web.alertmanager_duration;
	return record;
}

static enum kept_result keep(struct alertmanager_post *post, const char *name, const char *text,
			     const struct json_t *labels, int unlisted)
{
	struct core *core = post->request->core;
	struct kept_post record = condition(core, name, text);

	record.group = post->group;
	record.unlisted = unlisted;
	if (string_is(labels, "severity", "info") || string_is(labels, "severity", "none"))
		record.message.options.priority = PRIORITY_INFO;
	return kept_post(&core->kept, &record, post->request->now);
}

static void apply_alert(struct alertmanager_post *post, const struct json_t *alert)
{
	char name[NAME_SIZE], text[TEXT_SIZE];

	snprintf(name, sizeof(name), PREFIX "%s", json_body_string(alert, "fingerprint"));
	if (string_is(alert, "status", "resolved")) {
		kept_remove(&post->request->core->kept, name, post->request->now);
		return;
	}
	describe(text, alert);
	if (keep(post, name, text, json_body_member(alert, "labels"), 0) == KEPT_DONE)
		post->listed++;
	else
		post->refused++;
}

/* How many of the group's alerts are kept, though this post did not list them. */
static int count_older(const struct alertmanager_post *post)
{
	const struct kept *kept;
	int count = 0;

	TAILQ_FOREACH (kept, &post->request->core->kept.all, link)
		count += !kept->post.unlisted && strcmp(kept->post.group, post->group) == 0;
	return MAX(count - post->listed, 0);
}

static enum kept_result apply(struct alertmanager_post *post)
{
	struct kept_set *set = &post->request->core->kept;
	double truncated = json_body_number(post->root, "truncatedAlerts");
	uint64_t mark = kept_mark(set);
	const struct json_t *alert;
	char name[NAME_SIZE];
	int unlisted;

	for (size_t i = 0; (alert = json_body_item(post->alerts, i)); i++)
		apply_alert(post, alert);
	/* A silenced alert is only left out, and never resolved. */
	if (truncated < 1)
		kept_sweep(set, post->group, mark, post->request->now);

	snprintf(name, sizeof(name), "%s/more", post->group);
	unlisted = post->refused + (int)CLAMP(truncated, 0, COUNT_MAX) - count_older(post);
	if (unlisted > 0)
		return keep(post, name, "", json_body_member(post->root, "commonLabels"), unlisted);
	kept_remove(set, name, post->request->now);
	return KEPT_DONE;
}

void alertmanager_handle(struct http_request *request)
{
	struct json_t *root = json_body_read(request, ADVICE);
	struct alertmanager_post post = { request, root, json_body_member(root, "alerts") };

	if (root && check_form(&post)) {
		name_group(&post);
		if (post_check(request, apply(&post)))
			http_reply_no_content(request);
	}
	json_body_free(root);
}

void alertmanager_report_loss(struct core *core, nsec_t now)
{
	/* The group is unknown, so no later post can take this back. */
	struct kept_post record = condition(
		core, PREFIX "+lost", "Too many alerts to read. Set max_alerts in Alertmanager");

	/* A storm has filled the room, where a condition would only be queued. */
	record.kind = KEPT_PLAIN;
	kept_post(&core->kept, &record, now);
}
