/* rom.h - which characters a panel's ROM holds, and at which codes. */
#pragma once

#include "base/config/ini.h"
#include "base/display/display_snapshot.h"
#include "drivers/charset/rom_map.h"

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

/* How clients' text is to be read for this map. Its code page is borrowed from the map. */
struct text_decoder rom_decoder(const struct rom *rom);

/* True for CharMap=none, whose cells are bytes to be passed through. */
bool rom_takes_bytes(const struct rom *rom);

/* True if a cell with this value is no character, but a code to be sent as it is. */
bool rom_passes_code(const struct rom *rom, uint32_t code_point);

/* Takes a code out of use, for a link that cannot carry it. Not for the slots, ' ' or '?'. */
void rom_exclude_code(struct rom *rom, uint8_t code);
bool rom_is_excluded(const struct rom *rom, uint8_t code);

/* For controllers with fewer than CGRAM_SLOTS glyph slots, or none. */
void rom_set_slot_count(struct rom *rom, int count);
int rom_slot_count(const struct rom *rom);

/* The character at a code, or 0 if the map has none there. */
uint32_t rom_character(const struct rom *rom, uint8_t code);

/* The code that shows the character or one that looks the same, or -ENOENT. */
int rom_find(const struct rom *rom, uint32_t code_point);

/* The character in the letter case in which this map shows it. */
uint32_t rom_fold_case(const struct rom *rom, uint32_t code_point);

/* What the panel shows for a DDRAM code, given the controller's CGRAM. A glyph reads as ▒. */
struct snapshot_cell rom_draw(const struct rom *rom, const struct canvas_bitmap cgram[CGRAM_SLOTS],
			      uint8_t code);
