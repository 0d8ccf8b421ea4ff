/* format.c - the state file's keys. Their ranges are all that guards the model from the file. */
#include "state/format.h"

#include <limits.h>

static const struct text_choice kinds[] = {
	{ "plain", KEPT_PLAIN },
	{ "event", KEPT_EVENT },
	{ "condition", KEPT_CONDITION },
	{ NULL },
};

#define KEPT(member) offsetof(struct state_kept, member)

const struct schema_key state_kept_keys[] = {
	{ "name", KEY_STRING, KEPT(kept.post.name) },
	{ "text", KEY_STRING, KEPT(kept.post.message.text) },
	{ "progress", KEY_INT, KEPT(progress), .max = 100 * STATE_PERCENT },
	{ "kind", KEY_CHOICE, KEPT(kept.post.kind), .choices = kinds },
	{ "group", KEY_STRING, KEPT(kept.post.group) },
	{ "unlisted", KEY_INT, KEPT(kept.post.unlisted), .min = 1, .max = INT_MAX },
	{ "seen", KEY_BOOL, KEPT(kept.seen) },
	{ "demoted", KEY_BOOL, KEPT(kept.demoted) },
	{ "uptime", KEY_INT, KEPT(uptime), .max = INT_MAX },
	{ "left", KEY_SECONDS, KEPT(kept.until), .max = STATE_SECONDS_MAX },
	{ "front", KEY_SECONDS, KEPT(kept.front_until), .max = STATE_SECONDS_MAX },
	{ NULL },
};

static const struct text_choice priorities[] = {
	{ "hidden", PRIORITY_HIDDEN },
	{ "background", PRIORITY_BACKGROUND },
	{ "info", PRIORITY_INFO },
	{ "foreground", PRIORITY_FOREGROUND },
	{ "alert", PRIORITY_ALERT },
	{ "input", PRIORITY_INPUT },
	{ NULL },
};

static const struct text_choice rotations[] = { { "on", ROTATION_ON }, { NULL } };
static const struct text_choice switches[] = { { "on", OVERRIDE_ON },
					       { "off", OVERRIDE_OFF },
					       { NULL } };
static const struct text_choice pulses[] = { { "blink", PULSE_BLINK },
					     { "flash", PULSE_FLASH },
					     { NULL } };
static const struct text_choice cursors[] = { { "under", CURSOR_UNDERLINE },
					      { "block", CURSOR_BLOCK },
					      { NULL } };

#define SCREEN(member) offsetof(struct state_screen, member)

const struct schema_key state_screen_keys[] = {
	{ "id", KEY_STRING, SCREEN(id) },
	{ "name", KEY_STRING, SCREEN(name) },
	{ "priority", KEY_CHOICE, SCREEN(priority), .choices = priorities },
	{ "rotate", KEY_CHOICE, SCREEN(rotation), .choices = rotations },
	{ "timeout", KEY_SECONDS, SCREEN(timeout), .max = STATE_SECONDS_MAX },
	{ "duration", KEY_SECONDS, SCREEN(options.duration), .max = STATE_SECONDS_MAX },
	{ "hold", KEY_SECONDS, SCREEN(options.hold), .max = STATE_SECONDS_MAX },
	{ "width", KEY_INT, SCREEN(options.width), .min = 1, .max = INT_MAX },
	{ "height", KEY_INT, SCREEN(options.height), .min = 1, .max = INT_MAX },
	{ "heartbeat", KEY_CHOICE, SCREEN(options.heartbeat), .choices = switches },
	{ "backlight", KEY_CHOICE, SCREEN(options.backlight.state), .choices = switches },
	{ "pulse", KEY_CHOICE, SCREEN(options.backlight.pulse), .choices = pulses },
	{ "color", KEY_CUSTOM, SCREEN(options.color), .syntax = &color_key_syntax },
	{ "brightness", KEY_INT, SCREEN(options.brightness), .max = BRIGHTNESS_FULL },
	{ "cursor", KEY_CHOICE, SCREEN(options.cursor), .choices = cursors },
	{ "cursor_x", KEY_INT, SCREEN(options.cursor_x), .min = 1, .max = INT_MAX },
	{ "cursor_y", KEY_INT, SCREEN(options.cursor_y), .min = 1, .max = INT_MAX },
	{ NULL },
};

#define GLYPH(member) offsetof(struct state_glyph, member)
#define GLYPH_ROW(y)                                                                               \
	{                                                                                          \
		"row" #y, KEY_INT, GLYPH(rows[y]), .max = (1 << CELL_WIDTH) - 1                    \
	}

const struct schema_key state_glyph_keys[] = {
	{ "code", KEY_INT, GLYPH(code), .max = INT_MAX },
	{ "stand_in", KEY_INT, GLYPH(stand_in), .min = ' ', .max = '~' },
	GLYPH_ROW(0),
	GLYPH_ROW(1),
	GLYPH_ROW(2),
	GLYPH_ROW(3),
	GLYPH_ROW(4),
	GLYPH_ROW(5),
	GLYPH_ROW(6),
	GLYPH_ROW(7),
	{ NULL },
};

static const struct text_choice types[] = {
	{ "string", WIDGET_STRING },	 { "title", WIDGET_TITLE },
	{ "hbar", WIDGET_HBAR },	 { "vbar", WIDGET_VBAR },
	{ "pbar", WIDGET_PBAR },	 { "icon", WIDGET_ICON },
	{ "scroller", WIDGET_SCROLLER }, { "frame", WIDGET_FRAME },
	{ "num", WIDGET_NUM },		 { NULL },
};

static const struct text_choice directions[] = {
	{ "h", 'h' }, { "v", 'v' }, { "m", 'm' }, { "p", 'p' }, { NULL }
};

#define WIDGET(member) offsetof(struct state_widget, member)
#define SIZE(member)                                                                               \
	{                                                                                          \
#member, KEY_INT, WIDGET(shape.member), .min = 1, .max = INT_MAX                   \
	}

const struct schema_key state_widget_keys[] = {
	{ "id", KEY_STRING, WIDGET(id) },
	{ "type", KEY_CHOICE, WIDGET(type), .choices = types },
	{ "depth", KEY_INT, WIDGET(depth), .min = 1, .max = FRAME_DEPTH_MAX },
	SIZE(left),
	SIZE(top),
	SIZE(right),
	SIZE(bottom),
	SIZE(width),
	SIZE(height),
	SIZE(split),
	{ "direction", KEY_CHOICE, WIDGET(shape.direction), .choices = directions },
	{ "speed", KEY_INT, WIDGET(shape.speed), .min = INT_MIN, .max = INT_MAX },
	{ "value", KEY_INT, WIDGET(shape.value), .min = INT_MIN, .max = INT_MAX },
	{ "cells", KEY_STRING, WIDGET(cells) },
	{ NULL },
};
