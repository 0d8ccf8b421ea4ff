/* test_messages.c - where kept screens stand, their rooms, and what time and Enter do to them. */
#include <string.h>

#include "core/standing.h"
#include "tests/unit/messages.h"

#define MINUTE (60 * SECOND)

static struct display_status panel_status;

static void get_status(struct driver *driver, struct display_status *status)
{
	*status = panel_status;
}

/* Returns the status that the display reports from now on. */
static struct display_status *take_over_health(void)
{
	static struct driver_ops ops;
	struct driver *driver = devices_display(served_core()->devices, 0)->driver;

	ops = *driver->ops;
	ops.get_status = get_status;
	driver->ops = &ops;
	panel_status = (struct display_status){ DISPLAY_UP, .fault = "/dev/i2c-1: no answer" };
	return &panel_status;
}

static const char *standing(const char *name)
{
	static char text[512];
	struct standing standing = standing_of(served_core(), kept(name));

	snprintf(text, sizeof(text), "%s: %s", standing.state, standing.reason);
	return text;
}

static enum kept_result send_event(const char *name, const char *group, const char *options)
{
	struct kept_post post = post_of(name, name, options);

	post.kind = KEPT_EVENT;
	post.group = group;
	post.front_time = post.message.options.priority == PRIORITY_ALERT ? MINUTE : 0;
	return send_post(post);
}

/* The whole state of a group: an alert for each letter. */
static void send_conditions(const char *group, const char *letters)
{
	uint64_t mark = kept_mark(&served_core()->kept);

	for (; *letters; letters++) {
		const char name[] = { *letters, '\0' };
		struct kept_post post = post_of(name, name, "priority=alert duration=1h");

		post.kind = KEPT_CONDITION;
		post.group = group;
		assert_int_equal(send_post(post), KEPT_DONE);
	}
	kept_sweep(&served_core()->kept, group, mark, served_core()->model.now);
	update_server();
}

static void pass_until_up(const char *text)
{
	for (int frames = 0; strncmp(picture(), text, strlen(text)) != 0; frames++) {
		assert_true(frames < 1000);
		pass(FRAME);
	}
}

static void each_state_has_its_reason(void **state)
{
	struct display_status *status;

	serve("8x1", STILL SIX_KEYS);
	status = take_over_health();
	post("a", "a", "");
	assert_string_equal(standing("a"), "visible: it is on the panel");
	post("b", "b", "");
	post("low", "low", "priority=info");
	post("none", "none", "priority=hidden");
	assert_contains(standing("b"), "waiting: ");
	assert_contains(standing("low"), "covered: a screen of the priority foreground");
	assert_contains(standing("none"), "hidden: ");
	press("Escape");
	assert_string_equal(standing("a"), "covered: the menu is open");
	press("Escape Enter");
	assert_contains(standing(*picture() == 'a' ? "b" : "a"),
			"covered: the rotation is on Hold");
	assert_contains(ask(join(), "status"), " hold true\n");

	status->health = DISPLAY_DOWN;
	assert_string_equal(standing("a"), "panel-down: the panel is down: /dev/i2c-1: no answer");
	assert_contains(ask(join(), "kept_state a"), "/dev/i2c-1");
	assert_contains(ask(join_remotely(), "hello\nkept_state a"),
			"kept state \"panel-down\" reason \"the panel is down: see glyphd's log\"");
	status->shows_text = true;
	assert_null(strstr(standing("a"), "panel-down"));
	assert_contains(ask(join(), "faults"), "light_fault \"/dev/i2c-1");
}

static void status_has_the_text_of_a_screen_that_a_client_built(void **state)
{
	struct peer *peer;

	serve("16x2", STILL);
	peer = join_with_screen("widget_add s a string\nwidget_set s a 1 1 { RAID   \"5\" }\n"
				"widget_add s b string\nwidget_set s b 1 2 degraded\n"
				"widget_add s c string\nwidget_set s c 0 0 hidden");
	tell(peer, "screen_keep s raid 90");
	assert_string_equal(kept("raid")->post.message.text, "RAID \"5\"\ndegraded");
	pass(10 * SECOND);
	assert_contains(ask(peer, "status"),
			" state \"visible\" reason \"it is on the panel\" seen true "
			"expires_in 80 text \"RAID \\\"5\\\" degraded\"\n");
}

static void a_timed_message_waits_for_its_turn_but_not_for_a_cover(void **state)
{
	serve("8x1", STILL);
	post("a", "a", "priority=info");
	post("b", "b", "priority=info duration=1");
	post("low", "low", "priority=background duration=1");
	pass(SECOND + MOMENT);
	assert_string_equal(kept_names(), "a b");
	assert_string_equal(captured_log(), "the message \"low\" has expired unseen\n");
	pass_until_up("b");
	pass(SECOND - 2 * FRAME);
	assert_string_equal(picture(), "b       ");
	pass(SECOND);
	assert_string_equal(kept_names(), "a");
	assert_int_equal(served_core()->kept.expired_unseen, 1);
}

static void nothing_is_seen_on_a_panel_that_is_down(void **state)
{
	struct display_status *status;

	serve("8x1", STILL);
	status = take_over_health();
	status->health = DISPLAY_DOWN;
	post("a", "a", "");
	post("b", "b", "duration=5");
	pass(MINUTE);
	assert_string_equal(kept_names(), "a");
	assert_int_equal(served_core()->kept.expired_unseen, 1);
	status->health = DISPLAY_UP;
	pass(SECOND / 2);
	assert_false(kept("a")->seen);
	pass(3 * SECOND);
	assert_true(kept("a")->seen);
	assert_true(next_wake_up() == NEVER);
}

static void enter_dismisses_the_alert_that_is_up(void **state)
{
	struct peer *peer;

	serve("8x1", STILL);
	post("note", "note", "");
	post("a", "a", "priority=alert");
	peer = join();
	tell(peer, "screen_add s\nscreen_set s -priority alert -rotate on\nscreen_keep s b");
	tell(peer, "client_add_key -exclusively Enter");
	pass_until_up("a");
	press("Enter");
	assert_contains(heard(peer), "key Enter\n");
	assert_string_equal(kept_names(), "note a! b!");

	tell(peer, "client_del_key Enter");
	press("Enter");
	assert_string_equal(kept_names(), "note b!");
	press("Enter");
	assert_string_equal(picture(), "note    ");
	assert_contains(ask(peer, "status"), " hold false\n");
	press("Enter");
	assert_string_equal(kept_names(), "note");
}

static void notes_take_neither_the_count_nor_the_memory_of_alerts(void **state)
{
	static char text[1000];

	memset(text, 'x', sizeof(text) - 1);
	serve("8x1", STILL "[limits]\nMaxKeptScreens=4\nMaxClientMemory=16\n");
	post("a", text, "priority=info");
	post("b", text, "priority=info");
	assert_int_equal(send_post(post_of("c", text, "")), KEPT_LIMIT_REACHED);
	assert_string_equal(kept_limit_name(&served_core()->kept), "MaxClientMemory");
	post("c", "c", "");
	post("d", "d", "");
	assert_int_equal(send_post(post_of("e", "e", "")), KEPT_LIMIT_REACHED);
	assert_string_equal(kept_limit_name(&served_core()->kept), "MaxKeptScreens");
	post("e", text, "priority=alert");
	post("a", text, "priority=alert");
	assert_string_equal(kept_names(), "a! b c d e!");
}

static void the_most_lines_that_a_post_can_have_are_taken(void **state)
{
	static char text[16384 + 1];

	for (size_t i = 0; i + 1 < sizeof(text); i++)
		text[i] = i % 2 ? '\n' : 'x';
	serve("40x4", STILL);
	post("a", text, "");
	post("a", text, "scroll=wrap");
}

static void an_event_is_in_front_until_it_is_read_and_then_rotates(void **state)
{
	serve("8x1", STILL);
	post("cover", "cover", "priority=alert");
	send_event("news", "topic", "duration=1h");
	pass(10 * MINUTE);
	assert_int_equal(kept_priority(kept("news")), PRIORITY_FOREGROUND);
	press("Enter");
	pass(3 * SECOND);
	assert_int_equal(kept_priority(kept("news")), PRIORITY_INFO);

	send_event("fire", "topic", "priority=alert backlight=flash duration=1h");
	pass(MINUTE - SECOND);
	assert_string_equal(kept_names(), "news fire!");
	assert_int_equal(canvas()->color, COLOR_ALERT);
	pass(2 * SECOND);
	pass_until_up("fire");
	assert_int_equal(canvas()->color, COLOR_DEFAULT);
	pass(59 * MINUTE + 30 * SECOND);
	assert_string_equal(kept_names(), "fire");
	pass(MINUTE);
	assert_string_equal(kept_names(), "");
}

static void a_group_keeps_its_last_events_and_all_that_are_unseen(void **state)
{
	static const char *const names[] = { "1", "2", "3", "4", "5" };

	serve("8x1", STILL "[limits]\nMaxKeptScreens=6\n");
	send_event("other", "elsewhere", "duration=1h");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		send_event(names[i], "topic", "duration=1h");
	assert_string_equal(kept_names(), "other 1 2 3 4 5");
	assert_int_equal(send_event("6", "topic", "duration=1h"), KEPT_LIMIT_REACHED);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		pass_until_up(names[i]);
	pass(MINUTE);
	assert_string_equal(kept_names(), "other 3 4 5");

	post("a", "a", "");
	post("b", "b", "");
	post("c", "c", "");
	assert_string_equal(kept_names(), "3 4 5 a b c");
}

static void a_dismissed_condition_stays_down_until_it_has_ended(void **state)
{
	serve("8x1", STILL);
	send_conditions("disks", "a");
	press("Enter");
	assert_string_equal(picture(), "a       ");
	pass(50 * MINUTE);
	send_conditions("disks", "a");
	send_conditions("fans", "f");
	pass(50 * MINUTE);
	assert_string_equal(kept_names(), "a f!");
	send_conditions("disks", "");
	send_conditions("disks", "a");
	assert_string_equal(kept_names(), "f! a!");
	pass(61 * MINUTE);
	assert_string_equal(kept_names(), "");
}

static void conditions_beyond_the_room_are_counted_and_move_up(void **state)
{
	serve("8x1", STILL "[limits]\nMaxKeptScreens=2\n");
	send_conditions("disks", "abc");
	send_conditions("fans", "def");
	assert_string_equal(kept_names(), "a! b! +more!");
	pass_until_up("+4 more");
	send_conditions("disks", "a");
	assert_string_equal(kept_names(), "a! +more! d!");
	pass_until_up("+2 more");

	/* A storm of them keeps no other alert out. */
	post("raid", "raid", "priority=alert");
	pass_until_up("+3 more");
	press("Enter");
	assert_non_null(strstr(kept_names(), "raid!"));
	assert_null(strstr(kept_names(), "+more!"));
	pass_until_up("raid");
	assert_int_equal(kept_remove(&served_core()->kept, "+more", served_core()->model.now),
			 KEPT_DONE);
	update_server();
	assert_null(kept("+more"));
	assert_int_equal(served_core()->kept.queue.count, 0);
}

static void check_rooms(void)
{
	const struct kept_set *set = &served_core()->kept;
	const struct kept *each;
	size_t alerts = 0, notes = 0;
	int queued = 0;
	char count[32];

	TAILQ_FOREACH (each, &set->all, link) {
		assert_ptr_equal(kept(each->name), each);
		if (!kept_screen(each))
			queued++;
		else if (each->post.kind != KEPT_COUNTER)
			++*(kept_screen(each)->priority == PRIORITY_ALERT ? &alerts : &notes);
	}
	assert_true(alerts <= 3 && alerts == set->alerts.count);
	assert_true(notes <= 3 && notes == set->notes.count);
	TAILQ_FOREACH (each, &set->all, link)
		assert_true(kept_screen(each) || (kept_is_alert(each) ? alerts : notes) == 3);
	snprintf(count, sizeof(count), "+%d more", queued);
	assert_string_equal(kept("+more") ? kept("+more")->post.message.text : "+0 more", count);
}

static void whatever_is_posted_the_rooms_hold_and_the_count_is_true(void **state)
{
	struct dice dice = { 1 };

	serve("8x1", STILL "[limits]\nMaxKeptScreens=3\n");
	for (int step = 0; step < 20000; step++) {
		const char name[] = { (char)('a' + dice_roll(&dice, 16)), '\0' };
		bool is_alert = dice_roll(&dice, 2);
		struct kept_post post = post_of(
			name, name, is_alert ? "priority=alert duration=40" : "duration=40");
		size_t alerts = served_core()->kept.alerts.count;
		unsigned action = dice_roll(&dice, 8);

		post.kind = dice_roll(&dice, KEPT_COUNTER);
		if (action == 0)
			press("Enter");
		else if (action == 1)
			kept_remove(&served_core()->kept, name, served_core()->model.now);
		else if (action == 2)
			pass(dice_roll(&dice, 10) * SECOND);
		else if (send_post(post) != KEPT_DONE)
			assert_true(post.kind != KEPT_CONDITION && (!is_alert || alerts == 3));
		update_server();
		check_rooms();
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_state_has_its_reason),
		cmocka_unit_test(status_has_the_text_of_a_screen_that_a_client_built),
		cmocka_unit_test(a_timed_message_waits_for_its_turn_but_not_for_a_cover),
		cmocka_unit_test(nothing_is_seen_on_a_panel_that_is_down),
		cmocka_unit_test(enter_dismisses_the_alert_that_is_up),
		cmocka_unit_test(notes_take_neither_the_count_nor_the_memory_of_alerts),
		cmocka_unit_test(the_most_lines_that_a_post_can_have_are_taken),
		cmocka_unit_test(an_event_is_in_front_until_it_is_read_and_then_rotates),
		cmocka_unit_test(a_group_keeps_its_last_events_and_all_that_are_unseen),
		cmocka_unit_test(a_dismissed_condition_stays_down_until_it_has_ended),
		cmocka_unit_test(conditions_beyond_the_room_are_counted_and_move_up),
		cmocka_unit_test(whatever_is_posted_the_rooms_hold_and_the_count_is_true),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
