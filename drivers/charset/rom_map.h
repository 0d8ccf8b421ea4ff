/* rom_map.h - reads the text that says which character is at which code. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ROM_CODES 256

/* The codes below this show the glyph slots, twice over. */
#define ROM_FIRST_CODE 0x10

/* An alias is a further character for which a code also serves. */
#define ROM_MAX_ALIASES 64

struct rom_alias {
	uint32_t code_point;
	uint8_t code;
};

struct rom_map {
	uint32_t characters[ROM_CODES]; /* 0 where the map has none */
	struct rom_alias aliases[ROM_MAX_ALIASES];
	size_t alias_count;
};

struct rom_map_error {
	unsigned line;
	const char *problem;
};

/*
 * Fills the map from UTF-8 text, in the form that docs/text.md gives. Returns
 * false, with the error set, at the first mistake.
 */
bool rom_map_parse(struct rom_map *map, const char *text, struct rom_map_error *error);
