/* describe_panel.c - works out, from the keys, what panel there is. */
#include <stdlib.h>
#include <string.h>

#include "drivers/hd44780/describe.h"

#define HIGHEST_ADDRESS 0x7f

/* No controller needs more, and healing has to fit in its three seconds. */
#define LONGEST_POWER_ON (500 * MILLISECOND)

/* The CharMap for each FontBank. */
static const char *const winstar_banks[] = { "a00", "weh001602a_1", "cyrillic", "european" };

/* Reads up to `room` addresses or counts, with commas between. Returns how many, or 0. */
static int read_numbers(const char *text, int *numbers, int room)
{
	for (int count = 1; count <= room; count++) {
		char *rest;
		long number = strtol(text, &rest, 0);

		if (rest == text || number < 0 || number > HIGHEST_ADDRESS)
			return 0;
		numbers[count - 1] = (int)number;
		rest += strspn(rest, " \t");
		if (*rest != ',')
			return *rest ? 0 : count;
		text = rest + 1;
	}
	return 0;
}

static void apply_vspan(struct hd44780_settings *settings, const struct ini_section *section,
			struct geometry *geometry)
{
	int spans[BUS_CONTROLLERS] = { 0 };

	if (read_numbers(settings->vspan, spans, BUS_CONTROLLERS) && spans[0] > 0 &&
	    spans[0] + spans[1] == geometry->size.rows) {
		geometry_span(geometry, spans[0]);
		return;
	}
	ini_report(section->file, ini_line(section, "vspan"), INI_MISTAKE,
		   "vspan cannot be \"%s\": it must be the rows of one or two controllers, such as "
		   "2,2, adding up to %d; going by Size alone",
		   settings->vspan, geometry->size.rows);
	settings->vspan = NULL;
}

static void apply_row_addresses(const struct hd44780_settings *settings,
				const struct ini_section *section, struct geometry *geometry)
{
	int addresses[CANVAS_MAX_ROWS];
	int count = read_numbers(settings->row_addresses, addresses, CANVAS_MAX_ROWS);

	if (count != geometry->size.rows)
		ini_report(section->file, ini_line(section, "rowaddresses"), INI_ERROR,
			   "RowAddresses cannot be \"%s\": it must be %d addresses from 0x00 to "
			   "0x7f, with commas between",
			   settings->row_addresses, geometry->size.rows);
	else
		for (int row = 0; row < count; row++)
			geometry->row_addresses[row] = (uint8_t)addresses[row];
}

static void apply_layout(struct hd44780_settings *settings, const struct ini_section *section,
			 struct geometry *geometry)
{
	if (geometry->size.rows == 1) {
		default_to(&settings->layout, geometry->layout);
		geometry->layout = settings->layout;
	} else if (settings->layout != UNSET) {
		ini_report(section->file, ini_line(section, "layout"), INI_ERROR,
			   "Layout is only for panels of one row; remove it, or check Size");
	}
}

static struct geometry describe_geometry(struct hd44780_settings *settings,
					 const struct ini_section *section)
{
	struct geometry geometry = geometry_of_size(settings->size);
	bool is_extended = settings->extended_mode || settings->model == MODEL_EXTENDED;

	if (is_extended)
		geometry_span(&geometry, geometry.size.rows); /* one controller has four lines */
	if (settings->vspan && settings->vspan[0])
		apply_vspan(settings, section, &geometry);
	if (is_extended)
		geometry_extend(&geometry, settings->line_address);
	if (settings->row_addresses)
		apply_row_addresses(settings, section, &geometry);
	apply_layout(settings, section, &geometry);
	if (!geometry_is_sound(&geometry))
		ini_report(section->file,
			   ini_line(section, settings->row_addresses ? "rowaddresses" : "size"),
			   INI_ERROR,
			   "the rows of this %dx%d panel overlap or lie outside its memory; check "
			   "Size, vspan, RowAddresses, ExtendedMode and LineAddress",
			   geometry.size.cols, geometry.size.rows);
	return geometry;
}

/* Whichever of the two is slower or more delicate has its way. */
static struct module describe_module(const struct hd44780_settings *settings)
{
	const struct module *by_model = &generic_modules[settings->model];
	struct module module =
		settings->module == UNSET ? *by_model : known_modules[settings->module];

	if (settings->model != MODEL_STANDARD) {
		module.timing.power_on = MAX(module.timing.power_on, by_model->timing.power_on);
		module.timing.step = MAX(module.timing.step, by_model->timing.step);
		module.timing.clear = MAX(module.timing.clear, by_model->timing.clear);
		module.self_lit |= by_model->self_lit;
	}
	if (settings->model == MODEL_WINSTAR_OLED)
		module.charmap = winstar_banks[settings->font_bank];
	module.timing.power_on =
		MIN(module.timing.power_on * settings->delay_mult, LONGEST_POWER_ON);
	module.timing.step *= settings->delay_mult;
	module.timing.clear *= settings->delay_mult;
	return module;
}

static void describe_light(const struct hd44780_settings *settings,
			   const struct ini_section *section, struct panel_settings *panel)
{
	const int *instructions = settings->light_instructions;
	unsigned line = ini_line(section, "backlight");

	panel->switches_light = settings->light_switches & LIGHT_EXTERNAL;
	panel->dims = settings->light_switches & LIGHT_INTERNAL;
	memcpy(panel->levels, settings->levels, sizeof(panel->levels));
	if (panel->dims && !controller_model_dims(settings->model))
		ini_report(section->file, line, INI_WARNING,
			   "Backlight=internal has no effect, since this Model has no brightness");
	if (!(settings->light_switches & LIGHT_INSTRUCTIONS))
		return;
	if (instructions[false] <= 0 || instructions[true] <= 0)
		ini_report(section->file, line, INI_ERROR,
			   "Backlight=internalCmds needs both BacklightCmdOn and BacklightCmdOff");
	panel->controller.light_instructions[false] = (uint32_t)instructions[false];
	panel->controller.light_instructions[true] = (uint32_t)instructions[true];
}

/* Of two intervals, in which 0 means never. */
static int shorter(int a, int b)
{
	return a && b ? MIN(a, b) : a + b;
}

void describe_panel(struct hd44780_settings *settings, const struct ini_section *section,
		    struct panel_settings *panel)
{
	struct module module = describe_module(settings);

	if (!settings->size.cols)
		settings->size = module.size;
	if (!settings->charmap)
		settings->charmap = module.charmap;

	*panel = panel_defaults(&module);
	panel->face.geometry = describe_geometry(settings, section);
	panel->face.last_line = settings->last_line;
	panel->controller.model = settings->model;
	panel->controller.font_bank = settings->font_bank;
	panel->heals = settings->self_heal;
	panel->refresh_interval =
		shorter(settings->refresh_display, settings->keep_alive_display) * SECOND;
	describe_light(settings, section, panel);
}
