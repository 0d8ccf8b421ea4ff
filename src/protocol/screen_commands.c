/* screen_commands.c - adding, setting, deleting and keeping screens. */
#include <limits.h>
#include <string.h>

#include "base/text/number.h"
#include "model/rebuild.h"
#include "protocol/request.h"

#define UNKNOWN_SCREEN "Unknown screen id"

/* The last numeric priority of each class. */
#define FOREGROUND_MAX 64
#define INFO_MAX       191

static void run_screen_add(struct request *request)
{
	if (index_find(&request->client->screens_by_id, request->args[0]))
		reply_error(request, "Screen already exists");
	else
		reply_outcome(request,
			      model_add_screen(request->model, request->client, request->args[0]));
}

static void run_screen_del(struct request *request)
{
	struct screen *screen = request_screen(request, request->args[0], UNKNOWN_SCREEN);

	if (!screen)
		return;
	model_delete_screen(request->model, screen);
	reply_success(request);
}

/* Each option sends its own reply. As in LCDd, most ignore an invalid value and succeed. */

static void set_name(const struct request *request, struct screen *screen, const char *value)
{
	request_rename(request, &screen->account, &screen->name, value);
	rebuild_restore(screen, &request->model->scheduler, request->model->now);
}

static void set_if_positive(const struct request *request, int *setting, const char *value)
{
	if (number_loose(value) > 0)
		*setting = number_loose(value);
	reply_success(request);
}

static void set_width(const struct request *request, struct screen *screen, const char *value)
{
	set_if_positive(request, &screen->options.width, value);
}

static void set_height(const struct request *request, struct screen *screen, const char *value)
{
	set_if_positive(request, &screen->options.height, value);
}

static void set_class(const struct request *request, struct screen *screen,
		      enum screen_priority priority, enum screen_rotation rotation)
{
	if (priority != screen->priority || rotation != screen->rotation) {
		scheduler_set_class(&request->model->scheduler, screen, priority, rotation);
		request->model->revision++;
		model_touch(request->model, screen);
	}
	reply_success(request);
}

static void set_priority(const struct request *request, struct screen *screen, const char *value)
{
	int priority = priority_find(value);
	int number = number_loose(value);

	if (number > INFO_MAX)
		priority = PRIORITY_BACKGROUND;
	else if (number > FOREGROUND_MAX)
		priority = PRIORITY_INFO;
	else if (number > 0)
		priority = PRIORITY_FOREGROUND;

	if (priority < 0) {
		reply_error(request, "invalid argument at -priority");
		return;
	}
	set_class(request, screen, priority, screen->rotation);
}

static void set_rotate(const struct request *request, struct screen *screen, const char *value)
{
	static const char *const names[] = { [ROTATION_OFF] = "off", [ROTATION_ON] = "on" };
	int rotation = name_index(names, ARRAY_SIZE(names), value);

	if (rotation < 0)
		reply_error(request, "invalid argument at -rotate");
	else
		set_class(request, screen, screen->priority, rotation);
}

/* For glyphd's own options, which are strict. Replies with an error if it returns false. */
static bool read_number(const struct request *request, const char *option, const char *value,
			int max, int *number)
{
	int64_t wide;

	if (number_strict(value, &wide) < 0 || wide < 0 || wide > max) {
		reply_error(request, "invalid argument at -%s", option);
		return false;
	}
	*number = (int)wide;
	return true;
}

/* The screen's own visible time at so many frames from now. */
static nsec_t frames_ahead(const struct model *model, const struct screen *screen, int frames)
{
	return scheduler_visible_time(&model->scheduler, screen, model->now) +
	       model_frames(model, screen->owner, frames);
}

static void set_hold(const struct request *request, struct screen *screen, const char *value)
{
	int frames;

	if (!read_number(request, "hold", value, INT_MAX, &frames))
		return;
	screen->options.hold = model_frames(request->model, request->client, frames);
	screen->shown_due_at = frames ? frames_ahead(request->model, screen, frames) : NEVER;
	reply_success(request);
}

static void set_color(const struct request *request, struct screen *screen, const char *value)
{
	if (color_parse(strcmp(value, "open") == 0 ? "default" : value, &screen->options.color))
		reply_success(request);
	else
		reply_error(request, "invalid argument at -color");
}

static void set_brightness(const struct request *request, struct screen *screen, const char *value)
{
	if (strcmp(value, "open") == 0)
		screen->options.brightness = BRIGHTNESS_FULL;
	else if (!read_number(request, "brightness", value, BRIGHTNESS_FULL,
			      &screen->options.brightness))
		return;
	reply_success(request);
}

static void set_duration(const struct request *request, struct screen *screen, const char *value)
{
	if (number_loose(value) > 0)
		screen->options.duration =
			model_frames(request->model, request->client, number_loose(value));
	reply_success(request);
}

static void set_timeout(const struct request *request, struct screen *screen, const char *value)
{
	if (number_loose(value) > 0)
		screen->expires_at = frames_ahead(request->model, screen, number_loose(value));
	reply_success(request);
}

static void set_heartbeat(const struct request *request, struct screen *screen, const char *value)
{
	static const char *const names[] = {
		[OVERRIDE_OFF] = "off",
		[OVERRIDE_ON] = "on",
		[OVERRIDE_OPEN] = "open",
	};
	int heartbeat = name_index(names, ARRAY_SIZE(names), value);

	if (heartbeat >= 0)
		screen->options.heartbeat = heartbeat;
	reply_success(request);
}

static void set_backlight(const struct request *request, struct screen *screen, const char *value)
{
	if (!backlight_apply(&screen->options.backlight, value))
		reply_error(request, "unknown backlight mode");
	reply_success(request);
}

static void set_cursor(const struct request *request, struct screen *screen, const char *value)
{
	static const char *const names[] = {
		[CURSOR_OFF] = "off",
		[CURSOR_UNDERLINE] = "under",
		[CURSOR_BLOCK] = "block",
	};
	int style = strcmp(value, "on") == 0 ? CURSOR_BLOCK
					     : name_index(names, ARRAY_SIZE(names), value);

	if (style >= 0)
		screen->options.cursor = style;
	reply_success(request);
}

static void move_cursor(const struct request *request, int *place, int last, const char *value)
{
	if (number_loose(value) < 1 || number_loose(value) > last)
		reply_error(request, "Cursor position outside screen");
	else
		set_if_positive(request, place, value);
}

static void set_cursor_x(const struct request *request, struct screen *screen, const char *value)
{
	move_cursor(request, &screen->options.cursor_x, screen->options.width, value);
}

static void set_cursor_y(const struct request *request, struct screen *screen, const char *value)
{
	move_cursor(request, &screen->options.cursor_y, screen->options.height, value);
}

static const struct screen_option {
	const char *name;
	void (*set)(const struct request *request, struct screen *screen, const char *value);
} options[] = {
	{ "name", set_name },
	{ "wid", set_width },
	{ "hgt", set_height },
	{ "priority", set_priority },
	{ "duration", set_duration },
	{ "timeout", set_timeout },
	{ "heartbeat", set_heartbeat },
	{ "backlight", set_backlight },
	{ "cursor", set_cursor },
	{ "cursor_x", set_cursor_x },
	{ "cursor_y", set_cursor_y },
	{ "rotate", set_rotate },
	{ "hold", set_hold },
	{ "color", set_color },
	{ "brightness", set_brightness },
};

static const struct screen_option *find_option(const char *word)
{
	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		if (strcmp(options[i].name, skip_dash(word)) == 0)
			return &options[i];
	return NULL;
}

static void run_screen_set(struct request *request)
{
	struct screen_options before;
	struct screen *screen;

	if (request->arg_count == 1) {
		reply_error(request, "What do you want to set?");
		return;
	}
	screen = request_screen(request, request->args[0], UNKNOWN_SCREEN);
	if (!screen)
		return;
	before = screen->options;
	for (int i = 1; i < request->arg_count; i++) {
		const struct screen_option *option = find_option(request->args[i]);

		if (!option)
			reply_error(request, "invalid parameter");
		else if (++i == request->arg_count)
			reply_error(request, "-%s requires a parameter", option->name);
		else
			option->set(request, screen, request->args[i]);
	}
	/* Even options that change nothing show that a new screen is still being set up. */
	screen->touched_at = request->model->now;
	if (memcmp(&before, &screen->options, sizeof(before)) != 0)
		model_touch(request->model, screen);
}

static void run_screen_keep(struct request *request)
{
	struct screen *screen = request_screen(request, request->args[0], UNKNOWN_SCREEN);
	nsec_t span = 0;

	if (!screen)
		return;
	if (request->arg_count > 2 && (number_seconds(request->args[2], &span) < 0 || span == 0))
		reply_error(request, "Invalid number of seconds");
	else
		reply_outcome(request, kept_adopt(&request->core->kept, screen, request->args[1],
						  span ? span : NEVER) == KEPT_DONE);
}

static void run_kept_del(struct request *request)
{
	if (kept_remove(&request->core->kept, request->args[0], request->model->now) == KEPT_DONE)
		reply_success(request);
	else
		reply_error(request, "Unknown kept screen");
}

static void run_kept_clear(struct request *request)
{
	kept_clear(&request->core->kept);
	reply_success(request);
}

const struct protocol_command screen_commands[] = {
	{ "screen_set", run_screen_set, 1, ANY_NUMBER,
	  "<id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] "
	  "[-duration <int>] [-timeout <int>] [-heartbeat <type>] [-backlight <type>] "
	  "[-cursor <type>] [-cursor_x <xpos>] [-cursor_y <ypos>]" },
	{ "screen_add", run_screen_add, 1, 1, "<screenid>" },
	{ "screen_del", run_screen_del, 1, 1, "<screenid>" },
	{ "screen_keep", run_screen_keep, 2, 3, "<screenid> <name> [<seconds>]" },
	{ "kept_del", run_kept_del, 1, 1, "<name>" },
	{ "kept_clear", run_kept_clear, 0, 0, "" },
	{ NULL },
};
