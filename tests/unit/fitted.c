/* fitted.c - a simulated 20x4 panel that is shown cells through glyph fitting. */
#include "tests/unit/fitted.h"

#include <string.h>

#include "base/text/text.h"
#include "drivers/charset/font.h"
#include "tests/unit/unit.h"

enum {
	LINE_RS,
	LINE_RW,
	LINE_E,
	LINE_LIGHT,
	LINE_D4
};

#define SET_CGRAM_ADDRESS 0x40
#define SET_DDRAM_ADDRESS 0x80

/* Slow enough for any instruction, so that timing plays no part here. */
static void drive(struct fitted *panel, unsigned high)
{
	panel->now += 50 * MILLISECOND;
	sim_module_drive(&panel->module, panel->now, (struct sim_lines){ 0xff, high });
}

static void send_nibble(struct fitted *panel, bool is_data, unsigned nibble)
{
	unsigned lines = nibble << LINE_D4 | (unsigned)is_data << LINE_RS;

	drive(panel, lines);
	drive(panel, lines | 1U << LINE_E);
	drive(panel, lines);
}

static void send(struct fitted *panel, bool is_data, unsigned byte)
{
	send_nibble(panel, is_data, byte >> 4);
	send_nibble(panel, is_data, byte & 0xf);
}

struct rom *fitted_rom(const char *charmap)
{
	struct ini *file = ini_parse("test.conf", "", 0, INI_SETTINGS);
	struct rom *rom = rom_new(charmap, file, 1);

	assert_non_null(rom);
	ini_free(file);
	return rom;
}

void fitted_start(struct fitted *panel, const char *charmap)
{
	static const uint8_t reset[] = { 0x33, 0x32, 0x28, 0x01, 0x06, 0x0c };

	*panel = (struct fitted){ .rom = fitted_rom(charmap), .last_line = true };
	sim_module_init(&panel->module, 0, SIM_HD44780,
			sim_geometry(SIM_HD44780, FITTED_COLS, FITTED_ROWS),
			sim_wiring(LINE_RS, LINE_RW, LINE_E, LINE_LIGHT, LINE_D4));
	for (size_t i = 0; i < sizeof(reset); i++)
		send(panel, false, reset[i]);
}

void fitted_stop(struct fitted *panel)
{
	rom_free(panel->rom);
}

void fitted_set_text(struct canvas_cell cells[FITTED_CELLS], const char *text)
{
	uint32_t decoded[UTF8_MAX * FITTED_CELLS];
	size_t count;

	assert_in_range(strlen(text), 0, ARRAY_SIZE(decoded));
	count = text_decode(text, strlen(text), TEXT_UTF8, decoded);
	assert_in_range(count, 0, FITTED_CELLS);
	for (size_t i = 0; i < FITTED_CELLS; i++)
		cells[i] = cell_character(i < count ? decoded[i] : ' ');
}

void fitted_show(struct fitted *panel, const struct canvas_cell cells[FITTED_CELLS])
{
	const struct glyph_fitting *fitting = &panel->fitting;

	fit_glyphs(&panel->fitting, panel->rom, panel->last_line, cells, FITTED_CELLS);

	for (int slot = 0; slot < CGRAM_SLOTS; slot++) {
		send(panel, false, SET_CGRAM_ADDRESS + slot * CELL_HEIGHT);
		for (int y = 0; y < CELL_HEIGHT && fitting->slots[slot].loaded; y++)
			send(panel, true, fitting->slots[slot].bitmap.rows[y]);
	}
	sim_module_snapshot(&panel->module, panel->rom, &panel->midway);

	for (int row = 0; row < FITTED_ROWS; row++) {
		send(panel, false, SET_DDRAM_ADDRESS + panel->module.geometry.row_starts[row]);
		for (int col = 0; col < FITTED_COLS; col++)
			send(panel, true, fitting->codes[row * FITTED_COLS + col]);
	}
	sim_module_snapshot(&panel->module, panel->rom, &panel->snapshot);
}

void fitted_show_text(struct fitted *panel, const char *text)
{
	struct canvas_cell cells[FITTED_CELLS];

	fitted_set_text(cells, text);
	fitted_show(panel, cells);
}

static void assert_reads_as(const struct fitted *panel, const struct canvas_cell *wanted,
			    const char *text)
{
	char seen[UTF8_MAX * FITTED_CELLS + 1];
	size_t length = 0;
	bool same = true;

	for (size_t i = 0; i < FITTED_CELLS; i++) {
		length += text_encode(panel->fitting.reads_as[i], seen + length);
		same &= panel->fitting.reads_as[i] == wanted[i].code_point;
	}
	seen[length] = '\0';
	if (!same)
		fail_msg("wanted \"%s\", but it reads \"%s\"", text, seen);
}

/* The ROMs have one glyph for each of these pairs, and the font has two. */
static bool serves_as(uint32_t shown, uint32_t wanted)
{
	return (shown == u'β' && wanted == u'ß') ||
	       (shown == u'Ø' && (wanted == u'Ф' || wanted == u'Φ')) ||
	       (shown == u'°' && wanted == u'ﾟ');
}

void assert_shows(const struct fitted *panel, const char *text)
{
	struct canvas_cell wanted[FITTED_CELLS];

	fitted_set_text(wanted, text);
	assert_reads_as(panel, wanted, text);
	for (size_t i = 0; i < FITTED_CELLS; i++) {
		const struct snapshot_cell *shown = &panel->snapshot.cells[i];
		struct canvas_bitmap dots;

		assert_true(font_draw(wanted[i].code_point, &dots));
		if (!bitmap_equal(&dots, &shown->dots) &&
		    !serves_as(shown->code_point, wanted[i].code_point))
			fail_msg("cell %zu of \"%s\" has the wrong dots", i, text);
	}
}

int fitted_slots_in_use(const struct fitted *panel)
{
	int used = 0;

	for (int slot = 0; slot < CGRAM_SLOTS; slot++)
		used += memchr(panel->fitting.codes, slot, FITTED_CELLS) != NULL;
	return used;
}
