/*
 * fuzz_kiosk.c - any kiosk file, with any values, on displays of several sizes.
 *
 * The input is the file, then a form feed, then values for the sources with a
 * form feed between each. No source is really sampled, and no command runs.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/config/config.h"
#include "tests/rigs/paper.h"

#define SCREENS_SHOWN 4

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct {
	const char *start, *next, *end;
} values;

/* A Filter would start a process, and only try libjq. So each is refused. */
struct filter *__wrap_filter_compile(const char *program, char *problem, size_t size);

struct filter *__wrap_filter_compile(const char *program, char *problem, size_t size)
{
	snprintf(problem, size, "is not fuzzed");
	return NULL;
}

static void discard(void *context, enum log_level level, const char *line)
{
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	const char *text = values.next;
	const char *end = memchr(text, '\f', (size_t)(values.end - text));
	size_t length = (size_t)((end ? end : values.end) - text);

	values.next = end ? end + 1 : values.start;
	if (length > 0 && *text == '!')
		source_fail(source, "no value");
	else
		source_set_data(source, text, length);
	source_schedule(source, tick->now + SECOND);
}

static const struct source_kind fuzzed_kind = { .sample = sample };

static struct kiosk_tick now;

static nsec_t read_clock(struct clock *clock)
{
	return now.now;
}

static void on_changed(void *context)
{
}

static struct clock fuzzed_clock = { read_clock };
static struct source_host host = { .clock = &fuzzed_clock, .changed = on_changed };

static void show(struct kiosk_config *config, int cols, int rows, bool is_glyphd)
{
	struct paper paper;
	struct kiosk_screen_list *screens;

	paper_init(&paper, cols, rows, is_glyphd);
	screens = screen_list_new(&config->content, &paper.server);
	for (int turn = 0; screens && turn <= 2 * SCREENS_SHOWN; turn++) {
		char id[16];

		snprintf(id, sizeof(id), "s%d", (turn + 1) / 2);
		screen_list_set_visible(screens, id, true);
		sources_update(config->scope.sources, &now);
		screen_list_update(screens, &now);
		paper_picture(&paper, id);
		now.now += SECOND;
		now.wall += 100000 * SECOND;
	}
	screen_list_free(screens);
	paper_finish(&paper);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *file = (const char *)data;
	const char *file_end = memchr(file, '\f', size);
	struct kiosk_config *config;

	log_divert(discard, NULL);
	config = kiosk_config_read(
		ini_parse("fuzz", file, file_end ? (size_t)(file_end - file) : size, INI_PROSE),
		true);
	if (!config)
		return 0;

	now = (struct kiosk_tick){ &host, SECOND };
	values.end = file + size;
	values.next = values.start = file_end ? file_end + 1 : values.end;
	for (struct kiosk_source *source = config->scope.sources; source; source = source->next)
		source->kind = &fuzzed_kind;
	show(config, 20, 4, true);
	show(config, 16, 2, false);
	show(config, 1 + (int)(size % 40), 1 + (int)(size / 40 % 4), true);
	kiosk_config_free(config);
	return 0;
}
