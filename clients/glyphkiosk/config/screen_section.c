/* screen_section.c - reads a [screen] section. */
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/config/config.h"

/* Keys come in lower case. */
#define LINE_KEY "line"

struct screen_section {
	struct kiosk_screen screen;
	struct key_list show_if, alert_if;
};

#define AT(member) offsetof(struct screen_section, member)

/* Those without a default here have that of the [kiosk] section. */
static const struct key keys[] = {
	{ "Line", KEY_UNUSED },
	{ "Line.*", KEY_UNUSED },
	{ "Align", KEY_CHOICE, AT(screen.style.align), .choices = lcd_align_choices },
	{ "Scroll", KEY_CHOICE, AT(screen.style.scroll), .choices = lcd_scroll_choices },
	{ "ScrollSpeed", KEY_CHOICE, AT(screen.style.speed), .choices = lcd_scroll_speed_choices },
	{ "Duration", KEY_SECONDS, AT(screen.duration), NULL, 1, KIOSK_SECONDS_MAX },
	{ "Priority", KEY_CHOICE, AT(screen.priority), .choices = priority_choices },
	{ "Backlight", KEY_CHOICE, AT(screen.backlight), "open", .choices = lcd_backlight_choices },
	{ "ShowIf", KEY_LIST, AT(show_if) },
	{ "AlertIf", KEY_LIST, AT(alert_if) },
	{ "AlertDelay", KEY_SECONDS, AT(screen.alert_delay), "0", 0, KIOSK_SECONDS_MAX },
	{ "AlertBacklight", KEY_CHOICE, AT(screen.alert_backlight), "flash",
	  .choices = lcd_backlight_choices },
	{ NULL },
};

/* Reads the size from "line" or "line.20x4". Returns false for any other key. */
static bool parse_line_key(const char *key, struct size *size)
{
	char *rest;
	long cols, rows;

	*size = (struct size){ 0 };
	if (strncmp(key, LINE_KEY ".", strlen(LINE_KEY ".")) != 0)
		return strcmp(key, LINE_KEY) == 0;
	cols = strtol(key + strlen(LINE_KEY "."), &rest, 10);
	rest += strspn(rest, " ");
	rows = *rest == 'x' ? strtol(rest + 1, &rest, 10) : 0;
	if (*rest || cols < 1 || cols > LCD_SERVER_SIZE_MAX || rows < 1 ||
	    rows > LCD_SERVER_SIZE_MAX)
		return false;
	*size = (struct size){ (int)cols, (int)rows };
	return true;
}

static bool same_size(struct size a, struct size b)
{
	return a.cols == b.cols && a.rows == b.rows;
}

static size_t count_lines(const struct ini_section *section, struct size wanted)
{
	size_t count = 0;
	struct size size;

	for (size_t i = 0; i < section->count; i++)
		count += parse_line_key(section->entries[i].key, &size) && same_size(size, wanted);
	return count;
}

/* The layout of that size, which is added if it is new. NULL after a report. */
static struct kiosk_layout *layout_for(struct kiosk_loader *loader,
				       const struct ini_section *section,
				       struct kiosk_screen *screen, struct size size)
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

static void add_line(struct template_scope *scope, struct kiosk_layout *layout, const char *text)
{
	struct template_line *line = &layout->lines[layout->count++];

	template_parse(scope, text, line);
	for (int i = 0; i < line->count && layout->count > 1; i++)
		if (line->parts[i].kind == PART_VALUE &&
		    line->parts[i].placeholder->form == FORM_BIG)
			loader_fail(scope->loader,
				    "big digits start at the top row; put them in the first Line");
}

static void read_lines(struct template_scope *scope, const struct ini_section *section,
		       struct kiosk_screen *screen)
{
	struct kiosk_loader *loader = scope->loader;

	for (size_t i = 0; i < section->count; i++) {
		const struct ini_entry *entry = &section->entries[i];
		struct kiosk_layout *layout = NULL;
		struct size size;

		loader->line = entry->line;
		if (parse_line_key(entry->key, &size))
			layout = layout_for(loader, section, screen, size);
		else if (strncmp(entry->key, LINE_KEY ".", strlen(LINE_KEY ".")) == 0)
			loader_fail(loader, "\"%s\" must end in columns x rows, as in Line.20x4",
				    entry->key);
		if (layout)
			add_line(scope, layout, entry->value);
	}
	if (!screen->layouts)
		loader_require(loader, section, "Line");
}

void config_read_screen(struct kiosk_config *config, const struct ini_section *section,
			const char *name)
{
	struct kiosk_loader *loader = &config->loader;
	struct screen_section settings = { .screen = { .name = name,
						       .style = config->style,
						       .duration = config->duration,
						       .priority = config->priority,
						       .alert_changes_at = NEVER } };
	struct kiosk_screen *screen = loader_alloc(loader, sizeof(*screen));
	struct kiosk_screen **end = &config->content.screens;

	if (!screen)
		return;
	schema_report_unknown((const struct key *const[]){ keys, schedule_keys, NULL }, section);
	schema_read_part(keys, section, &settings);
	*screen = settings.screen;
	read_lines(&config->scope, section, screen);
	schedule_read(loader, section, &screen->schedule);
	screen->show_if = conditions_parse(&config->scope, &settings.show_if);
	screen->alert_if = conditions_parse(&config->scope, &settings.alert_if);

	while (*end)
		end = &(*end)->next;
	*end = screen;
}
