/* screen_commands.c - adding, setting, deleting and keeping screens. */
#include <string.h>

#include "base/number.h"
#include "model/kept.h"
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
	model_remove_screen(request->model, screen);
	reply_success(request);
}

/* Each option sends its own reply. As in LCDd, most ignore an invalid value and succeed. */

static void set_name(const struct request *request, struct screen *screen, const char *value)
{
	request->model->revision++;
	reply_outcome(request, account_replace(&screen->account, &screen->name, value));
}

static void set_if_positive(const struct request *request, int *setting, const char *value)
{
	if (number_loose(value) > 0)
		*setting = number_loose(value);
	reply_success(request);
}

static void set_width(const struct request *request, struct screen *screen, const char *value)
{
	set_if_positive(request, &screen->width, value);
}

static void set_height(const struct request *request, struct screen *screen, const char *value)
{
	set_if_positive(request, &screen->height, value);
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
	request->model->revision += screen->priority != (enum priority)priority;
	scheduler_set_priority(&request->model->scheduler, screen, priority);
	reply_success(request);
}

static void set_duration(const struct request *request, struct screen *screen, const char *value)
{
	if (number_loose(value) > 0)
		screen->duration = model_frames(request->model, number_loose(value));
	reply_success(request);
}

static void set_timeout(const struct request *request, struct screen *screen, const char *value)
{
	struct model *model = request->model;

	if (number_loose(value) > 0)
		scheduler_set_timeout(&model->scheduler, screen,
				      model_frames(model, number_loose(value)), model->now);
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
		screen->heartbeat = heartbeat;
	reply_success(request);
}

static void set_backlight(const struct request *request, struct screen *screen, const char *value)
{
	if (!backlight_apply(&screen->backlight, value))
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
		screen->cursor = style;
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
	move_cursor(request, &screen->cursor_x, screen->width, value);
}

static void set_cursor_y(const struct request *request, struct screen *screen, const char *value)
{
	move_cursor(request, &screen->cursor_y, screen->height, value);
}

static const struct screen_option {
	const char *name;
	void (*set)(const struct request *request, struct screen *screen, const char *value);
} options[] = {
	{ "name", set_name },		{ "wid", set_width },		{ "hgt", set_height },
	{ "priority", set_priority },	{ "duration", set_duration },	{ "timeout", set_timeout },
	{ "heartbeat", set_heartbeat }, { "backlight", set_backlight }, { "cursor", set_cursor },
	{ "cursor_x", set_cursor_x },	{ "cursor_y", set_cursor_y },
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
	struct screen *screen;

	if (request->arg_count == 1) {
		reply_error(request, "What do you want to set?");
		return;
	}
	screen = request_screen(request, request->args[0], UNKNOWN_SCREEN);
	if (!screen)
		return;
	for (int i = 1; i < request->arg_count; i++) {
		const struct screen_option *option = find_option(request->args[i]);

		if (!option)
			reply_error(request, "invalid parameter");
		else if (++i == request->arg_count)
			reply_error(request, "-%s requires a parameter", option->name);
		else
			option->set(request, screen, request->args[i]);
	}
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
		reply_outcome(request, kept_add(request->model, screen, request->args[1],
						span ? request->model->now + span : NEVER));
}

static void run_kept_del(struct request *request)
{
	if (kept_remove(request->model, request->args[0]))
		reply_success(request);
	else
		reply_error(request, "Unknown kept screen");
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
	{ NULL },
};
