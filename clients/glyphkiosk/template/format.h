/* format.h - writes numbers with their units, and reads limits. */
#pragma once

#include "base/config/schema.h"
#include "base/text/number.h"
#include "clients/glyphkiosk/data/field.h"

/* The units that a file may name. */
extern const struct text_choice unit_choices[];

/* For `decimals`: as many as suit the unit. */
#define DECIMALS_AUTO (-1)
#define DECIMALS_MAX  6

#define NUMBER_TEXT_SIZE 64

/*
 * Reads a whole text as a user writes a limit: 80, 80%, 21,5°C, or with K, M, G or T
 * for 1024s, as in 10GB or 1.5 MiB/s. Returns 0, or fails as number_read() does.
 */
int format_read_limit(const char *text, enum number_mark mark, double *number);

/* Writes a number with its unit, unpadded. Not for UNIT_TEXT. */
void format_number(char text[NUMBER_TEXT_SIZE], double number, enum kiosk_unit unit, int decimals);

/* The cells that hold every ordinary number of the unit; 0 if there is no such width. */
int format_width(enum kiosk_unit unit, int decimals);
