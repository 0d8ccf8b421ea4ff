/* screen_list.c - a kiosk file's screens, as they are on one connection to the server. */
#include "clients/glyphkiosk/screen/screen_list.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/screen/paint.h"

/* Of a screen without a Duration, unless its text takes longer to scroll through. */
#define DEFAULT_DURATION (5 * SECOND)

enum page_state {
	PAGE_OFF,
	PAGE_NORMAL,
	PAGE_ALERT,
};

/* As many of a screen's rows as the display has. Each page is a screen of the server's. */
struct kiosk_page {
	struct kiosk_page *next;
	const struct kiosk_screen *screen;
	struct lcd_screen *lcd;
	unsigned position; /* in the server's rotation, which is in order of adding */
	enum page_state state;
};

/* One screen's pages. When its list shrinks, the spare ones are kept, hidden. */
struct page_group {
	struct page_group *next;
	struct kiosk_screen *screen;
	const struct kiosk_layout *layout;
	struct kiosk_page *pages;
};

struct kiosk_screen_list {
	const struct kiosk_content *content;
	struct lcd_server *server;
	struct page_group *groups;
	const struct kiosk_page *visible;
	unsigned pages_added;
	unsigned last_position; /* of the pages that this update has been through */
};

/* Returns the list's new end, or NULL if memory is short. */
static struct page_group **add_group(struct page_group **end, struct kiosk_screen *screen,
				     const struct lcd_server *server)
{
	const struct kiosk_layout *layout = kiosk_screen_layout(screen, server->cols, server->rows);

	if (!layout) {
		log_info("[screen %s] has no Line for a display of %dx%d, and is left out",
			 screen->name, server->cols, server->rows);
		return end;
	}
	*end = malloc(sizeof(**end));
	if (!*end)
		return NULL;
	**end = (struct page_group){ .screen = screen, .layout = layout };
	return &(*end)->next;
}

const struct kiosk_screen *screen_list_visible(const struct kiosk_screen_list *list)
{
	return list->visible ? list->visible->screen : NULL;
}

struct kiosk_screen_list *screen_list_new(const struct kiosk_content *content,
					  struct lcd_server *server)
{
	struct kiosk_screen_list *list = malloc(sizeof(*list));
	struct page_group **end;

	if (!list)
		return NULL;
	*list = (struct kiosk_screen_list){ .content = content, .server = server };
	glyphs_define(content->glyphs, server);
	end = &list->groups;
	for (struct kiosk_screen *screen = content->screens; screen && end; screen = screen->next)
		end = add_group(end, screen, server);
	if (!end) {
		screen_list_free(list);
		return NULL;
	}
	if (!list->groups)
		log_warning("no screen fits the display of %dx%d; give one a plain Line",
			    server->cols, server->rows);
	return list;
}

static void free_pages(struct kiosk_page *page)
{
	while (page) {
		struct kiosk_page *next = page->next;

		lcd_screen_free(page->lcd);
		free(page);
		page = next;
	}
}

void screen_list_free(struct kiosk_screen_list *list)
{
	if (!list)
		return;
	while (list->groups) {
		struct page_group *group = list->groups;

		list->groups = group->next;
		free_pages(group->pages);
		free(group);
	}
	glyphs_remove(list->content->glyphs, list->server);
	free(list);
}

static const struct kiosk_page *find_page(const struct kiosk_screen_list *list, const char *id)
{
	for (const struct page_group *group = list->groups; group; group = group->next)
		for (const struct kiosk_page *page = group->pages; page; page = page->next)
			if (page->lcd && strcmp(lcd_screen_id(page->lcd), id) == 0)
				return page;
	return NULL;
}

void screen_list_set_visible(struct kiosk_screen_list *list, const char *id, bool visible)
{
	const struct kiosk_page *page = find_page(list, id);

	if (page && visible)
		list->visible = page;
	else if (page == list->visible)
		list->visible = NULL;
}

static void refresh_line(const struct template_line *line, bool visible, struct kiosk_tick *tick)
{
	for (const struct template_part *part = line->parts; part < line->parts + line->count;
	     part++) {
		if (part->kind != PART_VALUE)
			continue;
		if (visible || part->placeholder->background)
			value_refresh(part->placeholder, tick);
		if (part->placeholder->form == FORM_GRAPH)
			value_record(part->placeholder, tick->wall);
	}
}

static void set_state(struct kiosk_page *page, enum page_state state)
{
	const struct kiosk_screen *screen = page->screen;
	const enum screen_priority priorities[] = {
		[PAGE_OFF] = PRIORITY_HIDDEN,
		[PAGE_NORMAL] = screen->priority,
		[PAGE_ALERT] = PRIORITY_ALERT,
	};

	page->state = state;
	lcd_screen_set_backlight(page->lcd,
				 state == PAGE_ALERT ? screen->alert_backlight : screen->backlight);
	if (state == PAGE_ALERT)
		lcd_screen_set_light(page->lcd, screen->alert_color, LCD_BRIGHTNESS_OPEN);
	else
		lcd_screen_set_light(page->lcd, screen->color, screen->brightness);
	lcd_screen_set_priority(page->lcd, priorities[state]);
}

/*
 * The server adds a screen at the end of its rotation. So after a list has grown, the
 * pages that should follow it are added again, each as soon as it is not visible.
 */
static bool put_in_rotation(struct kiosk_screen_list *list, struct kiosk_page *page)
{
	if (!page->lcd || (page->position < list->last_position && page != list->visible)) {
		lcd_screen_free(page->lcd);
		page->lcd = lcd_screen_new(list->server, page->screen->name);
		if (!page->lcd)
			return false;
		page->position = ++list->pages_added;
		page->state = PAGE_OFF;
		lcd_screen_set_duration(page->lcd, page->screen->duration ? page->screen->duration
									  : DEFAULT_DURATION);
		if (!page->screen->duration)
			lcd_screen_hold(page->lcd);
	}
	list->last_position = MAX(list->last_position, page->position);
	return true;
}

static int count_pages(int rows, const struct lcd_server *server)
{
	return (rows + server->rows - 1) / server->rows;
}

/* `index` counts through the pages of all the screen's copies. */
static int update_page(struct kiosk_screen_list *list, const struct page_group *group,
		       struct kiosk_page *page, int index, const struct screen_view *view,
		       struct kiosk_tick *tick)
{
	int rows = kiosk_screen_rows(group->layout, view);
	int pages = count_pages(rows, list->server);
	bool visible = page == list->visible;
	struct row_content lines[LCD_SERVER_SIZE_MAX];
	enum page_state state;
	int copy, first, count;
	int result = 0;

	if (!put_in_rotation(list, page))
		return -ENOMEM;
	if (index >= pages * view->copies) {
		set_state(page, PAGE_OFF);
		return 0;
	}
	copy = index / pages;
	first = index % pages * list->server->rows;
	count = MIN(rows - first, list->server->rows);
	state = group->screen->alerts[copy].is_on ? PAGE_ALERT : PAGE_NORMAL;
	for (int i = 0; i < count; i++) {
		lines[i] = kiosk_screen_row(group->screen, group->layout, view, copy, first + i);
		refresh_line(lines[i].line, visible, tick);
	}
	/* A page that changes state is drawn first, so that it appears with current values. */
	if (visible || state != page->state)
		result = paint_lines(page->lcd, list->server, lines, count, &group->screen->style);
	set_state(page, state);
	return result;
}

static int update_group(struct kiosk_screen_list *list, struct page_group *group,
			struct kiosk_tick *tick)
{
	struct kiosk_page **link = &group->pages;
	struct screen_view view;
	int needed;
	int result = 0;

	kiosk_screen_update(group->screen, tick, &view);
	/* A screen that is off holds its place in the rotation. */
	needed = MAX(count_pages(kiosk_screen_rows(group->layout, &view), list->server), 1) *
		 MAX(view.copies, 1);
	for (int i = 0; result == 0 && (i < needed || *link); i++, link = &(*link)->next) {
		if (!*link)
			*link = calloc(1, sizeof(**link));
		if (!*link)
			return -ENOMEM;
		(*link)->screen = group->screen;
		result = update_page(list, group, *link, i, &view, tick);
	}
	return result;
}

int screen_list_update(struct kiosk_screen_list *list, struct kiosk_tick *tick)
{
	int result = 0;

	list->last_position = 0;
	for (struct page_group *group = list->groups; group && result == 0; group = group->next)
		result = update_group(list, group, tick);
	return result;
}
