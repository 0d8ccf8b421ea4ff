/* compose.c - turns the visible screen into a canvas. */
#include "render/compose.h"

#include <string.h>

#include "model/client.h"
#include "render/icons.h"

/* One character a frame; the timing is LCDd's. */
#define HEART_OPEN "#.#....."
#define CURSOR_LIT "..##"
#define BLINK	   "..............##"
#define FLASH	   ".......#"

static void place_cursor(struct canvas *canvas, const struct screen_options *options)
{
	if (options->cursor != CURSOR_OFF && options->cursor_x <= canvas->cols &&
	    options->cursor_y <= canvas->rows)
		canvas->cursor = (struct canvas_cursor){ options->cursor, options->cursor_x - 1,
							 options->cursor_y - 1 };
}

static bool has_heartbeat(const struct server_settings *settings, const struct screen *screen)
{
	enum settings_override wanted = settings->heartbeat;

	return (wanted == OVERRIDE_OPEN ? screen->options.heartbeat : wanted) != OVERRIDE_OFF;
}

static void draw_heartbeat(struct painter *painter)
{
	struct painter_box box = painter_box(painter);
	struct canvas_cell heart;

	heart = icon_cell(painter_pulse(painter, HEART_OPEN) ? ICON_HEART_OPEN : ICON_HEART_FILLED);
	heart.kind = CELL_HEARTBEAT;
	paint_cell(painter, &box, box.x.extent, 1, heart);
}

static void draw_message(struct painter *painter, const char *message)
{
	struct painter_box box = painter_box(painter);
	struct painter_caption caption;
	struct label label = caption_decode(&caption, message);

	paint_label(painter, &box, box.x.extent - (int64_t)label.length + 1, box.y.extent, label);
}

struct backlight_mode compose_backlight(const struct server_settings *settings,
					const struct screen *screen)
{
	struct backlight_mode mode = { .state = settings->backlight };

	if (mode.state == OVERRIDE_OPEN && screen->owner)
		mode = screen->owner->backlight;
	return mode.state == OVERRIDE_OPEN ? screen->options.backlight : mode;
}

static void set_light(struct painter *painter, const struct screen *screen)
{
	struct backlight_mode mode = compose_backlight(painter->settings, screen);
	struct canvas *canvas = painter->canvas;

	canvas->backlight = mode.state != OVERRIDE_OFF;
	if (mode.pulse)
		canvas->backlight ^=
			painter_pulse(painter, mode.pulse == PULSE_FLASH ? FLASH : BLINK);
	canvas->color = screen->options.color;
	canvas->brightness = screen->options.brightness;
}

void compose(struct compose_picture *picture, const struct compose_scene *scene)
{
	struct canvas *canvas = &picture->canvas;
	struct screen *screen = scene->screen;
	struct painter painter;

	canvas_init(canvas, scene->size.cols, scene->size.rows);
	memset(picture->sources, 0, sizeof(picture->sources));
	picture->content = 0;
	painter_init(&painter, canvas, scene->settings);
	painter.turn = screen->turn.start;
	painter.clock.now = screen->turn.clock;
	painter.clock.tick *= MAX(howmany(scene->frame_time, painter.clock.frame), 1);
	painter.sources = picture->sources;
	painter.heartbeat = has_heartbeat(scene->settings, screen);
	painter.held = screen->options.hold;
	if (scene->draw) {
		scene->draw(&painter, scene->context);
	} else {
		painter.glyphs = &screen->owner->glyphs;
		picture->content = paint_widgets(&painter, screen);
		place_cursor(canvas, &screen->options);
	}
	if (painter.heartbeat)
		draw_heartbeat(&painter);
	if (scene->message)
		draw_message(&painter, scene->message);

	if (scene->blinks_cursor && canvas->cursor.style != CURSOR_OFF)
		canvas->cursor_lit = painter_pulse(&painter, CURSOR_LIT);
	set_light(&painter, screen);
	picture->turn = screen->turn.number;
	picture->moves_at = painter.deadline == NEVER
				    ? NEVER
				    : scene->now + painter.deadline - painter.clock.now;
}
