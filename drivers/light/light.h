/*
 * light.h - a panel's backlight: a level and a colour, apart from the link.
 *
 * A light that fails does not take the text down with it. The failure is logged
 * here, once, and the light is set up and set again each second until it works.
 * One thread at a time.
 */
#pragma once

#include <stdatomic.h>

#include "base/display/display_snapshot.h"
#include "base/os/clock.h"
#include "drivers/kernel/fault.h"

/* What a light is to give. */
struct light_state {
	int level;     /* to BRIGHTNESS_FULL; only 0 and that, unless the light dims */
	color_t color; /* white, unless the light has colours */
};

/* The first member of each light's own structure, which starts zeroed. */
struct light {
	/* For its creator to set: */
	const struct light_ops *ops;
	color_t default_color; /* for a canvas that asks for none */
	/* A kernel device tells these only once it is open. Any thread may read them. */
	atomic_bool dims, has_colors;

	/* For light.c: */
	struct light_state wanted; /* of a light that could do everything */
	bool switched_on;	   /* as opposed to dark, or glowing at the off-brightness */
	struct light_state written;
	bool has_wanted, is_set_up;
	nsec_t retry_at;
	struct fault fault; /* empty while it works */
	struct fault_log log;
};

/* Those that return an int return 0, or a negative errno after filling in the fault. */
struct light_ops {
	/* Optional. Takes hold of the device, but leaves the light as it is. */
	int (*open)(struct light *light, struct fault *fault);

	/*
	 * Optional. Opens the device if need be, and brings it from any state to one
	 * in which set() works. A working light does not flicker.
	 */
	int (*set_up)(struct light *light, struct fault *fault);

	/* Called when the state changes, and after each set_up(). */
	int (*set)(struct light *light, struct light_state state, struct fault *fault);

	/* Leaves the light as it is. */
	void (*free)(struct light *light);
};

/* Every function below accepts a NULL light, which stands for one that is always on. */

/* For use while the daemon is privileged. A failure shows at the first light_show(). */
void light_open(struct light *light);

/* Sets the light as the canvas asks, given the panel's two levels. Writes only a change. */
void light_show(struct light *light, const struct canvas *canvas, int brightness,
		int off_brightness, nsec_t now);

/* Sets it up and sets it again, as after a power dip. For each start and refresh of the panel. */
void light_refresh(struct light *light, nsec_t now);

/* When it next wants light_refresh(), which is only after a failure; else NEVER. */
nsec_t light_deadline(const struct light *light);

/* The device, the cause and the cure; NULL while it works. */
const char *light_fault(const struct light *light);

/* Fills in `backlight`, `brightness` and `color`. */
void light_snapshot(const struct light *light, struct display_snapshot *snapshot);

void light_free(struct light *light);

/* For the lights themselves, whose duty cycles and currents run from 0 to `max`. */

/* The output that looks like `level`. A level above 0 never gives 0. */
unsigned light_output(int level, unsigned max);

/* The same for one LED of a colour light. */
unsigned light_channel_output(struct light_state state, enum color_channel channel, unsigned max);

/* For LEDs that are only on or off: bit n is channel n. Gives the nearest of seven colours. */
unsigned light_channels_on(struct light_state state);
