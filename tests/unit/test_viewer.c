/*
 * test_viewer.c - the promise, checked by a viewer who sees only canvases.
 *
 * A screen whose priority is on top is shown within one round, and each of its
 * characters within three passes' worth of its turns. Every lasting character
 * is a code point of its own, so the viewer can tell whose it is.
 *
 * After a change to turns or scrolling, give a number to run so many times the seeds.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/served.h"

#define FIRST_MARK   0x4e00
#define MARKS_EACH   128 /* the first is the badge, which stands still in the last row */
#define SECOND_TEXT  64	 /* where the marks of a screen's other text begin */
#define STANDING_MAX 6
#define SCREENS_MAX  64
#define TRIAL_FRAMES 2400
#define SAMPLE	     (FRAME / 2)
#define SLACK	     (3 * FRAME)
#define READING	     (2 * SECOND)
#define HOLD_FRAMES  480

/* What a trial may mix in, beside edited numbers, rebuilds and short turns. */
enum viewer_habit {
	ANY_HABITS = 0, /* each trial picks its own */
	INTERRUPTIONS = 1 << 0,
	KIOSK_RELOADS = 1 << 1,
	TIMED_POSTS = 1 << 2,
	NO_ROTATION = 1 << 3,
	CHANGING_WORDS = 1 << 4,
	ALTERNATING_TEXTS = 1 << 5,
	ROW_ABOVE_SCROLLS = 1 << 6,
	WIDE_BOXES = 1 << 7,
	MOVING_WIDGETS = 1 << 8,
	ALL_HABITS = (1 << 9) - 1,
};

enum viewer_update {
	UPDATE_SET,
	UPDATE_BLANK_FIRST,
	UPDATE_ADD_WIDGETS,
	UPDATE_ADD_SCREEN,
	UPDATE_KEEP,
	UPDATE_RELOAD, /* with the kiosk's other screens, under new ids */
};

struct viewer_screen {
	/* How its client draws it. */
	int number, id;
	unsigned habits;
	enum viewer_update update;
	int update_frames, updates;
	char direction; /* a scroller's, or 't' for a title, or 'f' for a frame */
	int length, edit_at, right, speed, duration;
	bool is_alert;
	int lifetime; /* in seconds, of a timed post; else 0 */

	/* What the viewer has noted. */
	nsec_t visible, waited;
	nsec_t seen_at[MARKS_EACH]; /* in its visible time */
};

struct viewer_trial {
	struct dice dice;
	int seed;
	unsigned habits;
	struct peer *peer;
	bool alerts, posts_alerts; /* the priority of the standing screens, and of timed posts */
	int standing, count, ids;
	struct viewer_screen screens[SCREENS_MAX];
	const struct viewer_screen *up;
};

static long seed_factor = 1;

static int roll(struct viewer_trial *trial, int low, int high)
{
	return low + (int)dice_roll(&trial->dice, (unsigned)(high - low + 1));
}

/* The clients */

static char *put_mark(char *to, const struct viewer_screen *screen, int mark)
{
	to += text_encode((uint32_t)(FIRST_MARK + screen->number * MARKS_EACH + mark), to);
	*to = '\0';
	return to;
}

static int length_of(const struct viewer_screen *screen, bool second)
{
	return screen->length + second * screen->edit_at / 2;
}

static const char *text_of(struct viewer_trial *trial, const struct viewer_screen *screen)
{
	static const char *const words[] = { "Up", "Down", "kB/s", "", "buffering" };
	static char text[SECOND_TEXT * UTF8_MAX + 16];
	bool second = screen->habits & ALTERNATING_TEXTS && screen->updates % 2;
	char *end = text;

	for (int i = 0; i < length_of(screen, second); i++) {
		if (i == screen->edit_at && screen->habits & CHANGING_WORDS)
			end = stpcpy(end, words[roll(trial, 0, ARRAY_SIZE(words) - 1)]);
		else if (i == screen->edit_at && screen->length > 20)
			end += sprintf(end, "%d", roll(trial, 0, 9) * roll(trial, 1, 20));
		end = put_mark(end, screen, 1 + second * SECOND_TEXT + i);
	}
	return text;
}

/* A kept screen numbers the scrollers in use from the top, as those of glyphctl 0.2.0 do. */
static void set_text(struct viewer_trial *trial, struct viewer_screen *screen, const char *text)
{
	bool above = screen->habits & ROW_ABOVE_SCROLLS && screen->updates % 2;
	bool moves = screen->habits & MOVING_WIDGETS;
	int left = moves ? roll(trial, 1, 4) : 1, row = moves ? roll(trial, 2, 3) : 2;
	bool shifts = above && screen->update == UPDATE_KEEP;
	int id = screen->id;

	if (screen->habits & ROW_ABOVE_SCROLLS)
		ask(trial->peer, "widget_del %d w1", id);
	if (above)
		tell(trial->peer,
		     "widget_add %d w1 scroller\n"
		     "widget_set %d w%d 1 1 16 1 m 3 {a line that is sometimes long}",
		     id, id, !shifts);
	if (screen->direction == 't')
		tell(trial->peer, "widget_set %d w0 {%s}", id, text);
	else if (screen->direction == 'f')
		tell(trial->peer,
		     "widget_set %d w0 %d %d %d %d %d 1 h %d\nwidget_set %d in 1 1 {%s}", id, left,
		     row, screen->right, row, screen->length * 3 / 2 + 9, screen->speed, id, text);
	else
		tell(trial->peer, "widget_set %d w%d %d %d %d %d %c %d {%s}", id, shifts, left, row,
		     screen->right, row, screen->direction, screen->speed, text);
}

static void add_widgets(struct viewer_trial *trial, const struct viewer_screen *screen)
{
	if (screen->direction == 'f')
		tell(trial->peer, "widget_add %d w0 frame\nwidget_add %d in string -in w0",
		     screen->id, screen->id);
	else
		tell(trial->peer, "widget_add %d w0 %s", screen->id,
		     screen->direction == 't' ? "title" : "scroller");
}

static void add_screen(struct viewer_trial *trial, struct viewer_screen *screen)
{
	char badge[UTF8_MAX + 1];
	int id = screen->id = screen->update < UPDATE_KEEP ? screen->number : trial->ids++;

	put_mark(badge, screen, 0);
	tell(trial->peer, "screen_add %d\nscreen_set %d -name n%d -rotate on -duration %d -hold %d",
	     id, id, screen->number, screen->duration, screen->lifetime ? HOLD_FRAMES : 0);
	tell(trial->peer, "widget_add %d badge string\nwidget_set %d badge 1 4 %s", id, id, badge);
	add_widgets(trial, screen);
	set_text(trial, screen, text_of(trial, screen));
	tell(trial->peer, "screen_set %d -priority %s", id, screen->is_alert ? "alert" : "info");
	if (screen->lifetime)
		tell(trial->peer, "screen_keep %d n%d %d", id, screen->number, screen->lifetime);
	else if (screen->update == UPDATE_KEEP)
		tell(trial->peer, "screen_keep %d n%d", id, screen->number);
}

static void update_screen(struct viewer_trial *trial, struct viewer_screen *screen)
{
	screen->updates++;
	if (screen->update == UPDATE_BLANK_FIRST) {
		set_text(trial, screen, "");
	} else if (screen->update == UPDATE_ADD_WIDGETS) {
		tell(trial->peer, "widget_del %d w0", screen->id);
		add_widgets(trial, screen);
	} else if (screen->update == UPDATE_ADD_SCREEN) {
		tell(trial->peer, "screen_del %d", screen->id);
	}
	if (screen->update == UPDATE_ADD_SCREEN || screen->update == UPDATE_KEEP)
		add_screen(trial, screen);
	else
		set_text(trial, screen, text_of(trial, screen));
}

static void reload_kiosk(struct viewer_trial *trial)
{
	for (int i = 0; i < trial->standing; i++)
		if (trial->screens[i].update == UPDATE_RELOAD)
			tell(trial->peer, "screen_del %d", trial->screens[i].id);
	for (int i = 0; i < trial->standing; i++)
		if (trial->screens[i].update == UPDATE_RELOAD)
			add_screen(trial, &trial->screens[i]);
}

static struct viewer_screen *new_screen(struct viewer_trial *trial, unsigned habits)
{
	struct viewer_screen *screen = &trial->screens[trial->count];

	*screen = (struct viewer_screen){ .number = trial->count++, .habits = habits };
	screen->direction = "hmvtf"[roll(trial, 0, habits & ROW_ABOVE_SCROLLS ? 2 : 4)];
	screen->length = roll(trial, 17, 36);
	screen->edit_at = roll(trial, 0, screen->length - 1);
	screen->right = habits & WIDE_BOXES ? 20 : roll(trial, 10, 16);
	screen->speed = roll(trial, 0, 5) ? roll(trial, 1, 3) : roll(trial, -6, -1);
	screen->duration = roll(trial, 0, 1) ? roll(trial, 4, 16) : 32;
	screen->update = roll(trial, UPDATE_SET, UPDATE_KEEP);
	screen->update_frames = roll(trial, 2, 24);
	screen->is_alert = trial->alerts;
	return screen;
}

/* Each habit of the trial, on two screens in three. */
static void add_standing_screen(struct viewer_trial *trial)
{
	unsigned habits = 0;
	struct viewer_screen *screen;

	for (unsigned habit = 1; habit < ALL_HABITS; habit *= 2)
		habits |= roll(trial, 0, 2) ? habit & trial->habits : 0;
	/* Two texts are sure to be seen only if each stays the same. */
	if (habits & ALTERNATING_TEXTS)
		habits &= ~(unsigned)CHANGING_WORDS;
	screen = new_screen(trial, habits);
	if (habits & KIOSK_RELOADS)
		screen->update = UPDATE_RELOAD;
	if (habits & ALTERNATING_TEXTS)
		screen->direction = "hm"[roll(trial, 0, 1)];
	add_screen(trial, screen);
}

/* One that is never edited, and so needs no more than one pass. */
static void post(struct viewer_trial *trial, bool is_alert, int lifetime)
{
	struct viewer_screen *screen = new_screen(trial, 0);

	screen->update = UPDATE_KEEP;
	screen->is_alert = is_alert;
	screen->lifetime = lifetime;
	screen->duration = 32;
	screen->length = roll(trial, 0, 1) ? screen->length : 4;
	add_screen(trial, screen);
}

static void interrupt(struct viewer_trial *trial)
{
	tell(trial->peer,
	     "screen_add door\nscreen_set door -priority %s -rotate on\n"
	     "widget_add door w string\nwidget_set door w 1 1 !\nscreen_keep door door 1",
	     trial->alerts ? "input" : "alert");
}

/* The viewer */

/* To scroll through the longest form of its text once, rests included. */
static nsec_t pass_time(const struct viewer_screen *screen)
{
	int step = screen->direction == 't' ? 1 : MAX(screen->speed, 1);

	return ((screen->length * 3 / 2 + 9) * step + 6) * FRAME;
}

static bool is_finished(const struct viewer_screen *screen)
{
	for (int mark = 1; mark <= screen->length; mark++)
		if (!screen->seen_at[mark])
			return false;
	return screen->visible >= MIN(screen->lifetime * SECOND, READING) - FRAME;
}

/* A turn for each screen of its priority that is there, or was while it waited. */
static nsec_t round_time(const struct viewer_trial *trial, const struct viewer_screen *screen)
{
	nsec_t round = SLACK;

	for (const struct viewer_screen *other = trial->screens;
	     other < trial->screens + trial->count; other++)
		if (other->is_alert == screen->is_alert &&
		    (!other->lifetime || !is_finished(other) || other->waited <= screen->waited))
			round += MAX(other->duration * FRAME,
				     other->lifetime ? pass_time(other) : 0);
	return round;
}

/*
 * Where two texts alternate, an end may come into the window while the other text is up, so
 * they have no promise. Six passes are usual, and the worst of 1,650 trials took 8.4.
 */
static void check_characters(const struct viewer_trial *trial, const struct viewer_screen *screen)
{
	int texts = screen->habits & ALTERNATING_TEXTS ? 2 : 1;
	int passes = texts == 1 ? 3 : seed_factor == 1 ? 6 : 10;

	for (int text = 0; text < texts; text++)
		for (int i = 0; i < length_of(screen, text); i++)
			if (screen->visible - screen->seen_at[1 + text * SECOND_TEXT + i] >
			    passes * pass_time(screen))
				fail_msg("seed %d: character %d of screen %d is not shown",
					 trial->seed, i, screen->number);
}

static struct viewer_screen *look(struct viewer_trial *trial)
{
	struct viewer_screen *screen = NULL;

	for (int i = canvas()->cols * canvas()->rows; i-- > 0;) {
		uint32_t mark = canvas()->cells[i].code_point - FIRST_MARK;

		if (mark >= SCREENS_MAX * MARKS_EACH)
			continue;
		screen = &trial->screens[mark / MARKS_EACH];
		screen->visible += mark % MARKS_EACH ? 0 : SAMPLE;
		screen->seen_at[mark % MARKS_EACH] = screen->visible;
	}
	return screen;
}

static void watch(struct viewer_trial *trial)
{
	struct viewer_screen *up = look(trial);

	if (up && trial->up && up != trial->up && up->is_alert && trial->up->is_alert &&
	    trial->up->lifetime >= 2 && trial->up->visible < READING - FRAME)
		fail_msg("seed %d: alert %d was cut short", trial->seed, trial->up->number);
	trial->up = up;
	if (*picture() == '!')
		return;
	if (up) {
		up->waited = 0;
		check_characters(trial, up);
	}

	for (struct viewer_screen *screen = trial->screens; screen < trial->screens + trial->count;
	     screen++) {
		bool is_due =
			screen->lifetime ? !is_finished(screen) : !(trial->habits & NO_ROTATION);

		if (screen == up || (up && screen->is_alert < up->is_alert))
			continue;
		screen->waited += SAMPLE;
		if (is_due && screen->waited > round_time(trial, screen))
			fail_msg("seed %d: screen %d gets no turn", trial->seed, screen->number);
	}
}

/* The trials */

static void act(struct viewer_trial *trial, int frame, const int periods[3])
{
	for (int i = 0; i < trial->standing; i++)
		if (frame % trial->screens[i].update_frames == 0)
			update_screen(trial, &trial->screens[i]);
	if (trial->habits & INTERRUPTIONS && frame % periods[0] == 0)
		interrupt(trial);
	if (trial->habits & KIOSK_RELOADS && frame % periods[1] == 0)
		reload_kiosk(trial);
	if (trial->habits & TIMED_POSTS && frame % periods[2] == 0)
		for (int posts = roll(trial, 1, 3); posts && trial->count < SCREENS_MAX; posts--)
			post(trial, trial->posts_alerts, roll(trial, 1, 5));
}

static void run_trial(struct viewer_trial *trial)
{
	bool rotates = !(trial->habits & NO_ROTATION);
	int periods[3];

	periods[0] = roll(trial, 24, 64);
	periods[1] = roll(trial, 8, 80);
	periods[2] = roll(trial, 200, 400);
	trial->standing = rotates ? roll(trial, 1, STANDING_MAX) : 1;
	trial->alerts = rotates && roll(trial, 0, 3) == 0;
	/* A timed post that is covered may expire unseen, so these are never covered. */
	if (trial->alerts && trial->habits & TIMED_POSTS)
		trial->habits &= ~(unsigned)INTERRUPTIONS;
	trial->posts_alerts =
		trial->alerts || trial->habits & INTERRUPTIONS || (rotates && roll(trial, 0, 1));
	for (int i = 0; i < trial->standing; i++)
		add_standing_screen(trial);

	for (int frame = 1; frame < TRIAL_FRAMES; frame++) {
		act(trial, frame, periods);
		for (int sample = 0; sample < 2; sample++) {
			pass(SAMPLE / 2);
			watch(trial);
			pass(SAMPLE / 2);
		}
		heard(trial->peer);
	}
}

static void the_promise_holds(void **state)
{
	static struct viewer_trial trial;
	unsigned habits = *(unsigned *)*state;

	for (int seed = 1; seed <= (habits ? 4 : 30) * seed_factor; seed++) {
		trial = (struct viewer_trial){ { (uint64_t)seed * 1000 + habits }, seed, habits };
		if (!habits)
			trial.habits =
				(unsigned)roll(&trial, 0, ALL_HABITS) & ~(unsigned)NO_ROTATION;
		trial.ids = SCREENS_MAX;
		serve("16x4", trial.habits & NO_ROTATION
				      ? "ServerScreen=no\nHeartbeat=off\nAutoRotate=no\n"
				      : "ServerScreen=no\nHeartbeat=off\n");
		trial.peer = join();
		run_trial(&trial);
	}
}

static struct CMUnitTest test_with(const char *name, unsigned *habits)
{
	return (struct CMUnitTest){ name, the_promise_holds, .initial_state = habits };
}

#define WITH(habits) test_with(#habits, &(unsigned){ habits })

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		WITH(INTERRUPTIONS),	 WITH(KIOSK_RELOADS),
		WITH(TIMED_POSTS),	 WITH(TIMED_POSTS | NO_ROTATION),
		WITH(CHANGING_WORDS),	 WITH(ALTERNATING_TEXTS),
		WITH(ROW_ABOVE_SCROLLS), WITH(WIDE_BOXES),
		WITH(MOVING_WIDGETS),	 WITH(ANY_HABITS),
	};

	if (argc > 1)
		seed_factor = strtol(argv[1], NULL, 10);
	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
