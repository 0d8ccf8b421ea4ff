/* test_kiosk_freshness.c - MaxAge, retries, and what makes a source be sampled again. */
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/unit/kiosk_bench.h"

#define MINUTE (60 * SECOND)
#define HOUR   (60 * MINUTE)

#define HOURLY_FILE "[file v]\nPath=v\nInterval=1h\n[screen a]\nLine={v}\n"
#define STREAM	    "[screen a]\nLine={s}\n[stream s]\nRun=exec cat pipe\n"

/* Writes the file at the bench's time. */
static void write_now(const char *text)
{
	const struct timespec now = { (time_t)(bench.tick.wall / SECOND) };

	bench_write("v", text);
	assert_int_equal(utimensat(AT_FDCWD, "v", (struct timespec[]){ now, now }, 0), 0);
}

static int open_pipe(void)
{
	assert_int_equal(mkfifo("pipe", 0600), 0);
	return open("pipe", O_RDWR | O_CLOEXEC);
}

static void send_line(int pipe, const char *line)
{
	assert_int_equal(write(pipe, line, strlen(line)), strlen(line));
	bench_wait_change();
}

static void a_file_is_as_old_as_its_last_write(void **state)
{
	write_now("up");
	bench.tick.wall += MINUTE;
	bench_show(2, 1, "[file v]\nPath=v\nMaxAge=2m\nInterval=45\n[screen a]\nLine={v}");
	bench_wait(MINUTE - 1);
	assert_picture("|up|");
	bench_wait(1);
	assert_picture("|--|");
	assert_contains(captured_log(), "MaxAge of 120 s");
	bench_wait(HOUR);
	assert_picture("|--|");
	write_now("up");
	bench_wait(45 * SECOND);
	assert_picture("|up|");
}

static void a_file_from_the_future_ages_from_when_it_was_first_seen(void **state)
{
	bench.tick.wall += 1000 * HOUR;
	write_now("up");
	bench.tick.wall -= 1000 * HOUR;
	bench_show(2, 1, "[file v]\nPath=v\nMaxAge=2m\n[screen a]\nLine={v}");
	bench_wait(2 * MINUTE - 1);
	assert_picture("|up|");
	bench_wait(1);
	assert_picture("|--|");
	bench_wait(HOUR);
	assert_picture("|--|");
}

static void a_time_field_gives_the_age(void **state)
{
	bench_write("v", "t=2026-01-04T21:00:00Z\nv=1");
	bench_show(2, 1,
		   "[file v]\nPath=v\nTimeField=t\nMaxAge=15m\nKeepFor=1h\n[screen a]\nLine={v v}");
	assert_picture("|--|");
	assert_contains(captured_log(),
			"{v}: by its t, the data is older than its MaxAge of 900 s");
	bench_write("v", "t=2026-01-04T23:50:00Z\nv=2");
	bench_wait(5 * MINUTE - 1);
	assert_picture("|2 |");
	bench_wait(1);
	assert_picture("|--|");

	bench_write("v", "t=2027-01-01\nv=3");
	bench_wait(15 * MINUTE);
	assert_picture("|3 |");
	bench_wait(2 * SECOND);
	assert_picture("|--|");

	bench_write("v", "t=soon\nv=4");
	bench_show(2, 1, "[file v]\nPath=v\nTimeField=t\nMaxAge=15m\n[screen a]\nLine={v v}");
	assert_picture("|--|");
	assert_contains(captured_log(), "{v}: its TimeField t gives no time: \"soon\" ");
}

static void the_last_good_value_stands_in_for_its_keep_for(void **state)
{
	bench_write("v", "up");
	bench_show(2, 1, "[file v]\nPath=v\nInterval=1m\nKeepFor=10m\n[screen a]\nLine={v}");
	bench_write("v", NULL);
	bench_wait(11 * MINUTE - 1);
	assert_picture("|up|");
	assert_contains(captured_log(), "{v}: cannot read v");
	bench_wait(1);
	assert_picture("|--|");
}

static void an_interval_or_a_restart_of_0_has_a_floor(void **state)
{
	bench_show(2, 1, "[command c]\nRun=true\nInterval=0\n[screen a]\nLine={c}");
	bench_wait_change();
	assert_int_equal(bench.tick.next - bench.tick.now, SECOND / 4);
	bench_show(2, 1, "[stream c]\nRun=true\nRestart=0\n[screen a]\nLine={c}");
	bench_wait_change();
	assert_int_equal(bench.tick.next - bench.tick.now, SECOND);
}

static void a_stream_fails_once_it_has_been_quiet_for_its_max_age(void **state)
{
	int pipe = open_pipe();

	bench_show(2, 1, STREAM "MaxAge=10");
	bench_wait(10 * SECOND);
	assert_picture("|--|");
	send_line(pipe, "1\n");
	bench_wait(9 * SECOND);
	send_line(pipe, "1\n");
	bench_wait(10 * SECOND - 1);
	assert_picture("|1 |");
	bench_wait(1);
	assert_picture("|--|");
	assert_string_equal(captured_log(),
			    "{s}: nothing new within its MaxAge of 10 s\n{s}: works again\n");
	close(pipe);
}

static void time_in_suspend_counts_towards_max_age(void **state)
{
	int pipe = open_pipe();

	bench_show(2, 1, STREAM "MaxAge=1h");
	send_line(pipe, "1\n");
	bench.tick.wall += HOUR;
	bench.tick.suspended += HOUR;
	bench_update();
	assert_picture("|--|");
	close(pipe);
}

static void a_stream_that_never_gives_a_line_draws_one_warning(void **state)
{
	int pipe = open_pipe();

	bench_show(2, 1, STREAM);
	send_line(pipe, "1\n");
	bench_wait(HOUR);
	assert_string_equal(captured_log(), "");

	bench_show(2, 1, STREAM);
	bench_wait(HOUR);
	assert_contains(captured_log(),
			"{s}: no line after 15 s; if the command buffers its output");
	assert_string_equal(strchr(captured_log(), '\n'), "\n");
	close(pipe);
}

static void a_value_that_aged_out_of_sight_is_blank_until_it_is_sampled(void **state)
{
	bench_show(2, 1, "[command c]\nRun=echo up\nMaxAge=30\n[screen a]\nLine={c}");
	bench_wait_change();
	screen_list_set_visible(bench.screens, "s1", false);
	bench.tick.now += HOUR;
	bench.tick.wall += HOUR;
	screen_list_set_visible(bench.screens, "s1", true);
	bench_update();
	assert_picture("|  |");
	bench_wait_change();
	assert_picture("|up|");
	assert_string_equal(captured_log(), "");
}

static void a_failed_source_is_retried_early_with_back_off(void **state)
{
	static const int delays[] = { 1, 2, 4, 8, 16, 32, 60, 60 };

	bench_show(2, 1, HOURLY_FILE);
	for (size_t i = 0; i < ARRAY_SIZE(delays); i++) {
		assert_int_equal(bench.tick.next - bench.tick.now, delays[i] * SECOND);
		bench_wait(delays[i] * SECOND);
	}
	bench_write("v", "up");
	bench_wait(MINUTE);
	assert_picture("|up|");
	assert_true(bench.tick.next - bench.tick.now > 50 * MINUTE);

	bench_write("v", NULL);
	bench_wait(bench.tick.next - bench.tick.now);
	assert_int_equal(bench.tick.next - bench.tick.now, SECOND);
}

static void retries_add_no_columns_to_a_graph(void **state)
{
	bench_write("v", "100");
	bench_show(5, 1, "[screen a]\nLine={file v | graph | max 100 | every 1h}");
	bench_write("v", NULL);
	bench_wait(2 * HOUR + 30 * MINUTE);
	assert_picture("|  8  |");
}

static void a_step_of_the_clock_resamples(void **state)
{
	bench_write("v", "1");
	bench_show(1, 1, HOURLY_FILE);
	bench_wait(MINUTE);
	bench_write("v", "2");
	bench.tick.wall += SECOND / 2;
	bench_update();
	assert_picture("|1|");
	bench.tick.wall += 1000 * HOUR;
	bench_update();
	assert_picture("|2|");

	bench_wait(MINUTE);
	bench_write("v", "3");
	bench.tick.wall -= HOUR;
	bench_update();
	assert_picture("|3|");
}

static void an_action_refreshes_the_sources_on_its_screen(void **state)
{
	bench_write("v", "1");
	bench_show(1, 1, HOURLY_FILE "[action next]\nKey=Enter\nRun=echo 2 >v");
	bench_wait(MINUTE);
	bench_press("Enter");
	bench_wait_change();
	assert_picture("|2|");
}

static void a_sample_that_began_before_an_action_is_taken_again(void **state)
{
	int pipe = open_pipe();

	bench_show(
		1, 1,
		"[command c]\nRun=head -n 1 pipe\nInterval=1h\nTimeout=0\n[screen a]\nLine={c}\n[action next]\nKey=Enter\nRun=true");
	bench_press("Enter");
	bench_wait_change();
	send_line(pipe, "1\n");
	assert_picture("|1|");
	assert_true(bench.tick.next - bench.tick.now < SECOND);
	bench_wait(SECOND);
	send_line(pipe, "2\n");
	assert_picture("|2|");
	close(pipe);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(a_file_is_as_old_as_its_last_write),
		BENCH_TEST(a_file_from_the_future_ages_from_when_it_was_first_seen),
		BENCH_TEST(a_time_field_gives_the_age),
		BENCH_TEST(the_last_good_value_stands_in_for_its_keep_for),
		BENCH_TEST(an_interval_or_a_restart_of_0_has_a_floor),
		BENCH_TEST(a_stream_fails_once_it_has_been_quiet_for_its_max_age),
		BENCH_TEST(time_in_suspend_counts_towards_max_age),
		BENCH_TEST(a_stream_that_never_gives_a_line_draws_one_warning),
		BENCH_TEST(a_value_that_aged_out_of_sight_is_blank_until_it_is_sampled),
		BENCH_TEST(a_failed_source_is_retried_early_with_back_off),
		BENCH_TEST(retries_add_no_columns_to_a_graph),
		BENCH_TEST(a_step_of_the_clock_resamples),
		BENCH_TEST(an_action_refreshes_the_sources_on_its_screen),
		BENCH_TEST(a_sample_that_began_before_an_action_is_taken_again),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
