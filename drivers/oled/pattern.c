/* pattern.c - an OLED's test pattern, and how to read what goes wrong with it. */
#include "drivers/oled/pattern.h"

#include <string.h>

static const char symptoms[] =
	"If instead it shows:\n"
	"  no left edge, and noise at the right   It is an SH1106: set Model=sh1106.\n"
	"  nothing                                Try Model=ssd1306, which turns on a supply that\n"
	"                                         the others lack. A module with a RES pin needs\n"
	"                                         that pin pulsed low after power-on.\n"
	"  a frame that is two dots to the right  Set Model=ssd1309.\n"
	"  a frame that is off to one side        Move it with ColumnOffset, such as 2 or -2.\n"
	"  striped or squashed letters,           Dots is wrong: most are 128x64, and the slim\n"
	"  or only a part of the frame            ones 128x32.\n"
	"  everything upside down                 Set Rotate=180, or remove it.\n";

static void centre(struct canvas *canvas, int row, const char *text)
{
	int length = (int)strlen(text);

	for (int i = 0; i < length; i++)
		canvas_put(canvas, (canvas->cols - length) / 2 + i, row, cell_character(text[i]));
}

void oled_pattern_draw(struct oled_device *device, struct canvas *canvas, FILE *out)
{
	const struct oled_settings *settings = device->chip.settings;
	const char *model = text_choice_name(oled_model_names, settings->model);
	const char *dots = text_choice_name(oled_glass_names, settings->glass);

	device->has_border = true;
	centre(canvas, (canvas->rows - 1) / 2, model);
	centre(canvas, (canvas->rows + 1) / 2, dots);
	fprintf(out, "The OLED should show \"%s\", and a thin frame along all four edges.\n\n%s",
		model, symptoms);
}
