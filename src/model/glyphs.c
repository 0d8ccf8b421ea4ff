/* glyphs.c - the glyphs that one client has defined. */
#include "model/glyphs.h"

#include <stdio.h>
#include <string.h>

static struct client_glyph *find(const struct glyph_set *set, const char *name, size_t length)
{
	struct client_glyph *glyph = set->first;

	while (glyph && (strlen(glyph->name) != length || memcmp(glyph->name, name, length) != 0))
		glyph = glyph->next;
	return glyph;
}

static bool add(struct glyph_set *set, const struct client_glyph *value, struct account *account)
{
	struct client_glyph *glyph = account_alloc(account, sizeof(*glyph));

	if (!glyph)
		return false;
	*glyph = *value;
	glyph->next = set->first;
	set->first = glyph;
	set->count++;
	return true;
}

bool glyph_set_define(struct glyph_set *set, const char *name, struct canvas_cell cell, int limit,
		      struct account *account)
{
	struct client_glyph *known = find(set, name, strlen(name));
	struct client_glyph glyph = { .cell = cell };

	if (known) {
		known->cell = cell;
		return true;
	}
	glyph.code = FIRST_GLYPH_CODE + set->ever_defined++ % (UINT32_MAX - FIRST_GLYPH_CODE);
	snprintf(glyph.name, sizeof(glyph.name), "%s", name);
	return account_has_room(account, set->count, limit, "MaxGlyphs") &&
	       add(set, &glyph, account);
}

bool glyph_set_remove(struct glyph_set *set, const char *name, struct account *account)
{
	for (struct client_glyph **link = &set->first; *link; link = &(*link)->next) {
		struct client_glyph *glyph = *link;

		if (strcmp(glyph->name, name) == 0) {
			*link = glyph->next;
			set->count--;
			account_free(account, glyph);
			return true;
		}
	}
	return false;
}

void glyph_set_clear(struct glyph_set *set, struct account *account)
{
	while (set->first)
		glyph_set_remove(set, set->first->name, account);
}

bool glyph_set_copy(struct glyph_set *to, const struct glyph_set *from, struct account *account)
{
	for (const struct client_glyph *glyph = from->first; glyph; glyph = glyph->next)
		if (!add(to, glyph, account))
			return false;
	return true;
}

uint32_t glyph_set_code(const struct glyph_set *set, const char *name, size_t length)
{
	const struct client_glyph *glyph = find(set, name, length);

	return glyph ? glyph->code : 0;
}

struct canvas_cell glyph_set_cell(const struct glyph_set *set, uint32_t value)
{
	if (value < FIRST_GLYPH_CODE)
		return cell_character(value);
	for (const struct client_glyph *glyph = set ? set->first : NULL; glyph; glyph = glyph->next)
		if (glyph->code == value)
			return glyph->cell;
	return cell_character('?');
}
