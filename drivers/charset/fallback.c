/* fallback.c - the ways in which one cell can be shown. */
#include "drivers/charset/fallback.h"

#include "base/text/text.h"
#include "base/text/translit.h"
#include "drivers/charset/font.h"

#define FULL_BLOCK u'█'

static const struct canvas_bitmap blank;
static const struct canvas_bitmap full = { { 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f } };

static const enum fallback_cost cost_of_kind[] = {
	[CELL_ICON] = COST_ICON,
	[CELL_BAR] = COST_BAR,
	[CELL_BIG_DIGIT] = COST_BIG_DIGIT,
	[CELL_HEARTBEAT] = COST_HEARTBEAT,
};

static bool use_rom_code(const struct rom *rom, uint32_t code_point, enum fallback_cost cost,
			 struct cell_options *options)
{
	int code = rom_find(rom, code_point);

	if (code < 0)
		return false;
	options->code = (uint8_t)code;
	options->code_reads_as = code_point;
	options->cost = cost;
	return true;
}

/* The next simpler form of a character, or else of its look-alikes. */
static uint32_t simplify(uint32_t code_point)
{
	uint32_t own = translit_simplify(code_point);

	return own ? own : translit_simplify(translit_shape(code_point));
}

static bool use_simplified(const struct rom *rom, uint32_t code_point, enum fallback_cost cost,
			   struct cell_options *options)
{
	for (uint32_t form = code_point; form; form = simplify(form))
		if (use_rom_code(rom, form, cost, options))
			return true;
	return false;
}

static bool use_approximation(const struct rom *rom, uint32_t code_point,
			      struct cell_options *options)
{
	for (uint32_t form = code_point; form; form = simplify(form)) {
		uint32_t approximation = translit_approximate(translit_shape(form));

		if (approximation &&
		    (use_rom_code(rom, approximation, COST_APPROXIMATED, options) ||
		     use_approximation(rom, approximation, options)))
			return true;
	}
	return false;
}

/* Sets what shows without a slot, for a character that the ROM may lack. */
static void use_nearest(const struct rom *rom, uint32_t code_point, struct cell_options *options)
{
	if (!use_simplified(rom, code_point, COST_SIMPLIFIED, options) &&
	    !use_approximation(rom, code_point, options))
		use_rom_code(rom, '?', COST_UNREADABLE, options);
}

static struct canvas_bitmap apply_last_line(struct canvas_bitmap bitmap, bool last_line)
{
	if (!last_line)
		bitmap.rows[CELL_HEIGHT - 1] = 0;
	return bitmap;
}

/* Whether the bitmap shows something that the code does not: without its last line, ą is a. */
static bool slot_would_help(const struct cell_options *options)
{
	struct canvas_bitmap from_rom;

	return !font_draw(options->code_reads_as, &from_rom) ||
	       !bitmap_equal(&from_rom, &options->bitmap);
}

static struct cell_options fit_character(const struct rom *rom, bool last_line, uint32_t code_point)
{
	struct cell_options options = { .bitmap_reads_as = code_point };
	struct canvas_bitmap drawn;

	if (use_rom_code(rom, code_point, COST_NONE, &options))
		return options;
	use_nearest(rom, code_point, &options);
	if (!font_draw(code_point, &drawn)) {
		options.cost = COST_NONE;
		return options;
	}
	options.bitmap = apply_last_line(drawn, last_line);
	if (bitmap_equal(&options.bitmap, &blank))
		use_rom_code(rom, ' ', COST_NONE, &options);
	else if (!slot_would_help(&options))
		options.cost = COST_NONE;
	return options;
}

static struct cell_options fit_bitmap(const struct rom *rom, bool last_line,
				      const struct canvas_cell *cell)
{
	struct cell_options options = {
		.bitmap = apply_last_line(cell->bitmap, last_line),
		.bitmap_reads_as = cell->code_point ? cell->code_point : cell->stand_in,
	};
	uint32_t same = cell->code_point;

	if (bitmap_equal(&options.bitmap, &blank))
		same = ' ';
	else if (bitmap_equal(&cell->bitmap, &full))
		same = FULL_BLOCK;
	if (!use_rom_code(rom, same, COST_NONE, &options)) {
		use_nearest(rom, cell->stand_in, &options);
		options.cost = cost_of_kind[cell->kind];
	}
	return options;
}

static struct cell_options fit_byte(const struct rom *rom, bool last_line, uint8_t byte)
{
	uint32_t character = rom_character(rom, byte);

	if (rom_is_excluded(rom, byte))
		return fit_character(rom, last_line, character ? character : '?');
	return (struct cell_options){ .code = byte, .code_reads_as = character ? character : '?' };
}

struct cell_options fit_cell(const struct rom *rom, bool last_line, const struct canvas_cell *cell)
{
	if (cell->kind != CELL_CHARACTER)
		return fit_bitmap(rom, last_line, cell);
	if (rom_passes_code(rom, cell->code_point))
		return fit_byte(rom, last_line, (uint8_t)cell->code_point);
	if (text_is_control(cell->code_point))
		return fit_character(rom, last_line, ' ');
	return fit_character(rom, last_line, rom_fold_case(rom, cell->code_point));
}
