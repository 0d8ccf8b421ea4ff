/* message_keys.c - a message's options, by the names that users give them. */
#include "base/config/message_keys.h"

#include "base/display/message.h"

#define DURATION_MAX (366 * 24 * 60 * 60)

#define AT(member) offsetof(struct message_options, member)

const struct schema_key message_keys[] = {
	{ "duration", KEY_SECONDS, AT(duration), .max = DURATION_MAX },
	{ "priority", KEY_CHOICE, AT(priority), .choices = priority_choices },
	{ "align", KEY_CHOICE, AT(style.align), .choices = lcd_align_choices },
	{ "scroll", KEY_CHOICE, AT(style.scroll), .choices = lcd_scroll_choices },
	{ "speed", KEY_CHOICE, AT(style.speed), .choices = lcd_scroll_speed_choices },
	{ "backlight", KEY_CHOICE, AT(backlight), .choices = lcd_backlight_choices },
	{ "color", KEY_CUSTOM, AT(color), .syntax = &color_key_syntax },
	{ "brightness", KEY_INT, AT(brightness), .max = BRIGHTNESS_FULL },
	{ NULL },
};
