/* color.c - the colour of a backlight, as config files, the protocol and the clients spell it. */
#include "base/display/color.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/macros.h"
#include "base/text/choice.h"
#include "base/text/key_syntax.h"

/* Each is at full brightness, unlike the web's green and purple. */
static const struct color_name {
	const char *name;
	color_t color;
} names[] = {
	{ "default", COLOR_DEFAULT },	   { "red", COLOR_RGB(0xff0000) },
	{ "orange", COLOR_RGB(0xff8000) }, { "amber", COLOR_RGB(0xffbf00) },
	{ "yellow", COLOR_RGB(0xffff00) }, { "green", COLOR_RGB(0x00ff00) },
	{ "cyan", COLOR_RGB(0x00ffff) },   { "blue", COLOR_RGB(0x0000ff) },
	{ "purple", COLOR_RGB(0xa000ff) }, { "magenta", COLOR_RGB(0xff00ff) },
	{ "pink", COLOR_RGB(0xff60c0) },   { "white", COLOR_RGB(0xffffff) },
};

static bool parse_hex(const char *word, color_t *color)
{
	bool has_hash = word[0] == '#';
	const char *digits = word + (has_hash ? 1 : strncasecmp(word, "0x", 2) == 0 ? 2 : 0);
	size_t count = strspn(digits, "0123456789abcdefABCDEF");
	unsigned long rgb = strtoul(digits, NULL, 16);

	/* Three digits need the '#', or a brightness such as 500 would pass for a colour. */
	if (digits[count] || (count != 6 && !(count == 3 && has_hash)))
		return false;
	if (count == 3)
		rgb = ((rgb & 0xf00) << 8 | (rgb & 0x0f0) << 4 | (rgb & 0x00f)) * 0x11;
	*color = COLOR_RGB(rgb);
	return true;
}

bool color_parse(const char *word, color_t *color)
{
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (strcasecmp(word, names[i].name) == 0) {
			*color = names[i].color;
			return true;
		}
	}
	return parse_hex(word, color);
}

char *color_format(color_t color, char text[COLOR_TEXT_SIZE])
{
	if (color == COLOR_DEFAULT)
		snprintf(text, COLOR_TEXT_SIZE, "default");
	else
		snprintf(text, COLOR_TEXT_SIZE, "%06x", (unsigned)(color & 0xffffff));
	return text;
}

static bool parse_key(const char *value, void *member)
{
	return color_parse(value, member);
}

static void format_key(const void *member, char text[KEY_TEXT_SIZE])
{
	color_t color = *(const color_t *)member;

	text[0] = '\0';
	if (color != COLOR_DEFAULT)
		color_format(color, text);
}

const struct key_syntax color_key_syntax = {
	.size = sizeof(color_t),
	.allowed = COLOR_SYNTAX " (in a file best without #, which can start a comment)",
	.parse = parse_key,
	.format = format_key,
};

unsigned color_nearest_of_8(color_t color)
{
	unsigned strongest = 0, channels = 0;

	for (enum color_channel channel = 0; channel < COLOR_CHANNELS; channel++)
		strongest = MAX(strongest, color_channel(color, channel));
	for (enum color_channel channel = 0; channel < COLOR_CHANNELS; channel++)
		if (2 * color_channel(color, channel) > strongest)
			channels |= 1U << channel;
	return channels;
}
