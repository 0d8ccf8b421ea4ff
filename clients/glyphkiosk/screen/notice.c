/* notice.c - the screen that names the alerts which cannot be judged, and says why. */
#include "clients/glyphkiosk/screen/notice.h"

#include <errno.h>
#include <string.h>

#include "clients/glyphkiosk/screen/paint.h"

#define HEADING "No data: "
#define AMBER	COLOR_RGB(0xffbf00)

#define TURN	      (5 * SECOND)
#define REMINDER_TIME (60 * SECOND)

/* Whole or not at all, but for the first. */
static void append(char *list, size_t size, const char *separator, const char *item)
{
	size_t used = strlen(list);

	if (used == 0 || used + strlen(separator) + strlen(item) < size)
		snprintf(list + used, size - used, "%s%s", used ? separator : "", item);
}

void notice_add(struct notice_text *text, const char *screen, const struct alert_result *alert)
{
	char name[sizeof(text->names)];

	if (!*alert->cause)
		return;
	snprintf(name, sizeof(name), "%s%s%s%s", *text->names ? "" : HEADING, screen,
		 *alert->subject ? " " : "", alert->subject);
	append(text->names, sizeof(text->names), ", ", name);
	if (!strstr(text->causes, alert->cause))
		append(text->causes, sizeof(text->causes), "; ", alert->cause);
}

void notice_set_visible(struct kiosk_notice *notice, const char *id, bool visible)
{
	if (notice->lcd && strcmp(lcd_screen_id(notice->lcd), id) == 0)
		notice->is_visible = visible;
}

static bool add_screen(struct kiosk_notice *notice, struct lcd_server *server)
{
	notice->lcd = lcd_screen_new(server, "no data");
	if (!notice->lcd)
		return false;
	lcd_screen_set_duration(notice->lcd, TURN);
	lcd_screen_hold(notice->lcd);
	lcd_screen_set_light(notice->lcd, AMBER, LCD_BRIGHTNESS_OPEN);
	return true;
}

/* It counts as seen when the server ends its turn, or when that would be. */
static void follow_turn(struct kiosk_notice *notice, struct kiosk_tick *tick)
{
	nsec_t end;

	if (!notice->has_turn)
		notice->turn_start = tick->now;
	end = notice->turn_start + MAX(TURN, lcd_screen_pass_time(notice->lcd));
	if (notice->has_turn && (!notice->is_visible || tick->now >= end))
		notice->remind_at = tick->now + REMINDER_TIME;
	notice->has_turn = notice->is_visible;
	if (notice->is_visible && tick->now < end)
		tick_wake_by(tick, end);
	else if (!notice->is_visible && tick->now < notice->remind_at)
		tick_wake_by(tick, notice->remind_at);
}

int notice_update(struct kiosk_notice *notice, const struct notice_text *text,
		  struct lcd_server *server, struct kiosk_tick *tick)
{
	int result;

	if (!*text->names) {
		/* A source that comes and goes must not bring it to the front each time. */
		if (notice->has_turn)
			notice->remind_at =
				MAX(notice->remind_at, notice->turn_start + REMINDER_TIME);
		notice_remove(notice);
		return 0;
	}
	if (!notice->lcd && !add_screen(notice, server))
		return -ENOMEM;
	result = paint_report(notice->lcd, text->names, false, text->causes);
	follow_turn(notice, tick);
	lcd_screen_set_priority(notice->lcd,
				tick->now >= notice->remind_at ? PRIORITY_ALERT : PRIORITY_INFO);
	return result;
}

void notice_remove(struct kiosk_notice *notice)
{
	lcd_screen_free(notice->lcd);
	*notice = (struct kiosk_notice){ .remind_at = notice->remind_at };
}
