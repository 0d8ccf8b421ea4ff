/* mpd_status.c - what MPD has said of its player and its song, and the fields that this gives. */
#include "clients/glyphkiosk/source/mpd_status.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/choice.h"
#include "base/text/number.h"
#include "base/text/text.h"

/* Far more than MPD has kinds of tag, and than a line can show. */
#define PAIRS_MAX  256
#define VALUE_SIZE 2048

static struct kiosk_field *find(const struct player_status *status, const char *name)
{
	struct kiosk_field *field = status->pairs.root.children;

	while (field && (!field->name || strcmp(field->name, name) != 0))
		field = field->next;
	return field;
}

const char *player_status_get(const struct player_status *status, const char *name)
{
	const struct kiosk_field *field = find(status, name);

	return field && field->text ? field->text : "";
}

void player_status_add(struct player_status *status, const char *name, const char *value)
{
	char lower[FIELD_WORD_SIZE], joined[VALUE_SIZE];
	struct kiosk_field *field;
	bool is_tag = isupper((unsigned char)*name) && strcmp(name, "Time") != 0;

	snprintf(lower, sizeof(lower), "%s", name);
	for (char *at = lower; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	field = find(status, lower);
	/* The status and the song both have a duration. */
	if (!*name || (field && !is_tag) || ++status->count > PAIRS_MAX)
		return;
	snprintf(joined, sizeof(joined), "%s%s%s", player_status_get(status, lower),
		 field ? ", " : "", value);
	if (!field)
		field = field_add(&status->pairs, &status->pairs.root, lower);
	field_set_text(&status->pairs, field, joined, strlen(joined));
	/* A tag that is all digits is still text: the album 1989, the track 01. */
	if (!is_tag && strcmp(lower, "file") != 0 && *value && !value[strspn(value, "0123456789")])
		field_set_number(field, number_loose(value));
}

bool player_status_is_playing(const struct player_status *status)
{
	return strcmp(player_status_get(status, "state"), "play") == 0;
}

static nsec_t get_span(const struct player_status *status, const char *name)
{
	nsec_t span;

	return number_seconds(player_status_get(status, name), &span) == 0 ? span : 0;
}

nsec_t player_status_elapsed(const struct player_status *status, nsec_t now)
{
	return get_span(status, "elapsed") +
	       (player_status_is_playing(status) ? now - status->time : 0);
}

nsec_t player_status_duration(const struct player_status *status)
{
	return get_span(status, "duration");
}

static void write_text(FILE *json, const char *name, const char *text)
{
	char quoted[2 * VALUE_SIZE];

	fprintf(json, ",%s:", text_quote(quoted, sizeof(quoted), name));
	fputs(text_quote(quoted, sizeof(quoted), text), json);
}

/* Of a URL, only the last part of the path or the host: the rest may hold a login or a key. */
static void name_of_file(const char *file, char name[VALUE_SIZE])
{
	bool is_url = strstr(file, "://");
	size_t length = strcspn(file, is_url ? "?#" : "");
	const char *start, *dot;

	while (length > 0 && file[length - 1] == '/')
		length--;
	for (start = file + length; start > file && !strchr(is_url ? "/@" : "/", start[-1]);)
		start--;
	length -= (size_t)(start - file);
	dot = is_url ? NULL : strrchr(start, '.');
	snprintf(name, VALUE_SIZE, "%.*s",
		 (int)(dot && dot > start ? (size_t)(dot - start) : length), start);
}

static void write_title(FILE *json, const struct player_status *status)
{
	const char *title = player_status_get(status, "title");
	char name[VALUE_SIZE];

	if (!*title)
		title = player_status_get(status, "name");
	name_of_file(player_status_get(status, "file"), name);
	write_text(json, "title", *title ? title : name);
}

/* MPD writes 44100:16:2, 48000:f:2 or dsd64:2. */
static void write_format(FILE *json, const char *audio)
{
	const char *bits = audio + strcspn(audio, ":");
	char format[64] = "";

	if (strncmp(audio, "dsd", strlen("dsd")) == 0)
		snprintf(format, sizeof(format), "DSD%d", number_loose(audio + strlen("dsd")));
	else if (*bits && isdigit((unsigned char)bits[1]))
		snprintf(format, sizeof(format), "%gkHz %dbit", number_loose(audio) / 1000.0,
			 number_loose(bits + 1));
	else if (*bits)
		snprintf(format, sizeof(format), "%gkHz", number_loose(audio) / 1000.0);
	write_text(json, "format", format);
}

/* The tags that most screens show are there even if the song lacks them. */
static void write_pairs(FILE *json, const struct player_status *status)
{
	static const char *const usual[] = { "artist", "album", "name", "file" };
	static const struct text_choice replaced[] = {
		{ "title" }, { "format" }, { "elapsed" }, { "duration" }, { "time" }, { NULL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		if (!find(status, usual[i]))
			write_text(json, usual[i], "");
	for (const struct kiosk_field *field = status->pairs.root.children; field;
	     field = field->next) {
		char quoted[2 * FIELD_WORD_SIZE];

		/* Without a mixer, an older MPD gives the volume -1. */
		if (text_choice_find(replaced, field->name) ||
		    (strcmp(field->name, "volume") == 0 && field->type != FIELD_NUMBER))
			continue;
		if (field->type == FIELD_NUMBER)
			fprintf(json, ",%s:%.0f", text_quote(quoted, sizeof(quoted), field->name),
				field->number);
		else
			write_text(json, field->name, field->text);
	}
}

char *player_status_write(const struct player_status *status, nsec_t now, bool volume_changed)
{
	nsec_t duration = player_status_duration(status);
	nsec_t elapsed = MIN(player_status_elapsed(status, now), duration ? duration : NEVER);
	char *text = NULL;
	size_t size;
	FILE *json = status->pairs.out_of_memory ? NULL : open_memstream(&text, &size);

	if (!json)
		return NULL;
	fprintf(json, "{\"elapsed\":%lld,\"duration\":%lld,\"progress\":%.1f,\"volume_changed\":%s",
		(long long)(elapsed / SECOND), (long long)(duration / SECOND),
		duration ? 100.0 * (double)elapsed / (double)duration : 0,
		volume_changed ? "true" : "false");
	write_title(json, status);
	write_format(json, player_status_get(status, "audio"));
	write_pairs(json, status);
	fputc('}', json);
	if (fclose(json) == 0)
		return text;
	free(text);
	return NULL;
}

void player_status_clear(struct player_status *status)
{
	pool_release(&status->pairs.pool);
	*status = (struct player_status){ 0 };
}
