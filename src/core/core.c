/* core.c - the server without its I/O. */
#include "core/core.h"

#include <stdlib.h>
#include <string.h>

#include "model/kept.h"
#include "model/reservations.h"
#include "render/compose.h"
#include "render/notices.h"

/*
 * The first change is composed at once, and those that follow within this time
 * together, so the cost of a command does not grow with the screen it changes.
 */
#define COMPOSE_GAP (2 * MILLISECOND)

#define MESSAGE_FRAMES 4

struct core *core_new(const struct server_settings *settings, const struct devices *devices,
		      nsec_t now)
{
	const struct display_traits *traits = devices_traits(devices);
	struct core *core = calloc(1, sizeof(*core));

	if (!core || !model_init(&core->model, settings, traits->size, now)) {
		free(core);
		return NULL;
	}
	core->model.display_decoder = traits->decoder;
	core->devices = devices;
	core->composed_at = now - COMPOSE_GAP;
	core->active_at = now;
	core->menu = menu_new(&core->model, devices);
	if (!core->menu) {
		core_free(core);
		return NULL;
	}
	return core;
}

void core_free(struct core *core)
{
	if (!core)
		return;
	menu_free(core->menu);
	model_finish(&core->model);
	free(core);
}

static void show_message(struct core *core, const char *message)
{
	core->message = message;
	core->message_until = core->model.now + model_frames(&core->model, MESSAGE_FRAMES);
	core->model.dirty = true;
}

static void press_rotation_key(struct core *core, const char *key)
{
	struct server_settings *settings = &core->model.settings;

	if (strcmp(key, settings->toggle_rotate_key) == 0) {
		settings->auto_rotate = !settings->auto_rotate;
		show_message(core, settings->auto_rotate ? "| Rotate" : "| Hold");
	} else if (strcmp(key, settings->prev_screen_key) == 0) {
		model_step(&core->model, false);
		show_message(core, "| Prev");
	} else if (strcmp(key, settings->next_screen_key) == 0) {
		model_step(&core->model, true);
		show_message(core, "| Next");
	}
}

void core_press(struct core *core, const char *key, nsec_t now)
{
	core->model.now = core->active_at = now;
	/* The first key only wakes the panel, since the user cannot see what it would do. */
	if (core->asleep) {
		core->asleep = false;
		core->model.dirty = true;
	} else if (!reservations_deliver(&core->model, key) && !menu_press(core->menu, key)) {
		press_rotation_key(core, key);
	}
}

/* Returns when the panel will fall asleep, or NEVER. */
static nsec_t update_sleep(struct core *core)
{
	struct model *model = &core->model;
	const struct screen *visible = model->scheduler.visible;
	bool was_alerting = core->alerting;
	nsec_t sleep_at = NEVER;

	/* An alert keeps it awake; a menu or a client's input screen wakes it only on appearing. */
	core->alerting = visible->priority == PRIORITY_ALERT;
	if (core->alerting || was_alerting)
		core->active_at = model->now;
	else if (visible->priority == PRIORITY_INPUT)
		core->active_at = MAX(core->active_at, model->scheduler.shown_at);

	if (model->settings.backlight_timeout && !core->alerting)
		sleep_at = core->active_at + model->settings.backlight_timeout;
	model->dirty |= core->asleep != (model->now >= sleep_at);
	core->asleep = model->now >= sleep_at;
	return core->asleep ? NEVER : sleep_at;
}

/* Returns when the message will go, or NEVER. */
static nsec_t update_message(struct core *core)
{
	if (core->message && core->model.now >= core->message_until) {
		core->message = NULL;
		core->model.dirty = true;
	}
	return core->message ? core->message_until : NEVER;
}

static void draw_menu(struct painter *painter, void *core)
{
	menu_draw(((struct core *)core)->menu, painter);
}

static void draw_server_screen(struct painter *painter, void *core)
{
	paint_server_screen(painter, &((struct core *)core)->model);
}

/* Returns whether the picture has changed. */
static bool recompose(struct core *core)
{
	struct model *model = &core->model;
	struct compose_scene scene = {
		.settings = &model->settings,
		.size = model->size,
		.screen = model->scheduler.visible,
		.shown_at = model->scheduler.shown_at,
		.now = model->now,
		.context = core,
		.message = core->message,
		.asleep = core->asleep,
		.blinks_cursor = devices_traits(core->devices)->draws_cursor,
	};
	struct canvas canvas;

	if (menu_owns(core->menu, scene.screen)) {
		scene.draw = draw_menu;
	} else if (scene.screen == model->server_screen) {
		scene.draw = draw_server_screen;
		model->server_screen->heartbeat =
			notices_show_counts(model) ? OVERRIDE_OPEN : OVERRIDE_OFF;
	}
	core->moves_at = compose(&canvas, &scene);
	core->composed_at = model->now;
	model->dirty = false;

	if (canvas_equal(&canvas, &core->canvas))
		return false;
	core->canvas = canvas;
	return true;
}

static nsec_t earlier(nsec_t a, nsec_t b)
{
	return MIN(a, b);
}

struct update core_update(struct core *core, nsec_t now)
{
	struct model *model = &core->model;
	struct update update = { 0 };

	model->now = now;
	update.next = kept_expire(model);
	update.next = earlier(update.next, model_advance(model));
	update.next = earlier(update.next, update_sleep(core));
	update.next = earlier(update.next, update_message(core));

	model->dirty |= now >= core->moves_at;
	if (model->dirty && now >= core->composed_at + COMPOSE_GAP && recompose(core))
		update.canvas = &core->canvas;
	update.next = earlier(update.next,
			      model->dirty ? core->composed_at + COMPOSE_GAP : core->moves_at);
	return update;
}
