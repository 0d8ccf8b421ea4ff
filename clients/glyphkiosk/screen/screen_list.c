/* screen_list.c - a kiosk file's screens, as they are on one connection to the server. */
#include "clients/glyphkiosk/screen/screen_list.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "clients/glyphkiosk/screen/paint.h"

/* As many of a screen's lines as the display has rows. Each page is a screen of the server's. */
struct kiosk_page {
	struct kiosk_page *next;
	struct kiosk_screen *screen;
	const struct template_line *lines;
	int count;
	struct lcd_screen *lcd; /* NULL until the first update */
	enum kiosk_screen_state state;
};

struct kiosk_screen_list {
	const struct kiosk_content *content;
	struct lcd_server *server;
	struct kiosk_page *pages;
	const struct kiosk_page *visible;
};

/* Returns the list's new end, or NULL if memory is short. */
static struct kiosk_page **add_pages(struct kiosk_page **end, struct kiosk_screen *screen,
				     const struct lcd_server *server)
{
	const struct kiosk_layout *layout = kiosk_screen_layout(screen, server->cols, server->rows);

	if (!layout) {
		log_info("[screen %s] has no Line for a display of %dx%d, and is left out",
			 screen->name, server->cols, server->rows);
		return end;
	}
	for (int first = 0; first < layout->count; first += server->rows) {
		*end = malloc(sizeof(**end));
		if (!*end)
			return NULL;
		**end = (struct kiosk_page){
			.screen = screen,
			.lines = layout->lines + first,
			.count = MIN(layout->count - first, server->rows),
		};
		end = &(*end)->next;
	}
	return end;
}

static void reserve_keys(struct kiosk_screen_list *list)
{
	actions_reserve_keys(list->content->actions, list->visible ? list->visible->screen : NULL,
			     list->server);
}

struct kiosk_screen_list *screen_list_new(const struct kiosk_content *content,
					  struct lcd_server *server)
{
	struct kiosk_screen_list *list = malloc(sizeof(*list));
	struct kiosk_page **end;

	if (!list)
		return NULL;
	*list = (struct kiosk_screen_list){ .content = content, .server = server };
	glyphs_define(content->glyphs, server);
	end = &list->pages;
	for (struct kiosk_screen *screen = content->screens; screen && end; screen = screen->next)
		end = add_pages(end, screen, server);
	if (!end) {
		screen_list_free(list);
		return NULL;
	}
	if (!list->pages)
		log_warning("no screen fits the display of %dx%d; give one a plain Line",
			    server->cols, server->rows);
	reserve_keys(list);
	return list;
}

void screen_list_free(struct kiosk_screen_list *list)
{
	if (!list)
		return;
	while (list->pages) {
		struct kiosk_page *page = list->pages;

		list->pages = page->next;
		lcd_screen_free(page->lcd);
		free(page);
	}
	actions_release_keys(list->content->actions, list->server);
	glyphs_remove(list->content->glyphs, list->server);
	free(list);
}

void screen_list_set_visible(struct kiosk_screen_list *list, const char *id, bool visible)
{
	for (const struct kiosk_page *page = list->pages; page; page = page->next) {
		if (!page->lcd || strcmp(lcd_screen_id(page->lcd), id) != 0)
			continue;
		if (visible)
			list->visible = page;
		else if (list->visible == page)
			list->visible = NULL;
	}
	reserve_keys(list);
}

static void refresh_line(const struct template_line *line, bool visible, struct kiosk_tick *tick)
{
	for (const struct template_part *part = line->parts; part < line->parts + line->count;
	     part++) {
		if (part->kind != PART_VALUE)
			continue;
		if (visible || part->placeholder->background)
			source_refresh(part->placeholder->source, tick);
		if (part->placeholder->form == FORM_GRAPH)
			placeholder_record(part->placeholder);
	}
}

static void set_state(struct kiosk_page *page, enum kiosk_screen_state state)
{
	const struct kiosk_screen *screen = page->screen;
	const enum priority priorities[] = {
		[SCREEN_OFF] = PRIORITY_HIDDEN,
		[SCREEN_NORMAL] = screen->priority,
		[SCREEN_ALERT] = PRIORITY_ALERT,
	};

	page->state = state;
	lcd_screen_set_backlight(page->lcd, state == SCREEN_ALERT ? screen->alert_backlight
								  : screen->backlight);
	lcd_screen_set_priority(page->lcd, priorities[state]);
}

static int update_page(struct kiosk_screen_list *list, struct kiosk_page *page,
		       struct kiosk_tick *tick)
{
	enum kiosk_screen_state state = kiosk_screen_update_state(page->screen, tick);
	bool visible = page == list->visible;
	int result = 0;

	for (int i = 0; i < page->count && state != SCREEN_OFF; i++)
		refresh_line(&page->lines[i], visible, tick);
	if (!page->lcd) {
		page->lcd = lcd_screen_new(list->server, page->screen->name);
		if (!page->lcd)
			return -ENOMEM;
		lcd_screen_set_duration(page->lcd, page->screen->duration);
	}
	/* A screen that changes state is drawn first, so that it appears with current values. */
	if (state != SCREEN_OFF && (visible || state != page->state))
		result = paint_lines(page->lcd, list->server, page->lines, page->count,
				     &page->screen->style);
	set_state(page, state);
	return result;
}

int screen_list_update(struct kiosk_screen_list *list, struct kiosk_tick *tick)
{
	int result = 0;

	for (struct kiosk_page *page = list->pages; page && result == 0; page = page->next)
		result = update_page(list, page, tick);
	return result;
}
