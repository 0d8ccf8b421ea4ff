/* config.c - turns an [hd44780] section into a device, its link and its light. */
#include "drivers/hd44780/config.h"

#include <stdlib.h>
#include <string.h>

#include "drivers/hd44780/models.h"
#include "drivers/hd44780/st703x.h"

#define DEFAULT_CONTRAST 800 /* LCDd's, for links that have one */
#define MAX_KEY_TABLES	 16

#define HIGHEST_ADDRESS 0x7f

#define NATIVE_LINK "native_i2c"

/* An ST703x has 8, 6 or no glyph slots, by straps that cannot be read. */
#define ST703X_SLOTS 6

#define ST7036_ROW_STRIDE 0x10 /* with three rows */

/* No controller needs more, and healing has to fit in its three seconds. */
#define LONGEST_POWER_ON (500 * MILLISECOND)

/* Geometry */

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
	int spans[LINK_CONTROLLERS] = { 0 };

	if (read_numbers(settings->vspan, spans, LINK_CONTROLLERS) && spans[0] > 0 &&
	    spans[0] + spans[1] == geometry->size.rows) {
		geometry_split_rows(geometry, spans[0]);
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
	int addresses[GEOMETRY_MAX_ROWS];
	int count = read_numbers(settings->row_addresses, addresses, GEOMETRY_MAX_ROWS);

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

static bool is_extended(const struct hd44780_settings *settings)
{
	return settings->extended_mode || settings->model == MODEL_EXTENDED;
}

static struct geometry read_geometry(struct hd44780_settings *settings,
				     const struct ini_section *section)
{
	struct geometry geometry = geometry_of_size(settings->size);

	if (is_extended(settings)) /* one controller has four lines */
		geometry_split_rows(&geometry, geometry.size.rows);
	if (settings->vspan && settings->vspan[0])
		apply_vspan(settings, section, &geometry);
	if (is_extended(settings))
		geometry_extend(&geometry, settings->line_address);
	if (settings->model == MODEL_ST7036 && geometry.size.rows == 3)
		geometry_extend(&geometry, ST7036_ROW_STRIDE);
	if (settings->row_addresses)
		apply_row_addresses(settings, section, &geometry);
	apply_layout(settings, section, &geometry);
	if (!geometry_is_valid(&geometry))
		ini_report(section->file,
			   ini_line(section, settings->row_addresses ? "rowaddresses" : "size"),
			   INI_ERROR,
			   "the rows of this %dx%d panel overlap or lie outside its memory; check "
			   "Size, vspan, RowAddresses, ExtendedMode and LineAddress",
			   geometry.size.cols, geometry.size.rows);
	return geometry;
}

/* The controller */

/* Where a Module and a Model are both given, the longer wait wins. */
static struct controller_timing read_timing(const struct hd44780_settings *settings,
					    const struct panel_module *module)
{
	struct controller_timing timing = controller_models[settings->model]->timing;

	if (module) {
		struct controller_timing own = module->timing;

		if (own.step && settings->model == MODEL_STANDARD)
			timing = own;
		timing.power_on = MAX(timing.power_on, own.power_on);
		timing.step = MAX(timing.step, own.step);
		timing.clear = MAX(timing.clear, own.clear);
	}
	timing.power_on = MIN(timing.power_on * settings->delay_mult, LONGEST_POWER_ON);
	timing.step *= settings->delay_mult;
	timing.clear *= settings->delay_mult;
	return timing;
}

static bool is_native(const struct hd44780_settings *settings)
{
	return controller_models[settings->model]->speaks_i2c;
}

/* Controllers that speak I2C go with that link only, and drive small panels only. */
static void check_native(struct hd44780_settings *settings, const struct link_type *link,
			 const struct ini_section *section)
{
	const char *model = text_choice_name(controller_model_names, settings->model);
	const struct canvas_size size = settings->size;
	bool fits = (size.rows <= 2 && size.cols <= (settings->model == MODEL_ST7032 ? 16 : 40)) ||
		    (settings->model == MODEL_ST7036 && size.rows == 3 && size.cols <= 16) ||
		    (settings->model == MODEL_AIP31068 && size.cols <= 20);

	if (link->is_native && !is_native(settings))
		ini_report(section->file, ini_line(section, "connectiontype"), INI_ERROR,
			   NATIVE_LINK " needs a Module, or Model=aip31068, st7032 or st7036; "
				       "glyphd --detect BUS names the candidates");
	if (!is_native(settings))
		return;
	if (!link->is_native)
		ini_report(section->file, ini_line(section, "connectiontype"), INI_ERROR,
			   "an %s needs ConnectionType=" NATIVE_LINK ", not %s", model,
			   settings->connection_type);
	if (settings->extended_mode)
		ini_report(section->file, ini_line(section, "extendedmode"), INI_ERROR,
			   "an %s has no ExtendedMode; remove that line", model);
	if (!fits)
		ini_report(section->file, ini_line(section, "size"), INI_ERROR,
			   "an %s cannot drive a %dx%d panel; check Size and Model", model,
			   size.cols, size.rows);
}

static void read_st703x(struct hd44780_settings *settings, struct hd44780_device *panel)
{
	bool has_one_line = geometry_lines(&panel->format.geometry) == DDRAM_ONE_LINE;
	int lines = has_one_line ? 1 : CLAMP(settings->size.rows, 2, 3);

	default_to(&settings->supply, ST703X_3V3);
	default_to(&settings->glyph_slots, ST703X_SLOTS);
	panel->controller.recipe =
		st703x_recipe(settings->model == MODEL_ST7036, lines, settings->supply);
}

/* Of two intervals, in which 0 means never. */
static int shorter(int a, int b)
{
	return a && b ? MIN(a, b) : a + b;
}

static void read_panel(struct hd44780_config *config, const struct ini_section *section)
{
	struct hd44780_settings *settings = &config->settings;
	struct hd44780_device *panel = &config->panel;
	const struct controller_model *model = controller_models[settings->model];

	if (is_native(settings) && !ini_find(section, "size"))
		settings->size = (struct canvas_size){ 16, 2 };
	panel->format.geometry = read_geometry(settings, section);
	panel->format.last_line = settings->last_line;
	panel->format.self_lit = model->self_lit || (config->module && config->module->self_lit);
	panel->controller.model = model;
	panel->controller.timing = read_timing(settings, config->module);
	/* That stride is an ST7036's, to which a KS0073's "four lines" means "display off". */
	panel->controller.extended =
		is_extended(settings) && settings->line_address != ST7036_ROW_STRIDE;
	panel->controller.font_bank = settings->font_bank;
	panel->base.frame_rate = settings->max_frame_rate;
	panel->base.heals = settings->self_heal;
	panel->base.refresh_interval =
		shorter(settings->refresh_display, settings->keep_alive_display) * SECOND;
	panel->key_names = settings->key_names;
	if (model == &st703x_model)
		read_st703x(settings, panel);
}

static void read_rom(struct hd44780_config *config, const struct ini_section *section)
{
	struct hd44780_settings *settings = &config->settings;
	const struct link *link = config->panel.link;

	if (!settings->charmap)
		settings->charmap = config->panel.controller.model->charmaps[settings->font_bank];
	config->rom = rom_new(settings->charmap ? settings->charmap : "a00", section->file,
			      ini_line(section, "charmap"));
	if (!config->rom)
		return;
	for (const char *code = link ? link->lost_codes : NULL; code && *code; code++)
		rom_exclude_code(config->rom, (uint8_t)*code);
	if (settings->glyph_slots != UNSET)
		rom_set_slot_count(config->rom, settings->glyph_slots);
	settings->charmap = rom_name(config->rom);
	config->panel.format.rom = config->rom;
}

/* The link and the light */

static void report_no_memory(const struct ini_section *section)
{
	ini_report(section->file, section->line, INI_ERROR, "[%s]: out of memory", section->name);
}

static void read_link(struct hd44780_config *config, const struct ini_section *section,
		      struct clock *clock, const char *sysfs)
{
	struct hd44780_settings *settings = &config->settings;
	struct link_request request = {
		.section = section,
		.controllers = geometry_controllers(&config->panel.format.geometry),
		.cols = settings->size.cols,
		.switches_light = settings->backlight_methods & BACKLIGHT_EXTERNAL,
		.has_keypad = settings->keypad,
		.delay_factor = settings->delay_mult,
		.clock = clock,
		.sysfs = sysfs,
	};
	const struct link_type *type;
	const struct text_choice *variant;

	if (!settings->connection_type && is_native(settings))
		settings->connection_type = NATIVE_LINK;
	if (!settings->connection_type)
		settings->connection_type = ini_find(section, "backpack") ? "i2c" : "4bit";
	type = config->link_type = link_type_find(settings->connection_type, section, &variant);
	if (!type)
		return;
	check_native(settings, type, section);
	request.variant = variant->value;
	settings->connection_type = text_choice_name(type->names, variant->value);
	config->link_settings = calloc(1, MAX(type->settings_size, 1));
	if (config->link_settings) {
		hd44780_read_keys(type->keys, section, config->link_settings);
		config->panel.link = type->create(config->link_settings, &request);
	}
}

static bool read_light(struct hd44780_config *config, const struct ini_section *section,
		       const char *sysfs)
{
	const struct light_request request = {
		.section = section,
		.link = config->panel.link,
		.switches_light = config->settings.backlight_methods & BACKLIGHT_EXTERNAL,
		.sysfs = sysfs,
	};

	hd44780_read_keys(light_keys, section, &config->light_settings);
	return light_new(&config->light_settings, &request, &config->panel.base.light);
}

/* The ways of switching a backlight that go through the controller. */
static void read_internal_light(const struct hd44780_settings *settings,
				const struct ini_section *section, struct hd44780_device *panel)
{
	const int *instructions = settings->light_instructions;
	unsigned line = ini_line(section, "backlight");

	panel->dims_when_off = settings->backlight_methods & BACKLIGHT_INTERNAL;
	if (panel->dims_when_off && !panel->controller.model->dims)
		ini_report(section->file, line, INI_WARNING,
			   "Backlight=internal has no effect, since this Model has no brightness");
	if (!(settings->backlight_methods & BACKLIGHT_INSTRUCTIONS))
		return;
	if (instructions[false] <= 0 || instructions[true] <= 0)
		ini_report(section->file, line, INI_ERROR,
			   "Backlight=internalCmds needs both BacklightCmdOn and BacklightCmdOff");
	panel->controller.light_instructions[false] = (uint32_t)instructions[false];
	panel->controller.light_instructions[true] = (uint32_t)instructions[true];
}

static void read_levels(struct hd44780_settings *settings, const struct ini_section *section,
			struct hd44780_device *panel)
{
	int contrast = panel->controller.model->default_contrast;

	if (panel->base.has_levels[DISPLAY_CONTRAST]) {
		hd44780_read_keys(hd44780_contrast_keys, section, settings);
		default_to(&settings->levels[DISPLAY_CONTRAST],
			   contrast ? contrast : DEFAULT_CONTRAST);
	}
	memcpy(panel->base.levels, settings->levels, sizeof(panel->base.levels));
}

/* The section */

/* Every table of the section's keys. For spelling hints, those of `preferred` come early. */
static void list_key_tables(const struct schema_key *tables[MAX_KEY_TABLES + 1],
			    const struct link_type *preferred)
{
	size_t count = 0;

	tables[count++] = hd44780_keys;
	tables[count++] = hd44780_contrast_keys;
	tables[count++] = light_keys;
	if (preferred)
		tables[count++] = preferred->keys;
	for (size_t i = 0; link_types[i] && count < MAX_KEY_TABLES; i++)
		tables[count++] = link_types[i]->keys;
	tables[count] = NULL;
}

bool hd44780_has_key(const char *name)
{
	const struct schema_key *tables[MAX_KEY_TABLES + 1];

	list_key_tables(tables, NULL);
	for (const struct schema_key **table = tables; *table; table++)
		if (schema_find(*table, name))
			return true;
	return false;
}

/* Returns the section's entries and then the presets that it lacks, to be freed; or NULL. */
static struct ini_entry *add_presets(struct hd44780_config *config, struct ini_section *section)
{
	const struct panel_module *module = config->module;
	unsigned line = ini_line(section, "module");
	struct ini_entry *entries = NULL;
	struct ini_section presets;
	char text[256];

	if (!module)
		return NULL;
	snprintf(text, sizeof(text), "[module]\n%s", module->presets);
	config->presets = ini_parse(module->name, text, strlen(text), INI_SETTINGS);
	if (config->presets) {
		presets = ini_section(config->presets, "module");
		entries = calloc(section->count + presets.count, sizeof(*entries));
	}
	if (!entries) {
		report_no_memory(section);
		return NULL;
	}
	section->entries = memcpy(entries, section->entries, section->count * sizeof(*entries));
	for (size_t i = 0; i < presets.count; i++)
		if (!ini_find(section, presets.entries[i].key))
			entries[section->count++] =
				(struct ini_entry){ presets.entries[i].key,
						    presets.entries[i].value, line };
	return entries;
}

bool hd44780_config_read(struct hd44780_config *config, const struct ini_section *section,
			 struct clock *clock, const char *sysfs)
{
	unsigned errors = ini_problems(section->file, INI_ERROR);
	const struct schema_key *tables[MAX_KEY_TABLES + 1];
	struct ini_section merged = *section;
	struct ini_entry *entries;
	bool is_complete = false;

	*config = (struct hd44780_config){ .module = panel_module_read(section) };
	entries = add_presets(config, &merged);
	hd44780_settings_read(&config->settings, &merged);
	read_panel(config, &merged);
	read_link(config, &merged, clock, sysfs);
	read_rom(config, &merged);
	if (config->panel.link) {
		is_complete = read_light(config, &merged, sysfs);
		read_internal_light(&config->settings, &merged, &config->panel);
		hd44780_device_init(&config->panel);
		read_levels(&config->settings, &merged, &config->panel);
	}
	if (!is_complete && ini_problems(section->file, INI_ERROR) == errors)
		report_no_memory(section);
	list_key_tables(tables, config->link_type);
	schema_report_unknown(tables, section);
	free(entries);
	return ini_problems(section->file, INI_ERROR) == errors;
}

void hd44780_config_print(const struct hd44780_config *config, FILE *out)
{
	if (config->module)
		fprintf(out, "Module=%s\n", config->module->name);
	hd44780_settings_print(&config->settings, out);
	schema_print(config->link_type->keys, config->link_settings, out);
	schema_print(light_keys, &config->light_settings, out);
}

void hd44780_config_free(struct hd44780_config *config)
{
	light_free(config->panel.base.light);
	if (config->panel.link)
		config->panel.link->ops->free(config->panel.link);
	free(config->link_settings);
	rom_free(config->rom);
	ini_free(config->presets);
}
