/* slide.c - a [screen] section: what it shows, when, and how urgently. */
#include "clients/glyphkiosk/slide.h"

#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/config.h"

/* Keys come in lower case. */
#define LINE_KEY "line"

struct settings {
	struct slide slide;
	const char *days, *hours;
	struct key_list show_if, alert_if;
};

#define AT(member) offsetof(struct settings, member)

/* Those without a default here have that of the [kiosk] section. */
static const struct key keys[] = {
	{ "Line", KEY_UNUSED },
	{ "Line.*", KEY_UNUSED },
	{ "Align", KEY_CHOICE, AT(slide.style.align), .choices = lcd_align_choices },
	{ "Scroll", KEY_CHOICE, AT(slide.style.scroll), .choices = lcd_scroll_choices },
	{ "ScrollSpeed", KEY_CHOICE, AT(slide.style.speed), .choices = lcd_scroll_speed_choices },
	{ "Duration", KEY_SECONDS, AT(slide.duration), NULL, 1, CONFIG_SECONDS_MAX },
	{ "Priority", KEY_CHOICE, AT(slide.priority), .choices = priority_choices },
	{ "Backlight", KEY_CHOICE, AT(slide.backlight), "open", .choices = lcd_backlight_choices },
	{ "Days", KEY_STRING, AT(days) },
	{ "Hours", KEY_STRING, AT(hours) },
	{ "ShowIf", KEY_LIST, AT(show_if) },
	{ "AlertIf", KEY_LIST, AT(alert_if) },
	{ "AlertDelay", KEY_SECONDS, AT(slide.alert_delay), "0", 0, CONFIG_SECONDS_MAX },
	{ "AlertBacklight", KEY_CHOICE, AT(slide.alert_backlight), "flash",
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
static struct layout *layout_for(struct loader *loader, const struct ini_section *section,
				 struct slide *slide, struct size size)
{
	struct template_line *lines;
	struct layout *layout;

	for (layout = slide->layouts; layout; layout = layout->next)
		if (same_size(layout->size, size))
			return layout;
	lines = loader_alloc(loader, count_lines(section, size) * sizeof(*lines));
	layout = lines ? loader_alloc(loader, sizeof(*layout)) : NULL;
	if (layout) {
		*layout = (struct layout){ slide->layouts, size, lines };
		slide->layouts = layout;
	}
	return layout;
}

static void add_line(struct loader *loader, struct layout *layout, const char *text)
{
	struct template_line *line = &layout->lines[layout->count++];

	template_parse(loader, text, line);
	for (int i = 0; i < line->count && layout->count > 1; i++)
		if (line->pieces[i].kind == PIECE_FIELD && line->pieces[i].field->form == FORM_BIG)
			loader_fail(loader,
				    "big digits hang from the top row; put them in the first Line");
}

static void read_lines(struct loader *loader, const struct ini_section *section,
		       struct slide *slide)
{
	for (size_t i = 0; i < section->count; i++) {
		const struct ini_entry *entry = &section->entries[i];
		struct layout *layout = NULL;
		struct size size;

		loader->line = entry->line;
		if (parse_line_key(entry->key, &size))
			layout = layout_for(loader, section, slide, size);
		else if (strncmp(entry->key, LINE_KEY ".", strlen(LINE_KEY ".")) == 0)
			loader_fail(loader, "\"%s\" must end in columns x rows, as in Line.20x4",
				    entry->key);
		if (layout)
			add_line(loader, layout, entry->value);
	}
	if (!slide->layouts)
		loader_require(loader, section, "Line");
}

void slide_read(struct loader *loader, const struct ini_section *section, const char *name)
{
	struct config *config = loader->config;
	struct settings settings = { .slide = { .name = name,
						.style = config->style,
						.duration = config->duration,
						.priority = config->priority,
						.alert_turns = NEVER } };
	struct slide *slide = loader_alloc(loader, sizeof(*slide));
	struct slide **end = &config->slides;

	if (!slide)
		return;
	schema_read(keys, section, &settings);
	*slide = settings.slide;
	read_lines(loader, section, slide);
	loader->line = ini_line(section, "Days");
	if (settings.days)
		timetable_parse_days(loader, settings.days, &slide->timetable);
	loader->line = ini_line(section, "Hours");
	if (settings.hours)
		timetable_parse_hours(loader, settings.hours, &slide->timetable);
	slide->show_if = conditions_parse(loader, &settings.show_if);
	slide->alert_if = conditions_parse(loader, &settings.alert_if);

	while (*end)
		end = &(*end)->next;
	*end = slide;
}

const struct layout *slide_layout(const struct slide *slide, int cols, int rows)
{
	const struct layout *best = NULL;

	for (const struct layout *layout = slide->layouts; layout; layout = layout->next) {
		struct size size = layout->size;

		if (size.cols > cols || size.rows > rows)
			continue;
		if (!best || size.rows > best->size.rows ||
		    (size.rows == best->size.rows && size.cols > best->size.cols))
			best = layout;
	}
	return best;
}

static bool is_on_time(const struct slide *slide, struct tick *tick)
{
	time_t seconds = (time_t)(tick->wall / SECOND);
	struct tm local;

	if (timetable_is_always(&slide->timetable))
		return true;
	/* Looking each minute copes with a clock that is set, or a zone that changes. */
	tick_again_by(tick, tick_next_multiple(tick, 60 * SECOND));
	tzset();
	return localtime_r(&seconds, &local) && timetable_holds(&slide->timetable, &local);
}

static void judge_alert(struct slide *slide, struct tick *tick)
{
	if (conditions_any(slide->alert_if, tick) == slide->alerting)
		slide->alert_turns = NEVER;
	else if (slide->alert_turns == NEVER)
		slide->alert_turns = tick->now + slide->alert_delay;

	if (tick->now >= slide->alert_turns) {
		slide->alerting = !slide->alerting;
		slide->alert_turns = NEVER;
	}
	tick_again_by(tick, slide->alert_turns);
}

enum standing slide_judge(struct slide *slide, struct tick *tick)
{
	if (!is_on_time(slide, tick) || !conditions_all(slide->show_if, tick)) {
		slide->alerting = false;
		slide->alert_turns = NEVER;
		return STANDING_OFF;
	}
	judge_alert(slide, tick);
	return slide->alerting ? STANDING_ALERT : STANDING_NORMAL;
}
