/*
 * panel.c - keeps a panel showing the latest canvas, whatever befalls it.
 *
 * The shadow is trusted between two chores. A check, where the panel can be
 * read, is cheap and finds a controller that is out of step. A refresh resyncs
 * and rewrites everything, and so mends what no check can see.
 */
#include "drivers/hd44780/panel.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "drivers/hd44780/keypad.h"

/* With an OLED's half second of power-on, these stay within 3 and 20 seconds. */
#define CHECK_INTERVAL	 (2 * SECOND)
#define REFRESH_INTERVAL (18 * SECOND)
#define RETRY_INTERVAL	 SECOND

struct panel {
	struct panel_settings settings;
	struct bus *bus;
	struct controller controllers[BUS_CONTROLLERS];
	int controller_count;
	struct picture picture;
	bool has_new_picture;
	struct keypad keypad;

	bool has_started;
	bool reads_back;
	bool tries_reading_again; /* the first try may have met a plug that was half way in */
	nsec_t next_start;	  /* while it is not up */
	nsec_t next_check, next_refresh, next_poll;

	struct display_status status;
	struct log_limit log_limit;
};

struct panel_settings panel_defaults(const struct module *module)
{
	return (struct panel_settings){
		.face = { .geometry = geometry_of_size(module->size),
			  .last_line = true,
			  .self_lit = module->self_lit },
		.controller.timing = module->timing,
		.may_read = !module->write_only,
		.heals = true,
	};
}

static nsec_t now(const struct panel *panel)
{
	return panel->bus->clock->now(panel->bus->clock);
}

/* A first failure is retried at once, since it may be a mere glitch. */
static void go_down(struct panel *panel, const struct fault *fault)
{
	struct display_status *status = &panel->status;

	panel->next_start = status->health == DISPLAY_DOWN ? now(panel) + RETRY_INTERVAL : 0;
	status->health = DISPLAY_DOWN;
	status->errors++;
	if (strcmp(status->fault, fault->text) == 0)
		return;
	snprintf(status->fault, sizeof(status->fault), "%s", fault->text);
	log_limited(&panel->log_limit, now(panel), LEVEL_ERROR, "%s", fault->text);
}

static void come_up(struct panel *panel)
{
	struct display_status *status = &panel->status;

	if (status->health == DISPLAY_DOWN) {
		status->recoveries++;
		log_limited(&panel->log_limit, now(panel), LEVEL_WARNING,
			    "%s: the panel is working again", panel->bus->name);
	}
	status->health = DISPLAY_UP;
	status->fault[0] = '\0';
}

/* Ends a piece of work. Returns whether all went well. */
static bool conclude(struct panel *panel, bool in_step)
{
	struct bus *bus = panel->bus;
	struct fault fault;

	bus->ops->flush(bus);
	if (bus->error) {
		go_down(panel, &bus->fault);
	} else if (!in_step) {
		fault_set(&fault, -EIO,
			  "%s: the panel reads back wrongly, as after noise or a power dip; if "
			  "this recurs, check its supply and wires",
			  bus->name);
		go_down(panel, &fault);
	}
	return !bus->error && in_step;
}

static void count_frame(struct panel *panel)
{
	panel->status.frames += panel->has_new_picture;
	panel->has_new_picture = false;
}

static int brightness(const struct panel *panel)
{
	bool dimmed = panel->settings.dims && !panel->picture.lit;

	return panel->settings.levels[dimmed ? DISPLAY_OFF_BRIGHTNESS : DISPLAY_BRIGHTNESS];
}

static void draw(struct panel *panel)
{
	struct bus *bus = panel->bus;

	for (int i = 0; i < panel->controller_count && !bus->error; i++) {
		struct contents contents;

		picture_contents(&panel->picture, &panel->settings.face, i, &contents);
		contents.brightness = brightness(panel);
		controller_show(&panel->controllers[i], &contents);
	}
	if (panel->settings.switches_light)
		bus->ops->set_light(bus, panel->picture.lit);
}

static bool all_in_step(struct panel *panel)
{
	for (int i = 0; i < panel->controller_count; i++)
		if (!controller_check(&panel->controllers[i]))
			return false;
	return true;
}

/* First waits for `busy_time`, in which the controllers might not listen. */
static void resync(struct panel *panel, nsec_t busy_time)
{
	struct bus *bus = panel->bus;

	bus->busy_flag_works = false;
	bus->ops->reset(bus);
	if (bus->error)
		return;
	bus->clock->sleep_until(bus->clock, now(panel) + busy_time);
	for (int i = 0; i < panel->controller_count; i++)
		controller_resync(&panel->controllers[i], brightness(panel));
}

/* Configs from before LCDd had a Model key call a Winstar OLED a standard panel. */
static void measure_lines(struct panel *panel)
{
	enum ddram_lines lines = panel->controllers[0].lines;

	if (lines != DDRAM_TWO_LINES && lines != DDRAM_UNMEASURED)
		return;
	lines = controller_measure_lines(&panel->controllers[0]);
	if (lines == DDRAM_UNBROKEN)
		log_warning(
			"%s: the controller's memory is laid out as a Winstar OLED's; if it is one, "
			"set Model=winstar_oled",
			panel->bus->name);
	for (int i = 0; i < panel->controller_count; i++)
		panel->controllers[i].lines = lines;
}

/* Finds out whether reading works. Returns false if it once did, and now does not. */
static bool try_reading(struct panel *panel)
{
	bool in_step = panel->settings.may_read && panel->bus->can_read;

	if (in_step && !panel->reads_back)
		measure_lines(panel);
	in_step = in_step && all_in_step(panel);
	panel->reads_back |= in_step;
	panel->bus->busy_flag_works = in_step;
	for (int i = 0; i < panel->controller_count; i++)
		panel->controllers[i].is_checked = panel->reads_back && panel->settings.heals;
	return in_step || !panel->reads_back;
}

static void schedule_check(struct panel *panel)
{
	bool checks = panel->settings.heals && panel->reads_back;

	panel->next_check = checks ? now(panel) + CHECK_INTERVAL : NEVER;
}

static void schedule_refresh(struct panel *panel)
{
	nsec_t interval = panel->settings.refresh_interval;

	if (panel->settings.heals && (!interval || interval > REFRESH_INTERVAL))
		interval = REFRESH_INTERVAL;
	panel->next_refresh = interval ? now(panel) + interval : NEVER;
}

/* The panel may have been given power just now. Only the first start clears it. */
static void start(struct panel *panel)
{
	bool in_step;

	resync(panel, panel->settings.controller.timing.power_on);
	for (int i = 0; i < panel->controller_count && !panel->has_started; i++)
		controller_clear(&panel->controllers[i]);
	in_step = try_reading(panel);
	panel->tries_reading_again = !panel->reads_back && panel->status.health == DISPLAY_DOWN;
	schedule_check(panel);
	schedule_refresh(panel);
	draw(panel);
	if (!conclude(panel, in_step))
		return;
	if (!panel->has_started)
		log_info("%s: the panel has started, and %s be read back", panel->bus->name,
			 panel->reads_back ? "can" : "cannot");
	panel->has_started = true;
	count_frame(panel);
	come_up(panel);
}

static void check(struct panel *panel)
{
	bool in_step;

	schedule_check(panel);
	in_step = all_in_step(panel);
	if (in_step)
		draw(panel); /* puts the cursor back */
	conclude(panel, in_step);
}

/* Noise may have set off a Clear, and that must end first. */
static void refresh(struct panel *panel)
{
	schedule_refresh(panel);
	resync(panel, panel->settings.controller.timing.clear);
	if (panel->tries_reading_again) {
		panel->tries_reading_again = false;
		try_reading(panel);
		schedule_check(panel);
	}
	panel->bus->busy_flag_works = panel->reads_back;
	draw(panel);
	conclude(panel, true);
}

static const char *poll_keys(struct panel *panel)
{
	unsigned down = panel->bus->ops->read_keys(panel->bus);
	int key;

	panel->next_poll = now(panel) + KEYPAD_POLL_INTERVAL;
	if (!conclude(panel, true))
		return NULL;
	key = keypad_update(&panel->keypad, down, now(panel));
	return key < 0 ? NULL : panel->settings.key_names[key];
}

static bool is_due(const struct panel *panel, nsec_t deadline)
{
	return panel->status.health == DISPLAY_UP && now(panel) >= deadline;
}

const char *panel_tend(struct panel *panel)
{
	/* A refresh would hide a power dip, and yet not wait long enough to mend it. */
	if (panel->next_check != NEVER &&
	    is_due(panel, MIN(panel->next_check, panel->next_refresh)))
		check(panel);
	if (is_due(panel, panel->next_refresh))
		refresh(panel);
	if (panel->status.health != DISPLAY_UP && now(panel) >= panel->next_start)
		start(panel);
	return is_due(panel, panel->next_poll) ? poll_keys(panel) : NULL;
}

nsec_t panel_deadline(const struct panel *panel)
{
	if (panel->status.health != DISPLAY_UP)
		return panel->next_start;
	return MIN(panel->next_poll, MIN(panel->next_check, panel->next_refresh));
}

static void redraw(struct panel *panel)
{
	if (panel->status.health != DISPLAY_UP)
		return;
	draw(panel);
	if (conclude(panel, true))
		count_frame(panel);
}

void panel_show(struct panel *panel, const struct canvas *canvas)
{
	picture_update(&panel->picture, &panel->settings.face, canvas);
	panel->has_new_picture = true;
	redraw(panel);
}

void panel_set_levels(struct panel *panel, const int levels[DISPLAY_LEVELS])
{
	memcpy(panel->settings.levels, levels, sizeof(panel->settings.levels));
	redraw(panel);
}

void panel_open(struct panel *panel)
{
	panel->bus->ops->open(panel->bus);
	conclude(panel, true);
}

const struct picture *panel_picture(const struct panel *panel)
{
	return &panel->picture;
}

void panel_get_status(const struct panel *panel, struct display_status *status)
{
	*status = panel->status;
	status->bus_bytes = panel->bus->bytes;
}

static enum ddram_lines presumed_lines(const struct panel_settings *settings)
{
	enum ddram_lines lines = geometry_lines(&settings->face.geometry);

	if (lines != DDRAM_TWO_LINES)
		return lines;
	if (settings->controller.model == MODEL_WINSTAR_OLED)
		return DDRAM_UNBROKEN;
	return settings->doubts_line_ends ? DDRAM_UNMEASURED : DDRAM_TWO_LINES;
}

struct panel *panel_new(const struct panel_settings *settings, struct bus *bus)
{
	const struct geometry *geometry = &settings->face.geometry;
	enum ddram_lines lines = presumed_lines(settings);
	struct panel *panel = calloc(1, sizeof(*panel));
	struct canvas blank;

	if (!panel)
		return NULL;
	panel->settings = *settings;
	panel->settings.controller.extended = geometry->extended;
	panel->bus = bus;
	panel->controller_count = geometry_controllers(geometry);
	for (int i = 0; i < panel->controller_count; i++)
		panel->controllers[i] =
			(struct controller){ &panel->settings.controller, bus, i, lines };
	panel->next_poll = settings->key_names[0] ? 0 : NEVER;
	canvas_init(&blank, geometry->size.cols, geometry->size.rows);
	picture_update(&panel->picture, &settings->face, &blank);
	return panel;
}

void panel_free(struct panel *panel)
{
	free(panel);
}
