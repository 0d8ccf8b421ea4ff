/* message_screen.c - makes a screen of a message. */
#include "model/message_screen.h"

#include <limits.h>
#include <stdlib.h>

struct message_builder {
	struct lcd_surface surface;
	struct model *model;
	struct screen *screen;
	bool refused;
};

/* With CharMap=none a display takes the bytes of UTF-8 as cells, as it does from glyphctl. */
static bool set_widget(struct message_builder *builder, struct widget *widget,
		       const struct widget_shape *shape, const struct lcd_widget *from)
{
	bool raw = builder->model->display_decoder.encoding == TEXT_RAW;
	struct label text = { calloc((size_t)from->count + 1, UTF8_MAX * sizeof(uint32_t)) };
	bool done;

	if (!text.cells)
		return false;
	for (int i = 0; i < from->count; i++) {
		char bytes[UTF8_MAX];

		if (raw)
			text.length += text_decode(bytes, text_encode(from->cells[i], bytes),
						   TEXT_RAW, text.cells + text.length);
		else
			text.cells[text.length++] = from->cells[i];
	}
	done = widget_set(&builder->screen->widgets, widget, shape, text);
	free(text.cells);
	return done;
}

static void add_widget(struct lcd_surface *surface, const struct lcd_widget *from)
{
	static const enum widget_type types[] = { [LCD_STRING] = WIDGET_STRING,
						  [LCD_SCROLLER] = WIDGET_SCROLLER,
						  [LCD_HBAR] = WIDGET_HBAR };
	struct message_builder *builder = container_of(surface, struct message_builder, surface);
	struct widget_shape shape = { .left = from->place.col + 1,
				      .top = from->place.row + 1,
				      .direction = from->direction,
				      .speed = from->speed,
				      .value = from->dots };
	struct widget *widget;
	char id[32];

	if (builder->refused)
		return;
	if (from->type == LCD_SCROLLER) {
		shape.right = from->place.col + from->place.width;
		shape.bottom = from->place.row + from->height;
	}
	/* Ids may repeat. Only a scroller's matters, and a row has one at most. */
	snprintf(id, sizeof(id), LCD_WIDGET_ID, lcd_widget_type_names[from->type], from->place.row,
		 0);
	/* The size of a message bounds its widgets. */
	widget = widget_add(&builder->screen->widgets, NULL, id, types[from->type], INT_MAX);
	builder->refused = !widget || !set_widget(builder, widget, &shape, from);
}

bool message_screen_add(struct model *model, struct client *client, const struct message *message)
{
	struct screen *screen = model_add_screen(model, client, "s1");
	struct message_builder builder = {
		.surface = { .cols = model->size.cols,
			     .rows = model->size.rows,
			     .cell_width = CELL_WIDTH,
			     .frame = model_frames(model, NULL, 1),
			     .is_glyphd = true,
			     .paged_cells_max = INT_MAX,
			     .add = add_widget },
		.model = model,
		.screen = screen,
	};
	nsec_t reading_time = message_reading_time(message, model->size.cols * model->size.rows);
	int rows;

	if (!screen || !account_replace(&screen->account, &screen->name, client->name))
		return false;
	scheduler_set_class(&model->scheduler, screen, PRIORITY_HIDDEN, ROTATION_ON);
	screen->options.heartbeat = OVERRIDE_OFF;
	screen->options.hold = LCD_HOLD_MAX;
	rows = message_lay_out(message, &builder.surface);
	if (rows > model->size.rows) {
		screen->options.height = rows;
		screen->options.duration = rows * LCD_ROW_TIME;
	} else if (reading_time > model->settings.wait_time) {
		screen->options.duration = reading_time;
	}
	return !builder.refused;
}

void message_screen_show(struct model *model, struct screen *screen,
			 const struct message_options *options)
{
	bool open = options->brightness == LCD_BRIGHTNESS_OPEN;

	screen->options.color = message_color(options);
	screen->options.brightness = open ? BRIGHTNESS_FULL : options->brightness;
	backlight_apply(&screen->options.backlight,
			text_choice_name(lcd_backlight_choices, (int)options->backlight));
	scheduler_set_class(&model->scheduler, screen, options->priority, ROTATION_ON);
	model_touch(model, screen);
}
