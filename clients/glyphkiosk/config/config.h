/* config.h - reads a kiosk file into sources, templates and screens. Reading starts nothing. */
#pragma once

#include "clients/glyphkiosk/screen/screen_list.h"

struct kiosk_config {
	struct kiosk_loader loader;
	struct template_scope scope;
	struct kiosk_content content;

	/* The [kiosk] section's defaults for screens. */
	struct lcd_text_style style;
	nsec_t duration;
	enum priority priority;
};

/*
 * Takes over a file in the INI_PROSE dialect, which may be NULL for one that
 * could not be read. Reports every problem, and returns NULL after any error.
 */
struct kiosk_config *kiosk_config_read(struct ini *file);

/* Stops the sources' commands. Accepts NULL. */
void kiosk_config_free(struct kiosk_config *config);

/* Each reads one section, for kiosk_config_read(). Actions come after the screens. */
void config_read_screen(struct kiosk_config *config, const struct ini_section *section,
			const char *name);
void config_read_action(struct kiosk_config *config, const struct ini_section *section,
			const char *name);
