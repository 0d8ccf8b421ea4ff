/* compose.c - turns the visible screen into a canvas. */
#include "render/compose.h"

#include "model/client.h"
#include "render/icons.h"
#include "render/widgets.h"

/* One character a frame; the timing is LCDd's. */
#define HEART_OPEN "#.#....."
#define CURSOR_LIT "..##"
#define BLINK	   "..............##"
#define FLASH	   ".......#"

static void place_cursor(struct canvas *canvas, const struct screen *screen)
{
	if (screen->cursor != CURSOR_OFF && screen->cursor_x <= canvas->cols &&
	    screen->cursor_y <= canvas->rows)
		canvas->cursor = (struct cursor){ screen->cursor, screen->cursor_x - 1,
						  screen->cursor_y - 1 };
}

static void draw_heartbeat(struct painter *painter, const struct screen *screen)
{
	enum override wanted = painter->settings->heartbeat;
	struct cell heart;

	if (wanted == OVERRIDE_OPEN)
		wanted = screen->heartbeat;
	if (wanted == OVERRIDE_OFF)
		return;
	heart = icon_cell(painter_pulse(painter, HEART_OPEN) ? ICON_HEART_OPEN : ICON_HEART_FILLED);
	heart.kind = CELL_HEARTBEAT;
	canvas_put(painter->canvas, painter->canvas->cols - 1, 0, heart);
}

static void draw_message(struct painter *painter, const char *message)
{
	struct box box = painter_box(painter);
	struct caption caption;
	struct label label = caption_decode(&caption, message);

	paint_label(painter, &box, box.x.extent - (int64_t)label.length + 1, box.y.extent, label);
}

/* The server's setting overrides the client's, and that the screen's. */
static bool is_lit(struct painter *painter, const struct screen *screen)
{
	struct backlight_mode mode = { .state = painter->settings->backlight };
	bool lit;

	if (mode.state == OVERRIDE_OPEN && screen->owner)
		mode = screen->owner->backlight;
	if (mode.state == OVERRIDE_OPEN)
		mode = screen->backlight;

	lit = mode.state != OVERRIDE_OFF;
	if (mode.flash || mode.blink)
		lit ^= painter_pulse(painter, mode.flash ? FLASH : BLINK);
	return lit;
}

nsec_t compose(struct canvas *canvas, const struct compose_scene *scene)
{
	const struct screen *screen = scene->screen;
	struct painter painter;

	canvas_init(canvas, scene->size.cols, scene->size.rows);
	painter_init(&painter, canvas, scene->settings, scene->shown_at, scene->now);
	if (scene->draw) {
		scene->draw(&painter, scene->context);
	} else {
		painter.glyphs = &screen->owner->glyphs;
		paint_widgets(&painter, screen);
		place_cursor(canvas, screen);
	}
	draw_heartbeat(&painter, screen);
	if (scene->message)
		draw_message(&painter, scene->message);

	if (scene->blinks_cursor && canvas->cursor.style != CURSOR_OFF)
		canvas->cursor_lit = painter_pulse(&painter, CURSOR_LIT);
	canvas->asleep = scene->asleep;
	canvas->backlight = !scene->asleep && is_lit(&painter, screen);
	return painter_deadline(&painter);
}
