/* test_rom.c - CharMap's names, and map files. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>
#include <unistd.h>

#include "tests/unit/fitted.h"
#include "tests/unit/unit.h"

/* Loads the text as a map file that lies beside the config file. */
static struct rom *load_map(const char *text)
{
	char path[] = "/tmp/glyphd-map-XXXXXX";
	char relative[sizeof(path)];
	struct ini *file = ini_parse("/tmp/glyphd.conf", "", 0, INI_SETTINGS);
	int fd = mkstemp(path);
	struct rom *rom;

	assert_int_equal(write(fd, text, strlen(text)), strlen(text));
	close(fd);
	snprintf(relative, sizeof(relative), ".%s", strrchr(path, '/'));
	captured_log_reset();
	rom = rom_new(relative, file, 7);
	assert_int_equal(ini_problems(file, INI_ERROR), rom ? 0 : 1);
	unlink(path);
	ini_free(file);
	return rom;
}

static void the_built_in_maps_are_whole(void **state)
{
	static const struct {
		const char *name;
		int characters;
	} maps[] = { { "a00", 182 },	  { "A02", 239 },	  { "European", 216 },
		     { "cyrillic", 158 }, { "st7032", 237 },	  { "ea_ks0073", 226 },
		     { "upd16314", 216 }, { "weh001602a_1", 181 } };

	for (size_t i = 0; i < ARRAY_SIZE(maps); i++) {
		struct rom *rom = fitted_rom(maps[i].name);
		int found = 0;

		for (int code = 0; code <= UINT8_MAX; code++)
			found += rom_find(rom, rom_character(rom, code)) == code;
		assert_int_equal(found, maps[i].characters);
		rom_free(rom);
	}
}

static void every_name_of_lcdd_is_taken(void **state)
{
	static const struct {
		const char *name;
		uint32_t character;
		int code;
	} names[] = {
		{ "hd44780_default", u'ä', 0xe1 }, { "hd44780_euro", u'ä', 0xe4 },
		{ "sed1278f_0b", u'ä', 0x84 },	   { "hd44780_koi8_r", u'Ж', 0x82 },
		{ "hd44780_cp1251", u'Ж', 0x82 },  { "hd44780_8859_5", u'Ж', 0x82 },
		{ "ea_ks0073", '[', 0xfa },	   { "ea_ks0073", '$', 0xa2 },
		{ "ea_ks0073", u'█', 0x1f },	   { "upd16314", u'Ö', 0x86 },
		{ "upd16314", '\\', 0x8c },	   { "weh001602a_1", u'█', 0xff },
		{ "weh001602a_1", u'£', 0xb7 },	   { "weh001602a_1", u'ü', -ENOENT },
		{ "none", u'ä', -ENOENT },
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct rom *rom;

		captured_log_reset();
		rom = fitted_rom(names[i].name);
		assert_int_equal(rom_find(rom, 'A'), 'A');
		assert_int_equal(rom_find(rom, names[i].character), names[i].code);
		assert_string_equal(captured_log(), "");
		rom_free(rom);
	}
}

static void show_bytes(struct fitted *panel, const char *bytes, size_t length)
{
	struct canvas_cell cells[FITTED_CELLS];
	uint32_t decoded[FITTED_CELLS];
	size_t count = text_decoder_run(rom_decoder(panel->rom), bytes, length, decoded);

	fitted_set_text(cells, "");
	for (size_t i = 0; i < count; i++)
		cells[i] = cell_character(decoded[i]);
	fitted_show(panel, cells);
}

static void assert_bytes_show(const char *charmap, const char *bytes, const char *text)
{
	struct fitted panel;

	fitted_start(&panel, charmap);
	show_bytes(&panel, bytes, strlen(bytes));
	assert_shows(&panel, text);
	fitted_stop(&panel);
}

static void cyrillic_names_show_their_encoding_and_utf8_in_the_capitals_of_a02(void **state)
{
	static const char *const cases[][2] = {
		{ "hd44780_koi8_r", "\xf0\xd2\xc9\xd7\xc5\xd4 \xe2\xe4\xf6" },
		{ "hd44780_cp1251", "\xcf\xf0\xe8\xe2\xe5\xf2 \xc1\xc4\xc6" },
		{ "hd44780_8859_5", "\xbf\xe0\xd8\xd2\xd5\xe2 \xb1\xb4\xb6" },
		{ "hd44780_koi8_r", "Привет БДЖ" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fitted panel;

		fitted_start(&panel, cases[i][0]);
		show_bytes(&panel, cases[i][1], strlen(cases[i][1]));
		assert_memory_equal(panel.fitting.codes, "\x87\x50\x84\x42\x45\x54\x20\x80\x81\x82",
				    10);
		fitted_stop(&panel);
	}
}

static void under_a_cyrillic_name_only_cyrillic_counts_as_utf8(void **state)
{
	assert_bytes_show("hd44780_cp1251", "\xcd\xb3", "НІ");
	assert_bytes_show("hd44780_cp1251", "\xd2\xb3", "ТІ");
	assert_bytes_show("hd44780_cp1251", "ёж, café, 21°", "ЁЖ, café, 21°");
	assert_bytes_show("hd44780_cp1251", "\x88 21\xb0", "€ 21°");
}

static void blocks_and_arrows_in_8bit_text_are_those_of_lcdd(void **state)
{
	assert_bytes_show("hd44780_default", "\xff\xff \x7f\x1b\x1a", "██ ←←→");
	assert_bytes_show("hd44780_default", "\x7f Back", "← Back");
	assert_bytes_show("hd44780_default", "ÿ\x1b!", "ÿ !");
	assert_bytes_show("hd44780_euro", "\xff\x10\x7f\x9d", "ÿ▶⌂♥");
	assert_bytes_show("ascii", "\xff\x1a\x10\x90!", "█→  !");
}

static void an_excluded_code_is_drawn_in_a_slot(void **state)
{
	struct fitted panel;

	fitted_start(&panel, "a02");
	rom_exclude_code(panel.rom, 0xfe);
	rom_exclude_code(panel.rom, 0x10);
	show_bytes(&panel, "\xfe\x10", 2);
	assert_shows(&panel, "þ▶");
	assert_int_equal(fitted_slots_in_use(&panel), 2);
	fitted_stop(&panel);
}

static void only_the_slots_that_a_controller_has_are_used(void **state)
{
	static const char *const shown[] = { [0] = "acelnszz", [6] = "ąćęłńśzz", [8] = "ąćęłńśźż" };

	for (int slots = 0; slots <= CGRAM_SLOTS; slots++) {
		struct fitted panel;

		fitted_start(&panel, "st7032");
		rom_set_slot_count(panel.rom, slots);
		fitted_show_text(&panel, "ĄĆĘŁŃŚŹŻ");
		fitted_show_text(&panel, "ąćęłńśźż");
		assert_int_equal(fitted_slots_in_use(&panel), slots);
		for (int slot = slots; slot < CGRAM_SLOTS; slot++)
			assert_false(panel.fitting.slots[slot].loaded);
		if (shown[slots])
			assert_shows(&panel, shown[slots]);
		fitted_stop(&panel);
	}
}

static void none_passes_bytes_through(void **state)
{
	static const char bytes[] = "\x01\x1f\\~\x80\xc3\xa4\xff";
	struct fitted panel;

	fitted_start(&panel, "none");
	assert_true(rom_takes_bytes(panel.rom));
	show_bytes(&panel, bytes, strlen(bytes));
	assert_memory_equal(panel.fitting.codes, bytes, strlen(bytes));
	fitted_stop(&panel);
}

static void a_map_file_adds_to_ascii(void **state)
{
	struct rom *rom = load_map("\xef\xbb\xbf# A Hebrew ROM\r\n"
				   "\r\n"
				   "0xA0\tU+05D0 u+5d1  # two letters\r\n"
				   "  0xa2 גד ה\r\n"
				   "0x24 ₪\r\n"
				   "0xdf °\r\n"
				   "0xdf º\r\n"
				   "0xff █");

	assert_non_null(rom);
	for (int i = 0; i < 5; i++)
		assert_int_equal(rom_find(rom, 0x5d0 + i), 0xa0 + i);
	assert_int_equal(rom_find(rom, 'z'), 'z');
	assert_int_equal(rom_find(rom, u'₪'), 0x24);
	assert_int_equal(rom_find(rom, '$'), -ENOENT);
	assert_int_equal(rom_find(rom, '\\'), -ENOENT);
	assert_int_equal(rom_find(rom, u'º'), 0xdf);
	assert_int_equal(rom_character(rom, 0xdf), u'°');
	assert_int_equal(rom_find(rom, u'█'), 0xff);
	rom_free(rom);
}

static void mistakes_in_a_map_file_are_named_with_their_line(void **state)
{
	static const char *const cases[][2] = {
		{ "\n\n160 a", ":3: a line must start with a code" },
		{ "0xa0a0a0a0a0 a", ":1: a line must start with a code" },
		{ "0xa0 # nothing", ":1: the code must be followed by its character" },
		{ "0x07 a", ":1: codes below 0x10 are the glyph slots" },
		{ "0xfe abc", ":1: the codes end at 0xff" },
		{ "0xa0 U+", ":1: expected a printable character" },
		{ "0xa0 U+05G0", ":1: expected a printable character" },
		{ "0xa0 U+D800", ":1: expected a printable character" },
		{ "0xa0 U+001B", ":1: expected a printable character" },
		{ "0x3f ¿", "leaves no code for the space or for '?'" },
		{ "0x20 aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\n"
		  "0x20 bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb\n"
		  "0x20 cccccccccccccccccccccccccccccccccccccccc\n",
		  ":3: more than 64 characters repeat a code" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_null(load_map(cases[i][0]));
		assert_contains(captured_log(), "/tmp/glyphd.conf:7: CharMap: /tmp/./glyphd-map-");
		assert_contains(captured_log(), cases[i][1]);
	}
}

static void a_wrong_name_or_path_is_an_error(void **state)
{
	struct ini *file = ini_parse("glyphd.conf", "", 0, INI_SETTINGS);

	captured_log_reset();
	assert_null(rom_new("cyrilic", file, 3));
	assert_contains(captured_log(), "\"cyrilic\" is not known; the nearest is cyrillic");
	assert_null(rom_new("/nonexistent/rom.map", file, 3));
	assert_contains(captured_log(), "cannot read the map file /nonexistent/rom.map: No such");
	assert_int_equal(ini_problems(file, INI_ERROR), 2);
	ini_free(file);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_built_in_maps_are_whole),
		cmocka_unit_test(every_name_of_lcdd_is_taken),
		cmocka_unit_test(
			cyrillic_names_show_their_encoding_and_utf8_in_the_capitals_of_a02),
		cmocka_unit_test(under_a_cyrillic_name_only_cyrillic_counts_as_utf8),
		cmocka_unit_test(blocks_and_arrows_in_8bit_text_are_those_of_lcdd),
		cmocka_unit_test(an_excluded_code_is_drawn_in_a_slot),
		cmocka_unit_test(only_the_slots_that_a_controller_has_are_used),
		cmocka_unit_test(none_passes_bytes_through),
		cmocka_unit_test(a_map_file_adds_to_ascii),
		cmocka_unit_test(mistakes_in_a_map_file_are_named_with_their_line),
		cmocka_unit_test(a_wrong_name_or_path_is_an_error),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
