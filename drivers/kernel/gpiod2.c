/* gpiod2.c - GPIO lines through libgpiod 2. */
#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "drivers/kernel/gpio.h"

struct gpio_lines {
	struct gpiod_line_request *handle;
	unsigned count;
	/* Made beforehand, since the lines change direction at each poll of the busy flag. */
	struct gpiod_line_config *as_output, *as_input;
	struct gpiod_edge_event_buffer *edges;
};

static const enum gpiod_line_bias biases[] = {
	[GPIO_BIAS_AS_IS] = GPIOD_LINE_BIAS_AS_IS,
	[GPIO_BIAS_NONE] = GPIOD_LINE_BIAS_DISABLED,
	[GPIO_BIAS_PULL_UP] = GPIOD_LINE_BIAS_PULL_UP,
	[GPIO_BIAS_PULL_DOWN] = GPIOD_LINE_BIAS_PULL_DOWN,
};

int gpio_chip_describe(const char *path, struct gpio_chip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	struct gpiod_chip_info *chip_info;
	int error = 0;

	if (!chip)
		return -errno;
	chip_info = gpiod_chip_get_info(chip);
	if (chip_info) {
		snprintf(info->name, sizeof(info->name), "%s", gpiod_chip_info_get_name(chip_info));
		snprintf(info->label, sizeof(info->label), "%s",
			 gpiod_chip_info_get_label(chip_info));
		info->lines = (unsigned)gpiod_chip_info_get_num_lines(chip_info);
		gpiod_chip_info_free(chip_info);
	} else {
		error = -errno;
	}
	gpiod_chip_close(chip);
	return error;
}

bool gpio_chip_line_is_held(const char *path, unsigned offset, char holder[GPIO_NAME_SIZE])
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	struct gpiod_line_info *info;
	bool held;

	if (!chip)
		return false;
	info = gpiod_chip_get_line_info(chip, offset);
	held = info && gpiod_line_info_is_used(info);
	if (held) {
		const char *consumer = gpiod_line_info_get_consumer(info);

		snprintf(holder, GPIO_NAME_SIZE, "%s", consumer ? consumer : "");
	}
	gpiod_line_info_free(info);
	gpiod_chip_close(chip);
	return held;
}

/* Returns NULL if memory is short. */
static struct gpiod_line_config *configure(const struct gpio_request *request,
					   enum gpiod_line_direction direction)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *config;

	if (!settings)
		return NULL;
	gpiod_line_settings_set_direction(settings, direction);
	if (request->use == GPIO_EDGES) {
		gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH);
		gpiod_line_settings_set_bias(settings, biases[request->bias]);
	}
	config = gpiod_line_config_new();
	if (config && gpiod_line_config_add_line_settings(config, request->offsets, request->count,
							  settings) < 0) {
		gpiod_line_config_free(config);
		config = NULL;
	}
	gpiod_line_settings_free(settings);
	return config;
}

static int request_lines(struct gpio_lines *lines, const char *path,
			 struct gpiod_line_config *config)
{
	struct gpiod_request_config *consumer = gpiod_request_config_new();
	struct gpiod_chip *chip;
	int error;

	if (!consumer)
		return -ENOMEM;
	gpiod_request_config_set_consumer(consumer, GPIO_CONSUMER);
	chip = gpiod_chip_open(path);
	if (chip)
		lines->handle = gpiod_chip_request_lines(chip, consumer, config);
	error = lines->handle ? 0 : -errno;
	gpiod_chip_close(chip);
	gpiod_request_config_free(consumer);
	return error;
}

int gpio_chip_request(const char *path, const struct gpio_request *request,
		      struct gpio_lines **lines)
{
	struct gpio_lines *claimed = calloc(1, sizeof(*claimed));
	int error = -ENOMEM;

	if (!claimed)
		return -ENOMEM;
	claimed->count = request->count;
	claimed->as_input = configure(request, GPIOD_LINE_DIRECTION_INPUT);
	if (request->use == GPIO_OUTPUT)
		claimed->as_output = configure(request, GPIOD_LINE_DIRECTION_OUTPUT);
	else
		claimed->edges = gpiod_edge_event_buffer_new(1);

	if (claimed->as_input && claimed->as_output)
		error = request_lines(claimed, path, claimed->as_output);
	else if (claimed->as_input && claimed->edges)
		error = request_lines(claimed, path, claimed->as_input);
	if (error)
		gpio_release(claimed);
	else
		*lines = claimed;
	return error;
}

void gpio_release(struct gpio_lines *lines)
{
	if (!lines)
		return;
	gpiod_line_request_release(lines->handle);
	gpiod_line_config_free(lines->as_output);
	gpiod_line_config_free(lines->as_input);
	gpiod_edge_event_buffer_free(lines->edges);
	free(lines);
}

int gpio_set(struct gpio_lines *lines, unsigned levels)
{
	enum gpiod_line_value values[GPIO_MAX_LINES];

	for (unsigned i = 0; i < GPIO_MAX_LINES; i++)
		values[i] = levels >> i & 1 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
	return gpiod_line_request_set_values(lines->handle, values) < 0 ? -errno : 0;
}

int gpio_get(struct gpio_lines *lines, unsigned *levels)
{
	enum gpiod_line_value values[GPIO_MAX_LINES];

	if (gpiod_line_request_get_values(lines->handle, values) < 0)
		return -errno;
	*levels = 0;
	for (unsigned i = 0; i < lines->count; i++)
		*levels |= (unsigned)(values[i] == GPIOD_LINE_VALUE_ACTIVE) << i;
	return 0;
}

int gpio_set_direction(struct gpio_lines *lines, bool to_input)
{
	struct gpiod_line_config *config = to_input ? lines->as_input : lines->as_output;

	return gpiod_line_request_reconfigure_lines(lines->handle, config) < 0 ? -errno : 0;
}

int gpio_edge_fd(struct gpio_lines *line)
{
	return gpiod_line_request_get_fd(line->handle);
}

int gpio_read_edge(struct gpio_lines *line, struct gpio_edge *edge)
{
	struct gpiod_edge_event *event;

	if (gpiod_line_request_read_edge_events(line->handle, line->edges, 1) < 0)
		return -errno;
	event = gpiod_edge_event_buffer_get_event(line->edges, 0);
	edge->rising = gpiod_edge_event_get_event_type(event) == GPIOD_EDGE_EVENT_RISING_EDGE;
	edge->time = (nsec_t)gpiod_edge_event_get_timestamp_ns(event);
	return 0;
}
