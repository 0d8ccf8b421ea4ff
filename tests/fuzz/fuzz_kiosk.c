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

#include "base/log.h"
#include "clients/glyphkiosk/stage.h"
#include "tests/rigs/paper.h"

#define SCREENS_SHOWN 4

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct {
	const char *start, *next, *end;
} values;

static void discard(void *context, enum log_level level, const char *line)
{
}

static void sample(struct source *source, const struct tick *tick)
{
	const char *text = values.next;
	const char *end = memchr(text, '\f', (size_t)(values.end - text));
	size_t length = (size_t)((end ? end : values.end) - text);
	char start[32] = "";
	double number;

	values.next = end ? end + 1 : values.start;
	memcpy(start, text, MIN(length, sizeof(start) - 1));
	if (source->unit == UNIT_TEXT && *start != '!')
		source_set_text(source, text, length, tick->now);
	else if (source->unit != UNIT_TEXT && value_read_number(start, &number))
		source_set_number(source, number);
	else
		source_fail(source, start, tick->now);
}

static void show(struct config *config, int cols, int rows, bool is_glyphd)
{
	struct tick tick = { .now = SECOND };
	struct paper paper;
	struct stage *stage;

	paper_init(&paper, cols, rows, is_glyphd);
	stage = stage_new(config, &paper.server);
	for (int turn = 0; stage && turn <= 2 * SCREENS_SHOWN; turn++) {
		char id[16];

		snprintf(id, sizeof(id), "s%d", (turn + 1) / 2);
		stage_set_visible(stage, id, true);
		stage_update(stage, &tick);
		paper_picture(&paper, id);
		tick.now += SECOND;
		tick.wall += 100000 * SECOND;
	}
	stage_free(stage);
	paper_finish(&paper);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *file = (const char *)data;
	const char *file_end = memchr(file, '\f', size);
	struct config *config;

	log_divert(discard, NULL);
	config = config_read(
		ini_parse("fuzz", file, file_end ? (size_t)(file_end - file) : size, INI_PROSE));
	if (!config)
		return 0;

	values.end = file + size;
	values.next = values.start = file_end ? file_end + 1 : values.end;
	for (struct source *source = config->sources; source; source = source->next)
		source->sample = sample;
	show(config, 20, 4, true);
	show(config, 16, 2, false);
	show(config, 1 + (int)(size % 40), 1 + (int)(size / 40 % 4), true);
	config_free(config);
	return 0;
}
