/* show.c - the commands that put a screen up or take one down. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphctl/percentage.h"
#include "clients/glyphctl/request.h"

/* How long each row has, when there are more lines than rows. */
#define TIME_PER_ROW (3 * SECOND / 2)

#define BAR_TRACK u'·'

struct ctl_display {
	struct ctl_session *session;
	const struct ctl_request *request;
	struct lcd_server *server;
	struct lcd_screen *screen;
};

struct ctl_tail {
	struct ctl_display display;
	char **lines; /* one for each row, the oldest first */
	int count;
};

struct ctl_progress {
	struct ctl_display display;
	bool started;
	double percent;
};

static bool display_open(struct ctl_display *display, struct ctl_session *session,
			 const struct ctl_request *request, const char *name)
{
	*display = (struct ctl_display){ session, request, ctl_server(session) };
	display->screen = lcd_screen_new(display->server, request->keep ? request->keep : name);
	if (!display->screen) {
		ctl_fail(session, "out of memory");
		return false;
	}
	lcd_screen_set_priority(display->screen, request->priority);
	lcd_screen_set_backlight(display->screen, request->backlight);
	return true;
}

static void display_finish(struct ctl_display *display)
{
	if (lcd_screen_finish(display->screen) < 0)
		ctl_fail(display->session, "out of memory");
}

static void keep_screen(struct ctl_display *display)
{
	nsec_t duration = display->request->duration;
	char expiry[32] = "";
	struct lcd_quoted name;

	if (duration != NEVER)
		snprintf(expiry, sizeof(expiry), " %" PRId64 ".%09" PRId64, duration / SECOND,
			 duration % SECOND);
	lcd_server_send(display->server, "screen_keep %s %s%s", lcd_screen_id(display->screen),
			lcd_server_quote(display->server, display->request->keep, &name), expiry);
	ctl_sync(display->session);
}

/* Leaves the picture up for as long as was asked, provided that the server took all of it. */
static void display_close(struct ctl_display *display)
{
	if (ctl_sync(display->session)) {
		if (display->request->keep)
			keep_screen(display);
		else
			ctl_stay(display->session, display->request->duration);
	}
	lcd_screen_free(display->screen);
}

static void draw_line(struct ctl_display *display, struct lcd_place place, const char *line,
		      size_t length, const struct lcd_text_style *style)
{
	struct lcd_cells cells = { 0 };

	lcd_cells_append(&cells, line, length);
	lcd_screen_draw_text(display->screen, place, cells.at, cells.count, style);
}

static struct lcd_place whole_row(const struct ctl_display *display, int row)
{
	return (struct lcd_place){ .row = row, .width = display->server->cols };
}

/* Draws each line of each word, and returns how many there are. */
static int draw_words(struct ctl_display *display, const struct lcd_text_style *style)
{
	int row = 0;

	for (int i = 0; i < display->request->word_count; i++) {
		const char *line = display->request->words[i];

		do {
			size_t length = strcspn(line, "\n");

			draw_line(display, whole_row(display, row++), line, length, style);
			line += length + (line[length] == '\n');
		} while (*line);
	}
	display_finish(display);
	return row;
}

void ctl_command_show(struct ctl_session *session, const struct ctl_request *request)
{
	struct ctl_display display;
	int rows;

	if (!display_open(&display, session, request, "show"))
		return;
	rows = draw_words(&display, &request->style);
	if (rows > display.server->rows) {
		lcd_screen_set_height(display.screen, rows);
		lcd_screen_set_duration(display.screen, rows * TIME_PER_ROW);
		/* LCDd would leave scrolling lines behind as the others move up. */
		if (!display.server->is_glyphd)
			draw_words(&display,
				   &(struct lcd_text_style){ .align = request->style.align });
	}
	display_close(&display);
}

static void tail_take(void *context, const char *line)
{
	struct ctl_tail *tail = context;
	char *copy = strdup(line);

	if (!copy) {
		ctl_fail(tail->display.session, "out of memory");
		return;
	}
	if (tail->count == tail->display.server->rows) {
		free(tail->lines[0]);
		memmove(tail->lines, tail->lines + 1, (size_t)--tail->count * sizeof(*tail->lines));
	}
	tail->lines[tail->count++] = copy;
}

static void tail_draw(void *context)
{
	struct ctl_tail *tail = context;
	struct ctl_display *display = &tail->display;

	for (int row = 0; row < tail->count; row++)
		draw_line(display, whole_row(display, row), tail->lines[row],
			  strlen(tail->lines[row]), &display->request->style);
	display_finish(display);
}

void ctl_command_tail(struct ctl_session *session, const struct ctl_request *request)
{
	struct ctl_tail tail = { .lines = calloc((size_t)ctl_server(session)->rows,
						 sizeof(char *)) };

	if (!tail.lines) {
		ctl_fail(session, "out of memory");
		return;
	}
	if (display_open(&tail.display, session, request, "tail")) {
		ctl_follow_input(session, tail_take, tail_draw, &tail);
		display_close(&tail.display);
	}
	for (int row = 0; row < tail.count; row++)
		free(tail.lines[row]);
	free(tail.lines);
}

static void progress_take(void *context, const char *line)
{
	struct ctl_progress *progress = context;

	if (percentage_find(line, &progress->percent))
		progress->started = true;
}

/* The label and the figure stand above the bar; on a single row, the bar takes half. */
static void progress_draw(void *context)
{
	struct ctl_progress *progress = context;
	struct ctl_display *display = &progress->display;
	const struct ctl_request *request = display->request;
	const char *label = request->word_count ? request->words[0] : "Progress";
	int top = MAX(display->server->rows / 2 - 1, 0);
	struct lcd_place label_place = whole_row(display, top);
	struct lcd_place bar_place = whole_row(display, top + 1);
	char figure[sizeof("100%")];
	int figure_width = snprintf(figure, sizeof(figure), "%3d%%", (int)progress->percent);
	struct lcd_place figure_place = { MAX(label_place.width - figure_width, 0), top,
					  figure_width };

	label_place.width = MAX(figure_place.col - 1, 0);
	if (display->server->rows == 1) {
		label_place.width = MIN(lcd_cells_measure(label), label_place.width / 2);
		bar_place = (struct lcd_place){ .col = label_place.width + 1 };
		bar_place.width = MAX(figure_place.col - bar_place.col, 0);
	}
	draw_line(display, label_place, label, strlen(label), &request->style);
	lcd_screen_draw_bar(display->screen, bar_place, progress->percent / 100, BAR_TRACK);
	draw_line(display, figure_place, figure, strlen(figure), &request->style);
	display_finish(display);
}

void ctl_command_progress(struct ctl_session *session, const struct ctl_request *request)
{
	struct ctl_progress progress = { 0 };

	if (!display_open(&progress.display, session, request, "progress"))
		return;
	ctl_follow_input(session, progress_take, progress_draw, &progress);
	if (!progress.started)
		ctl_fail(
			session,
			"the input held no percentage; give lines such as \"42\" or \"done: 42%%\"");
	display_close(&progress.display);
}

void ctl_command_clear(struct ctl_session *session, const struct ctl_request *request)
{
	struct lcd_server *server = ctl_server(session);
	struct lcd_quoted name;

	lcd_server_send(server, "kept_del %s", lcd_server_quote(server, request->words[0], &name));
	ctl_sync(session);
}
