/* config.h - turns an [hd44780] section into a device, its link and its light. */
#pragma once

#include "drivers/hd44780/device.h"
#include "drivers/hd44780/modules.h"
#include "drivers/hd44780/settings.h"
#include "drivers/light/config.h"

struct hd44780_config {
	struct hd44780_settings settings;
	const struct panel_module *module; /* or NULL */
	struct ini *presets;		   /* the Module's, or NULL */
	const struct link_type *link_type;
	void *link_settings;
	struct light_settings light_settings;
	struct rom *rom;
	struct hd44780_device panel; /* its link and light belong to this structure */
};

/*
 * Touches no device. The section's strings and the other two arguments must
 * outlive the config, which must not move. Problems go to ini_report(). Returns false if it is
 * unusable; either way, call hd44780_config_free().
 */
bool hd44780_config_read(struct hd44780_config *config, const struct ini_section *section,
			 struct clock *clock, const char *sysfs);

/* Prints the settings in force, as the lines of a section. */
void hd44780_config_print(const struct hd44780_config *config, FILE *out);

/* Whether the section takes that key, with any link. */
bool hd44780_has_key(const char *name);

/* Accepts a zeroed one. */
void hd44780_config_free(struct hd44780_config *config);
