/* color.h - the colour of a backlight, as config files, the protocol and the clients spell it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct key_syntax;

/* COLOR_DEFAULT, or a value of COLOR_RGB(). Colours compare with ==. */
typedef uint32_t color_t;

/* No colour was asked for, so the panel's own applies. */
#define COLOR_DEFAULT 0

/* From 0xRRGGBB, in sRGB as on the web. The extra bit tells black from COLOR_DEFAULT. */
#define COLOR_RGB(rgb) ((color_t)(0x1000000 | (rgb)))

#define COLOR_WHITE_LIGHT COLOR_RGB(0xffffff)
#define COLOR_ALERT	  COLOR_RGB(0xff0000)

enum color_channel {
	CHANNEL_RED,
	CHANNEL_GREEN,
	CHANNEL_BLUE,
	COLOR_CHANNELS,
};

/* For error messages, after "must be". It shows no '#', which starts a comment in a file. */
#define COLOR_SYNTAX                                                                               \
	"red, orange, amber, yellow, green, cyan, blue, purple, magenta, pink, white, default, "   \
	"or six hex digits such as ff8000"

#define COLOR_TEXT_SIZE 8

/* For a KEY_CUSTOM whose member is a color_t. */
extern const struct key_syntax color_key_syntax;

/*
 * Reads a name in any letter case, RRGGBB, #RRGGBB, 0xRRGGBB or #RGB. Returns
 * false for anything else, and leaves the colour alone.
 */
bool color_parse(const char *word, color_t *color);

/* Writes "default" or "rrggbb", which color_parse() reads back. Returns `text`. */
char *color_format(color_t color, char text[COLOR_TEXT_SIZE]);

/* For LEDs that are only on or off: bit n is set if channel n is on. */
unsigned color_nearest_of_8(color_t color);

/* From 0 to 255. */
static inline unsigned color_channel(color_t color, enum color_channel channel)
{
	return color >> 8 * (CHANNEL_BLUE - channel) & 0xff;
}
