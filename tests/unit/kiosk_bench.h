/* kiosk_bench.h - runs a kiosk file on paper, against a sample system and a clock of the test's. */
#pragma once

#include "clients/glyphkiosk/action/controls.h"
#include "clients/glyphkiosk/config/config.h"
#include "tests/rigs/paper.h"
#include "tests/unit/unit.h"

/* Starts at midnight before Monday, 5 January 2026, UTC, with an empty root. */
extern struct kiosk_bench {
	struct paper paper;
	struct kiosk_config *config;
	struct kiosk_screen_list *screens;
	struct kiosk_controls *controls;
	struct source_host host;
	struct clock clock;
	struct kiosk_tick tick;
	bool changed; /* a source has asked for an update */
	char root[32];
	char visible[16];
} bench;

#define BENCH_TEST(test) cmocka_unit_test_setup_teardown(test, bench_set_up, bench_tear_down)

int bench_set_up(void **state);
int bench_tear_down(void **state);

/* Writes a file beneath the root, which is also the working folder. NULL removes it. */
void bench_write(const char *path, const char *content);

/* Shows a file, which must load, with its first screen visible. */
void bench_show(int cols, int rows, const char *file);

/* Goes over to another file, as at a SIGHUP. */
void bench_reload(const char *file);

/* Makes that screen of the server's the visible one; "" for another client's. */
void bench_turn(const char *id);

/* Sends a key, and does not update. */
void bench_press(const char *key);

/* Lets time pass, updating whenever the kiosk has asked for it. */
void bench_wait(nsec_t span);

/* Updates now, as the kiosk does when the server or the clock wakes it. */
void bench_update(void);

/* Runs the event loop, with the clock stopped, until a source has changed; and updates. */
void bench_wait_change(void);

/* Of the first screen. */
#define assert_picture(expected)  assert_string_equal(paper_picture(&bench.paper, "s1"), expected)
#define assert_priority(expected) assert_string_equal(paper_priority(&bench.paper, "s1"), expected)
