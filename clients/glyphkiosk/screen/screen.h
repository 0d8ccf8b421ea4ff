/* screen.h - one screen of a kiosk file: its lines, when it shows, and when it is an alert. */
#pragma once

#include "clients/glyphkiosk/screen/schedule.h"
#include "clients/glyphkiosk/template/condition.h"
#include "clients/glyphkiosk/template/template.h"

/* The lines for displays of at least some size. */
struct kiosk_layout {
	struct kiosk_layout *next;
	struct size size; /* 0x0 for the plain Line key */
	struct template_line *lines;
	int count;
};

struct kiosk_screen {
	struct kiosk_screen *next;
	const char *name;
	struct kiosk_layout *layouts;
	struct lcd_text_style style;
	nsec_t duration;
	enum priority priority;
	enum lcd_backlight backlight;

	struct kiosk_schedule schedule;
	struct kiosk_condition *show_if;
	struct kiosk_condition *alert_if;
	nsec_t alert_delay;
	enum lcd_backlight alert_backlight;

	bool alerting;
	nsec_t alert_changes_at; /* when `alerting` will flip, if its conditions stay so; else NEVER
				  */
};

enum kiosk_screen_state {
	SCREEN_OFF, /* by its schedule or its ShowIf */
	SCREEN_NORMAL,
	SCREEN_ALERT,
};

/* Of the layouts that fit the display, the highest and then the widest. NULL if none does. */
const struct kiosk_layout *kiosk_screen_layout(const struct kiosk_screen *screen, int cols,
					       int rows);

/* Returns the state that the screen is in now. Refreshes the sources that its conditions watch. */
enum kiosk_screen_state kiosk_screen_update_state(struct kiosk_screen *screen,
						  struct kiosk_tick *tick);
