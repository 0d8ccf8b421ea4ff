/* panel_state.c - the panel's light and health, between glyphd's words and Home Assistant's. */
#include "clients/glyphkiosk/home_assistant/panel_state.h"

#include <string.h>

#include "base/text/number.h"
#include "base/text/scan.h"

#define BRIGHTNESS_MAX 1000

/* Copies a word or a quoted string, as far as it fits. Returns what follows it. */
static const char *take_value(const char *text, char value[HA_VALUE_SIZE])
{
	char end = *text == '"' ? '"' : ' ';
	size_t length = 0;

	for (text += end == '"'; *text && *text != end; text++) {
		text += *text == '\\' && text[1];
		if (length < HA_VALUE_SIZE - 1)
			value[length++] = *text;
	}
	value[length] = '\0';
	text += *text == '"';
	return text + strspn(text, " ");
}

char *panel_state_value(const char *pairs, const char *key, char value[HA_VALUE_SIZE])
{
	while (key && *pairs) {
		pairs = take_value(pairs, value);
		if (strcmp(value, key) == 0)
			break;
		pairs = take_value(pairs, value);
	}
	take_value(pairs, value);
	return value;
}

static bool has_value(const char *pairs, const char *key, const char *wanted)
{
	char value[HA_VALUE_SIZE];

	return strcmp(panel_state_value(pairs, key, value), wanted) == 0;
}

bool panel_state_update(struct ha_panel *panel, const char *line)
{
	const char *health = lcd_after_word(line, "health");
	const char *light = lcd_after_word(line, "light");
	char value[HA_VALUE_SIZE];

	if (health) {
		panel->health = has_value(health, "state", "up")     ? HA_HEALTH_UP
				: has_value(health, "state", "down") ? HA_HEALTH_DOWN
								     : HA_HEALTH_UNKNOWN;
		panel_state_value(health, "fault", panel->fault);
	}
	if (light) {
		panel->can_switch = has_value(light, "can_switch", "true");
		panel->can_dim = has_value(light, "can_dim", "true");
		panel->can_color = has_value(light, "can_color", "true");
		panel->is_lit = has_value(light, "state", "on");
		panel->brightness = number_loose(panel_state_value(light, "brightness", value));
		color_parse(panel_state_value(light, "color", value), &panel->color);
	}
	return health || light;
}

const char *panel_state_switch(struct lcd_server *server, const char *payload)
{
	bool on = strcmp(payload, "ON") == 0;

	if (!on && strcmp(payload, "OFF") != 0)
		return "it must be ON or OFF";
	lcd_server_send(server, "light_set -state %s", on ? "on" : "off");
	return NULL;
}

const char *panel_state_dim(struct lcd_server *server, const char *payload)
{
	int level;

	if (!scan_digits(&payload, &level) || *payload || level > BRIGHTNESS_MAX)
		return "it must be a number from 0 to 1000";
	lcd_server_send(server, "light_set -brightness %d", level);
	return NULL;
}

const char *panel_state_color(struct lcd_server *server, const char *payload)
{
	unsigned rgb = 0;

	for (int channel = 0; channel < COLOR_CHANNELS; channel++) {
		int level;

		if (!scan_digits(&payload, &level) || level > UINT8_MAX ||
		    *payload++ != (channel < CHANNEL_BLUE ? ',' : '\0'))
			return "it must be three numbers up to 255, as in 255,128,0";
		rgb = rgb << 8 | (unsigned)level;
	}
	lcd_server_send(server, "light_set -color %06x", rgb);
	return NULL;
}
