/* night_timer.c - tells the core when NightHours begin and end. */
#include "daemon/night_timer.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

struct night_timer {
	struct core *core;
	int fd;
	struct event *expired;
};

static bool is_night(const struct hours *hours, time_t when)
{
	struct tm local;

	return localtime_r(&when, &local) &&
	       hours_contain(hours, local.tm_hour * 60 + local.tm_min);
}

/* Trying each minute is right also where daylight saving skips or repeats an hour. */
static time_t next_change(const struct hours *hours, time_t now)
{
	bool night = is_night(hours, now);
	time_t when = now - now % 60 + 60;

	for (int tries = 1; tries < MINUTES_A_DAY && is_night(hours, when) == night; tries++)
		when += 60;
	return when;
}

void night_timer_update(struct night_timer *timer)
{
	const struct hours *hours = &timer->core->model.settings.night_hours;
	struct itimerspec setting = { 0 };
	struct timespec now;
	bool night = false;
	int flags = 0;

	/* ECANCELED says that the clock has been set, perhaps since we read it. */
	do {
		if (hours->count) {
			tzset();
			/* time() lags by a tick, and could be short of the minute that woke us. */
			clock_gettime(CLOCK_REALTIME, &now);
			night = is_night(hours, now.tv_sec);
			setting.it_value.tv_sec = next_change(hours, now.tv_sec);
			flags = TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET;
		}
	} while (timerfd_settime(timer->fd, flags, &setting, NULL) < 0 && errno == ECANCELED);
	core_set_night(timer->core, night);
}

/* Setting the timer again also makes it unreadable. */
static void on_expired(evutil_socket_t fd, short events, void *timer)
{
	night_timer_update(timer);
}

struct night_timer *night_timer_new(struct event_base *loop, struct core *core)
{
	struct night_timer *timer = calloc(1, sizeof(*timer));

	if (!timer)
		return NULL;
	timer->core = core;
	timer->fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
	if (timer->fd >= 0)
		timer->expired =
			event_new(loop, timer->fd, EV_READ | EV_PERSIST, on_expired, timer);
	if (!timer->expired || event_add(timer->expired, NULL) < 0) {
		night_timer_free(timer);
		return NULL;
	}
	night_timer_update(timer);
	return timer;
}

void night_timer_free(struct night_timer *timer)
{
	if (!timer)
		return;
	if (timer->expired)
		event_free(timer->expired);
	if (timer->fd >= 0)
		close(timer->fd);
	free(timer);
}
