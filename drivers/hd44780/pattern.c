/* pattern.c - a test pattern, and how to read what goes wrong with it. */
#include "drivers/hd44780/pattern.h"

#include "base/text/text.h"
#include "drivers/charset/rom_charts.h"

/* Codes at which the ROMs all differ. Each is the only one for its character. */
static const uint8_t sample_codes[] = { 0xb6, 0xe1, 0xe4 };

enum pattern_shape {
	TOP_LEFT,
	TOP_RIGHT,
	BOTTOM_LEFT,
	BOTTOM_RIGHT,
	CHECKERBOARD,
	SHAPES
};

/* They take glyph slots whatever the ROM holds, so their cells carry no character. */
static const struct {
	uint32_t printed_as;
	char stand_in;
	struct canvas_bitmap bitmap;
} shapes[SHAPES] = {
	[TOP_LEFT] = { u'┌', '+', { { 0x1f, 0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x10 } } },
	[TOP_RIGHT] = { u'┐', '+', { { 0x1f, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01 } } },
	[BOTTOM_LEFT] = { u'└', '+', { { 0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x1f } } },
	[BOTTOM_RIGHT] = { u'┘', '+', { { 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x1f } } },
	[CHECKERBOARD] = { u'▒', '#', { { 0x15, 0x0a, 0x15, 0x0a, 0x15, 0x0a, 0x15, 0x0a } } },
};

const char hd44780_symptoms[] =
	"  nothing, and no light      It has no power, or the backlight is inverted: try the\n"
	"                             other BacklightInvert (I2C) or BacklightActiveLow (GPIO).\n"
	"                             If the light has a chip of its own, check Module or Light.\n"
	"  nothing, but is lit        Turn the contrast screw through its whole range. If it\n"
	"                             has none, check Module or Model, Supply and Contrast.\n"
	"  a row of blocks            It has power, but has not been started: the wiring is not\n"
	"                             as configured. On I2C, run glyphd --detect BUS.\n"
	"  blocks in every cell       The contrast is too high.\n"
	"  junk, or letters missing   Data lines are swapped or loose, or the controller is slow:\n"
	"                             try DelayMult=2, and on I2C check BusSpeed.\n"
	"  rows shifted or missing    Size is wrong, or it needs ExtendedMode or RowAddresses.\n"
	"  no corners at the right    Size has too many columns.\n";

static struct canvas_cell shape_cell(enum pattern_shape shape)
{
	return (struct canvas_cell){ .kind = CELL_ICON,
				     .stand_in = (uint8_t)shapes[shape].stand_in,
				     .bitmap = shapes[shape].bitmap };
}

static struct canvas_cell edge_cell(const struct canvas *canvas, int row, bool is_right)
{
	if (row == 0)
		return shape_cell(is_right ? TOP_RIGHT : TOP_LEFT);
	if (row == canvas->rows - 1)
		return shape_cell(is_right ? BOTTOM_RIGHT : BOTTOM_LEFT);
	return cell_character(is_right ? ']' : '[');
}

static bool has_sample(const struct rom *rom)
{
	for (size_t i = 0; i < ARRAY_SIZE(sample_codes); i++)
		if (!rom_character(rom, sample_codes[i]))
			return false;
	return !rom_takes_bytes(rom);
}

/* The first row has the checkerboard and the ROM's sample; the alphabet fills what is left. */
static void draw(const struct rom *rom, struct canvas *canvas)
{
	int letters = 0;

	for (int row = 0; row < canvas->rows; row++) {
		int col = 2;

		if (row == 0)
			canvas_put(canvas, col++, row, shape_cell(CHECKERBOARD));
		for (size_t i = 0; row == 0 && has_sample(rom) && i < ARRAY_SIZE(sample_codes); i++)
			canvas_put(canvas, col++, row,
				   cell_character(rom_character(rom, sample_codes[i])));
		for (; col < canvas->cols - 1; col++)
			canvas_put(canvas, col, row, cell_character('A' + letters++ % 26));
		canvas_put(canvas, 1, row, cell_character('1' + row));
		canvas_put(canvas, 0, row, edge_cell(canvas, row, false));
		canvas_put(canvas, canvas->cols - 1, row, edge_cell(canvas, row, true));
	}
}

static void print_character(uint32_t code_point, FILE *out)
{
	char utf8[UTF8_MAX];

	fwrite(utf8, 1, text_encode(code_point, utf8), out);
}

static uint32_t printed_as(const struct rom *rom, const struct canvas_cell *cell)
{
	for (int shape = 0; cell->kind != CELL_CHARACTER && shape < SHAPES; shape++)
		if (bitmap_equal(&cell->bitmap, &shapes[shape].bitmap))
			return rom_slot_count(rom) ? shapes[shape].printed_as : cell->stand_in;
	return cell->code_point;
}

static void print_canvas(const struct rom *rom, const struct canvas *canvas, FILE *out)
{
	for (int row = 0; row < canvas->rows; row++) {
		fputs("    ", out);
		for (int col = 0; col < canvas->cols; col++)
			print_character(printed_as(rom, &canvas->cells[row * canvas->cols + col]),
					out);
		fputc('\n', out);
	}
}

static void print_samples(FILE *out)
{
	struct rom_map map;

	fputs("  other letters after the ▒  It has another ROM. Set the CharMap that fits:\n", out);
	for (const struct rom_chart *chart = rom_charts; chart < rom_charts + COMMON_ROMS;
	     chart++) {
		rom_map_parse(&map, chart->map, &(struct rom_map_error){ 0 });
		fprintf(out, "%29s", "");
		for (size_t i = 0; i < ARRAY_SIZE(sample_codes); i++)
			print_character(map.characters[sample_codes[i]], out);
		fprintf(out, "  CharMap=%s\n", chart->name);
	}
}

void pattern_draw(const struct rom *rom, const char *symptoms, struct canvas *canvas, FILE *out)
{
	draw(rom, canvas);

	fputs("The panel should be lit, and show:\n\n", out);
	print_canvas(rom, canvas, out);
	fputc('\n', out);
	fprintf(out, "If instead it shows:\n%s", symptoms);
	if (has_sample(rom))
		print_samples(out);
}
