/* panel_state.h - the panel's light and health, between glyphd's words and Home Assistant's. */
#pragma once

#include "base/display/color.h"
#include "clients/lib/server.h"

#define HA_VALUE_SIZE 512

enum ha_health {
	HA_HEALTH_UNKNOWN,
	HA_HEALTH_UP,
	HA_HEALTH_DOWN,
};

/* Starts zeroed. */
struct ha_panel {
	enum ha_health health;
	char fault[HA_VALUE_SIZE];
	bool can_switch, can_dim, can_color;
	bool is_lit;
	int brightness;
	color_t color;
};

/*
 * Copies the value of a key from a line's keys and values, without its quotes. A NULL key stands
 * for a value that comes first. Returns `value`, which is "" if there is none.
 */
char *panel_state_value(const char *pairs, const char *key, char value[HA_VALUE_SIZE]);

/* Takes glyphd's `light` and `health` events. Returns false for any other line. */
bool panel_state_update(struct ha_panel *panel, const char *line);

/* Each passes a command of the light on to the server. Returns NULL, or what is wrong with it. */
const char *panel_state_switch(struct lcd_server *server, const char *payload);
const char *panel_state_dim(struct lcd_server *server, const char *payload);
const char *panel_state_color(struct lcd_server *server, const char *payload);
