/* rom.c - which characters a panel's ROM holds, and at which codes. */
#include "drivers/charset/rom.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/encoding.h"
#include "base/spelling.h"
#include "base/translit.h"
#include "drivers/charset/font.h"
#include "drivers/charset/rom_charts.h"
#include "drivers/charset/rom_map.h"

/* What dots of unknown meaning read as, and what a glyph that the font lacks is drawn as. */
#define UNKNOWN_GLYPH u'▒'

struct rom {
	const char *name;
	struct rom_map map;
	uint32_t shapes[ROM_CODES]; /* translit_shape() of each character */
	const char16_t *upper_half;
	bool takes_bytes;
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

/* A relative path starts at the config file's folder. */
static bool load_file(struct rom *rom, const char *name, struct ini *file, unsigned line)
{
	const char *config = ini_path(file);
	const char *slash = name[0] == '/' ? NULL : strrchr(config, '/');
	char path[PATH_MAX];
	char *text;
	bool loaded;

	snprintf(path, sizeof(path), "%.*s%s", slash ? (int)(slash + 1 - config) : 0, config, name);
	text = encoding_read_file(path);
	if (!text) {
		ini_report(file, line, INI_ERROR, "CharMap: cannot read the map file %s: %s", path,
			   encoding_strerror(errno));
		return false;
	}
	rom->name = name;
	loaded = parse(rom, path, text, file, line);
	free(text);
	if (loaded && (rom_find(rom, ' ') < 0 || rom_find(rom, '?') < 0)) {
		ini_report(file, line, INI_ERROR,
			   "CharMap: %s leaves no code for the space or for '?'; give both one",
			   path);
		return false;
	}
	return loaded;
}

/* A chart that only repeats an earlier one is another name for it. */
static const char *first_name(const struct rom_chart *chart)
{
	const struct rom_chart *first = rom_charts;

	if (chart->upper_half || chart->incomplete || chart->takes_bytes)
		return chart->name;
	while (first->map != chart->map)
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
			   "CharMap: \"%s\" is not known (nearest: %s); use a00, a02, european, "
			   "cyrillic, ascii, none, or a map file's path with a '/' in it",
			   name, spelling.nearest);
		return false;
	}
	if (chart->incomplete)
		ini_report(
			file, line, INI_WARNING,
			"CharMap: there is no table for %s, so all but plain ASCII is drawn in the "
			"eight glyph slots; a map file can describe the rest of the ROM",
			chart->name);
	rom->name = first_name(chart);
	rom->upper_half = chart->upper_half;
	rom->takes_bytes = chart->takes_bytes;
	return parse(rom, chart->name, chart->map, file, line);
}

struct rom *rom_new(const char *charmap, struct ini *file, unsigned line)
{
	struct rom *rom = calloc(1, sizeof(*rom));

	if (!rom) {
		ini_report(file, line, INI_ERROR, "CharMap: out of memory");
		return NULL;
	}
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

bool rom_takes_bytes(const struct rom *rom)
{
	return rom->takes_bytes;
}

uint32_t rom_character(const struct rom *rom, uint8_t code)
{
	return rom->map.characters[code];
}

static int find_in(const uint32_t table[ROM_CODES], uint32_t code_point)
{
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

	if (code_point == 0)
		return -ENOENT;
	if (code_point <= '~' && rom->map.characters[code_point] == code_point)
		return (int)code_point;
	/* Nobody has said which ROM is fitted, so only ASCII can be relied on. */
	if (rom->takes_bytes)
		return -ENOENT;
	code = find_in(rom->map.characters, code_point);
	return code >= 0 ? code : find_look_alike(rom, code_point);
}

uint32_t rom_recode(const struct rom *rom, uint32_t code_point)
{
	char16_t meant;

	if (!rom->upper_half || code_point < UPPER_HALF_FIRST || code_point > UINT8_MAX)
		return code_point;
	meant = rom->upper_half[code_point - UPPER_HALF_FIRST];
	return meant == ' ' ? code_point : meant;
}

struct snapshot_cell rom_draw(const struct rom *rom, const struct bitmap cgram[CGRAM_SLOTS],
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
