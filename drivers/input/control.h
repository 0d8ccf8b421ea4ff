/* control.h - one button or rotary encoder on GPIO lines, served from the event loop. */
#pragma once

#include "drivers/driver.h"
#include "drivers/input/contacts.h"
#include "drivers/input/fields.h"
#include "drivers/kernel/gpio.h"

/* A button has one line and one key. An encoder has two: each key is for when that line leads. */
struct control_settings {
	const char *chip;
	unsigned line_count;
	unsigned lines[2];
	char keys[2][FIELD_SIZE];
	enum gpio_bias bias;
	bool active_high;
	struct button_timing timing;
	int steps_per_click;
};

struct control_owner {
	const struct driver_host *host;
	/* The lines have failed. The control may be closed from here. */
	void (*failed)(void *context, const struct fault *fault);
	void *context;
};

struct control;

/* Claims the lines. Both structures must outlive it. Returns 0, or a negative errno and a fault. */
int control_open(const struct control_settings *settings, const struct control_owner *owner,
		 struct control **control, struct fault *fault);

/* Accepts NULL. */
void control_close(struct control *control);
