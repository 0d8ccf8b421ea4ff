/* format.h - writes numbers with their units. */
#pragma once

#include "base/text/choice.h"
#include "clients/glyphkiosk/data/quantity.h"

/* The units that a file may name. */
extern const struct text_choice unit_choices[];

/* For `decimals`: as many as suit the unit. */
#define DECIMALS_AUTO (-1)
#define DECIMALS_MAX  6

#define NUMBER_TEXT_SIZE 96

/* What options add to a unit. Zeroed, it adds nothing. */
struct format_style {
	const char *symbol; /* of UNIT_SI */
	const char *
		thousands; /* one byte that groups digits; a point makes the decimal mark a comma */
	bool has_plus;
};

/* Writes a number with its unit, unpadded. Not for UNIT_TEXT. */
void format_number(char text[NUMBER_TEXT_SIZE], double number, enum kiosk_unit unit, int decimals,
		   const struct format_style *style);

/* Gives a style to a number that is written plainly, with up to NUMBER_WRITTEN_SIZE bytes. */
void format_apply_style(char text[NUMBER_TEXT_SIZE], const struct format_style *style);

/* The cells that hold every ordinary number of the unit; 0 if there is no such width. */
int format_width(enum kiosk_unit unit, int decimals, const struct format_style *style);
