/* config.h - reads a kiosk file into sources, templates and screens. Reading starts nothing. */
#pragma once

#include "clients/glyphkiosk/action/menu.h"
#include "clients/glyphkiosk/home_assistant/home_assistant.h"
#include "clients/glyphkiosk/screen/screen_list.h"

struct kiosk_config {
	struct kiosk_loader loader;
	struct template_scope scope;
	struct kiosk_content content;
	struct kiosk_action *actions;
	struct home_assistant *home_assistant; /* NULL without that section */
	struct name_index action_names;
	struct name_index action_keys; /* gives the first action that has each */
	struct kiosk_menu menu;

	struct kiosk_screen defaults; /* from the [kiosk] section */
	struct kiosk_screen *last_screen;
};

/*
 * Takes over a file in the INI_PROSE dialect, which may be NULL for one that
 * could not be read. Reports every problem, and returns NULL after any error.
 * Without `needs_screens`, sources alone make a good file.
 */
struct kiosk_config *kiosk_config_read(struct ini *file, bool needs_screens);

/* At a reload, takes over the values, alerts and runs of what has the same name in the old file. */
void kiosk_config_inherit(struct kiosk_config *config, struct kiosk_config *old);

/* Stops the sources' commands. Accepts NULL. */
void kiosk_config_free(struct kiosk_config *config);

/* Each reads one section, for kiosk_config_read(). They are in the order of reading. */
void config_read_defaults(struct kiosk_config *config, const struct ini_section *section);
void config_read_menu(struct kiosk_config *config, const struct ini_section *section);
void config_read_screen(struct kiosk_config *config, const struct ini_section *section,
			const char *name);
void config_read_action(struct kiosk_config *config, const struct ini_section *section,
			const char *name);
