/* removal.c - leaves what a client takes away on the panel for a moment. */
#include "core/removal.h"

static int cell_count(const struct compose_picture *picture)
{
	return picture->canvas.cols * picture->canvas.rows;
}

static bool has_content(uint32_t source)
{
	return source && source != WIDGET_HASH_EMPTY;
}

/* The first cell that shows the widget, or -1. */
static int first_cell(const struct compose_picture *picture, uint32_t source)
{
	for (int i = 0; i < cell_count(picture); i++)
		if (picture->sources[i] == source)
			return i;
	return -1;
}

/*
 * Whether a new widget starts where the old one does, or has more than spaces
 * on any of its cells. Spaces alone may be the padding that it was drawn over.
 */
static bool is_replaced(const struct compose_picture *next, const struct compose_picture *shown,
			int first)
{
	for (int i = first; i < cell_count(shown); i++) {
		uint32_t source = next->sources[i];

		if (shown->sources[i] != shown->sources[first] || !has_content(source) ||
		    first_cell(shown, source) >= 0)
			continue;
		if (cell_as_text(&next->canvas.cells[i]) != ' ' ||
		    first_cell(next, source) == first)
			return true;
	}
	return false;
}

/* `stays` has the results for the cells before this one. */
static bool cell_stays(const struct compose_picture *next, const struct compose_picture *shown,
		       const bool *stays, int cell)
{
	uint32_t source = shown->sources[cell];
	int first = first_cell(shown, source);

	if (has_content(source) && first_cell(next, source) < 0)
		return first < cell ? stays[first] : !is_replaced(next, shown, first);
	/* A blanked widget may reach further than it did, as a title's blocks do. */
	return next->sources[cell] == WIDGET_HASH_EMPTY && source != WIDGET_HASH_EMPTY;
}

bool removal_restore(struct compose_picture *next, const struct compose_picture *shown)
{
	bool stays[CANVAS_MAX_CELLS] = { false };
	bool any = false;

	for (int i = 0; i < cell_count(shown); i++)
		stays[i] = cell_stays(next, shown, stays, i);
	for (int i = 0; i < cell_count(shown); i++) {
		if (!stays[i])
			continue;
		next->canvas.cells[i] = shown->canvas.cells[i];
		next->sources[i] = shown->sources[i];
		any = true;
	}
	return any;
}
