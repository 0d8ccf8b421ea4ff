/* test_scroll_position.c - text keeps its place through edits, turns and rebuilds. */
#include <stdio.h>
#include <string.h>

#include "tests/unit/served.h"

#define SONG	"12:00:00 Artist - Title END"
#define PFSENSE "WAN [Up], LAN [Up], OPT1 [Down]"

static struct peer *showing(const char *motion, const char *text)
{
	char commands[256];

	serve("16x1", "");
	snprintf(commands, sizeof(commands),
		 "widget_add s w scroller\nwidget_set s w 1 1 16 1 %s {%s}", motion, text);
	return join_with_screen(commands);
}

static void run_until(const char *start)
{
	for (int frames = 0; strncmp(picture(), start, strlen(start)) != 0; frames++) {
		assert_in_range(frames, 0, 2000);
		pass(FRAME);
	}
}

static const char *after_edit(const char *before, const char *shown, const char *after)
{
	struct peer *peer = showing("m 2", before);

	run_until(shown);
	tell(peer, "widget_set s w 1 1 16 1 m 2 {%s}", after);
	pass(MOMENT);
	return picture();
}

static void a_change_of_digits_or_marks_keeps_the_place(void **state)
{
	static const char *const cases[][2] = {
		{ "12:00:01 Artist - Title END", "Artist - Title E" },
		{ "1:02:00:59 Artist - Title END", "9 Artist - Title" },
		{ "12:00:00 Artist | Title END (2)", "Artist | Title E" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_string_equal(after_edit(SONG, "Artist", cases[i][0]), cases[i][1]);
	assert_string_equal(after_edit("今日の東京の天気は晴れ、気温は19度、湿度は50%以下", "気温",
				       "今日の東京の天気は晴れ、気温は20度、湿度は90%以下"),
			    "気温は20度、湿度は90%以下 ");
}

/* Its time gains a digit at 10:00, which moves the rest by one cell, as under LCDd. */
static void a_songs_elapsed_time_never_restarts_its_text(void **state)
{
	struct peer *peer = showing("m 2", "9:30 Artist - Title END");
	int last_seen = -1;

	for (int frame = 0; frame < 480; frame++, pass(FRAME)) {
		int second = 570 + frame / 8;

		tell(peer, "widget_set s w 1 1 16 1 m 2 {%d:%02d Artist - Title END}", second / 60,
		     second % 60);
		if (strstr(picture(), "END"))
			last_seen = frame;
		/* A loop has 32 steps, and END is in the window for 14 of them. */
		assert_in_range(frame - last_seen, 0, 2 * (32 - 14 + 1));
	}
}

static void new_letters_start_over_once_a_pass(void **state)
{
	struct peer *peer = showing("h 2", PFSENSE);

	run_until("LAN");
	tell(peer, "widget_set s w 1 1 16 1 h 2 {WAN [Up], LAN [Up], OPT2 [Gone]}");
	pass(MOMENT);
	assert_string_equal(picture(), "WAN [Up], LAN [U");
	run_until("LAN");
	tell(peer, "widget_set s w 1 1 16 1 h 2 {WAN [Up], LAN [No], OPT2 [Gone]}");
	pass(MOMENT);
	assert_string_equal(picture(), "LAN [No], OPT2 [");
	run_until("No], OPT2 [Gone]");
	run_until("LAN");
	tell(peer, "widget_set s w 1 1 16 1 h 2 {" PFSENSE "}");
	pass(MOMENT);
	assert_string_equal(picture(), "WAN [Up], LAN [U");
}

/* How many of a log's first 24 lines show their ends, as each moves down a row every 1.5 s. */
static int ends_of_a_log(const char *motion, int length, int spread)
{
	bool seen[24] = { false };
	struct peer *peer;
	int count = 0;

	serve("16x4", "");
	peer = join_with_screen("widget_add s 1 scroller\nwidget_add s 2 scroller\n"
				"widget_add s 3 scroller\nwidget_add s 4 scroller");
	for (int frame = 0; frame < 27 * 12; frame++, pass(FRAME)) {
		for (int row = 1, line = frame / 12; frame % 12 == 0 && row <= 4 && line >= 0;
		     row++, line--)
			tell(peer, "widget_set s %d 1 %d 16 %d %s {%c%0*d<%d>}", row, row, row,
			     motion, 'A' + line % 26, length - 5 + line * 7 % (spread + 1), 0,
			     line + 10);
		for (int line = 0; line < 24; line++) {
			char end[16];

			snprintf(end, sizeof(end), "<%d>", line + 10);
			count += !seen[line] && (seen[line] = strstr(picture(), end));
		}
	}
	return count;
}

static void the_lines_of_a_log_show_their_ends(void **state)
{
	for (int length = 20; length <= 32; length += 4) {
		assert_in_range(ends_of_a_log("h 2", length, 0), 20, 24);
		assert_in_range(ends_of_a_log("m 2", length, 0), 20, 24);
		assert_in_range(ends_of_a_log("h 2", length, 10), 20, 24);
	}
}

static void a_new_text_starts_from_its_beginning(void **state)
{
	assert_string_equal(after_edit(SONG, "Artist", "12:00:01 Another band - Next song"),
			    "12:00:01 Another");
	assert_string_equal(after_edit("Now playing: Queen - Bohemian Rhapsody", "Queen",
				       "Now playing: Queen - Radio Ga Ga"),
			    "Now playing: Que");
}

static void the_next_song_starts_over_however_much_stays_around_its_title(void **state)
{
	static const char *const around[][2] = {
		{ "Red Hot Chili Peppers - ", "" },
		{ "Now playing on Radio Paradise, main mix: Red Hot Chili Peppers - ", "" },
		{ "Track 1 of 15: ", " (Red Hot Chili Peppers, Californication)" },
	};
	static const char *const titles[] = { "Otherside", "Scar Tissue", "Snow", "Dosed" };

	for (size_t i = 0; i < ARRAY_SIZE(around); i++) {
		for (size_t title = 1; title < ARRAY_SIZE(titles); title++) {
			char before[128], after[128];

			snprintf(before, sizeof(before), "%s%s%s", around[i][0], titles[title - 1],
				 around[i][1]);
			snprintf(after, sizeof(after), "%s%s%s", around[i][0], titles[title],
				 around[i][1]);
			assert_memory_equal(after_edit(before, "Hot", after), after, 16);
		}
	}
}

/* Whether its first and last words show three times each, while `parts` alternate in it. */
static bool keeps_moving(struct peer *peer, const char *shape, const char *const parts[2],
			 int place, int frames_per_edit)
{
	const char *awaited = "BEGIN";
	int ends = 0;

	for (int frame = 0; frame < 3000 && ends < 6; frame++, pass(FRAME)) {
		const char *at[3] = { "", "", "" };

		at[place] = parts[frame / frames_per_edit % 2];
		tell(peer, "widget_set s w %s {%s BEGIN of a %s long line, to its END %s}", shape,
		     at[0], at[1], at[2]);
		if (strstr(picture(), awaited))
			awaited = ++ends % 2 ? "END" : "BEGIN";
	}
	return ends == 6;
}

/* With a length that changes in step with the scrolling, each edit could undo a step. */
static void a_part_that_keeps_changing_length_does_not_stop_the_text(void **state)
{
	static const char *const widgets[][2] = {
		{ "scroller", "1 1 16 1 m 4" },
		{ "scroller", "1 1 16 1 h 2" },
		{ "scroller", "1 1 16 1 h 8" },
		{ "title", "" },
	};
	static const char *const parts[][2] = {
		{ "9", "10" },	    { "10", "9" },	  { "Up", "Down" },
		{ "", "(paused)" }, { "rain", "cloudy" },
	};
	static const int frames_per_edit[] = { 1, 2, 8 };

	for (uint64_t seed = 1; seed <= 300; seed++) {
		struct dice dice = { seed };
		const char *const *widget = widgets[dice_roll(&dice, ARRAY_SIZE(widgets))];
		const char *const *part = parts[dice_roll(&dice, ARRAY_SIZE(parts))];
		int frames = frames_per_edit[dice_roll(&dice, ARRAY_SIZE(frames_per_edit))];
		struct peer *peer;

		serve("16x1", "");
		peer = join_with_screen("");
		tell(peer, "widget_add s w %s", widget[0]);
		if (dice_roll(&dice, 2))
			tell(peer, "screen_set s -duration 24\nscreen_add t\n"
				   "screen_set t -priority foreground -duration 8");
		if (!keeps_moving(peer, widget[1], part, (int)dice_roll(&dice, 3), frames))
			fail_msg("seed %d: it stays at \"%s\"", (int)seed, picture());
	}
}

/* The share of a minute's frames in which `word` shows, if `edit` is called each second. */
static int percent_showing(const char *word, struct peer *peer,
			   void (*edit)(struct peer *peer, int second))
{
	int frames = 0;

	for (int frame = 0; frame < 480; frame++, pass(FRAME)) {
		if (frame % 8 == 0)
			edit(peer, frame / 8);
		frames += strstr(picture(), word) != NULL;
	}
	return frames * 100 / 480;
}

static void set_clock(struct peer *peer, int second)
{
	tell(peer, "widget_set s w 1 1 16 1 m 2 {12:00:%02d Artist - Title END}", second);
}

static void blank_and_set(struct peer *peer, int second)
{
	tell(peer, "widget_set s w 1 1 16 1 m 2 { }");
	set_clock(peer, second);
}

static void rebuild_widget(struct peer *peer, int second)
{
	tell(peer, "widget_del s w\nwidget_add s w scroller");
	set_clock(peer, second);
}

static void rebuild_screen(struct peer *peer, int second)
{
	tell(peer, "screen_del s\nscreen_add s\nscreen_set s -priority foreground -heartbeat off\n"
		   "widget_add s w scroller");
	set_clock(peer, second);
}

static void rebuild_slowly(struct peer *peer, int second)
{
	tell(peer, "widget_del s w\nwidget_add s w scroller");
	pass(2 * FRAME);
	set_clock(peer, second);
}

static void change_half_the_words(struct peer *peer, int second)
{
	static const char *const words[] = { "Buffering stream", "Playing quietly",
					     "Seek forward" };

	tell(peer, "widget_set s w 1 1 16 1 m 2 {%s: Artist - Title END}", words[second % 3]);
}

/* It is in the window for 14 of the loop's 35 steps. */
static void a_text_that_changes_each_second_is_read_to_its_end(void **state)
{
	void (*const edits[])(struct peer *, int) = { set_clock, blank_and_set, rebuild_widget,
						      rebuild_screen };

	for (size_t i = 0; i < ARRAY_SIZE(edits); i++)
		assert_in_range(percent_showing("END", showing("m 2", SONG), edits[i]), 38, 42);
	assert_in_range(percent_showing("END", showing("m 2", SONG), rebuild_slowly), 10, 50);
	assert_in_range(percent_showing("END", showing("m 2", SONG), change_half_the_words), 25,
			42);
}

static void a_screen_goes_on_where_it_was_until_a_pass_is_complete(void **state)
{
	static const char *const turns[][2] = {
		{ "WAN [Up], LAN [U", "Up], LAN [Up], O" },
		{ "Up], LAN [Up], O", "AN [Up], OPT1 [D" },
		{ "AN [Up], OPT1 [D", "[Up], OPT1 [Down" },
		{ "WAN [Up], LAN [U", "Up], LAN [Up], O" },
	};
	struct peer *peer = showing("h 4", PFSENSE);

	tell(peer, "screen_set s -duration 24\nscreen_add t\nscreen_set t -priority foreground");
	for (size_t i = 0; i < ARRAY_SIZE(turns); i++) {
		assert_string_equal(picture(), turns[i][0]);
		pass(23 * FRAME);
		assert_string_equal(picture(), turns[i][1]);
		pass(33 * FRAME);
	}
}

static void a_title_whose_end_has_been_seen_starts_over(void **state)
{
	serve("10x1", "");
	join_with_screen("widget_add s w title\nwidget_set s w abcdef\nscreen_set s -duration 10\n"
			 "screen_add t\nscreen_set t -priority foreground -duration 1");
	pass(9 * FRAME);
	assert_string_equal(picture(), "## cdef ##");
	pass(2 * FRAME);
	assert_string_equal(picture(), "## abcd ##");
}

static void turns_shorter_than_a_step_add_up(void **state)
{
	struct peer *peer = showing("h 8", "abcdefghijklmnopqr");

	tell(peer, "screen_set s -duration 3\nscreen_add t\n"
		   "screen_set t -priority foreground -duration 1 -heartbeat off");
	assert_string_equal(film(1, 23), "a|a|a| |a|a|a| |a|a|b| |b|b|b| |b|b|b| |b|c|c");
}

static void a_frame_goes_on_from_the_row_at_which_it_stopped(void **state)
{
	serve("1x1", "");
	join_with_screen("screen_set s -duration 5\nscreen_add t\n"
			 "screen_set t -priority foreground -duration 1 -heartbeat off\n"
			 "widget_add s f frame\nwidget_set s f 1 1 1 1 1 6 v 2\n"
			 "widget_add s w scroller -in f\nwidget_set s w 1 1 1 6 v 0 123456");
	assert_string_equal(film(1, 20), "1|1|2|2|3| |3|3|4|4|5| |5|5|6|6|1| |1|1");
}

static void a_page_that_was_cut_short_gets_its_whole_time_again_once(void **state)
{
	serve("1x1", "");
	join_with_screen("screen_set s -duration 3\nscreen_add t\n"
			 "screen_set t -priority foreground -duration 1 -heartbeat off\n"
			 "widget_add s w scroller\nwidget_set s w 1 1 1 1 p 4 abc");
	assert_string_equal(film(1, 19), "a|a|a| |a|a|a| |a|b|b| |b|b|b| |b|c|c");
}

static void the_end_of_a_text_comes_clear_of_the_heartbeat_and_the_edge(void **state)
{
	struct peer *peer = showing("h 1", PFSENSE);

	tell(peer, "screen_set s -heartbeat on");
	run_until("p], OPT1 [Down]");
	peer = showing("h 1", PFSENSE);
	tell(peer, "widget_set s w 1 1 20 1 h 1 {" PFSENSE "}");
	run_until("Up], OPT1 [Down]");
}

/* The property test. Each lasting character of the text is a code point of its own. */

#define FIRST_MARK 0x4e00
#define MARKS_MAX  90

enum trial_widget {
	TRIAL_BOUNCE,
	TRIAL_MARQUEE,
	TRIAL_ROWS,
	TRIAL_TITLE,
	TRIAL_FRAME,
	TRIAL_MARQUEE_IN_FRAME,
	TRIAL_WIDGETS,
};

enum trial_update {
	UPDATE_SET,
	UPDATE_BLANK_FIRST,
	UPDATE_ADD_WIDGETS,
	UPDATE_ADD_SCREEN,
	UPDATE_KEEP,
	TRIAL_UPDATES,
};

struct scroll_trial {
	struct dice dice;
	struct peer *peer;
	enum trial_widget widget;
	enum trial_update update;
	int marks, number_at[2];
	int left, right, speed, duration;
	int update_frames;
};

static int roll(struct scroll_trial *trial, int low, int high)
{
	return low + (int)dice_roll(&trial->dice, (unsigned)(high - low + 1));
}

/* The marks, with a number of a random length at two places. */
static const char *trial_text(struct scroll_trial *trial)
{
	static char text[MARKS_MAX * UTF8_MAX + 16];
	char *end = text;

	for (int i = 0; i <= trial->marks; i++) {
		if (i == trial->number_at[0] || i == trial->number_at[1])
			for (int digits = roll(trial, 1, 4); digits; digits--)
				*end++ = (char)roll(trial, '0', '9');
		if (i < trial->marks)
			end += text_encode(FIRST_MARK + (uint32_t)i, end);
	}
	*end = '\0';
	return text;
}

static void trial_set(struct scroll_trial *trial, const char *text)
{
	static const char directions[TRIAL_WIDGETS + 1] = "hmv  m";

	if (trial->widget == TRIAL_TITLE)
		tell(trial->peer, "widget_set s w {%s}", text);
	else if (trial->widget == TRIAL_FRAME)
		tell(trial->peer, "widget_set s w 1 1 {%s}", text);
	else
		tell(trial->peer, "widget_set s w %d 2 %d 2 %c %d {%s}", trial->left, trial->right,
		     directions[trial->widget], trial->speed, text);
}

static void trial_add_widgets(struct scroll_trial *trial)
{
	tell(trial->peer, "widget_add s f frame\nwidget_add s w %s -in f",
	     trial->widget == TRIAL_TITLE   ? "title"
	     : trial->widget == TRIAL_FRAME ? "string"
					    : "scroller");
	if (trial->widget == TRIAL_FRAME)
		tell(trial->peer, "widget_set s f %d 2 %d 2 %d 1 h %d", trial->left, trial->right,
		     trial->marks + 8, trial->speed);
	else
		tell(trial->peer, "widget_set s f 1 1 16 2 16 %d v 5",
		     trial->widget == TRIAL_MARQUEE_IN_FRAME ? 4 : 2);
}

static void trial_update(struct scroll_trial *trial, enum trial_update update, bool first)
{
	if (update == UPDATE_BLANK_FIRST)
		trial_set(trial, "");
	else if (update == UPDATE_ADD_WIDGETS)
		tell(trial->peer, "widget_del s f");
	else if (update == UPDATE_ADD_SCREEN && !first)
		tell(trial->peer, "screen_del s");

	if (update >= UPDATE_ADD_SCREEN)
		tell(trial->peer, "screen_add s\nscreen_set s -duration %d", trial->duration);
	if (update >= UPDATE_ADD_WIDGETS)
		trial_add_widgets(trial);
	trial_set(trial, trial_text(trial));
	if (update == UPDATE_KEEP)
		tell(trial->peer, "screen_keep s name");
}

/* Returns the frames of one round of all the screens. */
static int trial_start(struct scroll_trial *trial)
{
	int round;

	serve("16x2", "ServerScreen=no\n");
	trial->peer = join();
	trial->widget = roll(trial, 0, TRIAL_WIDGETS - 1);
	trial->update = roll(trial, 0, TRIAL_UPDATES - 1);
	trial->marks = roll(trial, 20, MARKS_MAX);
	trial->number_at[0] = roll(trial, 0, trial->marks);
	trial->number_at[1] = roll(trial, 0, trial->marks);
	trial->left = roll(trial, 1, 8);
	trial->right = roll(trial, trial->left + 3, 16);
	trial->speed = roll(trial, 0, 3) ? roll(trial, 1, 8) : roll(trial, -20, -1);
	trial->update_frames = roll(trial, 2, 24);
	round = trial->duration = roll(trial, 3, 40);

	for (int others = roll(trial, 0, 3); others; others--) {
		int duration = roll(trial, 1, 16);

		tell(trial->peer, "screen_add %d\nscreen_set %d -duration %d", others, others,
		     duration);
		round += duration;
	}
	trial_update(trial, trial->update == UPDATE_KEEP ? UPDATE_KEEP : UPDATE_ADD_SCREEN, true);
	return round;
}

/*
 * A character that an edit moves past the window is seen in the next pass. In the
 * frame, the marquee is in sight a third of the time or more.
 */
static int frames_allowed(const struct scroll_trial *trial, int round)
{
	int step = trial->widget == TRIAL_TITLE ? 1 : MAX(trial->speed, 1);
	int pass_frames = (trial->marks + 8) * step * 3 + 6;
	int visible = pass_frames * (trial->widget == TRIAL_MARQUEE_IN_FRAME ? 3 : 1) * 2;

	return howmany(visible, trial->duration) * round + round;
}

static void every_character_is_shown_within_a_bound(void **state)
{
	for (uint64_t seed = 1; seed <= 400; seed++) {
		struct scroll_trial trial = { .dice = { seed } };
		int round = trial_start(&trial);
		int allowed = frames_allowed(&trial, round);
		bool seen[MARKS_MAX] = { false };
		int unseen = trial.marks;

		for (int frame = 1; unseen; frame++) {
			if (frame > allowed)
				fail_msg("seed %d: %d characters unseen", (int)seed, unseen);
			if (frame % trial.update_frames == 0)
				trial_update(&trial, trial.update, false);
			pass(FRAME / 2);
			for (int i = 0; i < 32; i++) {
				uint32_t mark = canvas()->cells[i].code_point - FIRST_MARK;

				if (mark < MARKS_MAX && !seen[mark]) {
					seen[mark] = true;
					unseen--;
				}
			}
			pass(FRAME / 2);
			heard(trial.peer);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_change_of_digits_or_marks_keeps_the_place),
		cmocka_unit_test(a_songs_elapsed_time_never_restarts_its_text),
		cmocka_unit_test(new_letters_start_over_once_a_pass),
		cmocka_unit_test(the_lines_of_a_log_show_their_ends),
		cmocka_unit_test(a_new_text_starts_from_its_beginning),
		cmocka_unit_test(the_next_song_starts_over_however_much_stays_around_its_title),
		cmocka_unit_test(a_part_that_keeps_changing_length_does_not_stop_the_text),
		cmocka_unit_test(a_text_that_changes_each_second_is_read_to_its_end),
		cmocka_unit_test(a_screen_goes_on_where_it_was_until_a_pass_is_complete),
		cmocka_unit_test(a_title_whose_end_has_been_seen_starts_over),
		cmocka_unit_test(turns_shorter_than_a_step_add_up),
		cmocka_unit_test(a_frame_goes_on_from_the_row_at_which_it_stopped),
		cmocka_unit_test(a_page_that_was_cut_short_gets_its_whole_time_again_once),
		cmocka_unit_test(the_end_of_a_text_comes_clear_of_the_heartbeat_and_the_edge),
		cmocka_unit_test(every_character_is_shown_within_a_bound),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
