/* field.h - a placeholder for a source's value: {SOURCE ARGUMENT | OPTION VALUE | ...}. */
#pragma once

#include "clients/glyphkiosk/loader.h"
#include "clients/glyphkiosk/source.h"
#include "clients/lib/screen.h"

/* For `width` and `height`, where the file gives none. */
#define SIZE_AUTO (-1)

enum form {
	FORM_TEXT,
	FORM_BIG,
	FORM_BAR,
	FORM_GRAPH,
};

/* A graph's past, the latest last. NAN stands where the source failed. */
struct history {
	double numbers[LCD_SERVER_SIZE_MAX];
	int count;
	unsigned samples_seen;
};

struct field {
	struct source *source;
	enum form form;

	/* Which value. */
	int line; /* of the source's text, from 1; 0 for all of it */
	double scale;
	enum unit unit;

	/* How it is written. */
	int decimals;
	const char *missing; /* shown while the source fails */
	enum lcd_align align;
	int width, height;

	/* For bars and graphs. */
	double min, max; /* max is NAN for a graph that scales itself */
	uint32_t track;
	bool background; /* it records while its screen is not visible, too */
	struct history *history;

	bool complained; /* of text where it needs a number */
};

/*
 * Reads what stands between the braces, which it cuts up and goes on using.
 * Returns NULL after reporting a mistake.
 */
struct field *field_parse(struct loader *loader, char *text);

/* The latest value, without sampling: text if the unit is UNIT_TEXT, else a number. */
struct value field_value(struct field *field);

/* For a graph: adds the source's latest sample to the history, if it is new. */
void field_record(struct field *field);
