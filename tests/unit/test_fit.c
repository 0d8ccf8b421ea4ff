/* test_fit.c - the sharing of the eight glyph slots, as the simulated panel shows it. */
#include <string.h>
#include <uchar.h>

#include "drivers/charset/font.h"
#include "tests/unit/fitted.h"
#include "tests/unit/unit.h"

static const struct canvas_bitmap blank;
static const struct canvas_bitmap full = { { 31, 31, 31, 31, 31, 31, 31, 31 } };
static const struct canvas_bitmap hbar_end = { { 24, 24, 24, 24, 24, 24, 24, 24 } };
static const struct canvas_bitmap vbar_end = { { 0, 0, 0, 0, 0, 31, 31, 31 } };
static const struct canvas_bitmap heart = { { 0, 10, 31, 31, 31, 14, 4, 0 } };

static struct canvas_cell picture(enum cell_kind kind, char stand_in, struct canvas_bitmap bitmap)
{
	return (struct canvas_cell){ .kind = kind,
				     .stand_in = (uint16_t)stand_in,
				     .bitmap = bitmap };
}

/* A picture that is like no other, and like no letter. */
static struct canvas_cell numbered(enum cell_kind kind, unsigned number)
{
	return picture(kind, '*', (struct canvas_bitmap){ { 21, number % 32, number / 32, 10 } });
}

static int start(void **state)
{
	static struct fitted panel;

	fitted_start(&panel, "a00");
	*state = &panel;
	return 0;
}

static int stop(void **state)
{
	fitted_stop(*state);
	return 0;
}

static void assert_dots(const struct fitted *panel, const char *const art[CELL_HEIGHT])
{
	for (int y = 0; y < CELL_HEIGHT; y++) {
		char row[FITTED_COLS * (CELL_WIDTH + 1)] = "";

		for (size_t at = 0; at < strlen(art[y]); at++) {
			unsigned dots = panel->snapshot.cells[at / (CELL_WIDTH + 1)].dots.rows[y];
			size_t x = at % (CELL_WIDTH + 1);

			row[at] = x == CELL_WIDTH ? ' ' : dots & 0x10U >> x ? '#' : '.';
		}
		assert_string_equal(row, art[y]);
	}
}

static void bars_an_icon_and_accented_letters_show_together(void **state)
{
	static const char *const art[] = {
		".#... ...#. ....# ...#. ##### ##... ..... .....",
		".#... ..#.. ....# ..#.. ##### ##... ..... .#.#.",
		".#.#. .###. .##.# ##### ##### ##... ..... #####",
		".##.. #...# #..## ...#. ##### ##... ..... #####",
		"##... #...# #...# ..#.. ##### ##... ..... #####",
		".#... #...# #...# .#... ##### ##... ##### .###.",
		".#### .###. .#### ##### ##### ##... ##### ..#..",
		"..... ..... ..... ..... ##### ##... ##### .....",
	};
	struct canvas_cell cells[FITTED_CELLS];

	fitted_set_text(cells, "Łódź");
	cells[4] = picture(CELL_BAR, '-', full);
	cells[5] = picture(CELL_BAR, '-', hbar_end);
	cells[6] = picture(CELL_BAR, '|', vbar_end);
	cells[7] = picture(CELL_ICON, '#', heart);
	fitted_show(*state, cells);
	assert_dots(*state, art);
	assert_int_equal(fitted_slots_in_use(*state), 6);
}

static void equal_bitmaps_share_a_slot(void **state)
{
	struct canvas_cell cells[FITTED_CELLS];

	fitted_set_text(cells, "▃▃ГΓ");
	cells[4] = picture(CELL_BAR, '|', vbar_end);
	fitted_show(*state, cells);
	assert_int_equal(fitted_slots_in_use(*state), 2);
}

static void blanks_blocks_and_arrows_follow_the_rom(void **state)
{
	static const struct {
		const char *charmap;
		uint8_t codes[3];
	} cases[] = {
		{ "a00", { ' ', 0xff, 0x7e } },	  { "a02", { ' ', 0, 0x1a } },
		{ "european", { ' ', 0, 0xc7 } }, { "cyrillic", { ' ', 0xff, 0 } },
		{ "none", { ' ', 1, 0 } },
	};
	struct canvas_cell cells[FITTED_CELLS];

	fitted_set_text(cells, "");
	cells[0] = picture(CELL_BIG_DIGIT, '_', blank);
	cells[1] = picture(CELL_BAR, '-', full);
	cells[2] = numbered(CELL_ICON, 1);
	cells[2].code_point = u'→';
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fitted panel;

		fitted_start(&panel, cases[i].charmap);
		fitted_show(&panel, cells);
		assert_memory_equal(panel.fitting.codes, cases[i].codes, sizeof(cases[i].codes));
		assert_true(bitmap_equal(&panel.snapshot.cells[1].dots, &full));
		fitted_stop(&panel);
	}
}

static void without_the_last_line_glyphs_end_a_row_early(void **state)
{
	struct fitted *panel = *state;
	struct canvas_cell cells[FITTED_CELLS];

	panel->last_line = false;
	fitted_set_text(cells, "ą▁");
	cells[2] = picture(CELL_BAR, '-', hbar_end);
	fitted_show(panel, cells);
	assert_int_equal(panel->fitting.codes[0], 'a');
	assert_int_equal(panel->fitting.codes[1], ' ');
	assert_memory_equal(panel->snapshot.cells[2].dots.rows, "\30\30\30\30\30\30\30",
			    CELL_HEIGHT);
}

static void a_glyph_stays_loaded_until_its_slot_is_needed(void **state)
{
	struct fitted *panel = *state;
	struct glyph_fitting loaded;

	fitted_show_text(panel, "à");
	fitted_show_text(panel, "áâèéêëì");
	fitted_show_text(panel, "plain");
	loaded = panel->fitting;
	fitted_show_text(panel, "ìëêéèâáà");
	for (int i = 0; i < CGRAM_SLOTS; i++)
		assert_true(bitmap_equal(&panel->fitting.slots[i].bitmap, &loaded.slots[i].bitmap));

	/* The one that has gone longest unused makes way. */
	fitted_show_text(panel, "ìëêéèáà");
	fitted_show_text(panel, "plain");
	fitted_show_text(panel, "ł");
	assert_int_equal(panel->fitting.codes[0], 2);
}

static void a_glyph_that_changes_in_place_leaves_the_free_slot_to_another(void **state)
{
	struct fitted *panel = *state;
	struct display_snapshot before;

	fitted_show_text(panel, "àáâèéêë ");
	before = panel->snapshot;
	fitted_show_text(panel, "àáâèéêłż");
	assert_shows(panel, "àáâèéêłż");
	assert_true(bitmap_equal(&panel->midway.cells[6].dots, &panel->snapshot.cells[6].dots));
	assert_true(bitmap_equal(&panel->midway.cells[7].dots, &before.cells[7].dots));
}

static void the_least_costly_fall_back_first(void **state)
{
	struct fitted *panel = *state;
	struct canvas_cell cells[FITTED_CELLS];
	enum {
		CONTESTANTS = 6
	};

	fitted_set_text(cells, " é  жא");
	cells[0] = picture(CELL_HEARTBEAT, '#', heart);
	cells[2] = picture(CELL_BAR, '-', hbar_end);
	cells[3] = numbered(CELL_ICON, 99);
	for (int digits = 0; digits <= CGRAM_SLOTS; digits++) {
		int losers = CONTESTANTS + digits - CGRAM_SLOTS;

		for (int i = 0; i < digits; i++)
			cells[CONTESTANTS + i] = numbered(CELL_BIG_DIGIT, i);
		fitted_show(panel, cells);
		for (int i = 0; i < CONTESTANTS; i++)
			if (i < losers)
				assert_int_equal(panel->fitting.codes[i], "#e-*z?"[i]);
			else
				assert_in_range(panel->fitting.codes[i], 0, CGRAM_SLOTS - 1);
	}
}

static void scrolling_letters_never_lose_their_glyphs(void **state)
{
	static const char16_t text[] = u"Съешь же ещё этих мягких французских булок, да выпей чаю. "
				       u"Příliš žluťoučký kůň úpěl ďábelské ódy, Ξεσκεπάζω";
	enum {
		LENGTH = ARRAY_SIZE(text) - 1,
		WIDTH = 30
	};
	struct fitted *panel = *state;
	struct canvas_cell cells[FITTED_CELLS];
	bool had_glyph[LENGTH] = { false };
	unsigned stand_ins = 0;

	fitted_set_text(cells, "");
	for (int offset = 0; offset + WIDTH <= LENGTH; offset++) {
		for (int i = 0; i < WIDTH; i++)
			cells[i] = cell_character(text[offset + i]);
		fitted_show(panel, cells);
		for (int i = 0; i < WIDTH; i++) {
			if (had_glyph[offset + i])
				assert_int_equal(panel->fitting.reads_as[i], text[offset + i]);
			had_glyph[offset + i] = panel->fitting.codes[i] < CGRAM_SLOTS;
			stand_ins += panel->fitting.reads_as[i] != text[offset + i];
		}
	}
	assert_true(stand_ins > 100);
}

static void a_bar_that_comes_and_goes_does_not_make_text_flicker(void **state)
{
	struct fitted *panel = *state;
	struct canvas_cell cells[FITTED_CELLS];

	fitted_set_text(cells, "àáâèéêëì");
	for (int frame = 0; frame < 10; frame++) {
		cells[8] = picture(CELL_BAR, '-', frame % 2 ? hbar_end : full);
		fitted_show(panel, cells);
		assert_int_equal(panel->fitting.reads_as[7], frame == 1 ? 'i' : u'ì');
	}
}

/* Random frames */

struct sample {
	struct canvas_cell cell;
	struct canvas_bitmap dots, stand_in_dots;
	bool needs_slot;
};

/* Every sample has dots of its own. */
static struct sample sample(unsigned number)
{
	static const char16_t letters[] = u"ab äłéżůджЯ€אב";
	static const char stand_ins[] = "    lezudzRE??";
	enum {
		LETTERS = ARRAY_SIZE(letters) - 1
	};
	struct sample sample = { .needs_slot = true };

	if (number < LETTERS) {
		sample.cell = cell_character(letters[number]);
		sample.needs_slot = stand_ins[number] != ' ';
		assert_true(font_draw(letters[number], &sample.dots));
		assert_true(font_draw(stand_ins[number], &sample.stand_in_dots));
	} else {
		sample.cell = numbered(CELL_ICON + number % 4, number);
		sample.dots = sample.cell.bitmap;
		assert_true(font_draw('*', &sample.stand_in_dots));
	}
	return sample;
}

enum {
	SAMPLES = 26
};

/* Scrolls the frame, redraws it from a few samples, or changes some cells. */
static void mutate(struct dice *dice, unsigned frame[FITTED_CELLS])
{
	unsigned first = dice_roll(dice, SAMPLES);
	unsigned variety = 1 + dice_roll(dice, 13);

	switch (dice_roll(dice, 4)) {
	case 0:
		memmove(frame, frame + 1, (FITTED_CELLS - 1) * sizeof(frame[0]));
		frame[FITTED_CELLS - 1] = first;
		break;
	case 1:
		for (int i = 0; i < FITTED_CELLS; i++)
			frame[i] = (first + dice_roll(dice, variety)) % SAMPLES;
		break;
	default:
		for (unsigned n = dice_roll(dice, 3); n > 0; n--)
			frame[dice_roll(dice, FITTED_CELLS)] = dice_roll(dice, SAMPLES);
	}
}

/* Checks each cell. Returns the samples that are shown from slots, a bit each. */
static uint32_t check_cells(const struct fitted *panel, const unsigned frame[FITTED_CELLS])
{
	uint32_t shown = 0, fallen = 0;

	for (int i = 0; i < FITTED_CELLS; i++) {
		struct sample wanted = sample(frame[i]);
		const struct canvas_bitmap *dots = &panel->snapshot.cells[i].dots;

		if (bitmap_equal(dots, &wanted.dots)) {
			shown |= (uint32_t)wanted.needs_slot << frame[i];
		} else {
			assert_true(wanted.needs_slot && bitmap_equal(dots, &wanted.stand_in_dots));
			fallen |= UINT32_C(1) << frame[i];
		}
	}
	assert_int_equal(shown & fallen, 0);
	if (fallen)
		assert_int_equal(__builtin_popcount(shown), CGRAM_SLOTS);
	return shown;
}

static void random_frames_show_each_glyph_or_its_stand_in(void **state)
{
	struct fitted *panel = *state;
	struct dice dice = { 4 };
	unsigned frame[FITTED_CELLS] = { 0 };
	unsigned roomy_changes = 0, crowded_changes = 0;
	uint32_t shown = 0;

	fitted_show_text(panel, "");
	for (int round = 0; round < 2000; round++) {
		struct display_snapshot before = panel->snapshot;
		uint32_t shown_before = shown;
		struct canvas_cell cells[FITTED_CELLS];
		struct glyph_fitting again;

		mutate(&dice, frame);
		for (int i = 0; i < FITTED_CELLS; i++)
			cells[i] = sample(frame[i]).cell;
		fitted_show(panel, cells);
		shown = check_cells(panel, frame);

		/* With room for the old glyphs and the new, loading must disturb nothing. */
		if (__builtin_popcount(shown | shown_before) <= CGRAM_SLOTS) {
			assert_memory_equal(panel->midway.cells, before.cells,
					    sizeof(before.cells));
			roomy_changes += (shown & ~shown_before) != 0;
		} else {
			crowded_changes++;
		}

		again = panel->fitting;
		fit_glyphs(&again, panel->rom, true, cells, FITTED_CELLS);
		assert_memory_equal(again.codes, panel->fitting.codes, sizeof(again.codes));
	}
	assert_true(roomy_changes > 100 && crowded_changes > 100);
}

#define on_a00(test) cmocka_unit_test_setup_teardown(test, start, stop)

int main(void)
{
	const struct CMUnitTest tests[] = {
		on_a00(bars_an_icon_and_accented_letters_show_together),
		on_a00(equal_bitmaps_share_a_slot),
		cmocka_unit_test(blanks_blocks_and_arrows_follow_the_rom),
		on_a00(without_the_last_line_glyphs_end_a_row_early),
		on_a00(a_glyph_stays_loaded_until_its_slot_is_needed),
		on_a00(a_glyph_that_changes_in_place_leaves_the_free_slot_to_another),
		on_a00(the_least_costly_fall_back_first),
		on_a00(scrolling_letters_never_lose_their_glyphs),
		on_a00(a_bar_that_comes_and_goes_does_not_make_text_flicker),
		on_a00(random_frames_show_each_glyph_or_its_stand_in),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
