/* tools.c - what glyphd does instead of serving. */
#include "daemon/tools.h"

#include <unistd.h>

#include "base/log.h"
#include "daemon/loop.h"
#include "daemon/privilege.h"
#include "daemon/setup.h"

bool tool_check(const struct options *options)
{
	struct setup setup;
	bool sound;

	if (!setup_load(&setup, options->config_path, options))
		return false;
	sound = privilege_check_user(setup.config) &&
		ini_problems(setup.config->file, INI_MISTAKE) == 0;
	config_print(setup.config, stdout);
	devices_print(setup.devices, stdout);
	setup_free(&setup);
	return sound;
}

static void ignore_key(void *context, const char *name)
{
}

/* The change has woken the loop, which is all that is wanted. */
static void notice_change(void *context)
{
}

/* Returns how many displays have a pattern. */
static size_t show_patterns(const struct devices *devices)
{
	size_t shown = 0;

	for (size_t i = 0; i < devices_display_count(devices); i++) {
		struct driver *driver = devices_display(devices, i)->driver;
		struct canvas canvas;

		canvas_init(&canvas, driver->traits.size.cols, driver->traits.size.rows);
		if (driver->ops->test_pattern) {
			driver->ops->test_pattern(driver, &canvas, stdout);
			shown++;
		}
		fflush(stdout);
		driver->ops->show(driver, &canvas);
	}
	return shown;
}

/* Down if any is; else starting until each has written a frame. */
static enum display_health overall_health(const struct devices *devices)
{
	enum display_health health = DISPLAY_UP;

	for (size_t i = 0; i < devices_display_count(devices); i++) {
		struct driver *driver = devices_display(devices, i)->driver;
		struct display_status status;

		driver->ops->get_status(driver, &status);
		if (status.health == DISPLAY_DOWN)
			return DISPLAY_DOWN;
		if (status.frames == 0)
			health = DISPLAY_STARTING;
	}
	return health;
}

static bool run_patterns(struct devices *devices, struct loop *loop)
{
	/* A real panel keeps its picture; one drawn in the terminal goes when we do. */
	bool lingers = devices_traits(devices)->needs_terminal && isatty(STDOUT_FILENO);

	devices_watch(devices, true);
	if (show_patterns(devices) == 0) {
		log_error("no display in the config has a test pattern; it takes Driver=hd44780");
		return false;
	}
	while (lingers || overall_health(devices) == DISPLAY_STARTING)
		if (loop_run_once(loop, NEVER) == LOOP_STOP)
			break;
	return overall_health(devices) == DISPLAY_UP;
}

bool tool_test_pattern(const struct options *options)
{
	struct driver_host host = { .key_pressed = ignore_key, .display_changed = notice_change };
	struct setup setup;
	struct loop *loop;
	bool shown = false;

	if (!setup_load(&setup, options->config_path, options))
		return false;
	loop = loop_new();
	if (loop) {
		host.loop = loop_base(loop);
		shown = devices_open(setup.devices, &host) && devices_start(setup.devices) &&
			run_patterns(setup.devices, loop);
	}
	setup_free(&setup);
	loop_free(loop);
	return shown;
}
