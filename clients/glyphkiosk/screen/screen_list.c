/* screen_list.c - a kiosk file's screens, as they are on one connection to the server. */
#include "clients/glyphkiosk/screen/screen_list.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/screen/notice.h"
#include "clients/glyphkiosk/screen/paint.h"

/* Of a screen without a Duration, unless its text takes longer to scroll through. */
#define DEFAULT_DURATION (5 * SECOND)

/* How long before its turn can begin a page is drawn. */
#define DRAW_AHEAD SECOND

/* Scrolling and other clients delay a turn. After this, it is taken not to be coming. */
#define TURN_DELAY_MAX (2 * LCD_HOLD_MAX)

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
	nsec_t spent; /* of a turn that was interrupted, and that glyphd will resume */
	nsec_t turn;  /* the earliest time at which its next can begin; NEVER if none is expected */
};

/* One screen's pages. When its list shrinks, the spare ones are kept, hidden. */
struct page_group {
	struct kiosk_screen *screen;
	const struct kiosk_layout *layout; /* NULL if none fits the display */
	struct kiosk_page *pages;
};

struct kiosk_screen_list {
	const struct kiosk_content *content;
	struct lcd_server *server;
	struct page_group *groups; /* one for each screen */
	struct kiosk_notice notice;
	struct kiosk_page *visible; /* or NULL */
	struct kiosk_page *latest;  /* that an update has found visible, or NULL */
	bool turn_goes_on;	    /* its own, as of the last update */
	nsec_t turn_start;
	unsigned pages_added;
	unsigned last_position; /* of the pages that this update has been through */
	struct row_content
		lines[]; /* of the page being updated; one for each of the display's rows */
};

static struct page_group *groups_end(const struct kiosk_screen_list *list)
{
	return list->groups + list->content->screen_count;
}

const struct kiosk_screen *screen_list_visible(const struct kiosk_screen_list *list)
{
	return list->visible ? list->visible->screen : NULL;
}

/* Returns NULL if memory is short. */
static struct page_group *new_groups(const struct kiosk_content *content,
				     const struct lcd_server *server)
{
	struct page_group *groups = calloc(content->screen_count + 1, sizeof(*groups));
	bool any_fits = false;

	for (struct kiosk_screen *screen = content->screens; groups && screen;
	     screen = screen->next) {
		const struct kiosk_layout *layout =
			kiosk_screen_layout(screen, server->cols, server->rows);

		groups[screen->index] = (struct page_group){ screen, layout };
		any_fits |= layout != NULL;
		if (!layout)
			log_info("[screen %s] has no Line for a display of %dx%d, and is left out",
				 screen->name, server->cols, server->rows);
	}
	if (groups && content->screens && !any_fits)
		log_warning("no screen fits the display of %dx%d; give one a plain Line",
			    server->cols, server->rows);
	return groups;
}

static void free_groups(struct kiosk_screen_list *list)
{
	for (struct page_group *group = list->groups; group < groups_end(list); group++) {
		while (group->pages) {
			struct kiosk_page *page = group->pages;

			if (page == list->visible)
				list->visible = NULL;
			if (page == list->latest)
				list->latest = NULL;
			group->pages = page->next;
			lcd_screen_free(page->lcd);
			free(page);
		}
	}
	free(list->groups);
	glyphs_remove(list->content->glyphs, list->server);
}

struct kiosk_screen_list *screen_list_new(const struct kiosk_content *content,
					  struct lcd_server *server)
{
	struct page_group *groups = new_groups(content, server);
	size_t lines_size = (size_t)server->rows * sizeof(struct row_content);
	struct kiosk_screen_list *list = groups ? malloc(sizeof(*list) + lines_size) : NULL;

	if (!list) {
		free(groups);
		return NULL;
	}
	*list = (struct kiosk_screen_list){ content, server, groups };
	glyphs_define(content->glyphs, server);
	return list;
}

int screen_list_reload(struct kiosk_screen_list *list, const struct kiosk_content *content)
{
	struct page_group *groups = new_groups(content, list->server);

	if (!groups)
		return -ENOMEM;
	for (struct page_group *old = list->groups; old < groups_end(list); old++) {
		const struct kiosk_screen *screen =
			name_index_find(&content->screen_names, old->screen->name);
		struct page_group *group = screen ? &groups[screen->index] : NULL;

		/* A page is given its duration when it is added. */
		if (!group || !group->layout || group->pages ||
		    screen->duration != old->screen->duration)
			continue;
		group->pages = old->pages;
		old->pages = NULL;
		for (struct kiosk_page *page = group->pages; page; page = page->next)
			page->screen = screen;
	}
	free_groups(list);
	list->content = content;
	list->groups = groups;
	glyphs_define(content->glyphs, list->server);
	return 0;
}

void screen_list_free(struct kiosk_screen_list *list)
{
	if (!list)
		return;
	notice_remove(&list->notice);
	free_groups(list);
	free(list);
}

static struct kiosk_page *find_page(const struct kiosk_screen_list *list, const char *id)
{
	for (const struct page_group *group = list->groups; group < groups_end(list); group++)
		for (struct kiosk_page *page = group->pages; page; page = page->next)
			if (page->lcd && strcmp(lcd_screen_id(page->lcd), id) == 0)
				return page;
	return NULL;
}

void screen_list_set_visible(struct kiosk_screen_list *list, const char *id, bool visible)
{
	struct kiosk_page *page = find_page(list, id);

	notice_set_visible(&list->notice, id, visible);
	if (visible || page == list->visible)
		list->visible = visible ? page : NULL;
}

static nsec_t duration_of(const struct kiosk_page *page)
{
	return page->screen->duration ? page->screen->duration : DEFAULT_DURATION;
}

static enum screen_priority priority_of(const struct kiosk_page *page)
{
	if (page->state == PAGE_NORMAL)
		return page->screen->priority;
	return page->state == PAGE_ALERT ? PRIORITY_ALERT : PRIORITY_HIDDEN;
}

static void follow_turns(struct kiosk_screen_list *list, nsec_t now)
{
	if (list->turn_goes_on && list->latest && list->latest != list->visible) {
		nsec_t spent = now - list->turn_start;

		list->latest->spent = spent + DRAW_AHEAD < duration_of(list->latest) ? spent : 0;
	}
	if (list->visible && (!list->turn_goes_on || list->latest != list->visible)) {
		list->latest = list->visible;
		list->turn_start = now - list->visible->spent;
	}
	list->turn_goes_on = list->visible;
}

/* Goes round the rotation from the page that was visible last, adding up the turns. */
static void predict_turns(struct kiosk_screen_list *list)
{
	const struct kiosk_page *latest = list->latest;
	nsec_t turn = NEVER;

	for (int round = 0; round < 2; round++) {
		for (struct page_group *group = list->groups; group < groups_end(list); group++) {
			for (struct kiosk_page *page = group->pages; page; page = page->next) {
				bool takes_turns = latest &&
						   priority_of(page) == priority_of(latest) &&
						   priority_of(page) != PRIORITY_HIDDEN;

				page->turn = takes_turns ? turn : NEVER;
				if (page == latest && round == 1) {
					/* A turn that was interrupted goes on without warning. */
					if (takes_turns && !list->visible)
						page->turn = list->turn_start;
					return;
				}
				if (page == latest)
					turn = list->turn_start;
				if (takes_turns && turn != NEVER)
					turn += duration_of(page);
			}
		}
	}
}

static bool is_expected(const struct kiosk_page *page, const struct kiosk_tick *tick)
{
	return page->turn != NEVER && tick->now < page->turn + TURN_DELAY_MAX;
}

static void refresh_line(const struct template_line *line, const struct kiosk_page *page,
			 bool is_needed, struct kiosk_tick *tick)
{
	for (const struct template_part *part = line->parts; part < line->parts + line->count;
	     part++) {
		if (part->kind != PART_VALUE)
			continue;
		if (is_needed || part->placeholder->background)
			value_refresh(part->placeholder, tick);
		else if (is_expected(page, tick))
			value_prepare(part->placeholder, tick, page->turn);
		if (part->placeholder->form == FORM_GRAPH)
			value_record(part->placeholder, tick->wall);
	}
}

/* The server shows what it has the moment that a turn begins. */
static bool is_about_to_show(const struct kiosk_page *page, struct kiosk_tick *tick)
{
	if (!is_expected(page, tick))
		return false;
	if (tick->now < page->turn - DRAW_AHEAD)
		tick_wake_by(tick, page->turn - DRAW_AHEAD);
	return tick->now >= page->turn - DRAW_AHEAD;
}

static void set_state(struct kiosk_page *page, enum page_state state)
{
	const struct kiosk_screen *screen = page->screen;

	page->state = state;
	lcd_screen_set_backlight(page->lcd,
				 state == PAGE_ALERT ? screen->alert_backlight : screen->backlight);
	if (state == PAGE_ALERT)
		lcd_screen_set_light(page->lcd, screen->alert_color, LCD_BRIGHTNESS_OPEN);
	else
		lcd_screen_set_light(page->lcd, screen->color, screen->brightness);
	lcd_screen_set_priority(page->lcd, priority_of(page));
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
		lcd_screen_set_duration(page->lcd, duration_of(page));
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
	bool is_new = !page->lcd;
	struct row_content *lines = list->lines;
	enum page_state state;
	int copy, first, count;
	bool changes, may_show, is_needed;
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
	state = kiosk_screen_is_alert(view, copy) ? PAGE_ALERT : PAGE_NORMAL;
	changes = state != page->state;
	may_show = state == PAGE_ALERT || group->screen->priority != PRIORITY_HIDDEN;
	/* An alert gets no warning of its turn but its delay. */
	is_needed =
		view->alert.holds || (may_show && (page == list->visible || (changes && !is_new)));
	for (int i = 0; i < count; i++) {
		lines[i] = kiosk_screen_row(group->screen, group->layout, view, copy, first + i);
		refresh_line(lines[i].line, page, is_needed, tick);
	}
	/* One that comes is drawn first. One that goes is not, or another item would flash up. */
	if (may_show && (is_needed || changes || is_about_to_show(page, tick)))
		result = paint_lines(page->lcd, list->server, lines, count, &group->screen->style);
	set_state(page, state);
	return result;
}

static int update_group(struct kiosk_screen_list *list, struct page_group *group,
			struct notice_text *notice, struct kiosk_tick *tick)
{
	struct kiosk_page **link = &group->pages;
	struct screen_view view;
	int result = kiosk_screen_update(group->screen, group->layout, tick, &view);
	int needed;

	notice_add(notice, group->screen->name, &view.alert);
	/* A screen that is off holds its place in the rotation. */
	needed = MAX(count_pages(kiosk_screen_rows(group->layout, &view), list->server), 1) *
		 MAX(view.copies, 1);
	for (int i = 0; result == 0 && (i < needed || *link); i++, link = &(*link)->next) {
		if (!*link && (*link = malloc(sizeof(**link))))
			**link = (struct kiosk_page){ .screen = group->screen, .turn = NEVER };
		if (!*link)
			return -ENOMEM;
		result = update_page(list, group, *link, i, &view, tick);
	}
	return result;
}

int screen_list_update(struct kiosk_screen_list *list, struct kiosk_tick *tick)
{
	struct notice_text notice = { 0 };

	follow_turns(list, tick->now);
	predict_turns(list);
	list->last_position = 0;
	for (struct page_group *group = list->groups; group < groups_end(list); group++)
		if (group->layout && update_group(list, group, &notice, tick) < 0)
			return -ENOMEM;
	return notice_update(&list->notice, &notice, list->server, tick);
}
