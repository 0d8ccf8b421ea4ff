/* config.h - the Light keys of the [hd44780] section, and the light that they describe. */
#pragma once

#include "base/config/schema.h"
#include "drivers/light/light.h"
#include "drivers/link/link.h"

enum light_type {
	LIGHT_LINK,	/* whatever the link has */
	LIGHT_LINK_RGB, /* the same, with the plate's three LEDs switched apart */
	LIGHT_PCA9633,
	LIGHT_SGM31323,
	LIGHT_SN3193,
	LIGHT_DFROBOT,
	LIGHT_PWM,
	LIGHT_LED,
	LIGHT_BACKLIGHT,
	LIGHT_HWMON,
	LIGHT_TYPES,
};

/* Numbers and choices that the file does not give are UNSET. */
struct light_settings {
	int type;
	const char *device;
	color_t color;
	int port, channel, frequency, current, invert;
};

struct light_request {
	const struct ini_section *section; /* for ini_report() */
	struct link *link;		   /* must outlive the light */
	bool switches_light;		   /* Backlight=yes */
	const char *sysfs;		   /* "/sys", except in tests */
};

extern const struct schema_key light_keys[];

/*
 * Makes the light, and touches no device. The settings must outlive it; defaults
 * written to them show in --check. Returns false after an INI_ERROR, or if
 * memory is short. A backlight that cannot be switched is NULL.
 */
bool light_new(struct light_settings *settings, const struct light_request *request,
	       struct light **light);

/* The kinds of light, a file each. They return NULL where light_new() returns false. */

/* The link's own. Borrows the link, where its failures show. */
struct light *pin_light_new(struct link *link);

extern const struct text_choice chip_light_currents[];
struct light *chip_light_new(struct light_settings *settings, const struct light_request *request);
struct light *pwm_light_new(struct light_settings *settings, const struct light_request *request);
struct light *hwmon_light_new(struct light_settings *settings, const struct light_request *request);
struct light *led_light_new(struct light_settings *settings, const struct light_request *request);
