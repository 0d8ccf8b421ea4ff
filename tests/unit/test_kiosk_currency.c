/*
 * test_kiosk_currency.c - the promise that a value on view is current, under random events.
 *
 * The source is a [command] whose runs the test plays itself. Each value is the time at which
 * it came, so whoever looks can tell its age.
 */
#include <stdlib.h>
#include <string.h>

#include "tests/unit/kiosk_bench.h"

#define SEEDS  300
#define EVENTS 300

static struct {
	unsigned seed;
	int interval, timeout, keep_for; /* in seconds */
	int failure_percent;
	struct kiosk_config *config;
	struct kiosk_source *source;
	bool on_view;
	nsec_t run_ends; /* NEVER if none is under way */
	bool run_fails;
} play;

static int random_below(int limit)
{
	return rand_r(&play.seed) % limit;
}

/* As it passes for a viewer: with the time in suspend. */
static nsec_t real_time(void)
{
	return bench.tick.now + bench.tick.suspended;
}

static void start_run(struct kiosk_source *source, struct kiosk_tick *tick)
{
	play.run_fails = random_below(100) < play.failure_percent;
	play.run_ends = tick->now + (play.run_fails && random_below(2)
					     ? source->timeout
					     : random_below(play.timeout * 1000) * MILLISECOND);
}

static void end_run(void)
{
	char text[32];

	snprintf(text, sizeof(text), "%lld", (long long)real_time());
	if (play.run_fails)
		source_fail(play.source, "no luck");
	else
		source_set_text(play.source, text);
	source_schedule(play.source, play.source->started + play.source->interval);
	play.run_ends = NEVER;
}

static const struct source_kind played_kind = { "command", .sample = start_run };

static void update(void)
{
	bench.tick.next = NEVER;
	sources_update(play.source, &bench.tick);
	if (play.on_view)
		source_refresh(play.source, &bench.tick);
}

static void load(void)
{
	struct kiosk_config *old = play.config;
	struct kiosk_source *old_source = play.source;
	char file[200];

	snprintf(file, sizeof(file), "[command c]\nRun=true\nInterval=%d\nTimeout=%d\nKeepFor=%d",
		 play.interval, play.timeout, play.keep_for);
	play.config = kiosk_config_read(ini_parse("f", file, strlen(file), INI_PROSE), false);
	assert_non_null(play.config);
	play.source = play.config->scope.sources;
	play.source->kind = &played_kind;
	play.source->used = true;
	if (old)
		sources_inherit(play.source, old_source);
	kiosk_config_free(old);
	play.run_ends = NEVER;
}

static void start(unsigned seed, int failure_percent)
{
	kiosk_config_free(play.config);
	memset(&play, 0, sizeof(play));
	play.seed = seed;
	play.failure_percent = failure_percent;
	play.interval = 1 + random_below(60);
	play.timeout = 1 + random_below(20);
	play.keep_for = random_below(2) * random_below(120);
	play.on_view = true;
	captured_log_reset();
	load();
	update();
}

static bool is_shown(void)
{
	return play.on_view && play.source->state == VALUE_KNOWN;
}

static void check_age(void)
{
	if (is_shown())
		assert_in_range(real_time() - strtoll(play.source->fields.root.text, NULL, 10), 0,
				(play.interval + play.timeout + play.keep_for) * SECOND);
}

/* Updates only when the kiosk would, and looks just before and after each time. */
static void pass(nsec_t span, void (*look)(void))
{
	nsec_t end = bench.tick.now + span;

	while (bench.tick.now < end) {
		nsec_t step = MIN(MIN(bench.tick.next, play.run_ends), end) - bench.tick.now;

		bench.tick.now += step;
		bench.tick.wall += step;
		look();
		if (bench.tick.now == play.run_ends)
			end_run();
		else if (bench.tick.now != bench.tick.next)
			continue;
		update();
		look();
	}
}

static void cause_event(void)
{
	nsec_t span = random_below(600) * SECOND;

	switch (random_below(5)) {
	case 0:
		play.on_view = !play.on_view;
		break;
	case 1:
		load();
		break;
	case 2:
		source_invalidate(play.source);
		break;
	case 3:
		bench.tick.wall += span - 300 * SECOND;
		break;
	default:
		bench.tick.wall += span;
		bench.tick.suspended += span;
	}
	update();
}

static void no_value_is_shown_that_is_older_than_its_limits_together(void **state)
{
	int shown = 0;

	for (unsigned seed = 1; seed <= SEEDS; seed++) {
		start(seed, (int)(seed % 4) * 30);
		for (int i = 0; i < EVENTS; i++) {
			pass(random_below(random_below(2) ? 2000 : 200000) * MILLISECOND,
			     check_age);
			shown += is_shown();
			cause_event();
			check_age();
		}
	}
	assert_true(shown > SEEDS * EVENTS / 10);
}

static void check_shown(void)
{
	assert_true(is_shown());
}

static void a_source_that_works_is_never_blank_while_on_view(void **state)
{
	for (unsigned seed = 1; seed <= SEEDS; seed++) {
		start(seed, 0);
		pass(play.timeout * SECOND, check_age);
		pass(3600 * SECOND, check_shown);
	}
}

static int tear_down(void **state)
{
	kiosk_config_free(play.config);
	play.config = NULL;
	return bench_tear_down(state);
}

#define PLAY_TEST(test) cmocka_unit_test_setup_teardown(test, bench_set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		PLAY_TEST(no_value_is_shown_that_is_older_than_its_limits_together),
		PLAY_TEST(a_source_that_works_is_never_blank_while_on_view),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
