/*
 * panel.c - keeps a panel showing the latest canvas, and recovers it from faults.
 *
 * Two timers guard the shadow. A check, where the panel can be read, is cheap
 * and finds lost nibble sync. A refresh rewrites the modes and all contents,
 * and so repairs what no check can see.
 */
#include "drivers/hd44780/panel.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "drivers/hd44780/models.h"

/* With an OLED's half second of power-on, these stay within 3 and 20 seconds. */
#define CHECK_INTERVAL	 (2 * SECOND)
#define REFRESH_INTERVAL (18 * SECOND)
#define RETRY_INTERVAL	 SECOND

/* The cursor is off while RAM is rewritten, so while one shows, that is done in short slices. */
#define SLICE_LOCATIONS 8
#define SLICE_INTERVAL	(40 * MILLISECOND)

struct panel {
	const struct panel_settings *settings;
	struct link *link;
	struct controller_settings controller_settings; /* slowed, if it measures as a Winstar */
	struct controller controllers[LINK_CONTROLLERS];
	int controller_count;
	struct canvas canvas;
	int levels[DISPLAY_LEVELS];
	struct picture picture;
	bool has_new_picture;

	bool has_started;
	bool reads_back, has_warned_of_reading;
	bool tries_reading_again; /* the first try may have met a plug that was half way in */
	nsec_t next_start;	  /* while it is not up */
	nsec_t next_check, next_refresh, next_slice;
	int slice_start; /* the location that a refresh has got to */

	struct display_status status;
	unsigned long counted_bytes; /* of the link's counter, which may wrap */
	struct fault_log log;
};

struct panel_settings panel_defaults(struct geometry geometry)
{
	const struct controller_model *model = controller_models[MODEL_STANDARD];

	return (struct panel_settings){
		.format = { .geometry = geometry, .last_line = true },
		.controller = { model, model->timing },
		.heals = true,
	};
}

bool panel_has_level(const struct panel_settings *settings, enum display_level level)
{
	const struct controller_model *model = settings->controller.model;

	if (level == DISPLAY_CONTRAST)
		return model->default_contrast || settings->link->ops->set_contrast;
	if (settings->light && settings->light->dims)
		return true;
	return model->dims && (level == DISPLAY_BRIGHTNESS || settings->dims_when_off);
}

static nsec_t now(const struct panel *panel)
{
	return link_now(panel->link);
}

/* A first failure is retried at once, since it may be a glitch. */
static void mark_down(struct panel *panel, const struct fault *fault)
{
	struct display_status *status = &panel->status;

	panel->next_start = status->health == DISPLAY_DOWN ? now(panel) + RETRY_INTERVAL : 0;
	status->health = DISPLAY_DOWN;
	status->errors++;
	if (strcmp(status->fault, fault->text) == 0)
		return;
	snprintf(status->fault, sizeof(status->fault), "%s", fault->text);
	fault_log_write(&panel->log, now(panel), LEVEL_ERROR, "%s", fault->text);
}

/* With the wrong wiring the writes succeed too, and the only sign is that reading fails. */
static void mark_up(struct panel *panel)
{
	const struct link *link = panel->link;
	struct display_status *status = &panel->status;
	bool was_down = status->health == DISPLAY_DOWN;
	bool reading_fails = link->read_advice && !panel->reads_back;

	if (reading_fails && (was_down || !panel->has_warned_of_reading))
		fault_log_write(&panel->log, now(panel), LEVEL_WARNING,
				"%s: %sthe panel does not read back, so it may not be working: %s",
				link->name, was_down ? "writes succeed again, but " : "",
				link->read_advice);
	else if (was_down || reading_fails != panel->has_warned_of_reading)
		fault_log_write(&panel->log, now(panel), LEVEL_WARNING, "%s: the panel %s",
				link->name, was_down ? "is working again" : "reads back now");
	panel->has_warned_of_reading = reading_fails;
	status->recoveries += was_down;
	status->health = DISPLAY_UP;
	status->fault[0] = '\0';
}

/* Ends a piece of work. Returns whether all went well. */
static bool flush_and_check(struct panel *panel, bool in_sync)
{
	struct link *link = panel->link;
	struct fault fault;

	link->ops->flush(link);
	panel->status.bus_bytes += link->bytes - panel->counted_bytes;
	panel->counted_bytes = link->bytes;
	if (link->error) {
		mark_down(panel, &link->fault);
	} else if (!in_sync) {
		fault_set(&fault, -EIO,
			  "%s: the panel reads back wrongly, as after noise or a power dip; if "
			  "this recurs, check its supply and wires",
			  link->name);
		mark_down(panel, &fault);
	}
	return !link->error && in_sync;
}

static void count_frame(struct panel *panel)
{
	panel->status.frames += panel->has_new_picture;
	panel->has_new_picture = false;
}

static void set_controller_levels(struct panel *panel)
{
	bool dimmed = panel->settings->dims_when_off && !panel->picture.lit;
	int level = panel->levels[dimmed ? DISPLAY_OFF_BRIGHTNESS : DISPLAY_BRIGHTNESS];

	for (int i = 0; i < panel->controller_count; i++) {
		panel->controllers[i].brightness =
			level * panel->canvas.brightness / BRIGHTNESS_FULL;
		panel->controllers[i].contrast = panel->levels[DISPLAY_CONTRAST];
	}
}

/* Tells the picture how the light looks. */
static void copy_light_to_picture(struct panel *panel)
{
	const struct panel_settings *settings = panel->settings;
	bool is_internal = settings->dims_when_off || settings->controller.light_instructions[true];
	struct display_snapshot seen;

	light_snapshot(settings->light, &seen);
	if (!settings->light && is_internal && !panel->picture.lit) {
		seen.backlight = false;
		seen.brightness = 0;
	}
	panel->picture.backlight = seen.backlight;
	panel->picture.brightness = seen.brightness;
	panel->picture.color = seen.color;
}

static void show_light(struct panel *panel)
{
	light_show(panel->settings->light, &panel->canvas, panel->levels[DISPLAY_BRIGHTNESS],
		   panel->levels[DISPLAY_OFF_BRIGHTNESS], now(panel));
	copy_light_to_picture(panel);
}

static void draw(struct panel *panel)
{
	struct link *link = panel->link;

	for (int i = 0; i < panel->controller_count && !link->error; i++) {
		struct controller_contents contents;

		picture_contents(&panel->picture, &panel->settings->format, i, &contents);
		controller_show(&panel->controllers[i], &contents);
	}
	if (link->ops->set_contrast)
		link->ops->set_contrast(link, panel->levels[DISPLAY_CONTRAST]);
	show_light(panel);
}

static bool all_pass(struct panel *panel, bool (*check)(struct controller *controller))
{
	for (int i = 0; i < panel->controller_count; i++)
		if (!check(&panel->controllers[i]))
			return false;
	return true;
}

/* First waits for the longest that a controller can be busy: its power-on reset, or a Clear. */
static void set_modes(struct panel *panel, enum controller_state state)
{
	const struct controller_timing *timing = &panel->controller_settings.timing;
	nsec_t busy_time = state == CONTROLLER_COLD ? timing->power_on : timing->clear;
	struct link *link = panel->link;

	link->busy_flag_works = false;
	link->ops->reset(link);
	if (link->error)
		return;
	link->clock->sleep_until(link->clock, now(panel) + busy_time);
	light_refresh(panel->settings->light, now(panel));
	for (int i = 0; i < panel->controller_count; i++)
		controller_set_modes(&panel->controllers[i], state);
}

/* Configs from before LCDd had a Model key call a Winstar OLED a standard panel. */
static void treat_as_winstar(struct panel *panel)
{
	const struct controller_timing *least = &controller_models[MODEL_WINSTAR_OLED]->timing;
	struct controller_timing *timing = &panel->controller_settings.timing;

	log_warning("%s: the controller's memory is laid out as a Winstar OLED's, so it is driven "
		    "as one; for its brightness and fonts, set Model=winstar_oled",
		    panel->link->name);
	timing->power_on = MAX(timing->power_on, least->power_on);
	timing->clear = MAX(timing->clear, least->clear);
	for (int i = 0; i < panel->controller_count; i++) {
		panel->controllers[i].is_ws0010 = true;
		controller_set_modes(&panel->controllers[i], CONTROLLER_COLD);
	}
}

static void measure_lines(struct panel *panel)
{
	enum ddram_lines lines = controller_measure_lines(&panel->controllers[0]);

	for (int i = 0; i < panel->controller_count; i++)
		panel->controllers[i].lines = lines;
	if (lines == DDRAM_UNBROKEN)
		treat_as_winstar(panel);
}

/* Finds out whether reading works. Returns false if it once did, and now does not. */
static bool try_reading(struct panel *panel)
{
	bool in_sync = panel->link->can_read && all_pass(panel, controller_check);

	if (in_sync && panel->controllers[0].lines == DDRAM_UNMEASURED) {
		measure_lines(panel);
		in_sync = all_pass(panel, controller_check);
	}
	panel->reads_back |= in_sync;
	panel->link->busy_flag_works = in_sync;
	return in_sync || !panel->reads_back;
}

static bool is_checked(const struct panel *panel)
{
	return panel->settings->heals && panel->reads_back;
}

static void schedule_check(struct panel *panel)
{
	panel->next_check = is_checked(panel) ? now(panel) + CHECK_INTERVAL : NEVER;
}

static void schedule_refresh(struct panel *panel)
{
	nsec_t interval = panel->settings->refresh_interval;
	nsec_t longest = MAX(REFRESH_INTERVAL, panel->link->refresh_interval);

	if (panel->settings->heals && (!interval || interval > longest))
		interval = longest;
	panel->next_refresh = interval ? now(panel) + interval : NEVER;
}

/* The panel may have been given power just now. Only the first start clears it. */
static void start(struct panel *panel)
{
	bool in_sync;

	set_modes(panel, CONTROLLER_COLD);
	for (int i = 0; i < panel->controller_count && !panel->has_started; i++)
		controller_clear(&panel->controllers[i]);
	in_sync = try_reading(panel);
	panel->tries_reading_again = !panel->reads_back && panel->status.health == DISPLAY_DOWN;
	schedule_check(panel);
	schedule_refresh(panel);
	panel->next_slice = NEVER;
	draw(panel);
	if (!flush_and_check(panel, in_sync))
		return;
	if (!panel->has_started)
		log_info("%s: the panel has started, and %s be read back", panel->link->name,
			 panel->reads_back ? "can" : "cannot");
	panel->has_started = true;
	count_frame(panel);
	mark_up(panel);
}

static void check(struct panel *panel, bool lines_too)
{
	bool in_sync = all_pass(panel, controller_check) &&
		       (!lines_too || all_pass(panel, controller_check_lines));

	schedule_check(panel);
	if (in_sync)
		draw(panel); /* puts the cursor back */
	flush_and_check(panel, in_sync);
}

/* Rewrites the next part of RAM, or all the rest. A slow link would spend too long on slices. */
static void rewrite_slice(struct panel *panel)
{
	bool is_sliced =
		panel->picture.cursor.style != CURSOR_OFF && !panel->link->refresh_interval;
	int end = is_sliced ? panel->slice_start + SLICE_LOCATIONS : RAM_LOCATIONS;

	for (int i = 0; i < panel->controller_count; i++)
		controller_forget(&panel->controllers[i], panel->slice_start, end);
	panel->slice_start = end;
	panel->next_slice = end < RAM_LOCATIONS ? now(panel) + SLICE_INTERVAL : NEVER;
	draw(panel);
	flush_and_check(panel, true);
}

static void refresh(struct panel *panel)
{
	schedule_refresh(panel);
	/* Only the start waits out a power dip, so look for one first. */
	if (is_checked(panel))
		check(panel, true);
	if (panel->status.health != DISPLAY_UP)
		return;
	set_modes(panel, is_checked(panel) ? CONTROLLER_IN_SYNC : CONTROLLER_UNCHECKED);
	if (panel->tries_reading_again) {
		panel->tries_reading_again = false;
		try_reading(panel);
		mark_up(panel);
		schedule_check(panel);
	}
	panel->link->busy_flag_works = panel->reads_back;
	/* In slices, the modes are the first, and hold no location. */
	panel->slice_start = RAM_CGRAM - SLICE_LOCATIONS;
	rewrite_slice(panel);
}

/* A refresh that has begun is finished before the next. */
static nsec_t refresh_deadline(const struct panel *panel)
{
	return panel->next_slice != NEVER ? panel->next_slice : panel->next_refresh;
}

static const char *poll_link(struct panel *panel)
{
	int key = panel->link->ops->poll(panel->link);

	if (!flush_and_check(panel, true) || key == LINK_NO_KEY)
		return NULL;
	return panel->settings->key_names[key];
}

static bool is_due(const struct panel *panel, nsec_t deadline)
{
	return panel->status.health == DISPLAY_UP && now(panel) >= deadline;
}

const char *panel_run_timers(struct panel *panel)
{
	if (is_due(panel, refresh_deadline(panel)))
		(panel->next_slice != NEVER ? rewrite_slice : refresh)(panel);
	if (is_due(panel, panel->next_check))
		check(panel, false);
	if (panel->status.health != DISPLAY_UP && now(panel) >= panel->next_start)
		start(panel);
	fault_log_flush(&panel->log, now(panel));
	if (now(panel) >= light_deadline(panel->settings->light))
		light_refresh(panel->settings->light, now(panel));
	return is_due(panel, panel->link->next_poll) ? poll_link(panel) : NULL;
}

nsec_t panel_deadline(const struct panel *panel)
{
	nsec_t deadline =
		MIN(panel->link->next_poll, MIN(panel->next_check, refresh_deadline(panel)));

	if (panel->status.health != DISPLAY_UP)
		deadline = panel->next_start;
	deadline = MIN(deadline, fault_log_deadline(&panel->log));
	return MIN(deadline, light_deadline(panel->settings->light));
}

int panel_poll_fd(const struct panel *panel)
{
	return panel->status.health == DISPLAY_UP ? panel->link->poll_fd : -1;
}

void panel_poll_now(struct panel *panel)
{
	panel->link->next_poll = 0;
}

static void redraw(struct panel *panel)
{
	set_controller_levels(panel);
	if (panel->status.health == DISPLAY_DOWN)
		show_light(panel); /* which may be a device of its own */
	if (panel->status.health != DISPLAY_UP)
		return;
	draw(panel);
	if (flush_and_check(panel, true))
		count_frame(panel);
}

void panel_show(struct panel *panel, const struct canvas *canvas)
{
	panel->canvas = *canvas;
	picture_update(&panel->picture, &panel->settings->format, canvas);
	if (controller_light_blanks(&panel->settings->controller, panel->picture.lit))
		panel->picture.display_on = false;
	panel->has_new_picture = true;
	redraw(panel);
}

void panel_set_levels(struct panel *panel, const int levels[DISPLAY_LEVELS])
{
	memcpy(panel->levels, levels, sizeof(panel->levels));
	redraw(panel);
}

void panel_open(struct panel *panel)
{
	light_open(panel->settings->light);
	panel->link->ops->open(panel->link);
	flush_and_check(panel, true);
}

const struct picture *panel_picture(const struct panel *panel)
{
	return &panel->picture;
}

void panel_get_status(const struct panel *panel, struct display_status *status)
{
	const char *light_failure = light_fault(panel->settings->light);

	*status = panel->status;
	if (status->health == DISPLAY_UP && light_failure) {
		status->health = DISPLAY_DOWN;
		snprintf(status->fault, sizeof(status->fault), "%s", light_failure);
	}
	status->confirmed = status->health == DISPLAY_UP && is_checked(panel);
}

static enum ddram_lines initial_lines(const struct panel_settings *settings)
{
	enum ddram_lines lines = geometry_lines(&settings->format.geometry);

	if (lines != DDRAM_TWO_LINES)
		return lines;
	return settings->controller.model->is_ws0010 ? DDRAM_UNBROKEN : DDRAM_UNMEASURED;
}

struct panel *panel_new(const struct panel_settings *settings)
{
	const struct geometry *geometry = &settings->format.geometry;
	struct panel *panel = calloc(1, sizeof(*panel));

	if (!panel)
		return NULL;
	panel->settings = settings;
	panel->link = settings->link;
	panel->controller_settings = settings->controller;
	panel->controller_count = geometry_controllers(geometry);
	for (int i = 0; i < panel->controller_count; i++)
		panel->controllers[i] = (struct controller){
			.settings = &panel->controller_settings,
			.link = panel->link,
			.index = (uint8_t)i,
			.lines = initial_lines(settings),
			.is_ws0010 = settings->controller.model->is_ws0010,
			.heals = settings->heals || settings->refresh_interval,
		};
	memcpy(panel->levels, settings->levels, sizeof(panel->levels));
	canvas_init(&panel->canvas, geometry->size.cols, geometry->size.rows);
	picture_update(&panel->picture, &settings->format, &panel->canvas);
	set_controller_levels(panel);
	copy_light_to_picture(panel);
	return panel;
}

void panel_free(struct panel *panel)
{
	if (panel)
		fault_log_flush(&panel->log, NEVER);
	free(panel);
}
