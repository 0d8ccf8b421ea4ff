/* paper.c - a server on paper. */
#include "tests/rigs/paper.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/display/canvas.h"
#include "base/text/number.h"

#define REQUIRE(condition)                                                                         \
	do {                                                                                       \
		if (!(condition)) {                                                                \
			fprintf(stderr, "paper: the client broke the rule %s\n", #condition);      \
			abort();                                                                   \
		}                                                                                  \
	} while (0)

struct paper_item {
	struct paper_item *next;
	char screen[16];
	char widget[16]; /* "" for the screen itself */
	char type[16];	 /* for a screen, its priority */
	char data[LCD_COMMAND_SIZE];
};

struct sheet {
	const struct lcd_server *server;
	uint32_t cells[CANVAS_MAX_ROWS][CANVAS_MAX_COLS];
};

static bool is_item(const struct paper_item *item, const char *screen, const char *widget)
{
	return strcmp(item->screen, screen) == 0 && (!widget || strcmp(item->widget, widget) == 0);
}

static struct paper_item *find(const struct paper *paper, const char *screen, const char *widget)
{
	struct paper_item *item = paper->items;

	while (item && !is_item(item, screen, widget))
		item = item->next;
	return item;
}

static void add(struct paper *paper, const char *screen, const char *widget, const char *type)
{
	struct paper_item *item = calloc(1, sizeof(*item));

	REQUIRE(item && !find(paper, screen, widget));
	snprintf(item->screen, sizeof(item->screen), "%s", screen);
	snprintf(item->widget, sizeof(item->widget), "%s", widget);
	snprintf(item->type, sizeof(item->type), "%s", type);
	item->next = paper->items;
	paper->items = item;
}

/* With no widget named, the screen and all of its widgets. */
static void drop(struct paper *paper, const char *screen, const char *widget)
{
	REQUIRE(find(paper, screen, widget));
	for (struct paper_item **link = &paper->items; *link;) {
		struct paper_item *item = *link;

		if (is_item(item, screen, widget)) {
			*link = item->next;
			free(item);
		} else {
			link = &item->next;
		}
	}
}

static const char *next_word(char **rest)
{
	return *rest ? strsep(rest, " ") : "";
}

static void take_command(struct lcd_server *server, const char *command)
{
	struct paper *paper = container_of(server, struct paper, server);
	size_t used = strlen(paper->log);
	char words[LCD_COMMAND_SIZE];
	char *rest = words;
	const char *verb, *screen, *third;
	struct paper_item *item;

	REQUIRE(!strpbrk(command, "\r\n"));
	snprintf(paper->log + used, sizeof(paper->log) - used, "%s\n", command);
	snprintf(words, sizeof(words), "%s", command);
	verb = next_word(&rest);
	screen = next_word(&rest);
	third = next_word(&rest);

	if (strcmp(verb, "screen_add") == 0) {
		add(paper, screen, "", "info");
	} else if (strcmp(verb, "screen_del") == 0 || strcmp(verb, "widget_del") == 0) {
		drop(paper, screen, *third ? third : NULL);
	} else if (strcmp(verb, "widget_add") == 0) {
		REQUIRE(find(paper, screen, ""));
		add(paper, screen, third, next_word(&rest));
	} else if (strcmp(verb, "widget_set") == 0) {
		item = find(paper, screen, third);
		REQUIRE(item && rest);
		snprintf(item->data, sizeof(item->data), "%s", rest);
	} else if (strcmp(verb, "screen_set") == 0 && strcmp(third, "-priority") == 0) {
		item = find(paper, screen, "");
		REQUIRE(item);
		snprintf(item->type, sizeof(item->type), "%s", next_word(&rest));
	}
}

void paper_init(struct paper *paper, int cols, int rows, bool is_glyphd)
{
	*paper = (struct paper){ .server = { .cols = cols,
					     .rows = rows,
					     .cell_width = CELL_WIDTH,
					     .cell_height = CELL_HEIGHT,
					     .is_glyphd = is_glyphd,
					     .send = take_command } };
}

void paper_finish(struct paper *paper)
{
	REQUIRE(!paper->items);
}

static void put(struct sheet *sheet, int x, int y, uint32_t code_point)
{
	REQUIRE(x >= 1 && x <= sheet->server->cols && y >= 1 && y <= sheet->server->rows);
	REQUIRE(!sheet->cells[y - 1][x - 1]);
	sheet->cells[y - 1][x - 1] = code_point;
}

/* A width of 0 stands for as much as the text takes. */
static void put_text(struct sheet *sheet, int x, int y, int width, char *quoted)
{
	uint32_t cells[LCD_COMMAND_SIZE];
	size_t length = 0;
	char *from = quoted + 1;
	int count;

	REQUIRE(*quoted == '"');
	for (; *from != '"'; from++) {
		REQUIRE(*from && (*from != '\\' || from[1] == '\\' || from[1] == '"'));
		from += *from == '\\';
		quoted[length++] = *from;
	}
	REQUIRE(!from[1] && (!sheet->server->is_glyphd || text_is_utf8(quoted, length)));
	count = (int)text_decode(quoted, length, sheet->server->is_glyphd ? TEXT_UTF8 : TEXT_LATIN1,
				 cells);
	for (int i = 0; i < (width ? MIN(width, count) : count); i++)
		put(sheet, x + i, y, i == width - 1 ? '~' : cells[i]);
}

static void put_big_digit(struct sheet *sheet, int x, int digit)
{
	REQUIRE(digit >= 0 && digit <= 10 && sheet->server->rows >= 2);
	for (int y = 1; y <= (sheet->server->rows >= 4 ? 4 : 2); y++)
		for (int i = 0; i < (digit == 10 ? 1 : 3); i++)
			put(sheet, x + i, y, (uint32_t)('0' + digit));
}

static void put_widget(struct sheet *sheet, struct paper_item item)
{
	char *rest = item.data;
	int x = number_loose(next_word(&rest));
	int y = number_loose(next_word(&rest));
	int third = rest ? number_loose(rest) : 0;

	if (strcmp(item.type, "string") == 0) {
		REQUIRE(rest);
		put_text(sheet, x, y, 0, rest);
	} else if (strcmp(item.type, "scroller") == 0) {
		REQUIRE(rest && third >= x && strchr(rest, '"'));
		put_text(sheet, x, y, third - x + 1, strchr(rest, '"'));
	} else if (strcmp(item.type, "hbar") == 0) {
		for (; third > 0; third -= CELL_WIDTH)
			put(sheet, x++, y, third >= CELL_WIDTH ? '=' : '-');
	} else if (strcmp(item.type, "vbar") == 0) {
		for (; third > 0; third -= CELL_HEIGHT)
			put(sheet, x, y--, (uint32_t)('0' + MIN(third, CELL_HEIGHT)));
	} else if (strcmp(item.type, "num") == 0) {
		put_big_digit(sheet, x, y);
	} else {
		put(sheet, x, y, '@');
	}
}

const char *paper_picture(const struct paper *paper, const char *screen)
{
	static char picture[CANVAS_MAX_ROWS * (CANVAS_MAX_COLS * UTF8_MAX + 2) + 1];
	struct sheet sheet = { .server = &paper->server };
	char *to = picture;

	for (const struct paper_item *item = paper->items; item; item = item->next)
		if (is_item(item, screen, NULL) && *item->widget)
			put_widget(&sheet, *item);
	for (int row = 0; row < paper->server.rows; row++) {
		*to++ = '|';
		for (int col = 0; col < paper->server.cols; col++)
			to += text_encode(sheet.cells[row][col] ? sheet.cells[row][col] : ' ', to);
		*to++ = '|';
	}
	*to = '\0';
	return picture;
}

const char *paper_priority(const struct paper *paper, const char *screen)
{
	const struct paper_item *item = find(paper, screen, "");

	return item ? item->type : NULL;
}
