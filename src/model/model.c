/* model.c - the server's state. */
#include "model/model.h"

#include "model/reservations.h"

/* Longer spans are cut to this, so that adding them to the time cannot overflow. */
#define SPAN_MAX (INT64_C(100) * 365 * 24 * 60 * 60 * SECOND)

bool model_init(struct model *model, const struct server_settings *settings, struct size size,
		nsec_t now)
{
	*model = (struct model){
		.settings = *settings, .size = size, .now = now, .started_at = now
	};
	model->account.limit_kib = &model->settings.limits.total_memory;
	model->account.limit_name = "MaxTotalMemory";
	TAILQ_INIT(&model->clients);
	TAILQ_INIT(&model->keepers);

	model->server_screen = screen_new("server", size, &model->account);
	if (!model->server_screen)
		return false;
	scheduler_init(&model->scheduler, model->server_screen, now);
	model_apply_settings(model, settings);
	return true;
}

void model_finish(struct model *model)
{
	while (!TAILQ_EMPTY(&model->keepers))
		model_remove_client(model, TAILQ_FIRST(&model->keepers));
	screen_free(model->server_screen);
}

void model_apply_settings(struct model *model, const struct server_settings *settings)
{
	bool rotates = settings->server_screen == SERVER_SCREEN_ROTATES;

	model->settings = *settings;
	model->server_screen->duration = SECOND + model_frames(model, 1);
	scheduler_set_priority(&model->scheduler, model->server_screen,
			       rotates ? PRIORITY_INFO : PRIORITY_BACKGROUND);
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

nsec_t model_frames(const struct model *model, int frames)
{
	nsec_t interval = model->settings.frame_interval * MICROSECOND;

	return MIN(frames, SPAN_MAX / interval) * interval;
}

/* Tells the owners, if the scheduler has switched away from `old`. */
static void announce(struct model *model, const struct screen *old)
{
	const struct screen *visible = model->scheduler.visible;

	if (visible == old)
		return;
	client_send(old->owner, "ignore %s", old->id);
	client_send(visible->owner, "listen %s", visible->id);
	model->dirty = true;
	model->revision++;
}

/* The server's screen shows the counts. */
static void counts_changed(struct model *model)
{
	model->dirty |= model->scheduler.visible == model->server_screen;
	model->revision++;
}

struct client *model_add_client(struct model *model, struct client_output *output, const char *peer)
{
	struct client *client = account_alloc(&model->account, sizeof(*client));

	if (!client)
		return NULL;
	client->number = ++model->clients_ever;
	snprintf(client->peer, sizeof(client->peer), "%s", peer);
	client->outlet = output;
	client->account = (struct account){
		.parent = &model->account,
		.limit_kib = &model->settings.limits.client_memory,
		.limit_name = "MaxClientMemory",
	};
	client->backlight = BACKLIGHT_OPEN;
	TAILQ_INIT(&client->screens);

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

	if (client->outlet) {
		TAILQ_REMOVE(&model->clients, client, link);
		model->client_count--;
	} else {
		TAILQ_REMOVE(&model->keepers, client, link);
		model->keeper_count--;
	}
	client->outlet = NULL;

	while ((screen = TAILQ_FIRST(&client->screens)))
		model_remove_screen(model, screen);
	reservations_release_all(model, client);
	glyph_set_clear(&client->glyphs, &client->account);
	account_free(&client->account, client->name);
	account_free(&model->account, client);
	counts_changed(model);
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
	model->screen_count++;
	model_touch(model, screen);
	counts_changed(model);
	return screen;
}

void model_remove_screen(struct model *model, struct screen *screen)
{
	model_unschedule(model, screen);
	detach(screen);
	screen_free(screen);
	model->screen_count--;
	counts_changed(model);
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
	screen->touched_at = model->now;
	model->dirty |= screen == model->scheduler.visible;
}

void model_show_own_screen(struct model *model, struct screen *screen)
{
	const struct screen *old = model->scheduler.visible;

	scheduler_add(&model->scheduler, screen);
	scheduler_show(&model->scheduler, screen, model->now);
	announce(model, old);
}

void model_unschedule(struct model *model, struct screen *screen)
{
	const struct screen *old = model->scheduler.visible;

	scheduler_remove(&model->scheduler, screen, model->now);
	announce(model, old);
}

void model_step(struct model *model, bool forward)
{
	const struct screen *old = model->scheduler.visible;

	scheduler_step(&model->scheduler, forward, model->now);
	announce(model, old);
}

nsec_t model_advance(struct model *model)
{
	struct scheduler *scheduler = &model->scheduler;
	const struct screen *old;
	nsec_t next_turn;

	while (model->now >= scheduler_expiry(scheduler))
		model_remove_screen(model, scheduler->visible);

	old = scheduler->visible;
	next_turn = scheduler_advance(scheduler, &model->settings, model->now);
	announce(model, old);
	return MIN(next_turn, scheduler_expiry(scheduler));
}
