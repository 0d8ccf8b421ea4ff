/* icon.c - the server's icons, and the glyphs that a kiosk file draws for itself. */
#include "clients/glyphkiosk/template/icon.h"

#include <string.h>

#include "base/display/protocol_names.h"

struct kiosk_glyph_settings {
	const char *stand_in;
	struct key_list rows;
};

static const struct schema_key glyph_keys[] = {
	{ "StandIn", KEY_STRING, offsetof(struct kiosk_glyph_settings, stand_in), "*" },
	{ "Row", KEY_LIST, offsetof(struct kiosk_glyph_settings, rows), .max = CELL_HEIGHT },
	{ NULL },
};

static void report_unknown(struct kiosk_loader *loader, const struct kiosk_icon *glyphs,
			   const char *name)
{
	struct spelling spelling = { .word = name };

	for (const struct kiosk_icon *glyph = glyphs; glyph; glyph = glyph->next)
		spelling_offer(&spelling, glyph->name);
	for (const struct builtin_icon *icon = builtin_icons; icon->name; icon++)
		spelling_offer(&spelling, icon->name);
	loader_fail_unknown(loader, "icon", &spelling);
}

const struct kiosk_icon *icon_find(struct kiosk_loader *loader, const struct kiosk_glyphs *glyphs,
				   const char *name)
{
	const struct kiosk_icon *glyph = name_index_find(&glyphs->names, name);
	int id = builtin_icon_find(name);
	struct kiosk_icon *icon;

	if (glyph)
		return glyph;
	if (id < 0) {
		report_unknown(loader, glyphs->list, name);
		return NULL;
	}
	icon = loader_alloc(loader, sizeof(*icon));
	if (icon)
		*icon = (struct kiosk_icon){ builtin_icons[id].name,
					     (int)strlen(builtin_icons[id].text) };
	return icon;
}

static uint8_t read_row(struct kiosk_loader *loader, const struct ini_entry *entry)
{
	uint8_t dots = 0;

	loader->line = entry->line;
	if (strlen(entry->value) != CELL_WIDTH || entry->value[strspn(entry->value, "#.")])
		loader_fail(loader, "Row cannot be \"%s\": it must be %d of # and ., such as .###.",
			    entry->value, CELL_WIDTH);
	for (const char *dot = entry->value; *dot; dot++)
		dots = (uint8_t)(dots << 1 | (*dot == '#'));
	return dots;
}

static char read_stand_in(struct kiosk_loader *loader, const char *text)
{
	if (text[0] >= ' ' && text[0] <= '~' && !text[1])
		return text[0];
	loader_fail(loader, "StandIn cannot be \"%s\": it must be one ASCII character", text);
	return '*';
}

void glyph_read(struct kiosk_loader *loader, struct kiosk_glyphs *glyphs,
		const struct ini_section *section, const char *name)
{
	struct kiosk_icon *glyph = loader_alloc(loader, sizeof(*glyph));
	struct kiosk_glyph_settings settings;
	int row = 0;

	if (!glyph)
		return;
	if (name_index_find(&glyphs->names, name) || builtin_icon_find(name) >= 0)
		loader_fail(loader, "there is an icon \"%s\" already; choose another name", name);
	schema_read(glyph_keys, section, &settings);
	if (!settings.rows.count)
		loader_require(loader, section, "Row");

	loader->line = ini_line(section, "StandIn");
	*glyph = (struct kiosk_icon){ name, 1, read_stand_in(loader, settings.stand_in) };
	for (const struct ini_entry *entry = NULL; (entry = key_list_next(&settings.rows, entry));)
		glyph->bitmap.rows[row++] = read_row(loader, entry);
	glyph->next = glyphs->list;
	glyphs->list = glyph;
	if (!name_index_add(&glyphs->names, &loader->pool, name, glyph))
		loader_fail(loader, "out of memory");
}

void glyphs_define(const struct kiosk_icon *glyphs, struct lcd_server *server)
{
	for (const struct kiosk_icon *glyph = glyphs; glyph && server->is_glyphd;
	     glyph = glyph->next) {
		const uint8_t *rows = glyph->bitmap.rows;
		const char stand_in[] = { glyph->stand_in, '\0' };
		struct lcd_quoted quoted;

		lcd_server_send(server, "glyph_set %s %s %d %d %d %d %d %d %d %d", glyph->name,
				lcd_server_quote(server, stand_in, &quoted), rows[0], rows[1],
				rows[2], rows[3], rows[4], rows[5], rows[6], rows[7]);
	}
}

void glyphs_remove(const struct kiosk_icon *glyphs, struct lcd_server *server)
{
	for (const struct kiosk_icon *glyph = glyphs; glyph && server->is_glyphd;
	     glyph = glyph->next)
		lcd_server_send(server, "glyph_del %s", glyph->name);
}
