/* geometry.h - which controller and which address each cell of a panel has. */
#pragma once

#include "base/config/schema.h"
#include "base/display/canvas.h"
#include "drivers/hd44780/ram.h"

#define GEOMETRY_MAX_ROWS 4

/* Panels of one row are built in two ways, which look alike. */
enum row_layout {
	LAYOUT_LINEAR,
	LAYOUT_SPLIT, /* the right half is the start of the second line */
	LAYOUT_BOTH,  /* the right half is written to both places, which suits either kind */
};

struct geometry {
	struct canvas_size size;
	int upper_rows; /* those of the first controller; any others are the second's */
	uint8_t row_addresses[GEOMETRY_MAX_ROWS];
	enum row_layout layout; /* linear, unless there is one row */
	bool extended;		/* a KS0073's four lines, or an ST7036's three */
};

/* The usual geometry for a size. */
struct geometry geometry_of_size(struct canvas_size size);

/* Divides the rows between two controllers, at their usual addresses. */
void geometry_split_rows(struct geometry *geometry, int upper_rows);

/* Puts it in extended mode, with each controller's rows `stride` apart. */
void geometry_extend(struct geometry *geometry, int stride);

int geometry_controllers(const struct geometry *geometry);
int geometry_controller_of(const struct geometry *geometry, int row);
enum ddram_lines geometry_lines(const struct geometry *geometry);

/* A cell's location, and its second one; that is the same again unless the layout is both. */
uint8_t geometry_location(const struct geometry *geometry, int col, int row);
uint8_t geometry_second_location(const struct geometry *geometry, int col, int row);

/* Whether every cell has a location of its own in its controller. */
bool geometry_is_valid(const struct geometry *geometry);
