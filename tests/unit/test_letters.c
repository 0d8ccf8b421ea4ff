/* test_letters.c - text in many languages, on each ROM, as the simulated panel shows it. */
#include <stdio.h>
#include <string.h>
#include <uchar.h>

#include "base/text/text.h"
#include "drivers/charset/font.h"
#include "drivers/charset/rom_charts.h"
#include "tests/unit/fitted.h"
#include "tests/unit/unit.h"

static const char *const roms[] = { "a00", "a02", "european", "cyrillic" };

static const struct pangram {
	const char *text;
	/* With all of it on the panel at once, on each ROM; NULL where nothing falls back. */
	const char *crowded[ARRAY_SIZE(roms)];
} pangrams[] = {
	{ "Victor jagt zwölf Boxkämpfer quer über den großen Sylter Deich" },
	{ "Voix ambiguë d’un cœur qui, au zéphyr, préfère les jattes de kiwis. Ça, où?" },
	{ "Pchnąć w tę łódź jeża lub ośm skrzyń fig",
	  {
		  "Pchnąć w tę łódź jeża lub ośm skrzyn fig",
		  NULL,
		  NULL,
		  "Pchnąć w tę łódź jeża lub ośm skrzyn fig",
	  } },
	{ "Příliš žluťoučký kůň úpěl ďábelské ódy",
	  {
		  "Příliš žluťoučký kůn upel dabelske ody",
		  "Příliš žluťoučký kůň úpěl dábelské ódy",
		  "Příliš žluťoučký kůň úpel dábelské ódy",
		  "Příliš žluťoučký kůn upel dabelské ody",
	  } },
	{ "Pijamalı hasta yağız şoföre çabucak güvendi" },
	{ "Ξεσκεπάζω την ψυχοφθόρα βδελυγμία",
	  {
		  "ΞεσКεπαζω την ψυxοfθορα βdεlυyμiα",
		  "ΞεσКεπαζω την ψυχοΦΘόρα bδεlυyμiα",
		  NULL,
		  "Ξεσκεπάζw tnv yυxοΦ8οpα bdεlυyuiα",
	  } },
	{ "Съешь же ещё этих мягких французских булок, да выпей чаю",
	  {
		  "Съешь же еще эТих МяrКих fраНcу3сКих 6уlоК, dа Вynеi 4аu",
		  "Съешь же ещё эТих МЯГких ФраНЦуЗских БуЛок, Да ВЫПеЙ ЧаЮ",
		  "Съешь же ещё эТих МяГких ФраНcу3ских 6уlок, dа ВyПеi 4аu",
		  NULL,
	  } },
};

static void pangrams_show_whole_or_with_their_stand_ins(void **state)
{
	for (size_t rom = 0; rom < ARRAY_SIZE(roms); rom++) {
		for (size_t i = 0; i < ARRAY_SIZE(pangrams); i++) {
			const char *crowded = pangrams[i].crowded[rom];
			struct fitted panel;

			fitted_start(&panel, roms[rom]);
			fitted_show_text(&panel, pangrams[i].text);
			assert_shows(&panel, crowded ? crowded : pangrams[i].text);
			if (crowded)
				assert_int_equal(fitted_slots_in_use(&panel), CGRAM_SLOTS);
			fitted_stop(&panel);
		}
	}
}

/* Copies up to eight characters, and returns what follows them. */
static const char *take_page(const char *text, char page[CGRAM_SLOTS * UTF8_MAX + 1])
{
	size_t length = 0;

	for (int i = 0; i < CGRAM_SLOTS; i++)
		length += text_cluster_length(text + length, strlen(text + length));
	memcpy(page, text, length);
	page[length] = '\0';
	return text + length;
}

static void pangrams_show_exactly_eight_letters_at_a_time(void **state)
{
	for (size_t rom = 0; rom < ARRAY_SIZE(roms); rom++) {
		struct fitted panel;

		fitted_start(&panel, roms[rom]);
		for (size_t i = 0; i < ARRAY_SIZE(pangrams); i++) {
			for (const char *rest = pangrams[i].text; *rest;) {
				char page[CGRAM_SLOTS * UTF8_MAX + 1];

				rest = take_page(rest, page);
				fitted_show_text(&panel, page);
				assert_shows(&panel, page);
			}
		}
		fitted_stop(&panel);
	}
}

static void assert_codes(const char *charmap, const char *text, const char *codes)
{
	struct fitted panel;

	fitted_start(&panel, charmap);
	fitted_show_text(&panel, text);
	assert_memory_equal(panel.fitting.codes, codes, strlen(codes));
	fitted_stop(&panel);
}

static void the_rom_comes_first(void **state)
{
	assert_codes("a00", "·äöüßñ°µμ¥→█", "\xa5\xe1\xef\xf5\xe2\xee\xdf\xe4\xe4\x5c\x7e\xff");
	assert_codes("a02", "äß°\\~ÿØФГ", "\xe4\xdf\xb0\x5c\x7e\xff\xd8\xd8\x92");
	assert_codes("european", "äé°ΥYП", "\x84\x82\xb2\xdb\x59\xd9");
	assert_codes("cyrillic", "БёяΓ№█", "\xa0\xb5\xc7\xa1\xcc\xff");
}

static void look_alikes_cost_no_slot(void **state)
{
	assert_codes("a00", "АВЕКМНОРСТХ аеорсух ΑΒΕΖ it’s – Ａ１",
		     "ABEKMHOPCTX aeopcyx ABEZ it's - A1");
}

static void kana_fold_to_the_half_width_ones(void **state)
{
	assert_codes("a00", "ｶﾀｶﾅ", "\xb6\xc0\xb6\xc5");
	assert_codes("a00", "カタカナ", "\xb6\xc0\xb6\xc5");
	assert_codes("a00", "「ひらがな」。", "\xa2\xcb\xd7\xb6\xde\xc5\xa3\xa1");
	assert_codes("a00", "パーッと", "\xca\xdf\xb0\xaf\xc4");
}

/* Eight characters with no stand-in take every slot, so the rest shows what it falls back to. */
static void assert_falls_back(const char *charmap, const char *text, const char *stand_ins)
{
	static const char hogs[] = "אבגדהוזח";
	char line[UTF8_MAX * FITTED_CELLS];
	struct fitted panel;

	fitted_start(&panel, charmap);
	snprintf(line, sizeof(line), "%s%s", hogs, text);
	fitted_show_text(&panel, line);
	snprintf(line, sizeof(line), "%s%s", hogs, stand_ins);
	assert_shows(&panel, line);
	fitted_stop(&panel);
}

static void without_a_slot_the_nearest_rom_character_shows(void **state)
{
	assert_falls_back("a00", "łŁéÅøıệ “x” „‚ … — ²", "lLeAoie \"x\" \", . - 2");
	assert_falls_back("a00", "\\~€ά вт жй ½ט", "/-Eα ВТ zi ??");
	assert_falls_back("a02", "жй█", "ЖЙ#");
	assert_falls_back("cyrillic", "{|}°ї", "(!)oі");
}

static void what_the_font_lacks_falls_back_though_slots_are_free(void **state)
{
	struct fitted panel;

	fitted_start(&panel, "a00");
	fitted_show_text(&panel, "漢😀ế𝐀①");
	assert_shows(&panel, "??eA1");
	assert_int_equal(fitted_slots_in_use(&panel), 0);
	fitted_stop(&panel);
}

static void every_character_gets_a_code_that_the_rom_has_or_a_loaded_slot(void **state)
{
	struct rom *rom = fitted_rom("ascii");
	struct glyph_fitting fitting = { 0 };

	for (uint32_t first = 0; first < 0x20000; first += FITTED_CELLS) {
		struct canvas_cell cells[FITTED_CELLS];

		for (size_t i = 0; i < FITTED_CELLS; i++)
			cells[i] = cell_character(first + i);
		fit_glyphs(&fitting, rom, true, cells, FITTED_CELLS);
		for (size_t i = 0; i < FITTED_CELLS; i++) {
			uint8_t code = fitting.codes[i];

			if (code < CGRAM_SLOTS)
				assert_true(fitting.slots[code].loaded &&
					    !text_is_control(first + i));
			else
				assert_in_range(code, ' ', 'z');
			assert_false(text_is_control(fitting.reads_as[i]));
		}
	}
	rom_free(rom);
}

static void assert_drawn(uint32_t code_point)
{
	struct canvas_bitmap dots;

	if (!font_draw(code_point, &dots))
		fail_msg("the font lacks U+%04X", (unsigned)code_point);
}

static void the_font_covers_its_scripts_and_every_rom(void **state)
{
	static const char16_t ranges[] = u" ~\u00a0ſΑΡΣώЀџאת←↙｡ﾟ€€";

	for (const char16_t *range = ranges; *range; range += 2)
		for (uint32_t code_point = range[0]; code_point <= range[1]; code_point++)
			assert_drawn(code_point);

	for (const struct rom_chart *chart = rom_charts; chart->name; chart++) {
		struct rom *rom = fitted_rom(chart->name);

		for (int code = 0; code <= UINT8_MAX; code++)
			if (rom_character(rom, code))
				assert_drawn(rom_character(rom, code));
		rom_free(rom);
	}
}

static void the_small_letters_of_an_alphabet_all_look_different(void **state)
{
	static const char16_t *const alphabets[] = {
		u"aàáâãäåāăąæcçćčdďđeèéêëēėęěgğģiìíîïīįılĺļľłnñńņňoòóôõöøőœrřsśşštţťuùúûüūůűųyýÿzźżž",
		u"αάβγδεέζηήθιίϊκλμνξοόπρσςτυύϋφχψωώ",
		u"абвгґдеёєжзиіїйклмнопрстуўфхцчшщъыьэюя",
		u"אבגדהוזחטיךכלםמןנסעףפץצקרשת",
	};

	for (size_t i = 0; i < ARRAY_SIZE(alphabets); i++) {
		for (const char16_t *a = alphabets[i]; *a; a++) {
			for (const char16_t *b = a + 1; *b; b++) {
				struct canvas_bitmap first, second;

				assert_true(font_draw(*a, &first));
				assert_true(font_draw(*b, &second));
				if (bitmap_equal(&first, &second))
					fail_msg("U+%04X looks like U+%04X", *a, *b);
			}
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(pangrams_show_whole_or_with_their_stand_ins),
		cmocka_unit_test(pangrams_show_exactly_eight_letters_at_a_time),
		cmocka_unit_test(the_rom_comes_first),
		cmocka_unit_test(look_alikes_cost_no_slot),
		cmocka_unit_test(kana_fold_to_the_half_width_ones),
		cmocka_unit_test(without_a_slot_the_nearest_rom_character_shows),
		cmocka_unit_test(what_the_font_lacks_falls_back_though_slots_are_free),
		cmocka_unit_test(every_character_gets_a_code_that_the_rom_has_or_a_loaded_slot),
		cmocka_unit_test(the_font_covers_its_scripts_and_every_rom),
		cmocka_unit_test(the_small_letters_of_an_alphabet_all_look_different),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
