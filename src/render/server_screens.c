/* server_screens.c - Hello, the counts, and GoodBye. */
#include "render/server_screens.h"

#include "render/shapes.h"

static void paint_row(struct painter *painter, int row, const char *text)
{
	struct painter_box box = painter_box(painter);
	struct painter_caption caption;

	paint_label(painter, &box, 1, row, caption_decode(&caption, text));
}

static void paint_centred(struct painter *painter, int row, const char *text)
{
	struct painter_box box = painter_box(painter);
	struct painter_caption caption;
	struct label label = caption_decode(&caption, text);

	paint_label(painter, &box, (box.x.extent - (int64_t)label.length) / 2 + 1, row, label);
}

/* A line that is all Latin-1 may be 8-bit text from an LCDd.conf, so the code page applies. */
static void apply_code_page(struct label label, const struct code_page *code_page)
{
	for (size_t i = 0; i < label.length; i++)
		if (label.cells[i] > UINT8_MAX)
			return;
	for (size_t i = 0; code_page && i < label.length; i++)
		label.cells[i] = code_page->characters[label.cells[i]];
}

static void paint_lines(struct painter *painter, const struct model *model,
			const struct key_list *lines)
{
	struct painter_box box = painter_box(painter);
	int row = 1;

	for (const struct ini_entry *line = NULL; (line = key_list_next(lines, line));) {
		struct painter_caption caption;
		struct label label = caption_decode(&caption, line->value);

		apply_code_page(label, model->display_decoder.code_page);
		paint_label(painter, &box, 1, row++, label);
	}
}

static void paint_counts(struct painter *painter, const struct model *model)
{
	struct painter_box box = painter_box(painter);
	struct painter_caption caption;
	char text[64];

	paint_title(painter, &box,
		    caption_decode(&caption, model->size.cols >= 20 ? "glyphd Server" : "glyphd"),
		    &model->server_screen->scroll);
	if (model->size.rows >= 3) {
		snprintf(text, sizeof(text), "Clients: %zu", model->client_count);
		paint_row(painter, 2, text);
		snprintf(text, sizeof(text), "Screens: %zu", model->screen_count);
		paint_row(painter, 3, text);
	} else {
		snprintf(text, sizeof(text),
			 model->size.cols >= 16 ? "Cli: %zu  Scr: %zu" : "C: %zu  S: %zu",
			 model->client_count, model->screen_count);
		paint_row(painter, 2, text);
	}
}

static bool says_hello(const struct model *model)
{
	return model->settings.hello.count && model->clients_ever == 0;
}

bool server_screen_shows_counts(const struct model *model)
{
	return !says_hello(model) && model->settings.server_screen != SERVER_SCREEN_BLANK;
}

void paint_server_screen(struct painter *painter, const struct model *model)
{
	if (says_hello(model))
		paint_lines(painter, model, &model->settings.hello);
	else if (server_screen_shows_counts(model))
		paint_counts(painter, model);
}

void compose_goodbye(struct canvas *canvas, const struct model *model)
{
	struct canvas_size size = model->size;
	struct painter painter;

	canvas_init(canvas, size.cols, size.rows);
	canvas->backlight = model->settings.backlight != OVERRIDE_OFF;
	painter_init(&painter, canvas, &model->settings);
	if (model->settings.goodbye.count) {
		paint_lines(&painter, model, &model->settings.goodbye);
	} else if (size.cols >= 16 && size.rows >= 2) {
		paint_centred(&painter, size.rows / 2, "Thanks for using");
		paint_centred(&painter, size.rows / 2 + 1, "glyphd & Linux!");
	}
}
