/* gpio_control.h - one button or rotary encoder on GPIO lines, served from the event loop. */
#pragma once

#include "drivers/driver.h"
#include "drivers/input/comma_list.h"
#include "drivers/input/contact.h"
#include "drivers/kernel/gpio.h"

/* A button has one line and one key. An encoder has two: each key is for when that line leads. */
struct gpio_control_settings {
	const char *chip;
	unsigned line_count;
	unsigned lines[2];
	char keys[2][COMMA_LIST_FIELD_SIZE];
	enum gpio_bias bias;
	bool active_high;
	struct contact_timing timing;
	int steps_per_click;
};

struct gpio_control_owner {
	const struct driver_host *host;
	/* The lines have failed. The control may be closed from here. */
	void (*failed)(void *context, const struct fault *fault);
	void *context;
};

struct gpio_control;

/* Claims the lines. Both structures must outlive it. Returns 0, or a negative errno and a fault. */
int gpio_control_open(const struct gpio_control_settings *settings,
		      const struct gpio_control_owner *owner, struct gpio_control **control,
		      struct fault *fault);

/* Accepts NULL. */
void gpio_control_close(struct gpio_control *control);
