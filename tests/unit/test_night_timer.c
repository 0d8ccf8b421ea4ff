/* test_night_timer.c - night hours on a wall clock that the test sets. */
#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <time.h>

#include "daemon/night_timer.h"
#include "tests/unit/served.h"

/* Midnight UTC on days of 2026. Central Europe changes its clocks at 01:00 UTC on the last two. */
#define JANUARY_15 1768435200
#define MARCH_29   1774742400
#define OCTOBER_25 1792886400
#define HOUR	   3600

static struct {
	struct event_base *loop;
	struct night_timer *timer;
	time_t now;
	time_t steps_to; /* while the timer is being set; 0 for no step */
	int fd, flags;
	time_t armed_for;
} wall;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names for wrapped functions */
int __real_clock_gettime(clockid_t clock, struct timespec *time);
int __wrap_clock_gettime(clockid_t clock, struct timespec *time);
int __real_timerfd_settime(int fd, int flags, const struct itimerspec *setting,
			   struct itimerspec *old);
int __wrap_timerfd_settime(int fd, int flags, const struct itimerspec *setting,
			   struct itimerspec *old);

int __wrap_clock_gettime(clockid_t clock, struct timespec *time)
{
	if (clock != CLOCK_REALTIME)
		return __real_clock_gettime(clock, time);
	*time = (struct timespec){ .tv_sec = wall.now };
	return 0;
}

int __wrap_timerfd_settime(int fd, int flags, const struct itimerspec *setting,
			   struct itimerspec *old)
{
	wall.fd = fd;
	wall.flags = flags;
	wall.armed_for = setting->it_value.tv_sec;
	if (!wall.steps_to)
		return __real_timerfd_settime(fd, 0, &(struct itimerspec){ 0 }, old);
	wall.now = wall.steps_to;
	wall.steps_to = 0;
	errno = ECANCELED;
	return -1;
}

/* Makes the descriptor readable, as both the time and a step of the clock do. */
static void wake_at(time_t now)
{
	wall.now = now;
	__real_timerfd_settime(wall.fd, 0, &(struct itimerspec){ .it_value.tv_nsec = 1 }, NULL);
	assert_int_equal(event_base_loop(wall.loop, EVLOOP_ONCE), 0);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void start(const char *config, time_t now)
{
	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	serve("8x2", config);
	wall.now = now;
	wall.loop = event_base_new();
	wall.timer = night_timer_new(wall.loop, served_core());
	assert_non_null(wall.timer);
}

static int stop(void **state)
{
	night_timer_free(wall.timer);
	event_base_free(wall.loop);
	return 0;
}

static void expect(bool night, time_t until)
{
	assert_int_equal(served_core()->dimmer.night, night);
	assert_int_equal(wall.armed_for, until);
	assert_int_equal(wall.flags, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET);
}

static void it_wakes_only_at_dusk_and_dawn(void **state)
{
	start("NightHours=10pm-6:30am\n", JANUARY_15 + 12 * HOUR + 17);
	expect(false, JANUARY_15 + 21 * HOUR);
	wake_at(wall.armed_for);
	expect(true, JANUARY_15 + 29 * HOUR + HOUR / 2);
	wake_at(wall.armed_for);
	expect(false, JANUARY_15 + 45 * HOUR);
}

static void it_follows_a_step_of_the_clock(void **state)
{
	start("NightHours=22:00-07:00\n", 60); /* a board without an RTC */
	expect(true, 6 * HOUR);
	wake_at(JANUARY_15 + 12 * HOUR);
	expect(false, JANUARY_15 + 21 * HOUR);
	wall.steps_to = JANUARY_15 + HOUR;
	wake_at(wall.armed_for);
	expect(true, JANUARY_15 + 6 * HOUR);
}

static void a_night_that_ends_in_the_skipped_hour_ends_there(void **state)
{
	start("NightHours=22:00-02:30\n", MARCH_29);
	expect(true, MARCH_29 + HOUR);
	wake_at(wall.armed_for);
	expect(false, MARCH_29 + 20 * HOUR);
}

static void the_long_night_lasts_an_hour_more(void **state)
{
	start("NightHours=22:00-07:00\n", OCTOBER_25 - 4 * HOUR);
	expect(true, OCTOBER_25 + 6 * HOUR);
}

static void without_night_hours_it_is_stopped(void **state)
{
	start("NightHours=22:00-07:00\n", JANUARY_15);
	served_core()->model.settings.night_hours.count = 0;
	night_timer_update(wall.timer);
	assert_false(served_core()->dimmer.night);
	assert_true(wall.armed_for == 0 && wall.flags == 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(it_wakes_only_at_dusk_and_dawn, stop),
		cmocka_unit_test_teardown(it_follows_a_step_of_the_clock, stop),
		cmocka_unit_test_teardown(a_night_that_ends_in_the_skipped_hour_ends_there, stop),
		cmocka_unit_test_teardown(the_long_night_lasts_an_hour_more, stop),
		cmocka_unit_test_teardown(without_night_hours_it_is_stopped, stop),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
