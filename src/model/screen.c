/* screen.c - one screen. */
#include "model/screen.h"

#include <string.h>

struct screen *screen_new(const char *id, struct size size, struct account *parent)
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
		.width = size.cols,
		.height = size.rows,
		.heartbeat = OVERRIDE_OPEN,
		.backlight = BACKLIGHT_OPEN,
		.cursor_x = 1,
		.cursor_y = 1,
		.priority = PRIORITY_INFO,
		.time_left = NEVER,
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

nsec_t screen_duration(const struct screen *screen, const struct server_settings *settings)
{
	return screen->duration ? screen->duration : settings->wait_time;
}
