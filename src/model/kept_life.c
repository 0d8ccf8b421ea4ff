/* kept_life.c - what time and the viewer do to kept screens. */
#include "model/kept_life.h"

#include "base/os/log.h"

/* Nothing tells the model that a panel is back, so an unseen screen looks for itself. */
#define PANEL_CHECK_INTERVAL SECOND

/* The record of the screen that is up, or NULL. */
static struct kept *find_visible(const struct kept_set *set)
{
	const struct client *owner = set->model->scheduler.visible->owner;

	return owner && !owner->output ? index_find(&set->by_name, owner->name) : NULL;
}

static nsec_t time_to_read(const struct model *model, const struct message *message)
{
	nsec_t page_time = message_reading_time(message, model->size.cols * model->size.rows);

	return MAX(page_time, MIN(READING_TIME, message->options.duration));
}

static nsec_t watch_visible(struct kept_set *set, bool panel_shows)
{
	struct model *model = set->model;
	struct kept *kept = find_visible(set);
	nsec_t seen_at;

	if (!kept || kept->seen)
		return NEVER;
	if (!panel_shows) {
		model_mark_unseen(model, kept_screen(kept));
		return model->now + PANEL_CHECK_INTERVAL;
	}
	seen_at = model_seen_at(model, kept_screen(kept), time_to_read(model, &kept->post.message));
	if (seen_at > model->now)
		return seen_at;
	kept_mark_seen(set, kept);
	return NEVER;
}

/* When its record has to change next: NEVER if it waits for something else than the time. */
static nsec_t due_at(const struct kept_set *set, const struct kept *kept, bool panel_shows)
{
	const struct screen *screen = kept_screen(kept);

	/* A screen's own -timeout leaves its keeper empty. */
	if (kept->keeper && !screen)
		return set->model->now;
	if (kept->seen)
		return kept->post.kind == KEPT_EVENT && !kept->demoted ? kept->front_until
								       : kept->until;
	if (kept->until <= set->model->now && panel_shows && screen &&
	    model_gets_turn(set->model, screen))
		return NEVER;
	return kept->until;
}

static void run_out(struct kept_set *set, struct kept *kept)
{
	static struct log_limit log_limit;
	nsec_t now = set->model->now;

	if (kept->post.kind == KEPT_EVENT && kept->seen && !kept->demoted) {
		kept_demote(set, kept);
		return;
	}
	if (!kept->seen && kept->until <= now) {
		set->expired_unseen++;
		log_limited(&log_limit, now, LEVEL_WARNING, "the message \"%s\" has expired unseen",
			    kept->name);
	}
	kept_drop(set, kept);
}

nsec_t kept_advance(struct kept_set *set, bool panel_shows)
{
	struct kept *kept;
	nsec_t next;

	/* One change can remove others or bring them up, so each starts the round again. */
	do {
		kept_serve_queue(set);
		next = watch_visible(set, panel_shows);
		TAILQ_FOREACH (kept, &set->all, link) {
			nsec_t due = due_at(set, kept, panel_shows);

			if (due <= set->model->now)
				break;
			next = MIN(next, due);
		}
		if (kept)
			run_out(set, kept);
	} while (kept);
	return next;
}

bool kept_dismiss(struct kept_set *set)
{
	struct kept *kept = find_visible(set);

	if (!kept || !kept_is_alert(kept))
		return false;
	if (kept->post.kind == KEPT_COUNTER) {
		TAILQ_FOREACH (kept, &set->all, link)
			if (!kept->keeper && kept_is_alert(kept))
				kept_demote(set, kept);
	} else if (kept->post.kind == KEPT_PLAIN) {
		kept_drop(set, kept);
	} else {
		kept->seen = true;
		kept_demote(set, kept);
	}
	return true;
}
