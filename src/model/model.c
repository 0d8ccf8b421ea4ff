/* model.c - the server's state. */
#include "model/model.h"

#include <string.h>

#include "model/rebuild.h"

/* Longer spans are cut to this, so that adding them to the time cannot overflow. */
#define SPAN_MAX (INT64_C(100) * 365 * 24 * 60 * 60 * SECOND)

/* A rebuild is over once its commands have paused for this long. */
#define REBUILD_PAUSE (30 * MILLISECOND)

struct account model_client_account(struct model *model)
{
	return (struct account){
		.parent = &model->account,
		.limit_kib = &model->settings.limits.client_memory,
		.limit_name = "MaxClientMemory",
	};
}

bool model_init(struct model *model, const struct server_settings *settings,
		struct canvas_size size, nsec_t now)
{
	*model = (struct model){
		.settings = *settings,
		.size = size,
		.now = now,
		.started_at = now,
		.removal.since = NEVER,
	};
	model->account.limit_kib = &model->settings.limits.total_memory;
	model->account.limit_name = "MaxTotalMemory";
	TAILQ_INIT(&model->clients);
	TAILQ_INIT(&model->keepers);

	model->server_screen = screen_new("server", size, &model->account);
	if (!model->server_screen)
		return false;
	scheduler_init(&model->scheduler, &model->settings, model->server_screen);
	model_apply_settings(model, settings);
	scheduler_show(&model->scheduler, model->server_screen, false, now);
	return true;
}

void model_finish(struct model *model)
{
	screen_free(model->server_screen);
}

void model_apply_settings(struct model *model, const struct server_settings *settings)
{
	bool rotates = settings->server_screen == SERVER_SCREEN_ROTATES;

	model->settings = *settings;
	model->scheduler.held = false;
	model->server_screen->options.duration = SECOND + model_frames(model, NULL, 1);
	scheduler_set_class(&model->scheduler, model->server_screen,
			    rotates ? PRIORITY_INFO : PRIORITY_HIDDEN, ROTATION_OFF);
	model->dirty = true;
}

struct text_decoder model_decoder(const struct model *model, const struct client *client)
{
	struct text_decoder decoder = model->display_decoder;

	if (decoder.encoding == TEXT_AUTO)
		decoder.encoding = client && client->has_encoding ? client->encoding
								  : model->settings.encoding;
	return decoder;
}

nsec_t model_frames(const struct model *model, const struct client *client, int frames)
{
	bool own = client && client->frame_interval;
	nsec_t interval =
		(own ? client->frame_interval : model->settings.frame_interval) * MICROSECOND;

	return MIN(frames, SPAN_MAX / interval) * interval;
}

/* Tells the owners, if the scheduler has switched away from `old`. */
static void notify_switch(struct model *model, const struct screen *old)
{
	const struct screen *visible = model->scheduler.visible;

	if (visible == old)
		return;
	client_send(old->owner, "ignore %s", old->id);
	client_send(visible->owner, "listen %s", visible->id);
	model->removal.whole_screen = false;
	model->dirty = true;
	model->revision++;
}

/* The server's screen shows the counts. */
static void counts_changed(struct model *model)
{
	model->dirty |= model->scheduler.visible == model->server_screen;
	model->revision++;
}

static void attach(struct screen *screen, struct client *client)
{
	screen->owner = client;
	TAILQ_INSERT_TAIL(&client->screens, screen, of_owner);
	client->screen_count++;
}

static void detach(struct screen *screen)
{
	struct client *client = screen->owner;

	index_remove(&client->screens_by_id, screen->id);
	TAILQ_REMOVE(&client->screens, screen, of_owner);
	client->screen_count--;
}

static void take_out(struct model *model, struct screen *screen)
{
	model_unschedule(model, screen);
	detach(screen);
	model->screen_count--;
	counts_changed(model);
}

static void remove_screen(struct model *model, struct screen *screen)
{
	take_out(model, screen);
	screen_free(screen);
}

struct client *model_add_client(struct model *model, struct client_output *output, const char *peer)
{
	struct client *client = account_alloc(&model->account, sizeof(*client));

	if (!client)
		return NULL;
	client->number = ++model->clients_ever;
	snprintf(client->peer, sizeof(client->peer), "%s", peer);
	client->output = output;
	client->account = model_client_account(model);
	client->backlight = BACKLIGHT_OPEN;
	TAILQ_INIT(&client->screens);
	TAILQ_INIT(&client->deleted);

	if (output) {
		TAILQ_INSERT_TAIL(&model->clients, client, link);
		model->client_count++;
	} else {
		TAILQ_INSERT_TAIL(&model->keepers, client, link);
		model->keeper_count++;
	}
	counts_changed(model);
	return client;
}

void model_remove_client(struct model *model, struct client *client)
{
	struct screen *screen;

	if (client->output) {
		TAILQ_REMOVE(&model->clients, client, link);
		model->client_count--;
	} else {
		TAILQ_REMOVE(&model->keepers, client, link);
		model->keeper_count--;
	}
	client->output = NULL;

	while ((screen = TAILQ_FIRST(&client->screens)))
		remove_screen(model, screen);
	rebuild_clear(client);
	glyph_set_clear(&client->glyphs, &client->account);
	account_free(&client->account, client->name);
	account_free(&model->account, client);
	counts_changed(model);
}

struct screen *model_add_screen(struct model *model, struct client *client, const char *id)
{
	struct screen *screen;

	if (!account_has_room(&client->account, client->screen_count,
			      model->settings.limits.screens, "MaxScreens"))
		return NULL;
	screen = screen_new(id, model->size, &client->account);
	if (!screen || !index_put(&client->screens_by_id, screen)) {
		screen_free(screen);
		return NULL;
	}
	attach(screen, client);
	scheduler_add(&model->scheduler, screen);
	rebuild_restore(screen, &model->scheduler, model->now);
	model->screen_count++;
	model_touch(model, screen);
	counts_changed(model);
	return screen;
}

nsec_t model_removal_deadline(const struct model *model)
{
	if (model->removal.since == NEVER)
		return 0;
	return MIN(model->removal.last_at + REBUILD_PAUSE, model->removal.since + REBUILD_TIME_MAX);
}

static void note_removal(struct model *model, bool whole_screen)
{
	model->removal.since = MIN(model->removal.since, model->now);
	model->removal.last_at = model->now;
	model->removal.whole_screen |= whole_screen;
}

void model_delete_screen(struct model *model, struct screen *screen)
{
	const struct screen *visible = model->scheduler.visible;
	/* The server's screen shows how many there are. */
	bool shows = visible == screen || visible == model->server_screen;

	take_out(model, screen);
	rebuild_save(screen, model->now);
	if (shows)
		note_removal(model, true);
}

void model_delete_client(struct model *model, struct client *client)
{
	bool was_visible = client == model->scheduler.visible->owner;

	model_remove_client(model, client);
	if (was_visible)
		note_removal(model, true);
}

static void mark_changed(struct model *model, struct screen *screen)
{
	screen->touched_at = model->now;
	model->dirty |= screen == model->scheduler.visible;
}

bool model_set_widget(struct model *model, struct screen *screen, struct widget *widget,
		      const struct widget_shape *shape, struct label text)
{
	bool was_empty, is_empty;

	if (label_equal(widget->text, text) && memcmp(&widget->shape, shape, sizeof(*shape)) == 0)
		return true;
	was_empty = widget_value_is_empty(widget->type, &widget->shape, widget->text);
	is_empty = widget_value_is_empty(widget->type, shape, text);
	if (!widget_set(&screen->widgets, widget, shape, text))
		return false;

	if (was_empty && !is_empty)
		model->removal.last_at = model->now;
	else if (is_empty && !was_empty && screen == model->scheduler.visible)
		note_removal(model, false);
	mark_changed(model, screen);
	return true;
}

void model_delete_widget(struct model *model, struct screen *screen, struct widget *widget)
{
	widget_delete(&screen->widgets, widget);
	if (screen == model->scheduler.visible)
		note_removal(model, false);
	mark_changed(model, screen);
}

bool model_move_screen(struct model *model, struct screen *screen, struct client *client)
{
	if (!index_put(&client->screens_by_id, screen))
		return false;
	if (screen == model->scheduler.visible)
		client_send(screen->owner, "ignore %s", screen->id);
	detach(screen);
	attach(screen, client);
	account_move(&screen->account, &client->account);
	model_touch(model, screen);
	counts_changed(model);
	return true;
}

void model_touch(struct model *model, struct screen *screen)
{
	model->removal.last_at = model->now;
	mark_changed(model, screen);
}

void model_show_screen(struct model *model, struct screen *screen)
{
	const struct screen *old = model->scheduler.visible;

	model->scheduler.ordered_at = model->scheduler.turns;
	scheduler_show(&model->scheduler, screen, screen == old, model->now);
	notify_switch(model, old);
}

void model_unschedule(struct model *model, struct screen *screen)
{
	const struct screen *old = model->scheduler.visible;

	scheduler_remove(&model->scheduler, screen, model->now);
	notify_switch(model, old);
}

static bool is_drawn(const struct model *model)
{
	return !model->dirty && model->removal.since == NEVER;
}

/* Makes any switch that is due. Returns when the next is. */
static nsec_t schedule(struct model *model)
{
	const struct screen *old = model->scheduler.visible;
	uint64_t turns = model->scheduler.turns;
	bool rebuilding = model->removal.whole_screen && model->now < model_removal_deadline(model);
	struct scheduler_picture picture = { is_drawn(model),
					     rebuilding ? model->removal.last_at : 0 };
	nsec_t next = scheduler_advance(&model->scheduler, picture, model->now);

	model->dirty |= model->scheduler.turns != turns;
	notify_switch(model, old);
	return next;
}

void model_post_screen(struct model *model, struct screen *screen, struct screen *old)
{
	screen->posted = ++model->scheduler.ever_added;
	screen->touched_at = 0;
	if (old) {
		scheduler_count_time(&model->scheduler, model->now);
		screen->rank = old->rank;
		rebuild_take_over(screen, old);
		remove_screen(model, old);
	}
	schedule(model);
}

bool model_gets_turn(const struct model *model, const struct screen *screen)
{
	return scheduler_gives_turn(&model->scheduler, screen);
}

nsec_t model_seen_at(const struct model *model, const struct screen *screen, nsec_t span)
{
	if (screen_any_scroll(screen, scroll_is_unread))
		return NEVER;
	if (screen != model->scheduler.visible)
		return screen->visible_for >= screen->seen_from + span ? model->now : NEVER;
	return is_drawn(model) ? scheduler_time_of(&model->scheduler, screen->seen_from + span)
			       : NEVER;
}

/* Its texts count as changed when they are next drawn. */
void model_mark_unseen(struct model *model, struct screen *screen)
{
	screen->seen_from = scheduler_visible_time(&model->scheduler, screen, model->now);
	screen->scroll.text.all = 0;
	for (struct widget *widget = NULL; (widget = widget_next(&screen->widgets, widget));)
		widget->scroll.text.all = 0;
}

nsec_t model_advance(struct model *model)
{
	struct scheduler *scheduler = &model->scheduler;
	struct screen *visible;
	nsec_t next, due;

	while (model->now >= scheduler_time_of(scheduler, scheduler->visible->expires_at))
		remove_screen(model, scheduler->visible);

	visible = scheduler->visible;
	if (visible->shown_due_at != NEVER &&
	    ((is_drawn(model) && !screen_any_scroll(visible, scroll_has_text_to_go)) ||
	     model->now >= scheduler_time_of(scheduler, visible->shown_due_at))) {
		visible->shown_due_at = NEVER;
		client_send(visible->owner, "shown %s", visible->id);
	}
	next = schedule(model);
	visible = scheduler->visible;
	due = scheduler_time_of(scheduler, MIN(visible->expires_at, visible->shown_due_at));
	/* A screen that was rebuilt has only now been given the time of its rebuilding. */
	return due <= model->now ? model_advance(model) : MIN(next, due);
}
