/* gpiod1.c - GPIO lines through libgpiod 1.6. */
#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "drivers/kernel/gpio.h"

struct gpio_lines {
	struct gpiod_chip *chip; /* owns the lines */
	struct gpiod_line_bulk bulk;
};

static const int bias_flags[] = {
	[GPIO_BIAS_AS_IS] = 0,
	[GPIO_BIAS_NONE] = GPIOD_LINE_REQUEST_FLAG_BIAS_DISABLE,
	[GPIO_BIAS_PULL_UP] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
	[GPIO_BIAS_PULL_DOWN] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN,
};

static const int all_low[GPIO_MAX_LINES];

int gpio_chip_describe(const char *path, struct gpio_chip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (!chip)
		return -errno;
	snprintf(info->name, sizeof(info->name), "%s", gpiod_chip_name(chip));
	snprintf(info->label, sizeof(info->label), "%s", gpiod_chip_label(chip));
	info->lines = gpiod_chip_num_lines(chip);
	gpiod_chip_close(chip);
	return 0;
}

bool gpio_chip_line_is_held(const char *path, unsigned offset, char holder[GPIO_NAME_SIZE])
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	struct gpiod_line *line;
	bool held;

	if (!chip)
		return false;
	line = gpiod_chip_get_line(chip, offset);
	held = line && gpiod_line_is_used(line);
	if (held) {
		const char *consumer = gpiod_line_consumer(line);

		snprintf(holder, GPIO_NAME_SIZE, "%s", consumer ? consumer : "");
	}
	gpiod_chip_close(chip);
	return held;
}

static int request_lines(struct gpio_lines *lines, const struct gpio_request *request)
{
	for (unsigned i = 0; i < request->count; i++) {
		struct gpiod_line *line = gpiod_chip_get_line(lines->chip, request->offsets[i]);

		if (!line)
			return -1;
		gpiod_line_bulk_add(&lines->bulk, line);
	}
	if (request->use == GPIO_OUTPUT)
		return gpiod_line_request_bulk_output(&lines->bulk, GPIO_CONSUMER, all_low);
	return gpiod_line_request_bulk_both_edges_events_flags(&lines->bulk, GPIO_CONSUMER,
							       bias_flags[request->bias]);
}

int gpio_chip_request(const char *path, const struct gpio_request *request,
		      struct gpio_lines **lines)
{
	struct gpio_lines *claimed = calloc(1, sizeof(*claimed));

	if (!claimed)
		return -ENOMEM;
	claimed->chip = gpiod_chip_open(path);
	if (!claimed->chip || request_lines(claimed, request) < 0) {
		int error = -errno;

		gpio_release(claimed);
		return error;
	}
	*lines = claimed;
	return 0;
}

void gpio_release(struct gpio_lines *lines)
{
	if (lines && lines->chip)
		gpiod_chip_close(lines->chip);
	free(lines);
}

int gpio_set(struct gpio_lines *lines, unsigned levels)
{
	int values[GPIO_MAX_LINES];

	for (unsigned i = 0; i < GPIO_MAX_LINES; i++)
		values[i] = levels >> i & 1;
	return gpiod_line_set_value_bulk(&lines->bulk, values) < 0 ? -errno : 0;
}

int gpio_get(struct gpio_lines *lines, unsigned *levels)
{
	int values[GPIO_MAX_LINES];

	if (gpiod_line_get_value_bulk(&lines->bulk, values) < 0)
		return -errno;
	*levels = 0;
	for (unsigned i = 0; i < gpiod_line_bulk_num_lines(&lines->bulk); i++)
		*levels |= (unsigned)values[i] << i;
	return 0;
}

int gpio_set_direction(struct gpio_lines *lines, bool to_input)
{
	int result = to_input ? gpiod_line_set_direction_input_bulk(&lines->bulk)
			      : gpiod_line_set_direction_output_bulk(&lines->bulk, all_low);

	return result < 0 ? -errno : 0;
}

int gpio_edge_fd(struct gpio_lines *line)
{
	return gpiod_line_event_get_fd(gpiod_line_bulk_get_line(&line->bulk, 0));
}

int gpio_read_edge(struct gpio_lines *line, struct gpio_edge *edge)
{
	struct gpiod_line_event event;

	if (gpiod_line_event_read_fd(gpio_edge_fd(line), &event) < 0)
		return -errno;
	edge->rising = event.event_type == GPIOD_LINE_EVENT_RISING_EDGE;
	edge->time = event.ts.tv_sec * SECOND + event.ts.tv_nsec;
	return 0;
}
