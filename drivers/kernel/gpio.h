/*
 * gpio.h - GPIO lines, the same with libgpiod 1.6 and 2.x.
 *
 * Levels are electrical, and travel as a mask: bit n is the request's line n.
 * Calls return 0 or a negative errno unless they say otherwise.
 */
#pragma once

#include <stdbool.h>

#include "base/os/clock.h"
#include "drivers/kernel/fault.h"

#define GPIO_MAX_LINES 16
#define GPIO_CONSUMER  "glyphd"

enum gpio_use {
	GPIO_OUTPUT, /* low at first */
	GPIO_EDGES,  /* one input line, which reports both edges */
};

enum gpio_bias {
	GPIO_BIAS_AS_IS,
	GPIO_BIAS_NONE,
	GPIO_BIAS_PULL_UP,
	GPIO_BIAS_PULL_DOWN,
};

struct gpio_request {
	/* A path, "gpiochip0" or "0", a label, or NULL for a Raspberry Pi's header. */
	const char *chip;
	unsigned offsets[GPIO_MAX_LINES];
	unsigned count;
	enum gpio_use use;
	enum gpio_bias bias; /* for edges */
};

struct gpio_edge {
	bool rising;
	/* The kernel's stamp. Compare stamps only with each other: their clock varies. */
	nsec_t time;
};

struct gpio_lines;

/* Takes lines of one chip for this process. On failure, fills in the fault and logs nothing. */
int gpio_claim(const struct gpio_request *request, struct gpio_lines **lines, struct fault *fault);

/* Accepts NULL. */
void gpio_release(struct gpio_lines *lines);

/* Each of these is one system call, for all the lines. */
int gpio_set(struct gpio_lines *lines, unsigned levels);
int gpio_get(struct gpio_lines *lines, unsigned *levels);

/* For lines claimed as outputs. When they become outputs again, they are low. */
int gpio_set_direction(struct gpio_lines *lines, bool to_input);

/* A descriptor, owned by the line, that is readable while an edge is waiting. */
int gpio_edge_fd(struct gpio_lines *line);

/* Takes the oldest edge. Never blocks: returns -EAGAIN if there is none. */
int gpio_read_edge(struct gpio_lines *line, struct gpio_edge *edge);

/* For gpio.c. These, and the calls after gpio_claim(), are in gpiod1.c or gpiod2.c. */

#define GPIO_NAME_SIZE 32

struct gpio_chip_info {
	char name[GPIO_NAME_SIZE]; /* the kernel's, whatever path leads to it */
	char label[GPIO_NAME_SIZE];
	unsigned lines;
};

int gpio_chip_describe(const char *path, struct gpio_chip_info *info);

/* Whether a line is taken, and if so by whom; the name may be empty. */
bool gpio_chip_line_is_held(const char *path, unsigned offset, char holder[GPIO_NAME_SIZE]);

int gpio_chip_request(const char *path, const struct gpio_request *request,
		      struct gpio_lines **lines);
