/* kept_set.c - all that is kept, by name, and within its room. */
#include "model/kept_set.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "model/message_screen.h"

/* How many of a group's events stay after they have been seen. */
#define GROUP_EVENTS_MAX 3

#define FLAP_TIME (60 * SECOND)

#define QUEUE_MAX    1024
#define COUNTER_NAME "+more"

void kept_init(struct kept_set *set, struct model *model)
{
	const struct kept_room room = { model_client_account(model) };

	*set = (struct kept_set){ .model = model, .alerts = room, .notes = room, .queue = room };
	TAILQ_INIT(&set->all);
}

const char *kept_limit_name(struct kept_set *set)
{
	return account_refusal(&set->model->account);
}

const struct kept *kept_find(const struct kept_set *set, const char *name)
{
	return index_find(&set->by_name, name);
}

static bool is_counter(const struct kept *kept)
{
	return kept->post.kind == KEPT_COUNTER;
}

static void note_change(struct kept_set *set, const struct kept *kept, bool major)
{
	set->changes++;
	set->major_changes += major && !is_counter(kept);
	set->model->revision++;
}

/* Rooms */

/* Only for a record that is in the set. */
static struct kept_room *room_of(const struct kept *kept)
{
	return container_of(kept->account.parent, struct kept_room, account);
}

/* Where it belongs when it has a screen. */
static struct kept_room *room_for(struct kept_set *set, const struct kept *kept)
{
	return is_counter(kept) ? &set->queue : kept_is_alert(kept) ? &set->alerts : &set->notes;
}

static void enter_room(struct kept *kept, struct kept_room *room)
{
	account_move(&kept->account, &room->account);
	room->count++;
}

static void change_room(struct kept *kept, struct kept_room *room)
{
	room_of(kept)->count--;
	enter_room(kept, room);
}

static void unlist(struct kept_set *set, struct kept *kept)
{
	room_of(kept)->count--;
	TAILQ_REMOVE(&set->all, kept, link);
}

void kept_drop(struct kept_set *set, struct kept *kept)
{
	note_change(set, kept, true);
	index_remove(&set->by_name, kept->name);
	unlist(set, kept);
	kept_free(set->model, kept);
}

/* Takes a record's screen away. Only a condition has a life without one. */
static void evict(struct kept_set *set, struct kept *kept)
{
	if (kept->post.kind != KEPT_CONDITION || set->queue.count >= QUEUE_MAX) {
		kept_drop(set, kept);
		return;
	}
	kept_remove_keeper(set->model, kept);
	change_room(kept, &set->queue);
	note_change(set, kept, false);
}

/* The one that gives way to `kept` in a full room, or NULL. */
static struct kept *find_victim(struct kept_set *set, const struct kept_room *room,
				const struct kept *kept)
{
	bool may_queue = kept->post.kind != KEPT_CONDITION && set->queue.count < QUEUE_MAX;
	struct kept *each, *condition = NULL;

	TAILQ_FOREACH (each, &set->all, link) {
		if (room_of(each) != room)
			continue;
		if (each->post.kind == KEPT_EVENT && each->seen)
			return each;
		if (each->post.kind == KEPT_CONDITION && may_queue && (!condition || each->seen))
			condition = each;
	}
	return condition;
}

/* Whether `kept`, with so many more bytes, may enter the room in place of `old`, which may be NULL.
 */
static bool make_room(struct kept_set *set, struct kept_room *room, const struct kept *kept,
		      size_t more, const struct kept *old)
{
	int limit = set->model->settings.limits.kept_screens;
	bool replaces = old && room_of(old) == room;
	size_t needed = kept->account.used + more;
	size_t freed = replaces ? old->account.used : 0;
	struct kept *victim;

	/* All of it counts towards MaxTotalMemory already. */
	if (needed > freed && !is_counter(kept) && !account_fits(&room->account, needed - freed))
		return false;
	/* A full queue must still take the count of those that it has refused. */
	if (room == &set->queue && limit)
		limit = is_counter(kept)      ? INT_MAX
			: kept->post.unlisted ? 2 * QUEUE_MAX
					      : QUEUE_MAX;
	if (replaces || account_has_room(&room->account, room->count, limit, "MaxKeptScreens"))
		return true;
	victim = room == &set->queue ? NULL : find_victim(set, room, kept);
	if (victim)
		evict(set, victim);
	return victim != NULL;
}

/* Adding */

/* Lays its message out, or takes the screen. Returns false, changing nothing, if refused. */
static bool give_screen(struct kept_set *set, struct kept *kept, struct screen *screen,
			const struct kept *old)
{
	struct model *model = set->model;
	struct kept_room *room = room_for(set, kept);
	bool done = kept_add_keeper(model, kept);

	if (screen)
		done = done &&
		       glyph_set_copy(&kept->keeper->glyphs, &screen->owner->glyphs,
				      &kept->keeper->account) &&
		       make_room(set, room, kept, screen->account.used, old) &&
		       model_move_screen(model, screen, kept->keeper);
	else
		done = done && message_screen_add(model, kept->keeper, &kept->post.message) &&
		       make_room(set, room, kept, 0, old);

	if (!done) {
		kept_remove_keeper(model, kept);
		return false;
	}
	/* There is no connection to send keys to. */
	if (screen)
		key_set_clear(&screen->keys, &screen->account);
	else
		kept_update_screen(model, kept);
	model_post_screen(model, kept_screen(kept), old ? kept_screen(old) : NULL);
	return true;
}

static void trim_group(struct kept_set *set, const struct kept *member)
{
	struct kept *kept = TAILQ_LAST(&set->all, kept_list);
	struct kept *newest = NULL;
	int count = 0;

	/* The member itself may go, and the newest never does. */
	for (struct kept *before; kept && member->post.kind == KEPT_EVENT; kept = before) {
		before = TAILQ_PREV(kept, kept_list, link);
		if (kept->post.kind != KEPT_EVENT ||
		    strcmp(kept->post.group, member->post.group) != 0)
			continue;
		if (!newest)
			member = newest = kept;
		if (++count > GROUP_EVENTS_MAX && kept->seen)
			kept_drop(set, kept);
	}
}

/* Returns the room that it may enter, or NULL. */
static struct kept_room *admit(struct kept_set *set, struct kept *kept, struct screen *screen,
			       const struct kept *old)
{
	if (!kept->post.unlisted && give_screen(set, kept, screen, old))
		return room_for(set, kept);
	return kept->post.kind == KEPT_CONDITION && make_room(set, &set->queue, kept, 0, old)
		       ? &set->queue
		       : NULL;
}

/* A note that turns into an alert is as urgent as a new one, unless it keeps doing so. */
static bool is_new_alert(struct kept *kept, const struct kept *old, nsec_t now)
{
	bool raised = kept_is_alert(kept) && !kept_is_alert(old);

	kept->flaps_until = raised ? now + FLAP_TIME : old->flaps_until;
	return raised && now >= old->flaps_until;
}

enum kept_result kept_put(struct kept_set *set, const struct kept *record, struct screen *screen)
{
	struct kept *old = index_find(&set->by_name, record->post.name);
	struct kept *kept = kept_new(set->model, record);
	struct kept_room *room = NULL;

	if (kept && index_put(&set->by_name, kept))
		room = admit(set, kept, screen, old);
	if (!room) {
		/* Neither of these can fail. */
		if (old)
			index_put(&set->by_name, old);
		else
			index_remove(&set->by_name, record->post.name);
		kept_free(set->model, kept);
		return kept_limit_name(set) ? KEPT_LIMIT_REACHED : KEPT_OUT_OF_MEMORY;
	}
	enter_room(kept, room);
	note_change(set, kept, !old || is_new_alert(kept, old, set->model->now));
	kept->posted = set->changes;
	if (old) {
		TAILQ_INSERT_BEFORE(old, kept, link);
		unlist(set, old);
		kept_free(set->model, old);
	} else {
		TAILQ_INSERT_TAIL(&set->all, kept, link);
	}
	trim_group(set, kept);
	return KEPT_DONE;
}

static nsec_t time_after(nsec_t start, nsec_t span)
{
	return span == NEVER ? NEVER : start + span;
}

enum kept_result kept_post(struct kept_set *set, const struct kept_post *post, nsec_t now)
{
	const struct kept *old = kept_find(set, post->name);
	struct kept record = { .post = *post, .front_until = now + post->front_time };

	set->model->now = now;
	record.until = time_after(record.front_until, post->message.options.duration);
	if (old && old->post.kind == post->kind) {
		record.seen = old->seen && strcmp(old->post.message.text, post->message.text) == 0;
		record.demoted = old->demoted && post->kind == KEPT_CONDITION;
	}
	return kept_put(set, &record, NULL);
}

enum kept_result kept_adopt(struct kept_set *set, struct screen *screen, const char *name,
			    nsec_t duration)
{
	const struct kept *old = kept_find(set, name);
	char *text = kept_read_text(screen);
	struct kept record = { .post = { name, { text, .options = message_defaults } },
			       .is_adopted = true };
	enum kept_result result;

	if (!text)
		return KEPT_OUT_OF_MEMORY;
	record.post.message.options.priority = screen->priority;
	record.post.message.options.duration = duration;
	record.until = time_after(set->model->now, duration);
	record.seen = old && old->seen && strcmp(old->post.message.text, text) == 0;
	result = kept_put(set, &record, screen);
	free(text);
	return result;
}

/* Removing */

/* Its picture stays for a moment, since the user may be about to put another in its place. */
static void drop_on_request(struct kept_set *set, struct kept *kept)
{
	if (kept->keeper)
		model_delete_client(set->model, kept->keeper);
	kept->keeper = NULL;
	kept_drop(set, kept);
}

enum kept_result kept_remove(struct kept_set *set, const char *name, nsec_t now)
{
	struct kept *kept = index_find(&set->by_name, name);
	bool empties_queue;

	if (!kept)
		return KEPT_NOT_FOUND;
	set->model->now = now;
	empties_queue = is_counter(kept);
	drop_on_request(set, kept);
	for (struct kept *each = TAILQ_FIRST(&set->all), *after; each && empties_queue;
	     each = after) {
		after = TAILQ_NEXT(each, link);
		if (!each->keeper)
			kept_drop(set, each);
	}
	return KEPT_DONE;
}

void kept_clear(struct kept_set *set)
{
	while (!TAILQ_EMPTY(&set->all))
		drop_on_request(set, TAILQ_FIRST(&set->all));
}

uint64_t kept_mark(const struct kept_set *set)
{
	return set->changes;
}

void kept_sweep(struct kept_set *set, const char *group, uint64_t mark, nsec_t now)
{
	set->model->now = now;
	for (struct kept *kept = TAILQ_FIRST(&set->all), *after; kept; kept = after) {
		after = TAILQ_NEXT(kept, link);
		if (kept->posted <= mark && strcmp(kept->post.group, group) == 0)
			drop_on_request(set, kept);
	}
}

/* Changing */

void kept_mark_seen(struct kept_set *set, struct kept *kept)
{
	kept->seen = true;
	note_change(set, kept, false);
	trim_group(set, kept);
}

void kept_demote(struct kept_set *set, struct kept *kept)
{
	bool has_screen = kept->keeper != NULL;

	kept->demoted = true;
	if (kept->post.kind == KEPT_EVENT)
		kept->until = time_after(set->model->now, kept->post.message.options.duration);
	note_change(set, kept, true);
	if (has_screen && make_room(set, &set->notes, kept, 0, kept)) {
		change_room(kept, &set->notes);
		kept_update_screen(set->model, kept);
	} else if (has_screen) {
		evict(set, kept);
	}
}

static void show_count(struct kept_set *set, int64_t count, bool has_alert)
{
	struct kept *counter = index_find(&set->by_name, COUNTER_NAME);
	char text[sizeof("+9223372036854775807 more")];
	struct kept_post post = { COUNTER_NAME,
				  { text, .options = message_defaults },
				  KEPT_COUNTER };

	snprintf(text, sizeof(text), "+%lld more", (long long)count);
	post.message.options.priority = has_alert ? PRIORITY_ALERT : PRIORITY_INFO;
	if (count && !(counter && kept_is_alert(counter) == has_alert &&
		       strcmp(counter->post.message.text, text) == 0))
		kept_post(set, &post, set->model->now);
	else if (!count && counter && is_counter(counter))
		kept_drop(set, counter);
}

void kept_serve_queue(struct kept_set *set)
{
	size_t limit = (size_t)set->model->settings.limits.kept_screens;
	bool has_alert = false;
	int64_t count = 0;
	struct kept *kept;

	if (set->queue_served == set->changes && set->queue_limit == limit)
		return;
	TAILQ_FOREACH (kept, &set->all, link) {
		struct kept_room *room = room_for(set, kept);

		if (kept->keeper)
			continue;
		if (!kept->post.unlisted && room->count < limit &&
		    give_screen(set, kept, NULL, NULL)) {
			change_room(kept, room);
			note_change(set, kept, false);
		} else {
			count += MAX(kept->post.unlisted, 1);
			has_alert |= kept_is_alert(kept);
		}
	}
	show_count(set, count, has_alert);
	set->queue_served = set->changes;
	set->queue_limit = limit;
}
