/* screen_section.c - reads a [screen] section, and the defaults for it in [kiosk]. */
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/config/config.h"

/* Keys come in lower case. */
#define LINE_KEY "line"

struct screen_section {
	struct kiosk_screen screen;
	const char *row_list, *screen_list;
	struct key_list show_if, alert_if;
	struct key_list lines; /* of all sizes; read_lines() sorts them out */
};

#define AT(member) offsetof(struct screen_section, member)

#define SHARED(member) offsetof(struct kiosk_screen, member)

/* These are in both sections. */
static const struct schema_key shared_keys[] = {
	{ "Align", KEY_CHOICE, SHARED(style.align), .choices = lcd_align_choices },
	{ "Scroll", KEY_CHOICE, SHARED(style.scroll), .choices = lcd_scroll_choices },
	{ "ScrollSpeed", KEY_CHOICE, SHARED(style.speed), .choices = lcd_scroll_speed_choices },
	{ "Duration", KEY_SECONDS, SHARED(duration), NULL, 1, KIOSK_SECONDS_MAX },
	{ "Priority", KEY_CHOICE, SHARED(priority), .choices = priority_choices },
	{ "Color", KEY_CUSTOM, SHARED(color), .flags = KEY_LENIENT, .syntax = &color_key_syntax },
	{ "AlertColor", KEY_CUSTOM, SHARED(alert_color), .flags = KEY_LENIENT,
	  .syntax = &color_key_syntax },
	{ "Brightness", KEY_INT, SHARED(brightness), NULL, 0, BRIGHTNESS_FULL,
	  .flags = KEY_LENIENT },
	{ NULL },
};

static const struct schema_key kiosk_keys[] = {
	{ "Missing", KEY_STRING, offsetof(struct template_scope, missing), "--" },
	{ NULL },
};

static const struct schema_key keys[] = {
	{ "Line", KEY_LIST, AT(lines) },
	{ "Line.*", KEY_LIST, AT(lines) },
	{ "Backlight", KEY_CHOICE, AT(screen.backlight), "open", .choices = lcd_backlight_choices },
	{ "ShowIf", KEY_LIST, AT(show_if) },
	{ "AlertIf", KEY_LIST, AT(alert_if) },
	{ "AlertDelay", KEY_SECONDS, AT(screen.alert.delay), "0", 0, KIOSK_SECONDS_MAX },
	{ "AlertBacklight", KEY_CHOICE, AT(screen.alert_backlight), "flash",
	  .choices = lcd_backlight_choices },
	{ "RowPerItem", KEY_STRING, AT(row_list) },
	{ "ScreenPerItem", KEY_STRING, AT(screen_list) },
	{ "MaxItems", KEY_INT, AT(screen.max_items), "32", 1, SCREEN_ITEMS_MAX,
	  .flags = KEY_LENIENT },
	{ NULL },
};

/* Reads the size from "line" or "line.20x4". Returns false for any other key. */
static bool parse_line_key(const char *key, struct canvas_size *size)
{
	char *rest;
	long cols, rows;

	*size = (struct canvas_size){ 0 };
	if (strncmp(key, LINE_KEY ".", strlen(LINE_KEY ".")) != 0)
		return strcmp(key, LINE_KEY) == 0;
	cols = strtol(key + strlen(LINE_KEY "."), &rest, 10);
	rest += strspn(rest, " ");
	rows = *rest == 'x' ? strtol(rest + 1, &rest, 10) : 0;
	if (*rest || cols < 1 || cols > LCD_SERVER_SIZE_MAX || rows < 1 ||
	    rows > LCD_SERVER_SIZE_MAX)
		return false;
	*size = (struct canvas_size){ (int)cols, (int)rows };
	return true;
}

static bool same_size(struct canvas_size a, struct canvas_size b)
{
	return a.cols == b.cols && a.rows == b.rows;
}

static size_t count_lines(const struct ini_section *section, struct canvas_size wanted)
{
	size_t count = 0;
	struct canvas_size size;

	for (size_t i = 0; i < section->count; i++)
		count += parse_line_key(section->entries[i].key, &size) && same_size(size, wanted);
	return count;
}

/* The layout of that size, which is added if it is new. NULL after a report. */
static struct kiosk_layout *layout_for(struct kiosk_loader *loader,
				       const struct ini_section *section,
				       struct kiosk_screen *screen, struct canvas_size size)
{
	struct template_line *lines;
	struct kiosk_layout *layout;

	for (layout = screen->layouts; layout; layout = layout->next)
		if (same_size(layout->size, size))
			return layout;
	lines = loader_alloc(loader, count_lines(section, size) * sizeof(*lines));
	layout = lines ? loader_alloc(loader, sizeof(*layout)) : NULL;
	if (layout) {
		*layout = (struct kiosk_layout){ screen->layouts, size, lines };
		screen->layouts = layout;
	}
	return layout;
}

static void add_line(struct template_scope *scope, const struct kiosk_screen *screen,
		     struct kiosk_layout *layout, const char *text)
{
	struct template_line *line = &layout->lines[layout->count++];
	bool has_big = false;
	bool has_item = false;

	template_parse(scope, text, line);
	for (const struct template_part *part = line->parts; part < line->parts + line->count;
	     part++) {
		has_big |= part->kind == PART_VALUE && part->placeholder->form == FORM_BIG;
		has_item |= part->kind == PART_VALUE && placeholder_uses_item(part->placeholder);
	}
	if (has_item && !screen->screen_per_item) {
		if (!layout->repeated)
			layout->first_repeated = layout->count - 1;
		layout->repeated = layout->count - layout->first_repeated;
	}
	if (has_big && layout->count > 1)
		loader_fail(scope->loader,
			    "big digits start at the top row; put them in the first Line");
	else if (has_big && layout->repeated)
		loader_fail(scope->loader,
			    "big digits cannot be repeated in rows; use ScreenPerItem");
}

/* Lets {item} refer to the list, for the rest of the section. */
static void read_list(struct template_scope *scope, const struct ini_section *section,
		      const struct screen_section *settings, struct kiosk_screen *screen)
{
	const char *key = settings->screen_list ? "ScreenPerItem" : "RowPerItem";
	const char *text = settings->screen_list ? settings->screen_list : settings->row_list;
	bool is_plain;

	if (!text)
		return;
	scope->loader->line = ini_line(section, key);
	is_plain = *text == '{' && text[strcspn(text, "|}")] == '}' && !strchr(text, '}')[1];
	if (settings->screen_list && settings->row_list)
		loader_fail(scope->loader,
			    "a screen can have RowPerItem or ScreenPerItem, but not both");
	if (is_plain)
		screen->list = template_take_value(scope, &text);
	else
		loader_fail(scope->loader,
			    "%s must be one placeholder without options, as in {bus departures}",
			    key);
	screen->screen_per_item = settings->screen_list;
	scope->list = screen->list ? screen->list->source : NULL;
}

static void read_lines(struct template_scope *scope, const struct ini_section *section,
		       struct kiosk_screen *screen)
{
	struct kiosk_loader *loader = scope->loader;

	for (size_t i = 0; i < section->count; i++) {
		const struct ini_entry *entry = &section->entries[i];
		struct kiosk_layout *layout = NULL;
		struct canvas_size size;

		loader->line = entry->line;
		if (parse_line_key(entry->key, &size))
			layout = layout_for(loader, section, screen, size);
		else if (strncmp(entry->key, LINE_KEY ".", strlen(LINE_KEY ".")) == 0)
			loader_fail(loader, "\"%s\" must end in columns x rows, as in Line.20x4",
				    entry->key);
		if (layout)
			add_line(scope, screen, layout, entry->value);
	}
	if (!screen->layouts)
		loader_require(loader, section, "Line");
}

void config_read_defaults(struct kiosk_config *config, const struct ini_section *section)
{
	config->defaults = (struct kiosk_screen){
		.style = { LCD_ALIGN_LEFT, LCD_SCROLL_MARQUEE, LCD_SPEED_NORMAL },
		.priority = PRIORITY_INFO,
		.alert_color = COLOR_ALERT,
		.brightness = LCD_BRIGHTNESS_OPEN,
	};
	schema_read_part(shared_keys, section, &config->defaults);
	schema_read_part(kiosk_keys, section, &config->scope);
	schema_report_unknown((const struct schema_key *[]){ shared_keys, kiosk_keys, NULL },
			      section);
}

void config_read_screen(struct kiosk_config *config, const struct ini_section *section,
			const char *name)
{
	struct kiosk_loader *loader = &config->loader;
	struct screen_section settings = { config->defaults };
	struct kiosk_screen *screen = loader_alloc(loader, sizeof(*screen));
	struct kiosk_condition *alert_if;

	if (!screen)
		return;
	schema_read_part(shared_keys, section, &settings.screen);
	schema_read_part(keys, section, &settings);
	schema_report_unknown(
		(const struct schema_key *[]){ keys, shared_keys, schedule_keys, NULL }, section);
	*screen = settings.screen;
	screen->name = name;
	/* A screen that is always an alert is red too, unless it has a color of its own. */
	if (screen->priority == PRIORITY_ALERT && !ini_find(section, "Color"))
		screen->color = screen->alert_color;
	if (section->repeat_line)
		ini_report(
			section->file, section->repeat_line, INI_WARNING,
			"[%s] is on line %u already, so the two make one screen; give each its own name",
			section->name, section->line);
	read_list(&config->scope, section, &settings, screen);
	read_lines(&config->scope, section, screen);
	schedule_read(loader, section, &screen->schedule);
	screen->show_if = conditions_parse(&config->scope, &settings.show_if);
	alert_if = conditions_parse(&config->scope, &settings.alert_if);
	screen->item_show_if = conditions_take_item_tests(&screen->show_if);
	alert_set_up(&screen->alert, loader, alert_if, screen->list, screen->item_show_if);
	config->scope.list = NULL;

	screen->index = config->content.screen_count++;
	*(config->last_screen ? &config->last_screen->next : &config->content.screens) = screen;
	config->last_screen = screen;
	if (!name_index_add(&config->content.screen_names, &loader->pool, name, screen))
		loader_fail(loader, "out of memory");
}
