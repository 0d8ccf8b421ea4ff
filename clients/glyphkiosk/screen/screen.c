/* screen.c - one screen of a kiosk file: its lines, when it shows, and when it is an alert. */
#include "clients/glyphkiosk/screen/screen.h"

const struct kiosk_layout *kiosk_screen_layout(const struct kiosk_screen *screen, int cols,
					       int rows)
{
	const struct kiosk_layout *best = NULL;

	for (const struct kiosk_layout *layout = screen->layouts; layout; layout = layout->next) {
		struct size size = layout->size;

		if (size.cols > cols || size.rows > rows)
			continue;
		if (!best || size.rows > best->size.rows ||
		    (size.rows == best->size.rows && size.cols > best->size.cols))
			best = layout;
	}
	return best;
}

static bool is_scheduled(const struct kiosk_screen *screen, struct kiosk_tick *tick)
{
	time_t seconds = (time_t)(tick->wall / SECOND);
	struct tm local;

	if (schedule_is_always(&screen->schedule))
		return true;
	/* Checking each minute copes with a clock that is set, or a zone that changes. */
	tick_wake_by(tick, tick_next_multiple(tick, 60 * SECOND));
	tzset();
	return localtime_r(&seconds, &local) && schedule_holds(&screen->schedule, &local);
}

static void update_alert(struct kiosk_screen *screen, struct kiosk_tick *tick)
{
	if (conditions_any(screen->alert_if, tick) == screen->alerting)
		screen->alert_changes_at = NEVER;
	else if (screen->alert_changes_at == NEVER)
		screen->alert_changes_at = tick->now + screen->alert_delay;

	if (tick->now >= screen->alert_changes_at) {
		screen->alerting = !screen->alerting;
		screen->alert_changes_at = NEVER;
	}
	tick_wake_by(tick, screen->alert_changes_at);
}

enum kiosk_screen_state kiosk_screen_update_state(struct kiosk_screen *screen,
						  struct kiosk_tick *tick)
{
	if (!is_scheduled(screen, tick) || !conditions_all(screen->show_if, tick)) {
		screen->alerting = false;
		screen->alert_changes_at = NEVER;
		return SCREEN_OFF;
	}
	update_alert(screen, tick);
	return screen->alerting ? SCREEN_ALERT : SCREEN_NORMAL;
}
