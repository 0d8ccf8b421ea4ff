/* test_kiosk_alerts.c - an alert outlasts failures and reloads, and follows its item. */
#include <string.h>

#include "tests/unit/kiosk_bench.h"

#define SOURCE "\n[file v]\nPath=v\n"
#define HOT    "[screen hot]\nPriority=hidden\nAlertIf={v} > 80\nAlertDelay=3\nLine=Hot: {v}" SOURCE
#define DISKS                                                                                      \
	"[screen disks]\nPriority=hidden\nScreenPerItem={v}\nAlertIf={item | column 2} > 90\n"     \
	"AlertDelay=3\nLine=FULL: {item | column 1} {item | column 2}" SOURCE

/* Gives the source a value, or makes it fail, and lets some seconds pass. */
static void hold(const char *value, int seconds)
{
	bench_write("v", "");
	bench_write("v", value);
	bench_wait(seconds * SECOND);
}

static void show(int cols, int rows, const char *file, const char *value)
{
	bench_write("v", value);
	bench_show(cols, rows, file);
}

/* The pictures of all the screens of a priority, each as it is when its turn comes. */
static const char *seen_at(const char *priority)
{
	static char pictures[1024];
	char id[16];

	*pictures = '\0';
	for (unsigned i = 1; i <= bench.paper.server.screens_added; i++) {
		snprintf(id, sizeof(id), "s%u", i);
		if (!paper_priority(&bench.paper, id) ||
		    strcmp(paper_priority(&bench.paper, id), priority) != 0)
			continue;
		bench_turn(id);
		snprintf(pictures + strlen(pictures), sizeof(pictures) - strlen(pictures), "%s",
			 paper_picture(&bench.paper, id));
	}
	return pictures;
}

#define assert_alerts(expected) assert_string_equal(seen_at("alert"), expected)

static void a_raised_alert_stays_until_a_good_value_clears_it(void **state)
{
	show(8, 1, HOT, "90");
	hold("90", 3);
	assert_priority("alert");
	hold(NULL, 600);
	assert_priority("alert");
	assert_picture("|Hot: -- |");
	hold("error", 600);
	assert_priority("alert");
	hold("70", 2);
	assert_priority("alert");
	hold("70", 2);
	assert_priority("hidden");
}

static void a_file_that_is_gone_clears_an_alert_only_if_it_was_a_flag(void **state)
{
	static const struct {
		const char *file, *priority;
	} cases[] = {
		{ "[screen a]\nAlertIf={v}\nLine=!" SOURCE, "info" },
		{ "[screen a]\nAlertIf={v error}\nLine=!" SOURCE, "alert" },
		{ "[screen a]\nAlertIf={v}\nLine=!" SOURCE "MaxAge=1d", "alert" },
	};

	show(1, 1, cases[0].file, "error=1");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		bench_reload(cases[i].file);
		hold("error=1", 3);
		assert_priority("alert");
		hold(NULL, 3);
		assert_priority(cases[i].priority);
	}
}

static void an_alert_shows_though_no_lines_fit_or_its_list_is_empty(void **state)
{
	show(4, 1, "[screen a]\nAlertIf={v n} > 0\nLine.20x4=Hot" SOURCE, "n=1");
	bench_wait(SECOND);
	assert_alerts("|Hot |");
#ifdef HAVE_JANSSON
	hold("{\"n\": 1, \"list\": []}", 2);
	bench_reload("[screen a]\nAlertIf={v n} > 0\nRowPerItem={v list}\nLine=! {item}" SOURCE);
	bench_wait(SECOND);
	assert_alerts("|! --|");
#endif
}

static void a_source_that_keeps_failing_does_not_put_an_alert_off(void **state)
{
	show(8, 1, HOT, "90");
	for (int i = 0; i < 2; i++) {
		hold("error", 1);
		hold("90", 1);
	}
	assert_priority("alert");
}

static void a_show_if_that_is_unknown_leaves_an_alert_up(void **state)
{
	show(1, 1, "[screen a]\nShowIf={v armed} = 1\nAlertIf={v open} = 1\nLine=!" SOURCE,
	     "armed=1\nopen=1");
	hold("open=1", 5);
	assert_priority("alert");
	hold("armed=0", 1);
	assert_priority("hidden");
}

static void a_reload_keeps_an_alert_and_the_delay_that_has_passed(void **state)
{
	show(8, 1, HOT, "90");
	hold("90", 2);
	bench_reload(HOT);
	hold("90", 1);
	assert_priority("alert");

	hold(NULL, 1);
	bench.paper.log[0] = '\0';
	bench_reload("[screen new]\nLine=new\n" HOT "MaxSize=100");
	assert_priority("alert");
	assert_null(strstr(bench.paper.log, "s1 -priority"));

	bench_reload("[screen hot]\nLine=Hot" SOURCE);
	assert_string_equal(seen_at("alert"), "");
}

static void an_alert_that_cannot_be_judged_says_which_and_why(void **state)
{
	show(40, 3, HOT, "70");
	bench_turn("");
	hold("error", 3);
	assert_alerts("");
	hold("error", 1);
	assert_alerts("|No data: hot                            |"
		      "|{v}: \"error\" is not a number            |"
		      "|                                        |");
	hold(NULL, 1);
	assert_contains(paper_picture(&bench.paper, "s2"), "No such file");
	hold("70", 2);
	assert_null(paper_priority(&bench.paper, "s2"));
}

static void the_notice_comes_to_the_front_once_a_minute(void **state)
{
	show(40, 3, HOT, "error");
	hold("error", 100);
	assert_string_equal(paper_priority(&bench.paper, "s2"), "alert");
	bench_turn("s2");
	hold("error", 5);
	assert_string_equal(paper_priority(&bench.paper, "s2"), "info");
	bench_turn("");
	hold("error", 59);
	assert_string_equal(paper_priority(&bench.paper, "s2"), "info");
	hold("error", 1);
	assert_string_equal(paper_priority(&bench.paper, "s2"), "alert");

	/* It is no sooner for having been away. */
	bench_turn("s2");
	hold("70", 1);
	hold("error", 10);
	assert_string_equal(paper_priority(&bench.paper, "s3"), "info");
}

static void a_source_that_never_gives_a_value_is_noticed(void **state)
{
	bench_show(30, 2, "[screen leak]\nAlertIf={s} = wet\nLine=x\n[stream s]\nRun=sleep 99");
	bench_wait(9 * SECOND);
	assert_alerts("");
	bench_wait(SECOND);
	assert_alerts("|No data: leak                 ||{s}: nothing has come yet     |");
}

static void an_alert_follows_its_item(void **state)
{
	show(12, 1, DISKS, "sda 95\nsdb 10");
	hold("sdb 10\nsda 95", 3);
	assert_alerts("|FULL: sda 95|");
	hold("sda 96\nsdb 10", 1);
	assert_alerts("|FULL: sda 96|");
	hold("sdc 10\nsdb 99\nsda 96", 4);
	assert_alerts("|FULL: sda 96||FULL: sdb 99|");
	hold("sdd 10\nsdb 99", 1);
	assert_alerts("|FULL: sdb 99|");

	/* The server takes a moment to switch, in which it must not accuse the next item. */
	hold("sdd 10\nsdb 20", 5);
	assert_alerts("");
	assert_picture("|FULL: sdb 20|");
}

static void an_item_is_followed_whatever_its_shape(void **state)
{
	static const struct {
		const char *value, *first, *second, *third;
	} cases[] = {
		{ "{item}", "95\n10", "10\n96", "10\n11\n97" },
		{ "{item}", "95 /a\n10 /b", "10 /b\n96 /a", "97 /a" },
		{ "{item | column 2}", "tmpfs 95\ntmpfs 10", "tmpfs 10\ntmpfs 96", "tmpfs 97" },
		{ "{item | column 2}", "Mon 95\nx 10", "x 10\nTue 96", "Wed 97" },
		{ "{item | column 2,}", "a,95\nb,10", "b,10\na,96", "c,3\na,97" },
#ifdef HAVE_JANSSON
		{ "{item p}", "[{\"s\":\"up\",\"id\":1,\"p\":95},{\"s\":\"up\",\"id\":2,\"p\":10}]",
		  "[{\"s\":\"up\",\"id\":2,\"p\":10},{\"s\":\"x\",\"id\":1,\"p\":96}]",
		  "[{\"id\":1,\"p\":97}]" },
		{ "{item}", "{\"a\":95,\"b\":10}", "{\"b\":10,\"a\":96}", "{\"a\":97}" },
#endif
	};
	char file[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		int length = (int)strlen(cases[i].value) - 1;

		snprintf(file, sizeof(file),
			 "[screen a]\nPriority=hidden\nScreenPerItem={v}\nAlertIf=%s > 90\n"
			 "AlertDelay=2\nLine=%.*s | unit number}" SOURCE,
			 cases[i].value, length, cases[i].value);
		show(2, 1, file, cases[i].first);
		hold(cases[i].second, 2);
		assert_alerts("|96|");
		hold(cases[i].third, 1);
		assert_alerts("|97|");
	}
}

static void an_item_s_alert_stays_if_the_list_fails(void **state)
{
	show(12, 1, DISKS, "sdb 10\nsda 95");
	hold("sdb 10\nsda 95", 3);
	hold(NULL, 1);
	assert_alerts("|FULL: sda --|");
	bench_reload(DISKS "MaxSize=100");
	hold(NULL, 600);
	assert_memory_equal(seen_at("alert"), "|FULL: ", 7);
	hold("sda ?\nsdb 10", 600);
	assert_memory_equal(seen_at("alert"), "|FULL: sda ? |", 14);
	hold("sda 50\nsdb 10", 4);
	assert_alerts("");
}

static void an_item_that_cannot_be_judged_is_named(void **state)
{
	show(20, 2, DISKS, "sda 10\nsdb N/A");
	hold("sda 10\nsdb N/A", 3);
	assert_contains(seen_at("alert"), "|No data: disks sdb  |");
}

static void every_item_is_looked_at_and_a_raised_one_comes_first(void **state)
{
	char list[8192] = "";

	for (int i = 0; i < 500; i++)
		snprintf(list + strlen(list), 32, "sd%d %d\n", i, i == 499 ? 95 : 10);
	show(14, 1, DISKS, list);
	hold(list, 3);
	assert_alerts("|FULL: sd499 95|");
	show(5, 2,
	     "[screen a]\nRowPerItem={v}\nAlertIf={item | column 2} > 90\nLine={item.name}" SOURCE,
	     list);
	assert_priority("alert");
	assert_picture("|sd499||sd0  |");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(a_raised_alert_stays_until_a_good_value_clears_it),
		BENCH_TEST(a_file_that_is_gone_clears_an_alert_only_if_it_was_a_flag),
		BENCH_TEST(an_alert_shows_though_no_lines_fit_or_its_list_is_empty),
		BENCH_TEST(a_source_that_keeps_failing_does_not_put_an_alert_off),
		BENCH_TEST(a_show_if_that_is_unknown_leaves_an_alert_up),
		BENCH_TEST(a_reload_keeps_an_alert_and_the_delay_that_has_passed),
		BENCH_TEST(an_alert_that_cannot_be_judged_says_which_and_why),
		BENCH_TEST(the_notice_comes_to_the_front_once_a_minute),
		BENCH_TEST(a_source_that_never_gives_a_value_is_noticed),
		BENCH_TEST(an_alert_follows_its_item),
		BENCH_TEST(an_item_is_followed_whatever_its_shape),
		BENCH_TEST(an_item_s_alert_stays_if_the_list_fails),
		BENCH_TEST(an_item_that_cannot_be_judged_is_named),
		BENCH_TEST(every_item_is_looked_at_and_a_raised_one_comes_first),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
