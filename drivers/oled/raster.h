/* raster.h - draws cells as the dots of a graphic display, in letters as large as they can be. */
#pragma once

#include "base/display/display_snapshot.h"

/* The least that a cell needs: the font's 5x8, and a gap. */
#define RASTER_MIN_CELL_WIDTH  (CELL_WIDTH + 1)
#define RASTER_MIN_CELL_HEIGHT CELL_HEIGHT

/* Along one axis, in dots. */
struct raster_axis {
	int origin; /* of the first cell */
	int pitch;  /* from cell to cell */
	int inset;  /* of a letter in its cell */
	int extent; /* of a letter, with any tail */
	int pen;    /* the thickness of its strokes */
	int room;   /* how far the picture can move without losing part of a letter */
};

struct raster {
	struct raster_axis x, y;
};

/* Lays that many cells out on so many dots. Each must have at least the least size. */
struct raster raster_new(int width, int height, struct canvas_size size);

/* The same, moved to one of a few places near by. Each `turn` is a dot from the one before. */
struct raster raster_moved(struct raster raster, unsigned turn);

/* Draws the picture's matrix. Its cells must have each character's letter in the font. */
void raster_draw(const struct raster *raster, const struct canvas *canvas,
		 struct display_snapshot *picture);

/* Lights the outermost dots of the matrix. */
void raster_draw_border(struct snapshot_matrix *matrix);
