/*
 * panel.c - keeps a device showing the latest canvas, and recovers it from faults.
 *
 * Two timers guard what the device is taken to show. A check, where it can be
 * read, is cheap. A refresh rewrites everything, and so repairs what no check can see.
 */
#include "drivers/panel/panel.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"

/* With an OLED's half second of power-on, a fault that a check finds is gone within 3 seconds. */
#define CHECK_INTERVAL (2 * SECOND)
#define RETRY_INTERVAL SECOND
#define PART_INTERVAL  (40 * MILLISECOND)

struct panel {
	struct panel_device *device;
	struct canvas canvas;
	int levels[DISPLAY_LEVELS];
	bool has_new_picture, has_warned_of_reading;

	nsec_t next_start; /* while it is not up */
	nsec_t next_check, next_refresh, next_part;
	int part; /* of a refresh that has begun, or 0 */

	struct display_status status;
	unsigned long counted_bytes; /* of the device's counter, which may wrap */
	struct fault_log log;
};

bool panel_has_level(const struct panel_device *device, enum display_level level)
{
	return device->has_levels[level] ||
	       (level != DISPLAY_CONTRAST && device->light && device->light->dims);
}

static nsec_t now(const struct panel *panel)
{
	return panel->device->clock->now(panel->device->clock);
}

/* A first failure is retried at once, since it may be a glitch. */
static void mark_down(struct panel *panel, const struct fault *fault)
{
	struct display_status *status = &panel->status;

	panel->next_start = status->health == DISPLAY_DOWN ? now(panel) + RETRY_INTERVAL : 0;
	panel->device->is_down = true;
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
	struct panel_device *device = panel->device;
	struct display_status *status = &panel->status;
	bool was_down = device->is_down;
	bool reading_fails = device->read_advice && !device->reads_back;

	if (!device->has_started)
		log_info("%s: the panel has started, and %s be read back", device->name,
			 device->reads_back ? "can" : "cannot");
	if (reading_fails && (was_down || !panel->has_warned_of_reading))
		fault_log_write(&panel->log, now(panel), LEVEL_WARNING,
				"%s: %sthe panel does not read back, so it may not be working: %s",
				device->name, was_down ? "writes succeed again, but " : "",
				device->read_advice);
	else if (was_down || reading_fails != panel->has_warned_of_reading)
		fault_log_write(&panel->log, now(panel), LEVEL_WARNING, "%s: the panel %s",
				device->name, was_down ? "is working again" : "reads back now");
	device->has_started = true;
	device->is_down = false;
	panel->has_warned_of_reading = reading_fails;
	status->recoveries += was_down;
	status->health = DISPLAY_UP;
	status->fault[0] = '\0';
}

/* Ends a piece of work, given its result. Returns whether all went well. */
static bool flush(struct panel *panel, int result)
{
	struct panel_device *device = panel->device;
	bool failed = (device->ops->flush && device->ops->flush(device) < 0) || result < 0;

	panel->status.bus_bytes += *device->bytes - panel->counted_bytes;
	panel->counted_bytes = *device->bytes;
	if (failed)
		mark_down(panel, &device->fault);
	return !failed;
}

static void show_light(struct panel *panel)
{
	light_show(panel->device->light, &panel->canvas, panel->levels[DISPLAY_BRIGHTNESS],
		   panel->levels[DISPLAY_OFF_BRIGHTNESS], now(panel));
}

static bool is_checked(const struct panel *panel)
{
	return panel->device->heals && panel->device->reads_back;
}

static void schedule_check(struct panel *panel)
{
	panel->next_check = is_checked(panel) ? now(panel) + CHECK_INTERVAL : NEVER;
}

/* As flush(), but first shows the picture, unless the work has failed. */
static void show_and_flush(struct panel *panel, int result)
{
	if (result >= 0)
		result = panel->device->ops->show(panel->device);
	show_light(panel);
	if (!flush(panel, result))
		return;
	panel->status.frames += panel->has_new_picture;
	panel->has_new_picture = false;
	if (panel->next_check == NEVER)
		schedule_check(panel); /* it may just have read back for the first time */
	mark_up(panel);
}

static void schedule_refresh(struct panel *panel)
{
	nsec_t interval = panel->device->refresh_interval;

	panel->next_refresh = interval ? now(panel) + interval : NEVER;
}

static void start(struct panel *panel)
{
	int result = panel->device->ops->start(panel->device);

	schedule_check(panel);
	schedule_refresh(panel);
	panel->part = 0;
	if (result >= 0)
		light_refresh(panel->device->light, now(panel));
	show_and_flush(panel, result);
}

static void check(struct panel *panel)
{
	int result = panel->device->ops->check(panel->device);

	schedule_check(panel);
	show_and_flush(panel, result);
}

static void refresh(struct panel *panel)
{
	int result;

	if (panel->part == 0)
		schedule_refresh(panel);
	result = panel->device->ops->refresh(panel->device, panel->part);
	if (panel->part == 0 && result >= 0) {
		schedule_check(panel);
		light_refresh(panel->device->light, now(panel));
	}
	panel->part = result == PANEL_MORE_PARTS ? panel->part + 1 : 0;
	panel->next_part = now(panel) + PART_INTERVAL;
	show_and_flush(panel, result);
}

/* A refresh that has begun is finished before the next. */
static nsec_t refresh_deadline(const struct panel *panel)
{
	return panel->part ? panel->next_part : panel->next_refresh;
}

static bool is_due(const struct panel *panel, nsec_t deadline)
{
	return panel->status.health == DISPLAY_UP && now(panel) >= deadline;
}

const char *panel_run_timers(struct panel *panel)
{
	struct panel_device *device = panel->device;
	const char *key = NULL;

	if (is_due(panel, refresh_deadline(panel)))
		refresh(panel);
	if (is_due(panel, panel->next_check))
		check(panel);
	if (panel->status.health != DISPLAY_UP && now(panel) >= panel->next_start)
		start(panel);
	fault_log_flush(&panel->log, now(panel));
	if (now(panel) >= light_deadline(device->light))
		light_refresh(device->light, now(panel));
	if (is_due(panel, device->next_poll) && flush(panel, device->ops->poll(device, &key)))
		return key;
	return NULL;
}

nsec_t panel_deadline(const struct panel *panel)
{
	nsec_t deadline =
		MIN(panel->device->next_poll, MIN(panel->next_check, refresh_deadline(panel)));

	if (panel->status.health != DISPLAY_UP)
		deadline = panel->next_start;
	deadline = MIN(deadline, fault_log_deadline(&panel->log));
	return MIN(deadline, light_deadline(panel->device->light));
}

int panel_poll_fd(const struct panel *panel)
{
	return panel->status.health == DISPLAY_UP ? panel->device->poll_fd : -1;
}

void panel_poll_now(struct panel *panel)
{
	panel->device->next_poll = 0;
}

static void redraw(struct panel *panel)
{
	panel->device->ops->draw(panel->device, &panel->canvas, panel->levels);
	if (panel->status.health == DISPLAY_DOWN)
		show_light(panel); /* which may be a device of its own */
	else if (panel->status.health == DISPLAY_UP)
		show_and_flush(panel, 0);
}

void panel_show(struct panel *panel, const struct canvas *canvas)
{
	panel->canvas = *canvas;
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
	light_open(panel->device->light);
	flush(panel, panel->device->ops->open(panel->device));
}

void panel_stop(struct panel *panel)
{
	if (panel->status.health == DISPLAY_UP && panel->device->ops->stop)
		flush(panel, panel->device->ops->stop(panel->device));
}

void panel_get_status(const struct panel *panel, struct display_status *status)
{
	const char *light_failure = light_fault(panel->device->light);

	*status = panel->status;
	if (status->health == DISPLAY_UP && light_failure) {
		status->health = DISPLAY_DOWN;
		status->shows_text = true;
		snprintf(status->fault, sizeof(status->fault), "%s", light_failure);
	}
	status->confirmed = status->health == DISPLAY_UP && is_checked(panel);
}

struct panel *panel_new(struct panel_device *device)
{
	struct panel *panel = calloc(1, sizeof(*panel));

	if (!panel)
		return NULL;
	panel->device = device;
	device->next_poll = NEVER;
	device->poll_fd = -1;
	canvas_init(&panel->canvas, device->size.cols, device->size.rows);
	panel_set_levels(panel, device->levels);
	return panel;
}

void panel_free(struct panel *panel)
{
	if (panel)
		fault_log_flush(&panel->log, NEVER);
	free(panel);
}
