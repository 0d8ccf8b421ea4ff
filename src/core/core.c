/* core.c - the server without its I/O. */
#include "core/core.h"

#include <stdlib.h>
#include <string.h>

#include "core/removal.h"
#include "model/kept_life.h"
#include "model/reservations.h"
#include "render/server_screens.h"

/*
 * The first change is composed at once, and those that follow within this time
 * together, so the cost of a command does not grow with the screen it changes.
 */
#define COMPOSE_GAP (2 * MILLISECOND)

#define MESSAGE_FRAMES 4

struct core *core_new(const struct server_settings *settings, struct devices *devices, nsec_t now)
{
	const struct display_traits *traits = devices_traits(devices);
	struct core *core = calloc(1, sizeof(*core));

	if (!core || !model_init(&core->model, settings, traits->size, now)) {
		free(core);
		return NULL;
	}
	core->model.display_decoder = traits->decoder;
	kept_init(&core->kept, &core->model);
	core->devices = devices;
	core->composed_at = now - COMPOSE_GAP;
	core->picture.moves_at = NEVER;
	dimmer_init(&core->dimmer, now);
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
	kept_clear(&core->kept);
	model_finish(&core->model);
	free(core);
}

static void show_message(struct core *core, const char *message)
{
	core->message = message;
	core->message_until = core->model.now + model_frames(&core->model, NULL, MESSAGE_FRAMES);
	core->model.dirty = true;
}

static void press_rotation_key(struct core *core, const char *key)
{
	struct server_settings *settings = &core->model.settings;
	bool toggles = strcmp(key, settings->toggle_rotate_key) == 0;
	bool forward = strcmp(key, settings->next_screen_key) == 0;

	if ((toggles || reservations_menu_key(&core->model, key) == MENU_KEY_ENTER) &&
	    kept_dismiss(&core->kept))
		return;
	if (toggles) {
		core->model.revision++;
		settings->auto_rotate = !settings->auto_rotate;
		core->model.scheduler.held = !settings->auto_rotate;
		show_message(core, settings->auto_rotate ? "| Rotate" : "| Hold");
	} else if (forward || strcmp(key, settings->prev_screen_key) == 0) {
		model_show_screen(&core->model,
				  scheduler_neighbour(&core->model.scheduler, forward));
		show_message(core, forward ? "| Next" : "| Prev");
	}
}

void core_press(struct core *core, const char *key, nsec_t now)
{
	/* The first key only wakes the panel, since the user cannot see what it would do. */
	bool was_asleep = core->dimmer.asleep;

	core->model.now = now;
	watch_tell_key(&core->watches, key);
	dimmer_note_key(&core->dimmer, now);
	dimmer_update(&core->dimmer, &core->model);
	if (!was_asleep && !reservations_deliver(&core->model, key) && !menu_press(core->menu, key))
		press_rotation_key(core, key);
}

void core_set_night(struct core *core, bool night)
{
	core->dimmer.night = night;
}

void core_goodbye(const struct core *core, struct canvas *canvas)
{
	const struct server_settings *settings = &core->model.settings;
	const struct screen *visible = core->model.scheduler.visible;
	const struct dimmer by_the_clock = {
		.light.brightness = BRIGHTNESS_FULL,
		.dimmed = core->dimmer.night,
		.asleep = core->dimmer.night && settings->night_brightness == 0,
	};

	compose_goodbye(canvas, &core->model);
	switch (settings->exit_light) {
	case EXIT_LIGHT_AUTO:
		dimmer_apply(&by_the_clock, settings, canvas);
		break;
	case EXIT_LIGHT_ON:
		canvas->backlight = true;
		break;
	case EXIT_LIGHT_OFF:
		canvas->backlight = false;
		canvas->brightness = 0;
		break;
	case EXIT_LIGHT_KEEP:
		/* Not from the last picture, which may have caught a blink. */
		canvas->backlight = compose_backlight(settings, visible).state != OVERRIDE_OFF;
		canvas->color = visible->options.color;
		canvas->brightness = visible->options.brightness;
		dimmer_apply(&core->dimmer, settings, canvas);
		break;
	}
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

static void compose_visible(struct core *core, struct compose_picture *picture)
{
	struct model *model = &core->model;
	struct compose_scene scene = {
		.settings = &model->settings,
		.size = model->size,
		.screen = model->scheduler.visible,
		.now = model->now,
		.frame_time = devices_traits(core->devices)->frame_time,
		.context = core,
		.message = core->message,
		.blinks_cursor = devices_traits(core->devices)->draws_cursor,
	};

	if (menu_owns(core->menu, scene.screen)) {
		scene.draw = draw_menu;
	} else if (scene.screen == model->server_screen) {
		scene.draw = draw_server_screen;
		model->server_screen->options.heartbeat =
			server_screen_shows_counts(model) ? OVERRIDE_OPEN : OVERRIDE_OFF;
	}
	compose(picture, &scene);
}

/* Returns whether the picture has changed. */
static bool recompose(struct core *core)
{
	struct model *model = &core->model;
	nsec_t rebuilt_by = model_removal_deadline(model);
	struct compose_picture picture;
	bool changed;

	compose_visible(core, &picture);
	if (model->now < rebuilt_by && picture.turn == core->picture.turn &&
	    removal_restore(&picture, &core->picture)) {
		picture.moves_at = MIN(picture.moves_at, rebuilt_by);
	} else {
		model->removal = (struct model_removal){ .since = NEVER };
		dimmer_note_picture(&core->dimmer, model, picture.content);
	}
	dimmer_update(&core->dimmer, model);
	dimmer_apply(&core->dimmer, &model->settings, &picture.canvas);
	picture.canvas.outputs = core->outputs;

	changed = !canvas_equal(&picture.canvas, &core->picture.canvas);
	core->picture = picture;
	core->composed_at = model->now;
	model->dirty = false;
	return changed;
}

/* The earliest time for the next picture. A deleted screen stays up in case it comes back. */
static nsec_t compose_allowed_at(const struct core *core)
{
	return MAX(core->composed_at + COMPOSE_GAP,
		   core->model.removal.whole_screen ? model_removal_deadline(&core->model) : 0);
}

static nsec_t earlier(nsec_t a, nsec_t b)
{
	return MIN(a, b);
}

static bool any_panel_shows(const struct devices *devices)
{
	for (size_t i = 0; i < devices_display_count(devices); i++) {
		struct display_status status = devices_status(devices, i);

		if (status.health == DISPLAY_UP || status.shows_text)
			return true;
	}
	return false;
}

/* Returns when anything but the picture is next due. */
static nsec_t run_timers(struct core *core)
{
	nsec_t next = TAILQ_EMPTY(&core->kept.all)
			      ? NEVER
			      : kept_advance(&core->kept, any_panel_shows(core->devices));

	next = earlier(next, menu_yield_to_alerts(core->menu));
	next = earlier(next, model_advance(&core->model));
	next = earlier(next, dimmer_update(&core->dimmer, &core->model));
	return earlier(next, update_message(core));
}

struct core_result core_update(struct core *core, nsec_t now)
{
	struct model *model = &core->model;
	struct core_result update = { 0 };

	model->now = now;
	update.next = run_timers(core);
	model->dirty |= now >= core->picture.moves_at;
	if (model->dirty && now >= compose_allowed_at(core)) {
		if (recompose(core))
			update.canvas = &core->picture.canvas;
		/* The picture may have ended a pass that held the screen, or woken the panel. */
		update.next = run_timers(core);
	}
	update.next = earlier(update.next,
			      model->dirty ? compose_allowed_at(core) : core->picture.moves_at);
	watch_update(&core->watches, &core->dimmer, &model->settings, core->devices);
	return update;
}
