/* format.h - writes numbers with their units, and reads limits. */
#pragma once

#include "base/schema.h"
#include "clients/glyphkiosk/source/field.h"

/* The units that a file may name. */
extern const struct choice unit_choices[];

/* For `decimals`: as many as suit the unit. */
#define DECIMALS_AUTO (-1)
#define DECIMALS_MAX  6

#define NUMBER_TEXT_SIZE 64

/* Reads a number as a user writes a limit: 80, 80%, 60°C, or with K, M, G or T for 1024s. */
bool format_read_limit(const char *text, double *number);

/* Writes a number with its unit, unpadded. Not for UNIT_TEXT. */
void format_number(char text[NUMBER_TEXT_SIZE], double number, enum kiosk_unit unit, int decimals);

/* The cells that hold every ordinary number of the unit; 0 if there is no such width. */
int format_width(enum kiosk_unit unit, int decimals);
