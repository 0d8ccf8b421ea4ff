/* rebuild.c - what a screen hands on to the one that takes its place. */
#include "model/rebuild.h"

#include <string.h>

/* Each client's deleted screens are kept this long, and the newest so many of them. */
#define DELETED_LIFETIME (10 * SECOND)
#define DELETED_MAX	 64

void rebuild_take_over(struct screen *screen, const struct screen *old)
{
	if (screen->turn.number)
		return;
	screen->turn = old->turn;
	screen->scroll = old->scroll;
	screen->content = old->content;
	widget_tree_take_scrolls(&screen->widgets, &old->widgets);
}

void rebuild_save(struct screen *screen, nsec_t now)
{
	widget_tree_empty(&screen->widgets);
	key_set_clear(&screen->keys, &screen->account);
	screen->touched_at = now;
	TAILQ_INSERT_HEAD(&screen->owner->deleted, screen, of_owner);
}

static void drop(struct screen *screen)
{
	TAILQ_REMOVE(&screen->owner->deleted, screen, of_owner);
	screen_free(screen);
}

void rebuild_restore(struct screen *screen, struct scheduler *scheduler, nsec_t now)
{
	struct screen *found = NULL;
	int count = 0;

	/* The pages of a kiosk's screen share a name, so the oldest is the one. */
	for (struct screen *old = TAILQ_FIRST(&screen->owner->deleted), *older; old; old = older) {
		older = TAILQ_NEXT(old, of_owner);
		if (++count > DELETED_MAX || now - old->touched_at > DELETED_LIFETIME)
			drop(old);
		else if (screen->name ? old->name && strcmp(old->name, screen->name) == 0
				      : strcmp(old->id, screen->id) == 0)
			found = old;
	}
	if (!found || screen->turn.number)
		return;
	if (!screen->name)
		screen->rank = found->rank;
	else if (TAILQ_NEXT(found, of_owner))
		scheduler->ordered_at = scheduler->turns; /* they come back in another order */
	rebuild_take_over(screen, found);
	drop(found);
}

void rebuild_clear(struct client *client)
{
	while (!TAILQ_EMPTY(&client->deleted))
		drop(TAILQ_FIRST(&client->deleted));
}
