/* test_lights.c - lights behind /sys, in a tree of the test's own, and the plate's colours. */
#include <errno.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "drivers/kernel/sysfs.h"
#include "tests/unit/testbed.h"

#define CHIP	 "class/pwm/pwmchip2"
#define LED	 "class/leds/lcd:backlight"
#define PWM_KEYS "Light=pwm\nLightDevice=pwmchip2\nLightChannel=1\n"
#define LED_KEYS "Light=led\nLightDevice=lcd:backlight\n"

static char sysfs[64];

/* A channel of a PWM chip, by the rules of the kernel's sysfs interface. */
static struct pwm_model {
	const char *folder; /* that exporting makes */
	long period, duty_cycle, enable;
	long shortest_period;
	bool is_held;	     /* by a kernel driver */
	int polls_left;	     /* after the export, until udev has made the files usable */
	unsigned violations; /* writes that were refused */
	unsigned changes;
} pwm;

static void put_file(const char *folder, const char *name, const char *format, ...)
	PRINTF_LIKE(3, 4);

static void put_file(const char *folder, const char *name, const char *format, ...)
{
	char path[SYSFS_PATH_SIZE];
	va_list arguments;
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s/%s", sysfs, folder, name);
	for (char *slash = path + strlen(sysfs); (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		mkdir(path, 0755);
	}
	file = fopen(path, "we");
	assert_non_null(file);
	va_start(arguments, format);
	vfprintf(file, format, arguments);
	va_end(arguments);
	fclose(file);
}

static void assert_file(const char *folder, const char *name, const char *wanted)
{
	char path[SYSFS_PATH_SIZE], text[64];

	sysfs_join(path, sysfs, folder);
	assert_string_equal(sysfs_read(path, name, text, sizeof(text)), wanted);
}

static void publish_channel(void)
{
	put_file(pwm.folder, "period", "%ld\n", pwm.period);
	put_file(pwm.folder, "duty_cycle", "%ld\n", pwm.duty_cycle);
	put_file(pwm.folder, "enable", "%ld\n", pwm.enable);
}

static int export_channel(long channel)
{
	assert_int_equal(channel, 1);
	if (pwm.is_held)
		return EBUSY;
	put_file(pwm.folder, "polarity", "normal\n");
	if (!pwm.polls_left)
		publish_channel();
	return 0;
}

static int set_attribute(const char *name, long value)
{
	struct pwm_model next = pwm;
	bool is_valid;

	if (strcmp(name, "period") == 0)
		next.period = value;
	else if (strcmp(name, "duty_cycle") == 0)
		next.duty_cycle = value;
	else if (strcmp(name, "enable") == 0)
		next.enable = value;
	else
		fail_msg("%s was written", name);
	next.changes += next.period != pwm.period || next.duty_cycle != pwm.duty_cycle ||
			next.enable != pwm.enable;
	is_valid = next.period > pwm.shortest_period && next.duty_cycle <= next.period;
	if (is_valid)
		pwm = next;
	pwm.violations += !is_valid;
	publish_channel();
	return is_valid ? 0 : EINVAL;
}

ssize_t __real_write(int fd, const void *bytes, size_t length);
ssize_t __wrap_write(int fd, const void *bytes, size_t length);

/* Plain files cannot refuse a write, so those of the PWM chip go to the model. */
ssize_t __wrap_write(int fd, const void *bytes, size_t length)
{
	char link[32], path[SYSFS_PATH_SIZE] = "";
	long value;

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	assert_true(readlink(link, path, sizeof(path) - 1) > 0);
	if (strstr(path, "/leds/") && strcmp(basename(path), "brightness") == 0 &&
	    memcmp(bytes, "0\n", 2) == 0)
		put_file(LED, "trigger", "[none] heartbeat\n");
	if (!strstr(path, "/pwmchip"))
		return __real_write(fd, bytes, length);
	value = strtol(bytes, NULL, 10);
	errno = strcmp(basename(path), "export") == 0 ? export_channel(value)
						      : set_attribute(basename(path), value);
	return errno ? -1 : (ssize_t)length;
}

static int make_tree(void **state)
{
	char path[SYSFS_PATH_SIZE];

	snprintf(sysfs, sizeof(sysfs), "/tmp/glyphd-sysfs-XXXXXX");
	assert_non_null(mkdtemp(sysfs));
	umask(022);
	pwm = (struct pwm_model){ CHIP "/pwm1" };
	put_file("class/pwm/pwmchip0", "npwm", "2\n");
	put_file(CHIP, "npwm", "2\n");
	put_file(CHIP, "export", "\n");
	sysfs_join(path, sysfs, CHIP "/device");
	assert_int_equal(symlink("../../../1f00098000.pwm", path), 0);
	put_file(LED, "max_brightness", "255\n");
	put_file(LED, "brightness", "0\n");
	return 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
	return remove(path);
}

static int remove_tree(void **state)
{
	return nftw(sysfs, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

/* A panel on GPIO, whose driver has yet to start. */
static struct testbed *with_light(const char *keys)
{
	struct board board = board_pi(16, 2);
	struct testbed *testbed;

	board.wiring.light = SIM_UNWIRED;
	testbed = testbed_new(board, "ConnectionType=raspberrypi\nSize=16x2\n%s", keys);
	testbed->sysfs = sysfs;
	testbed_restart(testbed);
	return testbed;
}

static struct testbed *started(const char *keys)
{
	struct testbed *testbed = with_light(keys);

	panel_open(testbed->panel);
	testbed_run(testbed, 0);
	return testbed;
}

static void show(struct testbed *testbed, bool backlight, int brightness)
{
	testbed->canvas.backlight = backlight;
	testbed->canvas.brightness = brightness;
	testbed_show(testbed);
}

static void assert_pwm(long period, long duty_cycle)
{
	assert_int_equal(pwm.violations, 0);
	assert_int_equal(pwm.period, period);
	assert_in_range(pwm.duty_cycle, MAX(duty_cycle - 1, 0), duty_cycle + (duty_cycle > 0));
	assert_int_equal(pwm.enable, 1);
}

/* PWM */

static void fresh_channel_is_exported_and_dimmed(void **state)
{
	struct testbed *testbed = started(PWM_KEYS "Brightness=1000\nOffBrightness=250\n");

	assert_pwm(1000000, 1000000);
	show(testbed, true, 500);
	assert_pwm(1000000, 184187);
	show(testbed, false, 1000);
	assert_pwm(1000000, 44155);
	show(testbed, true, 0);
	assert_pwm(1000000, 0);
	assert_string_equal(captured_log(), "");
	testbed_free(testbed);
}

static void channel_is_set_in_a_valid_order_from_any_state(void **state)
{
	static const long periods[] = { 0, 1000, 50000, 20000000 };

	for (size_t i = 0; i < 6 * ARRAY_SIZE(periods); i++) {
		struct testbed *testbed;

		pwm.period = periods[i / 6];
		pwm.duty_cycle = pwm.period * (long)(i % 3) / 2;
		pwm.enable = pwm.period && i % 2;
		publish_channel();
		testbed = started(PWM_KEYS "LightFrequency=20000\nBrightness=1000\n");
		assert_pwm(50000, 50000);
		testbed_free(testbed);
	}
}

static void refreshes_and_a_restart_leave_a_working_channel_alone(void **state)
{
	struct testbed *testbed = started(PWM_KEYS);
	unsigned changes = pwm.changes;

	testbed_run(testbed, 60 * SECOND);
	testbed_restart(testbed);
	testbed_run(testbed, 0);
	assert_int_equal(pwm.changes, changes);

	pwm.period = pwm.duty_cycle = pwm.enable = 0;
	publish_channel();
	testbed_run(testbed, 20 * SECOND);
	assert_pwm(1000000, 566813);
	testbed_free(testbed);
}

static void inversion_and_the_chips_polarity_cancel(void **state)
{
	publish_channel();
	for (int way = 0; way < 4; way++) {
		struct testbed *testbed;

		put_file(pwm.folder, "polarity", way & 1 ? "inversed\n" : "normal\n");
		testbed = started(way & 2 ? PWM_KEYS "LightInvert=yes\n" : PWM_KEYS);
		show(testbed, true, 0);
		assert_pwm(1000000, way == 1 || way == 2 ? 1000000 : 0);
		testbed_free(testbed);
	}
}

static void chip_is_found_by_its_device_and_a_channel_by_beaglebones_name(void **state)
{
	struct testbed *testbed;

	pwm.folder = CHIP "/pwm-2:1";
	testbed = started("Light=pwm\nLightDevice=1f00098000.pwm\nLightChannel=1\n");
	assert_pwm(1000000, 566813);
	testbed_free(testbed);
}

static void (*real_sleep_until)(struct clock *clock, nsec_t deadline);

static void sleep_while_udev_works(struct clock *clock, nsec_t deadline)
{
	nsec_t span = deadline - clock->now(clock);

	real_sleep_until(clock, deadline);
	if (span == 20 * MILLISECOND && --pwm.polls_left == 0)
		publish_channel();
}

static void files_that_come_late_are_waited_for_in_silence(void **state)
{
	struct testbed *testbed = with_light(PWM_KEYS);

	pwm.polls_left = 10;
	real_sleep_until = testbed->sim.clock.sleep_until;
	testbed->sim.clock.sleep_until = sleep_while_udev_works;
	panel_open(testbed->panel);
	testbed_run(testbed, 0);
	assert_pwm(1000000, 566813);
	assert_string_equal(captured_log(), "");
	testbed_free(testbed);
}

static void assert_fault(const char *keys, const char *part)
{
	struct testbed *testbed = started(keys);

	testbed_run(testbed, 5 * SECOND);
	assert_contains(testbed_status(testbed).fault, part);
	assert_contains(captured_log(), part);
	assert_string_equal(strchr(captured_log(), '\n'), "\n");
	testbed_assert_right(testbed);
	testbed_free(testbed);
}

static void each_fault_is_logged_once_with_its_cure(void **state)
{
	assert_fault("Light=pwm\nLightDevice=pwmchip1\n",
		     "has pwmchip0, pwmchip2); check LightDevice");
	assert_fault("Light=pwm\nLightChannel=2\n", "no channel 2; set LightChannel below 2");
	assert_fault("Light=led\nLightDevice=lcd\n", "has lcd:backlight); check LightDevice");
	assert_fault("Light=backlight\nLightDevice=lcd\n", "has none); check LightDevice");
	pwm.is_held = true;
	assert_fault(PWM_KEYS, "a kernel driver holds channel 1");
	pwm.is_held = false;
	pwm.shortest_period = 5000000;
	assert_fault(PWM_KEYS, "cannot run at 1000 Hz");
}

/* LEDs and backlights */

static void led_dims_and_loses_its_trigger(void **state)
{
	struct testbed *testbed;

	put_file(LED, "trigger", "none [heartbeat]\n");
	testbed = started(LED_KEYS);
	assert_file(LED, "brightness", "145");
	assert_file(LED, "trigger", "[none] heartbeat");
	show(testbed, false, 1000);
	assert_file(LED, "brightness", "16");
	show(testbed, true, 1);
	assert_file(LED, "brightness", "1");
	testbed_free(testbed);
}

static void led_of_one_step_is_switched(void **state)
{
	struct testbed *testbed;

	put_file(LED, "max_brightness", "1\n");
	testbed = started(LED_KEYS);
	assert_false(panel_has_level(&testbed->config.panel.base, DISPLAY_BRIGHTNESS));
	assert_file(LED, "brightness", "1");
	show(testbed, false, 1000);
	assert_file(LED, "brightness", "0");
	testbed_free(testbed);
}

static void multicolour_led_takes_colours_in_its_own_order(void **state)
{
	struct testbed *testbed;

	put_file(LED, "multi_index", "green white blue red\n");
	put_file(LED, "multi_intensity", "0 0 0 0\n");
	testbed = started(LED_KEYS "Color=orange\nBrightness=1000\n");
	assert_file(LED, "multi_intensity", "47 0 0 255");
	assert_file(LED, "brightness", "255");
	testbed->canvas.color = COLOR_RGB(0x0000ff);
	show(testbed, true, 500);
	assert_file(LED, "multi_intensity", "0 0 47 0");
	show(testbed, true, 0);
	assert_file(LED, "brightness", "0");
	testbed_free(testbed);
}

static void backlight_is_powered_and_keeps_its_own_curve(void **state)
{
	const char *folder = "class/backlight/lcd";
	struct testbed *testbed;

	put_file(folder, "max_brightness", "100\n");
	put_file(folder, "brightness", "0\n");
	put_file(folder, "bl_power", "4\n");
	put_file(folder, "scale", "linear\n");
	testbed = started("Light=backlight\nLightDevice=lcd\n");
	assert_file(folder, "brightness", "57");
	assert_file(folder, "bl_power", "0");
	put_file(folder, "scale", "non-linear\n");
	testbed_run(testbed, 20 * SECOND);
	assert_file(folder, "brightness", "80");
	show(testbed, true, 0);
	assert_file(folder, "bl_power", "4");
	testbed_free(testbed);
}

static void led_that_vanishes_is_found_again(void **state)
{
	struct testbed *testbed = started(LED_KEYS);

	remove_tree(NULL);
	show(testbed, true, 500);
	assert_int_equal(testbed_status(testbed).health, DISPLAY_DOWN);
	assert_int_equal(mkdir(sysfs, 0700), 0);
	put_file(LED, "max_brightness", "1000\n");
	put_file(LED, "brightness", "0\n");
	testbed_run(testbed, SECOND);
	assert_file(LED, "brightness", "113");
	assert_int_equal(testbed_status(testbed).health, DISPLAY_UP);
	testbed_free(testbed);
}

/* Root may write anything, so it becomes another user meanwhile. */
static void refuse_brightness(bool refused)
{
	char path[SYSFS_PATH_SIZE];

	sysfs_join(path, sysfs, LED "/brightness");
	if (refused)
		assert_int_equal(chmod(path, 0444) | chmod(sysfs, 0755), 0);
	if (getuid() == 0)
		assert_int_equal(seteuid(refused ? 65534 : 0), 0);
}

static void file_that_was_opened_with_privileges_works_without(void **state)
{
	struct testbed *testbed = with_light(LED_KEYS), *late;

	panel_open(testbed->panel);
	refuse_brightness(true);
	testbed_run(testbed, 20 * SECOND);
	assert_int_equal(testbed_status(testbed).health, DISPLAY_UP);
	assert_file(LED, "brightness", "145");
	testbed_free(testbed);

	late = started(LED_KEYS);
	refuse_brightness(false);
	assert_contains(testbed_status(late).fault, "brightness: no permission for user");
	testbed_free(late);
}

/* Sensor chips */

#define HWMON "class/hwmon/hwmon1"

/* As on a WD DX4000, with a channel that the chip controls itself. */
static struct testbed *started_on_hwmon(const char *keys)
{
	put_file("class/hwmon/hwmon0", "name", "coretemp\n");
	put_file(HWMON, "name", "nct6776\n");
	put_file(HWMON, "pwm1", "90\n");
	put_file(HWMON, "pwm1_enable", "5\n");
	put_file(HWMON, "pwm2", "90\n");
	put_file(HWMON, "fan2_input", "2284\n");
	put_file(HWMON, "pwm3", "255\n");
	put_file(HWMON, "pwm3_enable", "0\n");
	put_file(HWMON, "fan3_input", "0\n");
	return started(keys);
}

static void hwmon_output_dims_by_either_name_of_its_chip(void **state)
{
	struct testbed *testbed =
		started_on_hwmon("Light=hwmon\nLightDevice=nct6776\nLightChannel=3\n");

	assert_file(HWMON, "pwm3", "145");
	show(testbed, true, 0);
	assert_file(HWMON, "pwm3", "0");
	testbed_free(testbed);
	testbed_free(started("Light=hwmon\nLightDevice=hwmon1\nLightChannel=3\nLightInvert=yes\n"));
	assert_file(HWMON, "pwm3", "110");
}

static void hwmon_output_that_may_cool_something_is_left_alone(void **state)
{
	static const char *const cases[][2] = {
		{ "Light=hwmon\nLightDevice=nct6776\nLightChannel=1\n",
		  "pwm1 follows a temperature" },
		{ "Light=hwmon\nLightDevice=nct6776\nLightChannel=2\n", "pwm2 drives a fan" },
		{ "Light=hwmon\nLightDevice=nct6776\nLightChannel=4\n", "hwmon1 has no pwm4" },
		{ "Light=hwmon\nLightDevice=it87\nLightChannel=1\n",
		  "there is no sensor chip it87" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct testbed *testbed = started_on_hwmon(cases[i][0]);

		testbed_run(testbed, 20 * SECOND);
		assert_contains(testbed_status(testbed).fault, cases[i][1]);
		assert_file(HWMON, "pwm1", "90");
		assert_file(HWMON, "pwm2", "90");
		testbed_free(testbed);
	}
}

/* The plate */

/* Red is A6, green A7 and blue B0, each lit when low. Gives 0xRRGGBB. */
static unsigned plate_color(const struct testbed *testbed)
{
	uint64_t low = testbed->module->lines.driven & ~testbed->module->lines.high;

	return (low >> 6 & 1 ? 0xff0000 : 0) | (low >> 7 & 1 ? 0xff00 : 0) |
	       (low >> 8 & 1 ? 0xff : 0);
}

static void plate_shows_the_nearest_of_seven_colours_through_frames_and_refreshes(void **state)
{
	static const unsigned colors[][2] = {
		{ 0xff0000, 0xff0000 }, { 0x00ff00, 0x00ff00 }, { 0x0000ff, 0x0000ff },
		{ 0xffbf00, 0xffff00 }, { 0x00ffff, 0x00ffff }, { 0xa000ff, 0xff00ff },
		{ 0x404040, 0xffffff }, { 0x402010, 0xff0000 },
	};
	struct testbed *testbed = testbed_new(board_plate(), PI_PLATE "Color=cyan\n");
	struct dice dice = { 1 };
	struct display_snapshot snapshot;

	testbed_run(testbed, 0);
	assert_int_equal(plate_color(testbed), 0x00ffff);
	for (size_t i = 0; i < ARRAY_SIZE(colors); i++) {
		testbed->canvas.color = COLOR_RGB(colors[i][0]);
		testbed_scribble(testbed, &dice, 20);
		show(testbed, true, 100);
		assert_int_equal(plate_color(testbed), colors[i][1]);
		testbed_run(testbed, 20 * SECOND);
		assert_int_equal(plate_color(testbed), colors[i][1]);
		light_snapshot(testbed->config.panel.base.light, &snapshot);
		assert_int_equal(snapshot.color, COLOR_RGB(colors[i][1]));
	}
	show(testbed, false, 1000);
	assert_int_equal(plate_color(testbed), 0);
	testbed_free(testbed);
}

static void colour_drives_the_plate_whatever_backlight_says(void **state)
{
	struct testbed *testbed =
		testbed_new(board_plate(), "ConnectionType=piplate\nSize=16x2\nColor=cyan\n");

	testbed_run(testbed, 0);
	assert_int_equal(plate_color(testbed), 0x00ffff);
	testbed_free(testbed);
}

static void plate_that_may_have_one_led_ignores_colours(void **state)
{
	struct testbed *testbed = testbed_new(board_plate(), PI_PLATE);

	testbed_run(testbed, 0);
	testbed->canvas.color = COLOR_RGB(0x0000ff);
	testbed_show(testbed);
	assert_int_equal(plate_color(testbed), 0xffffff);
	testbed_free(testbed);
}

#define IN_TREE(test) cmocka_unit_test_setup_teardown(test, make_tree, remove_tree)

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_TREE(fresh_channel_is_exported_and_dimmed),
		IN_TREE(channel_is_set_in_a_valid_order_from_any_state),
		IN_TREE(refreshes_and_a_restart_leave_a_working_channel_alone),
		IN_TREE(inversion_and_the_chips_polarity_cancel),
		IN_TREE(chip_is_found_by_its_device_and_a_channel_by_beaglebones_name),
		IN_TREE(files_that_come_late_are_waited_for_in_silence),
		IN_TREE(each_fault_is_logged_once_with_its_cure),
		IN_TREE(led_dims_and_loses_its_trigger),
		IN_TREE(led_of_one_step_is_switched),
		IN_TREE(multicolour_led_takes_colours_in_its_own_order),
		IN_TREE(backlight_is_powered_and_keeps_its_own_curve),
		IN_TREE(led_that_vanishes_is_found_again),
		IN_TREE(hwmon_output_dims_by_either_name_of_its_chip),
		IN_TREE(hwmon_output_that_may_cool_something_is_left_alone),
		IN_TREE(file_that_was_opened_with_privileges_works_without),
		cmocka_unit_test(
			plate_shows_the_nearest_of_seven_colours_through_frames_and_refreshes),
		cmocka_unit_test(colour_drives_the_plate_whatever_backlight_says),
		cmocka_unit_test(plate_that_may_have_one_led_ignores_colours),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
