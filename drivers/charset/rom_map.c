/* rom_map.c - reads the text that says which character is at which code. */
#include "drivers/charset/rom_map.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

#include "base/text/text.h"

#define BLANKS	   " \t"
#define HEX_DIGITS "0123456789abcdefABCDEF"

static bool ends_word(char c)
{
	return c == '\0' || strchr(BLANKS "\n", c);
}

/* Moves to the next word. Returns false if only a comment, or nothing, is left of the line. */
static bool find_word(const char **at)
{
	*at += strspn(*at, BLANKS);
	return !ends_word(**at) && **at != '#';
}

static bool has_prefix(const char *text, const char *prefix)
{
	return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

/* Takes a word of a prefix and one to six hexadecimal digits. Returns -1 for any other word. */
static int32_t take_hex(const char **at, const char *prefix)
{
	const char *digits;
	size_t count;

	if (!has_prefix(*at, prefix))
		return -1;
	digits = *at + strlen(prefix);
	count = strspn(digits, HEX_DIGITS);
	if (count < 1 || count > 6 || !ends_word(digits[count]))
		return -1;
	*at = digits + count;
	return (int32_t)strtol(digits, NULL, 16);
}

/* Takes a character, written as U+XXXX or as itself. Returns -1 if it is malformed. */
static int32_t take_character(const char **at)
{
	int32_t code_point;
	utf8proc_ssize_t length;

	if (has_prefix(*at, "U+"))
		return take_hex(at, "U+");
	length = utf8proc_iterate((const uint8_t *)*at, -1, &code_point);
	if (length < 0)
		return -1;
	*at += length;
	return code_point;
}

/* This and the next return what is wrong, or NULL. */
static const char *add(struct rom_map *map, int32_t code, int32_t code_point)
{
	if (code < ROM_FIRST_CODE)
		return "codes below 0x10 are the glyph slots, not the ROM";
	if (code >= ROM_CODES)
		return "the codes end at 0xff";
	if (!utf8proc_codepoint_valid(code_point) || text_is_control((uint32_t)code_point))
		return "expected a printable character, as itself or in the form U+05D0";

	if (!map->characters[code])
		map->characters[code] = (uint32_t)code_point;
	else if (map->alias_count < ROM_MAX_ALIASES)
		map->aliases[map->alias_count++] =
			(struct rom_alias){ (uint32_t)code_point, (uint8_t)code };
	else
		return "more than 64 characters repeat a code";
	return NULL;
}

static const char *parse_line(struct rom_map *map, const char *at)
{
	const char *problem = NULL;
	int32_t code;

	if (!find_word(&at))
		return NULL;
	code = take_hex(&at, "0x");
	if (code < 0)
		return "a line must start with a code, such as 0xe0";
	if (!find_word(&at))
		return "the code must be followed by its character, such as U+05D0";
	do
		problem = add(map, code++, take_character(&at));
	while (!problem && find_word(&at));
	return problem;
}

/* The part of ASCII on which the ROMs agree, where the text has not said otherwise. */
static void add_common_ascii(struct rom_map *map)
{
	for (uint32_t code = ' '; code <= 'z'; code++)
		if (!map->characters[code] && code != '\\')
			map->characters[code] = code;
}

bool rom_map_parse(struct rom_map *map, const char *text, struct rom_map_error *error)
{
	*map = (struct rom_map){ 0 };
	for (error->line = 1; *text; error->line++) {
		error->problem = parse_line(map, text);
		if (error->problem)
			return false;
		text += strcspn(text, "\n");
		text += *text == '\n';
	}
	add_common_ascii(map);
	return true;
}
