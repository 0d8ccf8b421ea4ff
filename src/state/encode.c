/* encode.c - turns the kept screens into the text of a state file. */
#include "state/encode.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/config/message_keys.h"
#include "base/hash.h"
#include "state/format.h"

static void write_string(FILE *out, const char *key, const char *text)
{
	if (!text)
		return;
	fprintf(out, "%s=", key);
	for (; *text; text++) {
		if ((uint8_t)*text < ' ' || *text == '%')
			fprintf(out, "%%%02x", *text);
		else
			putc(*text, out);
	}
	putc('\n', out);
}

static void write_section(FILE *out, const char *name, const struct schema_key *key,
			  const void *record)
{
	fprintf(out, "[%s]\n", name);
	for (; key->name; key++) {
		const void *member = (const char *)record + key->offset;

		if (key->type == KEY_STRING)
			write_string(out, key->name, *(const char *const *)member);
		else
			key_print(key, member, out);
	}
}

/* NEVER is out of every key's range, and so is left out. */
static nsec_t time_left(nsec_t until, nsec_t now)
{
	return until == NEVER ? NEVER : CLAMP(until - now, 0, STATE_SECONDS_MAX * SECOND);
}

static void write_glyph(FILE *out, const struct client_glyph *glyph)
{
	struct state_glyph record = { (int)(glyph->code - FIRST_GLYPH_CODE), glyph->cell.stand_in };

	for (int y = 0; y < CELL_HEIGHT; y++)
		record.rows[y] = glyph->cell.bitmap.rows[y];
	write_section(out, "glyph", state_glyph_keys, &record);
}

static void write_widget(FILE *out, const struct widget *widget)
{
	struct state_widget record = { widget->id, widget->type, .shape = widget->shape };

	for (const struct widget *frame = widget->frame; frame; frame = frame->frame)
		record.depth++;
	write_section(out, "widget", state_widget_keys, &record);
	fputs("cells=", out);
	for (size_t i = 0; i < widget->text.length; i++)
		fprintf(out, "%s%" PRIx32, i ? " " : "", widget->text.cells[i]);
	putc('\n', out);
}

static void write_screen(FILE *out, const struct model *model, const struct screen *screen,
			 nsec_t now)
{
	struct state_screen record = { screen->id, screen->name, screen->options, screen->priority,
				       screen->rotation };

	record.timeout = time_left(screen->expires_at,
				   scheduler_visible_time(&model->scheduler, screen, now));
	record.options.duration = time_left(record.options.duration, 0);
	record.options.hold = time_left(record.options.hold, 0);
	write_section(out, "screen", state_screen_keys, &record);
	for (const struct client_glyph *glyph = screen->owner->glyphs.first; glyph;
	     glyph = glyph->next)
		write_glyph(out, glyph);
	for (const struct widget *widget = NULL; (widget = widget_next(&screen->widgets, widget));)
		write_widget(out, widget);
}

static void write_kept(FILE *out, const struct model *model, const struct kept *kept, nsec_t now,
		       int uptime)
{
	const struct message *message = &kept->post.message;
	struct state_kept record = {
		*kept, uptime, message->has_progress ? (int)(message->progress * STATE_PERCENT) : -1
	};
	struct message_options options = message->options;

	record.kept.until = time_left(kept->until, now);
	record.kept.front_until = time_left(kept->front_until, now);
	write_section(out, "kept", state_kept_keys, &record);
	options.color = message_color(&options);
	if (kept->is_adopted)
		write_screen(out, model, kept_screen(kept), now);
	else
		write_section(out, "message", message_keys, &options);
}

char *state_encode(const struct kept_set *set, nsec_t now, int uptime)
{
	char *text = NULL;
	size_t length;
	FILE *out = open_memstream(&text, &length);
	const struct kept *kept;
	bool failed;

	if (!out)
		return NULL;
	fputs(STATE_HEADER, out);
	TAILQ_FOREACH (kept, &set->all, link) {
		long start = ftell(out);

		if (kept->post.kind == KEPT_COUNTER || (kept->is_adopted && !kept_screen(kept)))
			continue;
		write_kept(out, set->model, kept, now, uptime);
		if (start >= 0 && fflush(out) == 0)
			fprintf(out, STATE_SUM "%08" PRIx32 "\n",
				hash_bytes(HASH_START, text + start, length - (size_t)start));
	}
	fputs(STATE_END, out);
	failed = ferror(out);
	if (fclose(out) == 0 && !failed)
		return text;
	free(text);
	return NULL;
}
