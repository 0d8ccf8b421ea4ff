/* decode.c - brings back the kept screens of a state file. */
#include "state/decode.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/config/message_keys.h"
#include "base/hash.h"
#include "state/format.h"

#define BLOCK_START "[kept]\n"
#define SUM_LENGTH  (sizeof(STATE_SUM "01234567\n") - 1)

struct state_block {
	struct model *model;
	char *rest; /* whole lines */
	bool damaged;
};

static void unescape(char *to)
{
	const char *from = to;

	for (; *from; to++) {
		if (*from == '%' && from[1] && from[2]) {
			*to = (char)strtoul((const char[]){ from[1], from[2], '\0' }, NULL, 16);
			from += 3;
		} else {
			*to = *from++;
		}
	}
	*to = '\0';
}

/* Returns false if another comes next, or if it is damaged. Unknown keys are for later versions. */
static bool read_section(struct state_block *block, const char *heading,
			 const struct schema_key *keys, void *record)
{
	if (block->damaged || strncmp(block->rest, heading, strlen(heading)) != 0)
		return false;
	block->rest += strlen(heading);
	while (*block->rest && *block->rest != '[' && !block->damaged) {
		char *value = strsep(&block->rest, "\n");
		const struct schema_key *key = schema_find(keys, strsep(&value, "="));

		if (value)
			unescape(value);
		block->damaged =
			!value || (key && !key_parse(key, value, (char *)record + key->offset));
	}
	return !block->damaged;
}

/* This and the next two return false if refused, or if the block is damaged. */
static bool add_glyph(struct client *client, const struct state_glyph *record)
{
	struct client_glyph glyph = { .code = FIRST_GLYPH_CODE + (uint32_t)record->code,
				      .cell = { .kind = CELL_ICON,
						.stand_in = (uint8_t)record->stand_in } };

	for (int y = 0; y < CELL_HEIGHT; y++)
		glyph.cell.bitmap.rows[y] = (uint8_t)record->rows[y];
	return glyph_set_copy(&client->glyphs, &(struct glyph_set){ &glyph }, &client->account);
}

/* These values are indexes into tables. */
static bool has_valid_value(const struct state_widget *record)
{
	int icons = 0;

	while (builtin_icons[icons].name)
		icons++;
	return (record->type != WIDGET_ICON || record->shape.value < icons) &&
	       (record->type != WIDGET_NUM || record->shape.value >= 0);
}

/* `frames` has the frame that is open at each depth; the first is NULL. */
static bool add_widget(struct state_block *block, struct screen *screen,
		       const struct state_widget *record, struct widget **frames)
{
	struct widget *widget = NULL;
	struct label text = { calloc(strlen(record->cells) + 1, sizeof(uint32_t)) };
	const char *rest = record->cells;
	bool done;

	for (char *end; text.cells && *rest; rest = end) {
		text.cells[text.length++] = (uint32_t)strtoul(rest, &end, 16);
		if (end == rest)
			break;
	}
	block->damaged = (text.cells && *rest) || !has_valid_value(record) ||
			 (record->depth && !frames[record->depth]);
	if (text.cells && !block->damaged)
		widget = widget_add(&screen->widgets, frames[record->depth], record->id,
				    record->type, block->model->settings.limits.widgets);
	done = widget && widget_set(&screen->widgets, widget, &record->shape, text);
	if (done && widget->type == WIDGET_FRAME)
		frames[record->depth + 1] = widget;
	free(text.cells);
	return done;
}

static bool read_contents(struct state_block *block, struct screen *screen)
{
	struct widget *frames[FRAME_DEPTH_MAX + 1] = { NULL };

	for (;;) {
		struct state_glyph glyph = { .stand_in = '?' };
		struct state_widget widget = { .id = "", .cells = "" };

		if (read_section(block, "[glyph]\n", state_glyph_keys, &glyph)) {
			if (!add_glyph(screen->owner, &glyph))
				return false;
		} else if (read_section(block, "[widget]\n", state_widget_keys, &widget)) {
			if (!add_widget(block, screen, &widget, frames))
				return false;
		} else {
			block->damaged |= *block->rest != '\0';
			return !block->damaged;
		}
	}
}

/* Builds it for the client. Returns NULL if refused, or if the block is damaged. */
static struct screen *read_screen(struct state_block *block, struct client *client)
{
	struct state_screen record = { .id = "",
				       .timeout = NEVER,
				       .options = { .width = 1,
						    .height = 1,
						    .heartbeat = OVERRIDE_OPEN,
						    .backlight = BACKLIGHT_OPEN,
						    .cursor_x = 1,
						    .cursor_y = 1 } };
	struct screen *screen;

	block->damaged = !read_section(block, "[screen]\n", state_screen_keys, &record);
	screen = block->damaged ? NULL : model_add_screen(block->model, client, record.id);
	if (!screen ||
	    (record.name && !account_replace(&screen->account, &screen->name, record.name)) ||
	    !read_contents(block, screen))
		return NULL;
	screen->options = record.options;
	screen->expires_at = record.timeout;
	scheduler_set_class(&block->model->scheduler, screen, record.priority, record.rotation);
	return screen;
}

static bool restore_screen(struct kept_set *set, struct state_block *block, struct kept *kept)
{
	struct client *builder = model_add_client(set->model, NULL, "");
	struct screen *screen = builder ? read_screen(block, builder) : NULL;
	bool done = false;

	if (screen) {
		kept->is_adopted = true;
		kept->demoted = false;
		kept->post = (struct kept_post){ kept->post.name, kept->post.message };
		kept->post.message.options.priority = screen->priority;
		done = kept_put(set, kept, screen) == KEPT_DONE;
	}
	if (builder)
		model_remove_client(set->model, builder);
	return done;
}

static bool restore(struct kept_set *set, struct state_block *block, int uptime)
{
	struct state_kept record = {
		.kept = { .post = { "", { "", .options = message_defaults } }, .until = NEVER },
		.progress = -1,
	};
	struct kept *kept = &record.kept;
	struct message *message = &kept->post.message;
	nsec_t written_at;

	if (!read_section(block, BLOCK_START, state_kept_keys, &record))
		return false;
	written_at = set->model->now - MAX(uptime - record.uptime, 0) * SECOND;
	kept->until = kept->until == NEVER ? NEVER : written_at + kept->until;
	kept->front_until += written_at;
	message->has_progress = record.progress >= 0;
	message->progress = (double)record.progress / STATE_PERCENT;
	if (read_section(block, "[message]\n", message_keys, &message->options))
		return kept_put(set, kept, NULL) == KEPT_DONE;
	return restore_screen(set, block, kept);
}

/* If the block at `start` is whole, cuts its checksum off and returns what follows it. Else NULL.
 */
static char *check_block(char *start, const char *end)
{
	char *next =
		memmem(start, (size_t)(end - start), "\n" BLOCK_START, strlen("\n" BLOCK_START));
	char *sum = memmem(start, (size_t)((next ? next : end) - start), "\n" STATE_SUM,
			   strlen("\n" STATE_SUM));
	char wanted[SUM_LENGTH + 1];

	if (!sum || memchr(start, '\0', (size_t)(sum - start)))
		return NULL;
	sum++;
	snprintf(wanted, sizeof(wanted), STATE_SUM "%08" PRIx32 "\n",
		 hash_bytes(HASH_START, start, (size_t)(sum - start)));
	if (strncmp(sum, wanted, SUM_LENGTH) != 0)
		return NULL;
	*sum = '\0';
	return sum + SUM_LENGTH;
}

static bool starts_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

struct state_outcome state_decode(struct kept_set *set, char *text, size_t length, int uptime)
{
	struct state_outcome outcome = { .damaged = !starts_with(text, STATE_HEADER) };
	const char *end = text + length;
	char *start;

	if (outcome.damaged && starts_with(text, STATE_MAGIC)) {
		const char *version = text + strlen(STATE_MAGIC);
		size_t digits = strspn(version, "0123456789");

		if (digits && version[digits] == '\n')
			return (struct state_outcome){ .other_version = true };
	}
	text += outcome.damaged ? 0 : strlen(STATE_HEADER);
	while ((start = memmem(text, (size_t)(end - text), BLOCK_START, strlen(BLOCK_START)))) {
		char *after = check_block(start, end);
		struct state_block block = { set->model, start, .damaged = !after };

		if (restore(set, &block, uptime))
			outcome.restored++;
		else if (!block.damaged)
			outcome.refused++;
		outcome.damaged |= block.damaged || start != text;
		text = after ? after : start + 1;
	}
	outcome.damaged |=
		(size_t)(end - text) != strlen(STATE_END) || !starts_with(text, STATE_END);
	return outcome;
}
