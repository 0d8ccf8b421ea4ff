/* test_state.c - the state file: what comes back, when it is written, and what damage costs. */
#include <errno.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysinfo.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/hash.h"
#include "state/decode.h"
#include "state/encode.h"
#include "state/file.h"
#include "tests/unit/messages.h"

#define MINUTE (60 * SECOND)

static char folder[] = "/tmp/glyphd-state-XXXXXX";
static char path[64], bad_path[64];
static struct state_file *file;

/* The calls that change the disk go through these. */
static struct {
	char calls[4096]; /* a letter for each: unlink, write, fsync, rename */
	int steps_to_kill;
	bool is_full;
	sem_t *gate; /* that fsync() waits for */
	atomic_int renames;
	long uptime;
} disk;

int __real_unlink(const char *name), __wrap_unlink(const char *name);
int __real_fsync(int fd), __wrap_fsync(int fd);
int __real_rename(const char *from, const char *to),
	__wrap_rename(const char *from, const char *to);
ssize_t __real_write(int fd, const void *bytes, size_t size),
	__wrap_write(int fd, const void *bytes, size_t size);
int __wrap_sysinfo(struct sysinfo *info);

static void step(char letter)
{
	if (--disk.steps_to_kill == 0)
		kill(getpid(), SIGKILL);
	if (strlen(disk.calls) + 1 < sizeof(disk.calls))
		disk.calls[strlen(disk.calls)] = letter;
}

int __wrap_unlink(const char *name)
{
	step('u');
	return __real_unlink(name);
}

ssize_t __wrap_write(int fd, const void *bytes, size_t size)
{
	step('w');
	errno = ENOSPC;
	return disk.is_full ? -1 : __real_write(fd, bytes, MIN(size, 100));
}

int __wrap_fsync(int fd)
{
	step('f');
	return disk.gate ? sem_wait(disk.gate) : 0;
}

int __wrap_rename(const char *from, const char *to)
{
	step('r');
	disk.renames++;
	return __real_rename(from, to);
}

int __wrap_sysinfo(struct sysinfo *info)
{
	info->uptime = disk.uptime;
	return 0;
}

static nsec_t now(void)
{
	update_server();
	return served_core()->model.now;
}

static void start(const char *size, const char *config)
{
	serve(size, config);
	file = state_file_open(path, &served_core()->kept, now());
	update_server();
}

static void stop(void)
{
	state_file_close(file, now());
	file = NULL;
}

/* Lets a write begin if one is due, and waits for its end. The clock must be on a whole second. */
static void settle(void)
{
	while (state_file_update(file, now()) == now() + SECOND / 4)
		usleep(100);
}

static void run_for(int seconds)
{
	for (; seconds > 0; seconds--) {
		settle();
		pass(SECOND);
		disk.uptime++;
	}
	settle();
}

static char *contents(const char *name)
{
	static char text[1 << 16];
	FILE *in = fopen(name, "r");

	text[in ? fread(text, 1, sizeof(text) - 1, in) : 0] = '\0';
	if (in)
		fclose(in);
	return text;
}

static void put_file(const char *text)
{
	FILE *out = fopen(path, "w");

	fputs(text, out);
	fclose(out);
}

/* Ends the server, and leaves the file as it was. */
static void cut_power(void)
{
	char *text = strdup(contents(path));

	stop();
	put_file(text);
	free(text);
}

static int seconds_left(const char *name)
{
	return (int)((kept(name)->until - now()) / SECOND);
}

static int set_up(void **state)
{
	__real_unlink(path);
	__real_unlink(bad_path);
	memset(&disk, 0, sizeof(disk));
	disk.uptime = 5000;
	return 0;
}

/* The pictures and the light over half a minute, as one number. */
static uint32_t watch(void)
{
	uint32_t hash = HASH_START;

	for (int frame = 0; frame < 240; frame++) {
		const int rest[] = { canvas()->backlight, canvas()->brightness,
				     (int)canvas()->color, (int)canvas()->cursor.style,
				     canvas()->cursor.col };

		hash = hash_bytes(hash, canvas()->cells,
				  (size_t)(canvas()->cols * canvas()->rows) *
					  sizeof(*canvas()->cells));
		hash = hash_bytes(hash, rest, sizeof(rest));
		pass(FRAME);
	}
	return hash;
}

static void a_screen_that_a_client_built_comes_back_dot_for_dot(void **state)
{
	uint32_t before;

	start("20x4", STILL);
	tell(join(),
	     "glyph_set gone x 1 1 1 1 1 1 1 1\nglyph_set bell ! 4 14 14 14 31 0 4 0\n"
	     "screen_add s\nscreen_set s -priority hidden -backlight blink -color green -brightness 400\n"
	     "screen_set s -cursor block -cursor_x 3 -name {Łódź %%41\\n}\n"
	     "widget_add s t title\nwidget_set s t {A title that has to scroll}\n"
	     "widget_add s f frame\nwidget_set s f 1 2 10 3 10 4 v 8\n"
	     "widget_add s g frame -in f\nwidget_set s g 2 1 9 2 8 2 h 0\n"
	     "widget_add s a string -in g\nwidget_set s a 1 1 {\\g(bell)é\\g(gone)}\n"
	     "widget_add s b scroller -in f\nwidget_set s b 1 3 9 3 m -2 {runs round and round}\n"
	     "widget_add s c pbar\nwidget_set s c 1 4 10 420 << >\n"
	     "widget_add s d icon\nwidget_set s d 12 2 PLAY\nwidget_add s e icon\nwidget_set s e 12 3 bell\n"
	     "widget_add s h num\nwidget_set s h 18 7\nwidget_add s i vbar\nwidget_set s i 16 4 13\n"
	     "widget_add s unset hbar\nglyph_del gone\nscreen_set s -priority input\nscreen_keep s {[kept]\\nend}");
	stop();
	before = watch();
	start("20x4", STILL);
	assert_int_equal(watch(), before);
	assert_string_equal(kept_screen(kept("[kept]\nend"))->name, "Łódź %41\n");
	assert_string_equal(captured_log(), "");
	stop();
}

static void a_message_is_laid_out_again_for_the_panel_that_is_there(void **state)
{
	struct kept_post bar = post_of("bar", "Copy", "priority=info");

	bar.message.has_progress = true;
	bar.message.progress = 42.5;
	start("20x4", STILL);
	post("a", "100% of \"ü\"\nend", "priority=alert align=right scroll=wrap brightness=5");
	send_post(bar);
	stop();
	start("8x3", STILL);
	pass(MOMENT);
	assert_string_equal(picture(), " 100% of|     \"ü\"|     end");
	assert_true(canvas()->color == COLOR_ALERT && canvas()->brightness == 5);
	press("Enter");
	assert_contains(picture(), " 42%");
	stop();
}

static void groups_dismissals_and_the_queue_come_back(void **state)
{
	static const char *const names[] = { "a", "b", "c", "d" };

	start("8x1", STILL "[limits]\nMaxKeptScreens=1\n");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct kept_post post = post_of(names[i], names[i], "priority=alert duration=13h");

		post.kind = KEPT_CONDITION;
		post.group = "disks";
		post.unlisted = i == 3 ? 10 : 0;
		send_post(post);
		if (i == 0)
			press("Enter");
	}
	stop();
	start("8x1", STILL "[limits]\nMaxKeptScreens=1\n");
	assert_string_equal(kept_names(), "a b! +more!");
	assert_string_equal(kept("+more")->post.message.text, "+11 more");
	kept_sweep(&served_core()->kept, "disks", kept_mark(&served_core()->kept), now());
	update_server();
	assert_string_equal(kept_names(), "");
	stop();
}

static void the_time_left_survives_a_kill_a_reboot_and_a_power_cut(void **state)
{
	start("8x1", STILL);
	post("a", "a", "duration=1h");
	post("brief", "brief", "duration=2m");
	run_for(100);
	cut_power();
	disk.uptime += 50;
	start("8x1", STILL);
	assert_string_equal(kept_names(), "a");
	assert_int_equal(seconds_left("a"), 3450);

	run_for(50);
	stop();
	disk.uptime = 20;
	start("8x1", STILL);
	assert_int_equal(seconds_left("a"), 3400);

	run_for(2400);
	cut_power();
	disk.uptime = 20;
	start("8x1", STILL);
	assert_in_range(seconds_left("a"), 1000, 1120);
	stop();
}

static void a_new_name_is_written_at_once_and_a_replacement_once_a_minute(void **state)
{
	start("8x1", STILL);
	run_for(5);
	assert_int_equal(disk.renames, 0);
	for (int second = 0; second < 180; second++) {
		post("a", second % 2 ? "tick" : "tock",
		     second % 3 ? "duration=10" : "priority=alert");
		run_for(1);
		/* The first of its returns as an alert is written at once, and no later one. */
		assert_int_equal(disk.renames, second < 3 ? 1 : 2 + (second - 2) / 60);
	}
	post("a", "last", "");
	post("b", "b", "");
	run_for(1);
	assert_contains(contents(path), "name=b\n");
	kept_remove(&served_core()->kept, "b", now());
	run_for(1);
	assert_null(strstr(contents(path), "name=b\n"));
	run_for(61);
	assert_true(state_file_update(file, now()) == NEVER);
	stop();
}

static void a_note_that_becomes_an_alert_survives_a_power_cut(void **state)
{
	start("8x1", STILL);
	post("raid", "fine", "priority=info");
	run_for(2);
	post("raid", "degraded", "priority=alert");
	run_for(2);
	cut_power();
	start("8x1", STILL);
	assert_string_equal(kept_names(), "raid!");
	stop();
}

static void a_kill_at_any_step_leaves_the_old_screens_or_the_new(void **state)
{
	int status, steps = 0;

	do {
		unlink(path);
		start("8x1", STILL);
		post("old", "old", "");
		stop();
		if (fork() == 0) {
			start("8x1", STILL);
			post("new", "new", "");
			disk.steps_to_kill = steps + 1;
			stop();
			_exit(0);
		}
		wait(&status);
		start("8x1", STILL);
		assert_string_equal(captured_log(), "");
		assert_true(kept("old") && (kept("new") || WIFSIGNALED(status)));
		stop();
		steps++;
	} while (WIFSIGNALED(status));
	assert_true(steps > 8);

	/* For a power cut: the bytes are on the disk before the name, and then the name is. */
	start("8x1", STILL);
	post("third", "third", "");
	memset(disk.calls, 0, sizeof(disk.calls));
	stop();
	assert_string_equal(disk.calls + strspn(disk.calls, "uw"), "frf");
}

static void a_slow_disk_holds_nothing_up(void **state)
{
	sem_t gate;

	sem_init(&gate, 0, 0);
	disk.gate = &gate;
	start("8x1", STILL);
	for (int second = 0; second < 10; second++) {
		post(second ? "b" : "a", "text", "");
		assert_true(state_file_update(file, now()) > now());
		pass(SECOND);
	}
	assert_int_equal(disk.renames, 0);
	for (int i = 0; i < 4; i++)
		sem_post(&gate);
	settle();
	assert_contains(contents(path), "name=b\n");
	disk.gate = NULL;
	stop();
}

static void a_full_disk_is_logged_once_and_tried_again(void **state)
{
	start("8x1", STILL);
	post("a", "a", "");
	run_for(1);
	disk.is_full = true;
	post("b", "b", "");
	run_for(200);
	assert_contains(captured_log(), "cannot be written (No space left on device)");
	assert_string_equal(strchr(captured_log(), '\n'), "\n");
	assert_contains(contents(path), "name=a\n");
	disk.is_full = false;
	run_for(60);
	assert_contains(contents(path), "name=b\n");
	stop();
}

static void damage_anywhere_is_noticed_and_costs_one_screen_at_most(void **state)
{
	char *whole;

	serve("8x1", STILL);
	post("a", "one", "");
	post("b", "two", "duration=1h");
	whole = state_encode(&served_core()->kept, now(), 0);
	for (size_t at = 0, length = strlen(whole); at < length; at++) {
		for (int how = 0; how < 3; how++) {
			char *text = strdup(whole);
			struct state_outcome outcome;

			kept_clear(&served_core()->kept);
			text[at] = (char)(how ? 0 : text[at] ^ 0x40);
			outcome =
				state_decode(&served_core()->kept, text, how == 2 ? at : length, 0);
			assert_true(outcome.damaged && (how == 2 || outcome.restored >= 1));
			assert_true(!kept("a") || strcmp(kept("a")->post.message.text, "one") == 0);
			assert_true(!kept("b") || seconds_left("b") == 3600);
			free(text);
		}
	}
	free(whole);
}

static void a_file_that_cannot_be_read_whole_is_set_aside(void **state)
{
	put_file("glyphd-state 2\nfrom the future\n");
	start("8x1", STILL);
	assert_contains(captured_log(), "is from another version");
	assert_string_equal(contents(bad_path), "glyphd-state 2\nfrom the future\n");
	post("a", "a", "");
	post("b", "b", "");
	stop();
	start("8x1", STILL "[limits]\nMaxKeptScreens=1\n");
	assert_contains(captured_log(), "screens left out: 1");
	assert_contains(contents(bad_path), "name=b\n");
	stop();
	assert_null(state_file_open(folder, &served_core()->kept, now()));
	assert_contains(captured_log(), "name a plain file");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(a_screen_that_a_client_built_comes_back_dot_for_dot, set_up),
		cmocka_unit_test_setup(a_message_is_laid_out_again_for_the_panel_that_is_there,
				       set_up),
		cmocka_unit_test_setup(groups_dismissals_and_the_queue_come_back, set_up),
		cmocka_unit_test_setup(the_time_left_survives_a_kill_a_reboot_and_a_power_cut,
				       set_up),
		cmocka_unit_test_setup(
			a_new_name_is_written_at_once_and_a_replacement_once_a_minute, set_up),
		cmocka_unit_test_setup(a_kill_at_any_step_leaves_the_old_screens_or_the_new,
				       set_up),
		cmocka_unit_test_setup(a_note_that_becomes_an_alert_survives_a_power_cut, set_up),
		cmocka_unit_test_setup(a_slow_disk_holds_nothing_up, set_up),
		cmocka_unit_test_setup(a_full_disk_is_logged_once_and_tried_again, set_up),
		cmocka_unit_test_setup(damage_anywhere_is_noticed_and_costs_one_screen_at_most,
				       set_up),
		cmocka_unit_test_setup(a_file_that_cannot_be_read_whole_is_set_aside, set_up),
	};
	int failed;

	if (!mkdtemp(folder))
		return 1;
	snprintf(path, sizeof(path), "%s/state", folder);
	snprintf(bad_path, sizeof(bad_path), "%s/state.bad", folder);
	failed = cmocka_run_group_tests(tests, NULL, stop_serving);
	set_up(NULL);
	return rmdir(folder) < 0 || failed;
}
