/*
 * slots.c - shares the eight glyph slots among the cells of a frame.
 *
 * It lists the distinct bitmaps that the frame wants, ranks them by the cost
 * of their fallback, and finds slots for the first eight.
 */
#include "drivers/charset/slots.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>

#include "drivers/charset/fallback.h"

#define NO_SLOT	 (-1)
#define NO_GLYPH (-1)

/* What became of a glyph in the previous frame. On a tie, the later value wins. */
enum glyph_history {
	WAS_DENIED,
	IS_NEW,
	WAS_SHOWN,
};

/* A distinct bitmap that the frame wants. */
struct slot_glyph {
	struct canvas_bitmap bitmap;
	uint8_t cost;	 /* enum fallback_cost: the worst among its cells */
	uint8_t history; /* enum glyph_history */
	bool held;
	uint8_t uses;
	int16_t slot;
};

/* What is kept of a cell's options. It is small, since every panel's thread has a frame of them. */
struct slot_cell {
	uint32_t bitmap_reads_as;
	uint8_t code;
	int16_t glyph; /* an index, or NO_GLYPH if it wants no slot */
};

struct slot_frame {
	size_t count;
	struct slot_cell cells[FIT_MAX_CELLS];

	size_t glyph_count;
	struct slot_glyph glyphs[FIT_MAX_CELLS]; /* in order of first use */
	struct slot_glyph *ranked[FIT_MAX_CELLS];

	int slot_count;
	bool taken[CGRAM_SLOTS]; /* those that the controller lacks too */
};

static bool is_visible(const struct glyph_slot *slot)
{
	return slot->loaded && slot->idle_frames == 0;
}

/* Listing */

static struct slot_glyph new_glyph(const struct glyph_fitting *before,
				   const struct canvas_bitmap *bitmap)
{
	struct slot_glyph glyph = { .bitmap = *bitmap, .history = IS_NEW, .slot = NO_SLOT };

	for (int i = 0; i < CGRAM_SLOTS; i++) {
		const struct glyph_slot *slot = &before->slots[i];

		if (!slot->loaded || !bitmap_equal(&slot->bitmap, bitmap))
			continue;
		glyph.slot = i;
		if (is_visible(slot)) {
			glyph.history = WAS_SHOWN;
			glyph.held = slot->held;
		}
	}
	return glyph;
}

static struct slot_glyph *list_glyph(struct slot_frame *frame, const struct glyph_fitting *before,
				     const struct canvas_bitmap *bitmap)
{
	struct slot_glyph *glyph = frame->glyphs;

	for (; glyph < frame->glyphs + frame->glyph_count; glyph++)
		if (bitmap_equal(&glyph->bitmap, bitmap))
			return glyph;
	*glyph = new_glyph(before, bitmap);
	frame->ranked[frame->glyph_count++] = glyph;
	return glyph;
}

static bool was_denied(const struct glyph_fitting *before, size_t count, uint32_t code_point)
{
	for (size_t i = 0; i < count; i++)
		if (before->denied[i] == (uint16_t)code_point)
			return true;
	return false;
}

/* Whether the slot's glyph has come to this cell from the one beside it. */
static bool has_scrolled(const struct glyph_fitting *before, size_t count, size_t cell, int slot)
{
	return before->codes[cell] != slot &&
	       ((cell > 0 && before->codes[cell - 1] == slot) ||
		(cell + 1 < count && before->codes[cell + 1] == slot));
}

static void list_cell(struct slot_frame *frame, const struct glyph_fitting *before, size_t i,
		      const struct canvas_cell *cell, const struct cell_options *options)
{
	struct slot_glyph *glyph;

	frame->cells[i] = (struct slot_cell){ options->bitmap_reads_as, options->code, NO_GLYPH };
	if (options->cost == COST_NONE)
		return;
	glyph = list_glyph(frame, before, &options->bitmap);
	glyph->cost = MAX(glyph->cost, options->cost);
	glyph->uses++;
	frame->cells[i].glyph = (int16_t)(glyph - frame->glyphs);

	if (cell->kind != CELL_CHARACTER)
		return;
	if (glyph->history == WAS_SHOWN)
		glyph->held |= has_scrolled(before, frame->count, i, glyph->slot);
	else if (was_denied(before, frame->count, cell->code_point))
		glyph->history = WAS_DENIED;
}

/* Ranking */

static enum fallback_cost cost_without_slot(const struct slot_glyph *glyph)
{
	return glyph->held ? MAX(glyph->cost, COST_FLICKER) : glyph->cost;
}

static int compare_glyphs(const void *left, const void *right)
{
	const struct slot_glyph *a = *(struct slot_glyph *const *)left;
	const struct slot_glyph *b = *(struct slot_glyph *const *)right;

	if (cost_without_slot(a) != cost_without_slot(b))
		return cost_without_slot(a) > cost_without_slot(b) ? -1 : 1;
	if (a->history != b->history)
		return a->history > b->history ? -1 : 1;
	if (a->uses != b->uses)
		return a->uses > b->uses ? -1 : 1;
	return (a > b) - (a < b);
}

/* Leaves the winners in `ranked`, keeping the slots that they have. Returns how many they are. */
static size_t choose_glyphs(struct slot_frame *frame)
{
	size_t winners = MIN(frame->glyph_count, (size_t)frame->slot_count);

	qsort(frame->ranked, frame->glyph_count, sizeof(struct slot_glyph *), compare_glyphs);
	for (size_t i = 0; i < frame->glyph_count; i++) {
		struct slot_glyph *glyph = frame->ranked[i];

		if (i >= winners)
			glyph->slot = NO_SLOT;
		else if (glyph->slot != NO_SLOT)
			frame->taken[glyph->slot] = true;
	}
	return winners;
}

/* Placing */

static void place(struct slot_frame *frame, struct slot_glyph *glyph, int slot)
{
	glyph->slot = slot;
	frame->taken[slot] = true;
}

/* The least recently used slot that is not visible, or NO_SLOT. */
static int lru_slot(const struct slot_frame *frame, const struct glyph_fitting *before)
{
	unsigned longest = 0;
	int oldest = NO_SLOT;

	for (int i = 0; i < CGRAM_SLOTS; i++) {
		const struct glyph_slot *slot = &before->slots[i];

		if (frame->taken[i])
			continue;
		if (!slot->loaded)
			return i;
		if (slot->idle_frames > longest) {
			longest = slot->idle_frames;
			oldest = i;
		}
	}
	return oldest;
}

/* How many cells would show the glyph wrongly between the writes to CGRAM and to DDRAM. */
static unsigned count_wrong_cells(const struct slot_frame *frame,
				  const struct glyph_fitting *before,
				  const struct slot_glyph *glyph, int slot)
{
	unsigned wrong = 0;

	for (size_t i = 0; i < frame->count; i++)
		wrong += before->codes[i] == slot && frame->cells[i].glyph != glyph - frame->glyphs;
	return wrong;
}

/* Gives one waiting glyph a slot that is still visible: the pair with the fewest wrong cells. */
static void place_in_visible_slot(struct slot_frame *frame, const struct glyph_fitting *before,
				  size_t winners)
{
	unsigned fewest = UINT_MAX;
	struct slot_glyph *best_glyph = NULL;
	int best_slot = NO_SLOT;

	for (int slot = 0; slot < CGRAM_SLOTS; slot++) {
		if (frame->taken[slot] || !is_visible(&before->slots[slot]))
			continue;
		for (size_t i = 0; i < winners; i++) {
			struct slot_glyph *glyph = frame->ranked[i];
			unsigned wrong = count_wrong_cells(frame, before, glyph, slot);

			if (glyph->slot == NO_SLOT && wrong < fewest) {
				fewest = wrong;
				best_glyph = glyph;
				best_slot = slot;
			}
		}
	}
	assert(best_glyph);
	place(frame, best_glyph, best_slot);
}

static void place_glyphs(struct slot_frame *frame, const struct glyph_fitting *before,
			 size_t winners)
{
	int shortage = 0;

	for (size_t i = 0; i < winners; i++)
		shortage += frame->ranked[i]->slot == NO_SLOT;
	for (int i = 0; i < CGRAM_SLOTS; i++)
		shortage -= !frame->taken[i] && !is_visible(&before->slots[i]);

	/* These go first, to leave the spare slots to the glyphs with the most wrong cells. */
	for (; shortage > 0; shortage--)
		place_in_visible_slot(frame, before, winners);
	for (size_t i = 0; i < winners; i++)
		if (frame->ranked[i]->slot == NO_SLOT)
			place(frame, frame->ranked[i], lru_slot(frame, before));
}

/* Recording */

static void record_slots(struct glyph_fitting *fitting, const struct slot_frame *frame,
			 size_t winners)
{
	for (int i = 0; i < CGRAM_SLOTS; i++)
		if (fitting->slots[i].idle_frames < UINT_MAX)
			fitting->slots[i].idle_frames++;
	for (size_t i = 0; i < winners; i++) {
		const struct slot_glyph *glyph = frame->ranked[i];

		fitting->slots[glyph->slot] = (struct glyph_slot){
			.loaded = true,
			.bitmap = glyph->bitmap,
			.held = glyph->held || glyph->history == WAS_DENIED,
		};
	}
}

static void record_cells(struct glyph_fitting *fitting, const struct slot_frame *frame,
			 const struct canvas_cell *cells)
{
	for (size_t i = 0; i < frame->count; i++) {
		const struct slot_cell *cell = &frame->cells[i];
		bool wants_slot = cell->glyph != NO_GLYPH;
		bool has_slot = wants_slot && frame->glyphs[cell->glyph].slot != NO_SLOT;

		fitting->codes[i] =
			has_slot ? (uint8_t)frame->glyphs[cell->glyph].slot : cell->code;
		fitting->denied[i] = wants_slot && !has_slot ? (uint16_t)cells[i].code_point : 0;
		if (has_slot)
			fitting->reads_as[i] = cell->bitmap_reads_as;
	}
}

void fit_glyphs(struct glyph_fitting *fitting, const struct rom *rom, bool last_line,
		const struct canvas_cell *cells, size_t count)
{
	struct slot_frame frame = { .count = count, .slot_count = rom_slot_count(rom) };
	size_t winners;

	assert(count <= FIT_MAX_CELLS);
	for (size_t i = 0; i < count; i++) {
		struct cell_options options = fit_cell(rom, last_line, &cells[i]);

		fitting->reads_as[i] = options.code_reads_as; /* unless it wins a slot */
		list_cell(&frame, fitting, i, &cells[i], &options);
	}
	for (int i = frame.slot_count; i < CGRAM_SLOTS; i++)
		frame.taken[i] = true;
	winners = choose_glyphs(&frame);
	place_glyphs(&frame, fitting, winners);
	record_slots(fitting, &frame, winners);
	record_cells(fitting, &frame, cells);
}

void fit_snapshot(const struct glyph_fitting *fitting, const struct rom *rom, size_t count,
		  struct snapshot_cell *cells)
{
	struct canvas_bitmap cgram[CGRAM_SLOTS];

	for (int slot = 0; slot < CGRAM_SLOTS; slot++)
		cgram[slot] = fitting->slots[slot].bitmap;
	for (size_t i = 0; i < count; i++) {
		cells[i] = rom_draw(rom, cgram, fitting->codes[i]);
		cells[i].code_point = fitting->reads_as[i];
	}
}
