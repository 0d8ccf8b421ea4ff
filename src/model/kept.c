/* kept.c - the record of one message, or of another screen that has outlived its client. */
#include "model/kept.h"

#include <stdlib.h>
#include <string.h>

#include "model/message_screen.h"

/* Of the text that is read from a screen, which is only for listings. */
#define READ_BYTES_MAX 1024

struct kept *kept_new(struct model *model, const struct kept *from)
{
	const struct kept_post *post = &from->post;
	const char *group = post->group ? post->group : "";
	/* Charged to its own account, so that all of it moves from room to room. */
	struct account account = { .parent = &model->account };
	struct kept *kept =
		account_alloc(&account, sizeof(*kept) + strlen(post->name) + strlen(group) +
						strlen(post->message.text) + 3);
	char *end;

	if (!kept)
		return NULL;
	*kept = *from;
	kept->keeper = NULL;
	kept->account = account;
	kept->post.name = kept->name = (char *)(kept + 1);
	kept->post.group = end = stpcpy(kept->name, post->name) + 1;
	kept->post.message.text = end = stpcpy(end, group) + 1;
	memcpy(end, post->message.text, strlen(post->message.text) + 1);
	return kept;
}

void kept_free(struct model *model, struct kept *kept)
{
	if (!kept)
		return;
	kept_remove_keeper(model, kept);
	account_free(kept->account.parent, kept);
}

bool kept_add_keeper(struct model *model, struct kept *kept)
{
	struct client *keeper = kept->keeper = model_add_client(model, NULL, "");

	if (!keeper)
		return false;
	account_move(&keeper->account, &kept->account);
	return account_replace(&keeper->account, &keeper->name, kept->name);
}

void kept_remove_keeper(struct model *model, struct kept *kept)
{
	if (kept->keeper)
		model_remove_client(model, kept->keeper);
	kept->keeper = NULL;
}

struct screen *kept_screen(const struct kept *kept)
{
	return kept->keeper ? TAILQ_FIRST(&kept->keeper->screens) : NULL;
}

enum screen_priority kept_priority(const struct kept *kept)
{
	enum screen_priority posted = kept->post.message.options.priority;

	return kept->demoted ? MIN(posted, PRIORITY_INFO) : posted;
}

bool kept_is_alert(const struct kept *kept)
{
	return kept_priority(kept) >= PRIORITY_ALERT;
}

void kept_update_screen(struct model *model, const struct kept *kept)
{
	struct message_options options =
		kept->demoted ? message_defaults : kept->post.message.options;

	options.priority = kept_priority(kept);
	message_screen_show(model, kept_screen(kept), &options);
}

char *kept_read_text(const struct screen *screen)
{
	char text[READ_BYTES_MAX + 1 + UTF8_MAX];
	size_t length = 0;
	int row = 0;

	for (const struct widget *widget = NULL;
	     (widget = widget_next(&screen->widgets, widget));) {
		char gap = widget->shape.top == row ? ' ' : '\n';

		if (widget->shape.left == 0 || widget->shape.top == 0 ||
		    label_is_blank(widget->text))
			continue;
		row = widget->shape.top;
		for (size_t i = 0; i < widget->text.length && length < READ_BYTES_MAX; i++) {
			struct canvas_cell cell =
				glyph_set_cell(&screen->owner->glyphs, widget->text.cells[i]);

			if (cell_as_text(&cell) == ' ') {
				gap = gap == '\n' ? '\n' : ' ';
				continue;
			}
			if (gap && length)
				text[length++] = gap;
			gap = '\0';
			length += text_encode(cell_as_text(&cell), text + length);
		}
	}
	return strndup(text, length);
}
