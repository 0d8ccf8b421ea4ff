/*
 * row.h - turns a line and its sources' values into boxes that fit a row.
 *
 * Neighbouring text and values make one box. Spare cells go to bars and graphs,
 * else to fills, else to the margins. If cells are short, the widest text gives
 * them up, and scrolls in what it has left.
 */
#pragma once

#include "clients/glyphkiosk/template/template.h"

enum row_box_kind {
	BOX_TEXT,
	BOX_FILL,
	BOX_ICON,
	BOX_BIG,
	BOX_BAR,
	BOX_GRAPH,
};

struct row_box {
	enum row_box_kind kind;
	const struct template_part *part; /* the first */
	const struct kiosk_icon *icon;
	struct kiosk_value value; /* of a bar */
	double min, max;	  /* of a bar or a graph; NAN if not known */
	int col, width;
	bool stretches;
	int start, count; /* its part of the row's cells */
};

/* A line, and what its values are worked out for. */
struct row_content {
	const struct template_line *line;
	struct value_input input;
};

struct kiosk_row {
	struct lcd_cells cells;
	struct row_box boxes[TEMPLATE_PARTS_MAX];
	int count;
};

/*
 * Lays the line out within `place`, which no box leaves. Big digits become
 * plain text where they would not fit, or if `big_digits` is false.
 */
void row_arrange(struct kiosk_row *row, const struct row_content *content, struct lcd_place place,
		 enum lcd_align align, bool big_digits);

/* The server's number for a character as a big digit, or -1 if it stays small. */
int row_big_digit(uint32_t code_point);

/* The columns that a character takes among big digits. */
int row_big_width(uint32_t code_point);
