/* test_pattern.c - glyphd --test-pattern. */
#include <unistd.h>

#include "base/os/log.h"
#include "cli/commands.h"
#include "daemon/loop.h"
#include "daemon/setup.h"

#define HOLD_SECONDS 10

/* A display that is stuck may not report a change. */
#define POLL_INTERVAL SECOND

static void ignore_key(void *context, const char *name)
{
}

/* Waking the loop is enough. */
static void ignore_change(void *context)
{
}

/* Returns how many displays have a pattern. */
static size_t show_patterns(const struct devices *devices, FILE *out)
{
	size_t shown = 0;

	for (size_t i = 0; i < devices_display_count(devices); i++) {
		struct driver *driver = devices_display(devices, i)->driver;
		struct canvas canvas;

		canvas_init(&canvas, driver->traits.size.cols, driver->traits.size.rows);
		if (driver->ops->test_pattern) {
			driver->ops->test_pattern(driver, &canvas, out);
			shown++;
		}
		fflush(out);
		driver->ops->show(driver, &canvas);
	}
	return shown;
}

/* Down if any is; else starting until each has written a frame. */
static enum display_health overall_health(const struct devices *devices)
{
	enum display_health health = DISPLAY_UP;

	for (size_t i = 0; i < devices_display_count(devices); i++) {
		struct display_status status = devices_status(devices, i);

		if (status.health == DISPLAY_DOWN)
			return DISPLAY_DOWN;
		if (status.frames == 0)
			health = DISPLAY_STARTING;
	}
	return health;
}

/* A picture in the terminal disappears at exit, and so may one on lines that exit releases. */
static void hold(const struct devices *devices, struct loop *loop)
{
	bool in_terminal = devices_traits(devices)->needs_terminal;
	bool interactive = isatty(STDOUT_FILENO);
	bool needed = in_terminal && interactive;
	nsec_t deadline = interactive ? NEVER : clock_now() + HOLD_SECONDS * SECOND;

	for (size_t i = 0; i < devices_display_count(devices); i++)
		needed |= devices_display(devices, i)->driver->traits.needs_process;
	if (!needed)
		return;
	if (!interactive)
		printf("\nThe pattern stays for %d seconds.\n", HOLD_SECONDS);
	else if (!in_terminal)
		puts("\nThe pattern stays until you press Ctrl-C.");
	fflush(stdout);
	while (clock_now() < deadline && loop_run_once(loop, deadline) == LOOP_CONTINUE)
		continue;
}

static bool run_patterns(struct devices *devices, struct loop *loop, FILE *out)
{
	devices_watch(devices, true);
	if (show_patterns(devices, out) == 0) {
		log_error("no display in the config has a test pattern; set Driver to a panel's, "
			  "such as hd44780 or oled");
		return false;
	}
	while (overall_health(devices) == DISPLAY_STARTING)
		if (loop_run_once(loop, clock_now() + POLL_INTERVAL) != LOOP_CONTINUE)
			return false;
	if (overall_health(devices) == DISPLAY_UP)
		hold(devices, loop);
	return overall_health(devices) == DISPLAY_UP;
}

bool test_pattern_run(const struct daemon_options *options, FILE *out)
{
	struct driver_host host = { .key_pressed = ignore_key, .display_changed = ignore_change };
	struct daemon_setup setup;
	struct loop *loop;
	bool shown = false;

	if (!setup_load(&setup, options->config_path, options))
		return false;
	loop = loop_new();
	if (loop) {
		host.loop = loop_base(loop);
		shown = devices_open(setup.devices, &host) && devices_start(setup.devices) &&
			run_patterns(setup.devices, loop, out);
	}
	setup_free(&setup);
	loop_free(loop);
	return shown;
}
