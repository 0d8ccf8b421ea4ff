/* test_kiosk_actions.c - queued presses, and the dialog that asks and tells. */
#include <stdio.h>
#include <string.h>

#include "clients/glyphkiosk/runtime.h"
#include "tests/unit/kiosk_bench.h"

#define ACTION "[screen a]\nLine=a\n[file v]\nPath=v\n[action go]\nKey=F1\n"
#define NUMBER ACTION "Value={v}\nRun=echo $VALUE\n"

static char dialog[16];

static void show(int cols, int rows, const char *file)
{
	bench_show(cols, rows, file);
	*dialog = '\0';
}

/* Does as the server would: shows a new screen, and goes back when that has gone. */
static void follow_dialog(void)
{
	char newest[16];

	snprintf(newest, sizeof(newest), "s%u", bench.paper.server.screens_added);
	if (*dialog && !paper_priority(&bench.paper, dialog))
		*dialog = '\0';
	if (!*dialog && paper_priority(&bench.paper, newest) &&
	    strcmp(paper_priority(&bench.paper, newest), "input") == 0)
		memcpy(dialog, newest, sizeof(dialog));
	if (strcmp(bench.visible, *dialog ? dialog : "s1") != 0)
		bench_turn(*dialog ? dialog : "s1");
}

static void press(const char *key, int times)
{
	while (times-- > 0) {
		bench_press(key);
		bench_update();
		follow_dialog();
	}
}

static void wait_for_end(void)
{
	while (bench.config->actions->state.is_running)
		assert_int_equal(event_base_loop(bench.host.loop, EVLOOP_ONCE), 0);
	bench_update();
	follow_dialog();
}

static const char *seen(void)
{
	follow_dialog();
	return *dialog ? paper_picture(&bench.paper, dialog) : "no dialog";
}

#define assert_seen(expected) assert_string_equal(seen(), expected)

static long runs(void)
{
	FILE *file = fopen("runs", "a");
	long size = ftell(file);

	fclose(file);
	return size;
}

static void presses_count_while_it_runs_only_if_they_are_queued(void **state)
{
	show(1, 1, ACTION "Run=echo >>runs");
	press("F1", 20);
	wait_for_end();
	assert_int_equal(runs(), 1);

	show(1, 1, ACTION "Queue=yes\nRun=mkdir lock && echo >>runs && rmdir lock");
	press("F1", 10);
	bench_reload(ACTION "Queue=yes\nRun=mkdir lock && echo >>runs && rmdir lock");
	press("F1", 10);
	wait_for_end();
	assert_int_equal(runs(), 21);
	assert_seen("no dialog");

	show(1, 1, ACTION "Queue=yes\nRun=echo >>runs; false");
	press("F1", 20);
	wait_for_end();
	assert_int_equal(runs(), 22);
}

static void only_a_yes_starts_an_action_that_asks(void **state)
{
	show(12, 2, ACTION "Confirm=Reboot now?\nRun=echo >>runs");
	press("F1", 3);
	assert_seen("|Reboot now? ||    >No  Yes|");
	press("Enter", 3);
	assert_seen("no dialog");

	press("F1", 1);
	press("Down", 1);
	assert_seen("|Reboot now? ||     No >Yes|");
	bench_wait(15 * SECOND);
	assert_seen("no dialog");

	/* The server's menu covers it. */
	press("F1", 1);
	press("Up", 1);
	bench_turn("");
	assert_seen("no dialog");

	/* Keys that come before it can have been seen are no answer. */
	bench_press("F1");
	bench_press("Down");
	bench_press("Enter");
	press("Enter", 1);
	assert_seen("|Reboot now? ||    >No  Yes|");
	assert_false(bench.config->actions->state.is_running);
	assert_int_equal(runs(), 0);

	press("Right", 1);
	press("Enter", 1);
	assert_seen("|go          ||Running...  |");
	wait_for_end();
	assert_seen("|OK: go      ||            |");
	assert_int_equal(runs(), 1);
	bench_wait(4 * SECOND);
	assert_seen("no dialog");
}

static void on_one_row_the_answer_stands_beside_the_question(void **state)
{
	show(16, 1, ACTION "Confirm=Sure?\nRun=true");
	press("F1", 1);
	assert_seen("|Sure?   >No  Yes|");
	show(8, 1, ACTION "Confirm=Sure?\nRun=true");
	press("F1", 1);
	assert_seen("|>No  Yes|");
}

static void the_outcome_has_the_first_line_of_the_output_or_error(void **state)
{
	static const struct {
		const char *keys, *picture;
	} cases[] = {
		{ "Run=echo; echo one; echo two; echo noise >&2",
		  "|OK: Go              ||one                 |" },
		{ "Run=echo out; echo denied >&2; exit 4",
		  "|Failed: Go          ||denied              |" },
		{ "Run=echo inactive; exit 3", "|Failed: Go          ||inactive            |" },
		{ "Run=exit 3", "|Failed: Go          ||exited with status 3|" },
		{ "Run=echo fine; kill -9 $$", "|Failed: Go          ||died (Killed)       |" },
		{ "Run=printf '\\033[1m{cpu} \"\\\\'",
		  "|OK: Go              ||{cpu} \"\\            |" },
		{ "Run=echo y; head -c 1000000 /dev/zero",
		  "|OK: Go              ||y                   |" },
	};
	char file[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(file, sizeof(file), ACTION "Menu=A/Go\n%s", cases[i].keys);
		show(20, 2, file);
		press("F1", 1);
		wait_for_end();
		assert_seen(cases[i].picture);
	}
}

static void a_long_run_frees_the_panel_and_is_reported_even_after_a_reload(void **state)
{
	static const char file[] =
		ACTION "Menu=Go\nRun=until [ -e v ]; do sleep 0.01; done; echo late";

	show(10, 2, file);
	press("F1", 1);
	bench_wait(4 * SECOND);
	assert_seen("no dialog");
	bench_reload(file);
	press("F1", 1);
	assert_seen("|Go        ||Running...|");
	bench_wait(4 * SECOND);
	assert_seen("no dialog");
	bench_write("v", "");
	wait_for_end();
	assert_seen("|OK: Go    ||late      |");
}

static void an_outcome_that_the_menu_covers_waits_to_be_seen(void **state)
{
	show(10, 2, ACTION "Menu=Go\nRun=false");
	bench_press("F1");
	while (bench.config->actions->state.is_running)
		assert_int_equal(event_base_loop(bench.host.loop, EVLOOP_ONCE), 0);
	bench_turn("");
	bench_wait(600 * SECOND);
	assert_memory_equal(seen(), "|Failed: Go|", 12);
}

static void a_number_starts_from_its_source_and_stays_within_its_ends(void **state)
{
	bench_write("v", "21.3");
	show(8, 2, NUMBER "Min=20\nMax=22.2\nStep=0.5");
	press("F1", 1);
	assert_seen("|go      ||< 21.3 >|");
	press("Down", 1);
	assert_seen("|go      ||< 21.0 >|");
	press("Up", 2);
	assert_seen("|go      ||< 22.0 >|");
	press("Up", 5);
	assert_seen("|go      ||< 22.2 >|");
	press("Down", 9);
	assert_seen("|go      ||< 20.0 >|");
	press("Up", 1);
	press("Enter", 1);
	wait_for_end();
	assert_seen("|OK: go  ||20.5    |");
}

static void with_one_key_a_number_goes_round_through_every_step(void **state)
{
	char expected[32];

	bench_write("v", "99");
	show(8, 2, NUMBER "Min=-0.9\nMax=0.9\nStep=0.1");
	press("F1", 1);
	for (int i = 0; i < 40; i++) {
		int tenths = 9 - i % 19;

		snprintf(expected, sizeof(expected), "|go      ||%s0.%d >|",
			 tenths < 0 ? "< -" : " < ", tenths < 0 ? -tenths : tenths);
		assert_seen(expected);
		press("Down", 1);
	}
}

static void a_number_that_is_not_known_is_not_made_up(void **state)
{
	show(9, 2, NUMBER "Min=5\nMax=30\nConfirm=Set {value}?");
	press("F1", 1);
	assert_seen("|go       ||   < -- >|");
	press("Enter", 1);
	assert_seen("no dialog");
	press("F1", 1);
	press("Up", 2);
	press("Enter", 1);
	assert_seen("|Set 6?   || >No  Yes|");
}

static void mistakes_name_the_cure(void **state)
{
	static const struct {
		const char *keys, *message;
	} cases[] = {
		{ "", "needs a value for Key or Menu" },
		{ "Menu=A//B", "as in System/Reboot" },
		{ "Menu=", "as in System/Reboot" },
		{ "Menu=A/B\n[action y]\nRun=true\nMenu=a / b",
		  "has an entry \"b\" there already" },
		{ "Menu=A/B\n[action y]\nRun=true\nMenu=A/B/C",
		  "has an entry \"B\" there already" },
		{ "Menu=A/B\n[action y]\nRun=true\nMenu=A", "has a submenu \"A\" there already" },
		{ "Menu=A\nExclusive=yes", "are for a Key" },
		{ "Key=enter\nExclusive=yes\n[menu]\nOpenKey=Enter", "cannot be Exclusive" },
		{ "Menu=A\nMin=1\nMax=2", "needs a value for Value" },
		{ "Menu=A\nValue=5\nMin=1\nMax=9", "Value must be one placeholder" },
		{ "Menu=A\nValue={cpu}\nMin=1", "needs a value for Max" },
		{ "Menu=A\nValue={cpu}\nMin=low\nMax=2", "Min cannot be \"low\"" },
		{ "Menu=A\nValue={cpu}\nMin=2\nMax=2", "must be more than Min" },
		{ "Menu=A\nValue={cpu}\nMin=1\nMax=2\nStep=0", "Step (0) is too small" },
		{ "Menu=A\n[menus]", "the nearest is [menu]" },
	};
	char file[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(file, sizeof(file), "[screen a]\nLine=a\n[action x]\nRun=true\n%s",
			 cases[i].keys);
		captured_log_reset();
		assert_null(kiosk_config_read(ini_parse("f", file, strlen(file), INI_PROSE), true));
		assert_contains(captured_log(), cases[i].message);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(presses_count_while_it_runs_only_if_they_are_queued),
		BENCH_TEST(only_a_yes_starts_an_action_that_asks),
		BENCH_TEST(on_one_row_the_answer_stands_beside_the_question),
		BENCH_TEST(the_outcome_has_the_first_line_of_the_output_or_error),
		BENCH_TEST(a_long_run_frees_the_panel_and_is_reported_even_after_a_reload),
		BENCH_TEST(an_outcome_that_the_menu_covers_waits_to_be_seen),
		BENCH_TEST(a_number_starts_from_its_source_and_stays_within_its_ends),
		BENCH_TEST(with_one_key_a_number_goes_round_through_every_step),
		BENCH_TEST(a_number_that_is_not_known_is_not_made_up),
		BENCH_TEST(mistakes_name_the_cure),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
