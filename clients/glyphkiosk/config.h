/* config.h - everything that one kiosk file describes. Reading it starts nothing. */
#pragma once

#include "base/ini.h"
#include "clients/glyphkiosk/pool.h"
#include "clients/lib/screen.h"

/* The longest time that a key may give: a year. */
#define CONFIG_SECONDS_MAX (366 * 24 * 60 * 60)

struct config {
	struct ini *file;
	struct pool pool;

	/* The [kiosk] section. */
	const char *missing;
	struct lcd_text_style style;
	nsec_t duration;
	enum priority priority;

	struct icon *glyphs;
	struct source *sources;
	struct slide *slides; /* in the file's order; never empty */
	struct action *actions;
};

/*
 * Takes over a file in the INI_PROSE dialect, which may be NULL for one that
 * could not be read. Reports every problem, and returns NULL after any error.
 */
struct config *config_read(struct ini *file);

/* Stops the sources' commands. Accepts NULL. */
void config_free(struct config *config);

/* The first source of that name, in any letter case, or NULL. */
struct source *config_find_source(const struct config *config, const char *name);
