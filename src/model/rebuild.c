/* rebuild.c - what a deleted screen or widget hands on to its replacement. */
#include "model/rebuild.h"

#include <string.h>

#include "base/hash.h"

/* For each client. The oldest go first. */
#define RECORDS_MAX 32

/* A text that comes back later than this starts from its beginning. */
#define RECORD_LIFETIME (10 * SECOND)

struct rebuild_record {
	struct rebuild_record *older;
	uint32_t key;
	nsec_t saved_at;
	struct scroll scroll;
	struct label text;	      /* of a widget */
	struct scheduler_place place; /* of a screen */
	uint32_t content;	      /* of a screen */
};

static uint32_t screen_key(const struct screen *screen)
{
	return hash_bytes(HASH_START, screen->id, strlen(screen->id));
}

/* By kind and position, since some clients make up a new id each time. */
static uint32_t widget_key(const struct screen *screen, const struct widget *widget)
{
	const struct widget_shape *shape = &widget->shape;
	const int parts[] = { (int)widget->type, shape->direction, shape->left, shape->top };
	/* Its frame may not have been set yet, and so has only an id. */
	const char *frame = widget->frame ? widget->frame->id : "";

	return hash_bytes(hash_bytes(screen_key(screen), parts, sizeof(parts)), frame,
			  strlen(frame));
}

static void drop(struct client *client, struct rebuild_record **link)
{
	struct rebuild_record *record = *link;

	*link = record->older;
	label_clear(&record->text, &client->account);
	account_free(&client->account, record);
}

/* Drops the records that are too old or too many. Returns the link to the one with that key. */
static struct rebuild_record **find(struct client *client, uint32_t key, nsec_t now)
{
	struct rebuild_record **link = &client->rebuild_records;
	struct rebuild_record **found = NULL;

	for (int count = 0; *link;) {
		if (++count > RECORDS_MAX || now - (*link)->saved_at > RECORD_LIFETIME) {
			drop(client, link);
			continue;
		}
		if (!found && (*link)->key == key)
			found = link;
		link = &(*link)->older;
	}
	return found;
}

/* Returns NULL if refused. The replacement then starts afresh. */
static struct rebuild_record *save(struct client *client, uint32_t key, const struct scroll *scroll,
				   nsec_t now)
{
	struct rebuild_record **same = find(client, key, now);
	struct rebuild_record *record;

	if (same)
		drop(client, same);
	record = account_alloc(&client->account, sizeof(*record));
	if (!record)
		return NULL;
	*record = (struct rebuild_record){ client->rebuild_records, key, now, *scroll };
	scroll_pause(&record->scroll, now);
	client->rebuild_records = record;
	return record;
}

void rebuild_save_widget(struct screen *screen, const struct widget *widget, nsec_t now)
{
	struct client *client = screen->owner;
	struct rebuild_record *record = NULL;
	const struct widget *child;

	if (widget->scroll.started)
		record = save(client, widget_key(screen, widget), &widget->scroll, now);
	if (record)
		label_assign(&record->text, widget->text, &client->account);
	TAILQ_FOREACH (child, &widget->children, siblings)
		rebuild_save_widget(screen, child, now);
}

void rebuild_save_screen(struct screen *screen, const struct scheduler *scheduler, nsec_t now)
{
	struct rebuild_record *record;
	const struct widget *widget;

	TAILQ_FOREACH (widget, &screen->widgets.top, siblings)
		rebuild_save_widget(screen, widget, now);
	record = save(screen->owner, screen_key(screen), &screen->scroll, now);
	if (record) {
		record->place = scheduler_place_of(scheduler, screen);
		record->content = screen->content;
	}
}

static void take_scroll(struct widget *widget, const struct scroll *scroll, struct label text)
{
	widget->scroll = *scroll;
	scroll_follow_edit(&widget->scroll, text, widget->text, widget->shape.direction == 'v');
}

void rebuild_restore_widget(struct screen *screen, struct widget *widget, nsec_t now)
{
	struct rebuild_record **link = find(screen->owner, widget_key(screen, widget), now);

	if (!link)
		return;
	take_scroll(widget, &(*link)->scroll, (*link)->text);
	drop(screen->owner, link);
}

void rebuild_restore_screen(struct screen *screen, struct scheduler *scheduler, nsec_t now)
{
	struct rebuild_record **link = find(screen->owner, screen_key(screen), now);

	if (!link)
		return;
	screen->scroll = (*link)->scroll;
	screen->content = (*link)->content;
	if (now - (*link)->saved_at <= REBUILD_TIME_MAX)
		scheduler_take_place(scheduler, screen, (*link)->place);
	drop(screen->owner, link);
}

bool rebuild_copy_scrolling(struct screen *screen, const struct screen *old)
{
	bool all_go_on = true;

	screen->scroll = old->scroll;
	screen->content = old->content;
	for (const struct widget *from = NULL; (from = widget_next(&old->widgets, from));) {
		struct widget *to = widget_find(&screen->widgets, from->id);

		if (to && to->type == from->type && to->shape.direction == from->shape.direction)
			take_scroll(to, &from->scroll, from->text);
		all_go_on &= !from->scroll.started || (to && to->scroll.started);
	}
	return all_go_on;
}

void rebuild_clear(struct client *client)
{
	while (client->rebuild_records)
		drop(client, &client->rebuild_records);
}
