/* rom.c - which characters a panel's ROM holds, and at which codes. */
#include "drivers/charset/rom.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

#include "base/text/encoding.h"
#include "base/text/spelling.h"
#include "base/text/translit.h"
#include "drivers/charset/font.h"
#include "drivers/charset/rom_charts.h"

/* What dots of unknown meaning read as, and what a glyph that the font lacks is drawn as. */
#define UNKNOWN_GLYPH u'▒'

struct rom {
	const char *name;
	struct rom_map map;
	uint32_t shapes[ROM_CODES]; /* translit_shape() of each character */
	bool excluded[ROM_CODES];
	int slot_count;
	struct code_page code_page;
	bool takes_bytes;
	bool passes_controls;
};

static bool parse(struct rom *rom, const char *name, const char *text, struct ini *file,
		  unsigned line)
{
	struct rom_map_error error;

	if (!rom_map_parse(&rom->map, text, &error)) {
		ini_report(file, line, INI_ERROR, "CharMap: %s:%u: %s", name, error.line,
			   error.problem);
		return false;
	}
	for (int code = 0; code < ROM_CODES; code++)
		rom->shapes[code] = translit_shape(rom->map.characters[code]);
	return true;
}

static void fill_code_page(struct rom *rom, const struct byte_run *runs)
{
	struct code_page *page = &rom->code_page;

	for (int byte = 0; byte < ROM_CODES; byte++) {
		if (rom_passes_code(rom, (uint32_t)byte))
			page->characters[byte] = (uint32_t)byte;
		else
			text_decode(&(char){ (char)byte }, 1, TEXT_LATIN1, &page->characters[byte]);
	}
	for (const struct byte_run *run = runs; run->characters; run++)
		for (int i = 0; run->characters[i]; i++)
			if (run->characters[i] != ' ')
				page->characters[run->first + i] = run->characters[i];
}

static bool load_file(struct rom *rom, const char *name, struct ini *file, unsigned line)
{
	char *path = ini_resolve_path(file, name);
	char *text = path ? encoding_read_file(path, NULL) : NULL;
	bool loaded = text && parse(rom, path, text, file, line);

	if (!text) {
		ini_report(file, line, INI_ERROR, "CharMap: cannot read the map file %s: %s",
			   path ? path : name, encoding_strerror(errno));
	} else if (loaded && (rom_find(rom, ' ') < 0 || rom_find(rom, '?') < 0)) {
		ini_report(file, line, INI_ERROR,
			   "CharMap: %s leaves no code for the space or for '?'; give both one",
			   path);
		loaded = false;
	}
	rom->name = name;
	fill_code_page(rom, rom_default_bytes);
	free(text);
	free(path);
	return loaded;
}

/* A chart that only repeats an earlier one is another name for it. */
static const char *first_name(const struct rom_chart *chart)
{
	const struct rom_chart *first = rom_charts;

	while (first->map != chart->map || first->bytes != chart->bytes)
		first++;
	return first->name;
}

static bool load_chart(struct rom *rom, const char *name, struct ini *file, unsigned line)
{
	struct spelling spelling = { .word = name };
	const struct rom_chart *chart;

	for (chart = rom_charts; chart->name && strcasecmp(chart->name, name) != 0; chart++)
		spelling_offer(&spelling, chart->name);
	if (!chart->name) {
		ini_report(file, line, INI_ERROR,
			   "CharMap: \"%s\" is not known%s; use a00, a02, european, cyrillic, "
			   "st7032, ascii, none, or a map file's path with a '/' in it",
			   name, spelling_hint(&spelling));
		return false;
	}
	rom->name = first_name(chart);
	rom->takes_bytes = chart->takes_bytes;
	rom->passes_controls = chart->map[0] != '\0';
	rom->code_page.is_cyrillic = chart->is_cyrillic;
	fill_code_page(rom, chart->bytes);
	return parse(rom, chart->name, chart->map, file, line);
}

struct rom *rom_new(const char *charmap, struct ini *file, unsigned line)
{
	struct rom *rom = calloc(1, sizeof(*rom));

	if (!rom) {
		ini_report(file, line, INI_ERROR, "CharMap: out of memory");
		return NULL;
	}
	rom->slot_count = CGRAM_SLOTS;
	if (strchr(charmap, '/') ? load_file(rom, charmap, file, line)
				 : load_chart(rom, charmap, file, line))
		return rom;
	free(rom);
	return NULL;
}

void rom_free(struct rom *rom)
{
	free(rom);
}

const char *rom_name(const struct rom *rom)
{
	return rom->name;
}

struct text_decoder rom_decoder(const struct rom *rom)
{
	return (struct text_decoder){ rom->takes_bytes ? TEXT_RAW : TEXT_AUTO, &rom->code_page };
}

bool rom_takes_bytes(const struct rom *rom)
{
	return rom->takes_bytes;
}

/* LCDd sends control bytes as they are, and clients use them for the ROM's symbols. */
bool rom_passes_code(const struct rom *rom, uint32_t code_point)
{
	if (rom->takes_bytes)
		return code_point <= UINT8_MAX;
	return rom->passes_controls && code_point >= ROM_FIRST_CODE && text_is_control(code_point);
}

void rom_exclude_code(struct rom *rom, uint8_t code)
{
	rom->excluded[code] = true;
}

bool rom_is_excluded(const struct rom *rom, uint8_t code)
{
	return rom->excluded[code];
}

void rom_set_slot_count(struct rom *rom, int count)
{
	rom->slot_count = CLAMP(count, 0, CGRAM_SLOTS);
}

int rom_slot_count(const struct rom *rom)
{
	return rom->slot_count;
}

uint32_t rom_character(const struct rom *rom, uint8_t code)
{
	return rom->map.characters[code];
}

static int find_in(const uint32_t table[ROM_CODES], uint32_t code_point)
{
	if (code_point <= '~' && table[code_point] == code_point)
		return (int)code_point;
	for (int code = ROM_FIRST_CODE; code < ROM_CODES; code++)
		if (table[code] == code_point)
			return code;
	return -ENOENT;
}

static int find_look_alike(const struct rom *rom, uint32_t code_point)
{
	uint32_t shape = translit_shape(code_point);

	for (size_t i = 0; i < rom->map.alias_count; i++)
		if (translit_shape(rom->map.aliases[i].code_point) == shape)
			return rom->map.aliases[i].code;
	return find_in(rom->shapes, shape);
}

int rom_find(const struct rom *rom, uint32_t code_point)
{
	int code;

	/* Under CharMap=none nobody has said which ROM is fitted, so only ASCII is certain. */
	if (code_point == 0 || (rom->takes_bytes && code_point > '~'))
		return -ENOENT;
	code = find_in(rom->map.characters, code_point);
	if (code < 0)
		code = find_look_alike(rom, code_point);
	return code >= 0 && rom->excluded[code] ? -ENOENT : code;
}

uint32_t rom_fold_case(const struct rom *rom, uint32_t code_point)
{
	if (rom->code_page.is_cyrillic && code_point >= u'а' && code_point <= u'ґ')
		return (uint32_t)utf8proc_toupper((int32_t)code_point);
	return code_point;
}

struct snapshot_cell rom_draw(const struct rom *rom, const struct canvas_bitmap cgram[CGRAM_SLOTS],
			      uint8_t code)
{
	uint32_t character = rom_character(rom, code);
	struct snapshot_cell cell = { .code_point = character ? character : UNKNOWN_GLYPH };

	if (code < ROM_FIRST_CODE)
		cell.dots = cgram[code % CGRAM_SLOTS];
	else if (!font_draw(cell.code_point, &cell.dots))
		font_draw(UNKNOWN_GLYPH, &cell.dots);
	return cell;
}
