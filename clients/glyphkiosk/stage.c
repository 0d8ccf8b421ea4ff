/* stage.c - one kiosk file's screens, as they are on one connection to the server. */
#include "clients/glyphkiosk/stage.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "clients/glyphkiosk/action.h"
#include "clients/glyphkiosk/paint.h"
#include "clients/glyphkiosk/slide.h"

/* As many of a slide's lines as the display has rows. Each page is a screen of the server's. */
struct page {
	struct page *next;
	struct slide *slide;
	const struct template_line *lines;
	int count;
	struct lcd_screen *screen; /* NULL until the first update */
	enum standing standing;
};

struct stage {
	struct config *config;
	struct lcd_server *server;
	struct page *pages;
	const struct page *visible;
};

/* Returns the list's new end, or NULL if memory is short. */
static struct page **add_pages(struct page **end, struct slide *slide,
			       const struct lcd_server *server)
{
	const struct layout *layout = slide_layout(slide, server->cols, server->rows);

	if (!layout) {
		log_info("[screen %s] has no Line for a display of %dx%d, and is left out",
			 slide->name, server->cols, server->rows);
		return end;
	}
	for (int first = 0; first < layout->count; first += server->rows) {
		*end = malloc(sizeof(**end));
		if (!*end)
			return NULL;
		**end = (struct page){
			.slide = slide,
			.lines = layout->lines + first,
			.count = MIN(layout->count - first, server->rows),
		};
		end = &(*end)->next;
	}
	return end;
}

static void reserve_keys(struct stage *stage)
{
	actions_reserve_keys(stage->config->actions, stage->visible ? stage->visible->slide : NULL,
			     stage->server);
}

struct stage *stage_new(struct config *config, struct lcd_server *server)
{
	struct stage *stage = malloc(sizeof(*stage));
	struct page **end;

	if (!stage)
		return NULL;
	*stage = (struct stage){ .config = config, .server = server };
	glyphs_define(config->glyphs, server);
	end = &stage->pages;
	for (struct slide *slide = config->slides; slide && end; slide = slide->next)
		end = add_pages(end, slide, server);
	if (!end) {
		stage_free(stage);
		return NULL;
	}
	if (!stage->pages)
		log_warning("no screen fits the display of %dx%d; give one a plain Line",
			    server->cols, server->rows);
	reserve_keys(stage);
	return stage;
}

void stage_free(struct stage *stage)
{
	if (!stage)
		return;
	while (stage->pages) {
		struct page *page = stage->pages;

		stage->pages = page->next;
		lcd_screen_free(page->screen);
		free(page);
	}
	actions_release_keys(stage->config->actions, stage->server);
	glyphs_remove(stage->config->glyphs, stage->server);
	free(stage);
}

void stage_set_visible(struct stage *stage, const char *id, bool visible)
{
	for (const struct page *page = stage->pages; page; page = page->next) {
		if (!page->screen || strcmp(lcd_screen_id(page->screen), id) != 0)
			continue;
		if (visible)
			stage->visible = page;
		else if (stage->visible == page)
			stage->visible = NULL;
	}
	reserve_keys(stage);
}

static void refresh_line(const struct template_line *line, bool visible, struct tick *tick)
{
	for (const struct piece *piece = line->pieces; piece < line->pieces + line->count;
	     piece++) {
		if (piece->kind != PIECE_FIELD)
			continue;
		if (visible || piece->field->background)
			source_refresh(piece->field->source, tick);
		if (piece->field->form == FORM_GRAPH)
			field_record(piece->field);
	}
}

static void set_standing(struct page *page, enum standing standing)
{
	const struct slide *slide = page->slide;
	const enum priority priorities[] = {
		[STANDING_OFF] = PRIORITY_HIDDEN,
		[STANDING_NORMAL] = slide->priority,
		[STANDING_ALERT] = PRIORITY_ALERT,
	};

	page->standing = standing;
	lcd_screen_set_backlight(page->screen, standing == STANDING_ALERT ? slide->alert_backlight
									  : slide->backlight);
	lcd_screen_set_priority(page->screen, priorities[standing]);
}

static int update_page(struct stage *stage, struct page *page, struct tick *tick)
{
	enum standing standing = slide_judge(page->slide, tick);
	bool visible = page == stage->visible;
	int result = 0;

	for (int i = 0; i < page->count && standing != STANDING_OFF; i++)
		refresh_line(&page->lines[i], visible, tick);
	if (!page->screen) {
		page->screen = lcd_screen_new(stage->server, page->slide->name);
		if (!page->screen)
			return -ENOMEM;
		lcd_screen_set_duration(page->screen, page->slide->duration);
	}
	/* One that is about to come up should show what brought it up. */
	if (standing != STANDING_OFF && (visible || standing != page->standing))
		result = paint(page->screen, stage->server, page->lines, page->count,
			       &page->slide->style);
	set_standing(page, standing);
	return result;
}

int stage_update(struct stage *stage, struct tick *tick)
{
	int result = 0;

	for (struct page *page = stage->pages; page && result == 0; page = page->next)
		result = update_page(stage, page, tick);
	return result;
}
