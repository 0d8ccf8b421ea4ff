/* kiosk_bench.c - runs a kiosk file on paper. */
#include "tests/unit/kiosk_bench.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/runtime.h"

#define MONDAY_MIDNIGHT (1767571200 * SECOND)

struct kiosk_bench bench;

static nsec_t read_clock(struct clock *clock)
{
	return bench.tick.now;
}

static void on_changed(void *context)
{
	bench.changed = true;
}

int bench_set_up(void **state)
{
	bench = (struct kiosk_bench){
		.host = { .changed = on_changed },
		.clock = { read_clock },
		.tick = { .host = &bench.host, .now = SECOND, .wall = MONDAY_MIDNIGHT },
		.root = "/tmp/kiosk-XXXXXX",
	};
	if (!runtime_open(&bench.host, bench.root))
		return -1;
	bench.host.clock = &bench.clock;
	log_configure(LEVEL_NOTICE, false);
	captured_log_reset();
	return setenv("TZ", "UTC0", 1) < 0 || !mkdtemp(bench.root) || chdir(bench.root) < 0;
}

static void take_down(void)
{
	controls_free(bench.controls);
	screen_list_free(bench.screens);
	kiosk_config_free(bench.config);
	paper_finish(&bench.paper);
	bench.controls = NULL;
	bench.screens = NULL;
	bench.config = NULL;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
	return remove(path);
}

int bench_tear_down(void **state)
{
	take_down();
	runtime_close(&bench.host);
	return chdir("/") < 0 || nftw(bench.root, remove_entry, 8, FTW_DEPTH | FTW_PHYS) != 0;
}

void bench_write(const char *path, const char *content)
{
	char folder[PATH_MAX];
	FILE *file;

	if (!content) {
		assert_int_equal(remove(path), 0);
		return;
	}
	for (const char *slash = path; (slash = strchr(slash, '/')); slash++) {
		snprintf(folder, sizeof(folder), "%.*s", (int)(slash - path), path);
		mkdir(folder, 0700);
	}
	file = fopen(path, "w");
	assert_non_null(file);
	fputs(content, file);
	assert_int_equal(fclose(file), 0);
}

void bench_update(void)
{
	bench.tick.next = NEVER;
	bench.changed = false;
	sources_update(bench.config->scope.sources, &bench.tick);
	assert_int_equal(screen_list_update(bench.screens, &bench.tick), 0);
	assert_int_equal(controls_update(bench.controls, &bench.tick), 0);
}

static struct kiosk_config *read_file(const char *file)
{
	struct kiosk_config *config =
		kiosk_config_read(ini_parse("f", file, strlen(file), INI_PROSE), true);

	if (!config)
		fail_msg("%s", captured_log());
	return config;
}

static void add_controls(void)
{
	actions_open(bench.config->actions, &bench.host);
	bench.controls = controls_new(bench.config->actions, &bench.config->menu, bench.screens,
				      &bench.paper.server);
}

void bench_show(int cols, int rows, const char *file)
{
	take_down();
	paper_init(&bench.paper, cols, rows, true);
	bench.config = read_file(file);
	bench.screens = screen_list_new(&bench.config->content, &bench.paper.server);
	add_controls();
	*bench.visible = '\0';
	bench_update();
	bench_turn("s1");
}

void bench_reload(const char *file)
{
	struct kiosk_config *config = read_file(file);

	assert_int_equal(screen_list_reload(bench.screens, &config->content), 0);
	controls_free(bench.controls);
	kiosk_config_inherit(config, bench.config);
	kiosk_config_free(bench.config);
	bench.config = config;
	add_controls();
	bench_update();
}

static void send_event(const char *word, const char *argument)
{
	char line[64];

	snprintf(line, sizeof(line), "%s %s", word, argument);
	controls_take_event(bench.controls, line);
}

void bench_turn(const char *id)
{
	if (strcmp(id, bench.visible) != 0) {
		screen_list_set_visible(bench.screens, bench.visible, false);
		send_event("ignore", bench.visible);
	}
	snprintf(bench.visible, sizeof(bench.visible), "%s", id);
	if (*id) {
		screen_list_set_visible(bench.screens, id, true);
		send_event("listen", id);
	}
	bench_update();
}

void bench_press(const char *key)
{
	send_event("key", key);
}

void bench_wait(nsec_t span)
{
	nsec_t end = bench.tick.now + span;

	while (bench.tick.now < end) {
		nsec_t step = MIN(bench.tick.next, end) - bench.tick.now;

		assert_true(step > 0);
		bench.tick.now += step;
		bench.tick.wall += step;
		if (bench.tick.now == bench.tick.next)
			bench_update();
	}
}

void bench_wait_change(void)
{
	while (!bench.changed)
		assert_int_equal(event_base_loop(bench.host.loop, EVLOOP_ONCE), 0);
	bench_update();
}
