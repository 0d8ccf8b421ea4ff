/* screen.c - one screen. */
#include "model/screen.h"

#include <string.h>

bool backlight_apply(struct backlight_mode *mode, const char *word)
{
	bool plain = mode->state != OVERRIDE_OPEN && !mode->pulse;

	if (strcmp(word, "on") == 0) {
		*mode = (struct backlight_mode){ .state = OVERRIDE_ON };
	} else if (strcmp(word, "off") == 0) {
		*mode = (struct backlight_mode){ .state = OVERRIDE_OFF };
	} else if (strcmp(word, "open") == 0) {
		*mode = BACKLIGHT_OPEN;
	} else if (strcmp(word, "toggle") == 0) {
		if (plain)
			mode->state = mode->state == OVERRIDE_ON ? OVERRIDE_OFF : OVERRIDE_ON;
	} else if (strcmp(word, "blink") == 0) {
		mode->pulse = MAX(mode->pulse, PULSE_BLINK);
	} else if (strcmp(word, "flash") == 0) {
		mode->pulse = PULSE_FLASH;
	} else {
		return false;
	}
	if (mode->state == OVERRIDE_OPEN && mode->pulse)
		mode->state = OVERRIDE_ON;
	return true;
}

struct screen *screen_new(const char *id, struct canvas_size size, struct account *parent)
{
	/* The screen is charged to its own account, so that all of it moves to a new owner. */
	struct account account = { .parent = parent };
	size_t id_size = strlen(id) + 1;
	struct screen *screen = account_alloc(&account, sizeof(*screen) + id_size);

	if (!screen)
		return NULL;
	*screen = (struct screen){
		.id = memcpy(screen + 1, id, id_size),
		.account = account,
		.options = {
			.width = size.cols,
			.height = size.rows,
			.heartbeat = OVERRIDE_OPEN,
			.backlight = BACKLIGHT_OPEN,
			.brightness = BRIGHTNESS_FULL,
			.cursor_x = 1,
			.cursor_y = 1,
		},
		.priority = PRIORITY_INFO,
		.expires_at = NEVER,
		.shown_due_at = NEVER,
	};
	widget_tree_init(&screen->widgets, &screen->account);
	return screen;
}

void screen_free(struct screen *screen)
{
	if (!screen)
		return;
	widget_tree_clear(&screen->widgets);
	key_set_clear(&screen->keys, &screen->account);
	account_free(&screen->account, screen->name);
	account_free(screen->account.parent, screen);
}

void screen_begin_turn(struct screen *screen, const struct server_settings *settings)
{
	struct screen_turn *turn = &screen->turn;
	nsec_t long_ago = -SECOND;

	turn->clock = turn->start =
		scroll_align(turn->clock, settings->frame_interval * MICROSECOND);
	turn->priority = screen->priority;
	turn->waited = 0;
	scroll_stop(&screen->scroll, long_ago);
	for (struct widget *widget = NULL; (widget = widget_next(&screen->widgets, widget));)
		scroll_stop(&widget->scroll, long_ago);
}

bool screen_any_scroll(const struct screen *screen, bool (*test)(const struct scroll *scroll))
{
	const struct widget *widget = NULL;

	do
		widget = widget_next(&screen->widgets, widget);
	while (widget && !test(&widget->scroll));
	return widget || test(&screen->scroll);
}

nsec_t screen_duration(const struct screen *screen, const struct server_settings *settings)
{
	return screen->options.duration ? screen->options.duration : settings->wait_time;
}
