/* rom.h - which characters a panel's ROM holds, and at which codes. */
#pragma once

#include "base/display_snapshot.h"
#include "base/ini.h"

#define CGRAM_SLOTS 8

struct rom;

/*
 * Makes the map that a CharMap value names: a built-in one, or a map file.
 * Problems are reported against `line` of `file`. Returns NULL on failure.
 */
struct rom *rom_new(const char *charmap, struct ini *file, unsigned line);

/* Accepts NULL. */
void rom_free(struct rom *rom);

/* The one spelling of its CharMap that is printed. A map file's is borrowed from rom_new(). */
const char *rom_name(const struct rom *rom);

/* Whether this is CharMap=none, whose cells are bytes to be passed through. */
bool rom_takes_bytes(const struct rom *rom);

/* The character at a code, or 0 if the map has none there. */
uint32_t rom_character(const struct rom *rom, uint8_t code);

/* The code that shows the character or one that looks the same, or -ENOENT. */
int rom_find(const struct rom *rom, uint32_t code_point);

/*
 * The character that a client meant. This differs only under the CharMap
 * names that say which 8-bit Cyrillic encoding was read as Latin-1.
 */
uint32_t rom_recode(const struct rom *rom, uint32_t code_point);

/* What the glass shows for a DDRAM code, given the controller's CGRAM. A glyph reads as ▒. */
struct snapshot_cell rom_draw(const struct rom *rom, const struct bitmap cgram[CGRAM_SLOTS],
			      uint8_t code);
