/* text.c - Driver=text: prints each new frame, with stand-ins for all that is not text. */
#include <errno.h>
#include <stdlib.h>

#include "base/display/frame_printer.h"
#include "base/os/log.h"
#include "drivers/charset/font.h"
#include "drivers/driver.h"

struct text_display {
	struct driver driver;
	const struct driver_host *host;
	struct frame_printer *printer;
	bool watched;
	uint64_t frames;
	struct display_snapshot snapshot;
};

static const struct schema_key keys[] = {
	{ "Size", KEY_SIZE, offsetof(struct display_traits, size), "20x4", .flags = KEY_LENIENT },
	{ "File", KEY_UNUSED },
	{ NULL },
};

static struct text_display *display_of(struct driver *driver)
{
	return container_of(driver, struct text_display, driver);
}

static void snapshot_from_canvas(struct display_snapshot *snapshot, const struct canvas *canvas)
{
	const struct canvas_cursor *cursor = &canvas->cursor;

	*snapshot = (struct display_snapshot){ .cols = canvas->cols,
					       .rows = canvas->rows,
					       .backlight = canvas->backlight,
					       .display_on = true,
					       .brightness =
						       canvas->backlight ? canvas->brightness : 0 };
	for (int i = 0; i < canvas->cols * canvas->rows; i++)
		snapshot->cells[i].code_point = cell_as_text(&canvas->cells[i]);
	if (cursor->style != CURSOR_OFF && canvas->cursor_lit)
		snapshot->cells[cursor->row * canvas->cols + cursor->col].code_point =
			cursor->style == CURSOR_BLOCK ? '#' : '_';
}

static struct driver *text_create(const struct ini_section *section)
{
	struct text_display *display = calloc(1, sizeof(*display));
	struct display_traits *traits;
	struct canvas blank;

	if (!display) {
		log_error("out of memory");
		return NULL;
	}
	display->driver.ops = &text_driver;
	traits = &display->driver.traits;
	*traits = (struct display_traits){
		.info = "Text mode driver",
		.is_virtual = true,
		.draws_cursor = true,
		.needs_terminal = true,
	};
	schema_read(keys, section, traits);
	canvas_init(&blank, traits->size.cols, traits->size.rows);
	snapshot_from_canvas(&display->snapshot, &blank);
	return &display->driver;
}

static void text_print(const struct driver *driver, FILE *out)
{
	schema_print(keys, &driver->traits, out);
}

static int text_open(struct driver *driver, const struct driver_host *host)
{
	struct text_display *display = display_of(driver);

	display->host = host;
	display->printer = frame_printer_new(host->loop);
	if (!display->printer) {
		log_error("out of memory");
		return -ENOMEM;
	}
	return 0;
}

static void text_destroy(struct driver *driver)
{
	frame_printer_free(display_of(driver)->printer);
	free(display_of(driver));
}

static void text_show(struct driver *driver, const struct canvas *canvas)
{
	struct text_display *display = display_of(driver);

	snapshot_from_canvas(&display->snapshot, canvas);
	frame_printer_show(display->printer, &display->snapshot);
	display->frames++;
	if (display->watched)
		display->host->display_changed(display->host->context);
}

static void text_get_snapshot(struct driver *driver, struct display_snapshot *snapshot)
{
	*snapshot = display_of(driver)->snapshot;
	for (int i = 0; i < snapshot->cols * snapshot->rows; i++)
		if (!font_draw(snapshot->cells[i].code_point, &snapshot->cells[i].dots))
			font_draw('?', &snapshot->cells[i].dots);
}

static void text_get_status(struct driver *driver, struct display_status *status)
{
	*status = (struct display_status){ .health = DISPLAY_UP,
					   .confirmed = true,
					   .frames = display_of(driver)->frames };
}

static void text_watch(struct driver *driver, bool on)
{
	display_of(driver)->watched = on;
}

const struct driver_ops text_driver = {
	.create = text_create,
	.print = text_print,
	.open = text_open,
	.destroy = text_destroy,
	.show = text_show,
	.get_snapshot = text_get_snapshot,
	.get_status = text_get_status,
	.watch = text_watch,
};
