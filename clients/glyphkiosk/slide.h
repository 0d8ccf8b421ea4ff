/* slide.h - a [screen] section: what it shows, when, and how urgently. */
#pragma once

#include "clients/glyphkiosk/condition.h"
#include "clients/glyphkiosk/screen/schedule.h"
#include "clients/glyphkiosk/template.h"

/* The lines for displays of at least some size. */
struct layout {
	struct layout *next;
	struct size size; /* 0x0 for the plain Line key */
	struct template_line *lines;
	int count;
};

struct slide {
	struct slide *next;
	const char *name;
	struct layout *layouts;
	struct lcd_text_style style;
	nsec_t duration;
	enum priority priority;
	enum lcd_backlight backlight;

	struct timetable timetable;
	struct condition *show_if;
	struct condition *alert_if;
	nsec_t alert_delay;
	enum lcd_backlight alert_backlight;

	bool alerting;
	nsec_t alert_turns; /* when `alerting` will flip, if its conditions stay so; else NEVER */
};

enum standing {
	STANDING_OFF, /* by its timetable or its ShowIf */
	STANDING_NORMAL,
	STANDING_ALERT,
};

/* Reads a [screen] section into the config. */
void slide_read(struct loader *loader, const struct ini_section *section, const char *name);

/* Of the layouts that fit the display, the highest and then the widest. NULL if none does. */
const struct layout *slide_layout(const struct slide *slide, int cols, int rows);

/* How the slide stands now. Refreshes the sources that its conditions watch. */
enum standing slide_judge(struct slide *slide, struct tick *tick);
