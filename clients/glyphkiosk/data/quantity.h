/* quantity.h - reads a number and its unit whole: 21,5°C, 72G, 3.9kW, 1h30m. */
#pragma once

#include "base/text/number.h"
#include "clients/glyphkiosk/data/field.h"

/* What the kiosk file says of a number. Zeroed, it says nothing. */
struct quantity_kind {
	enum kiosk_unit unit;
	const char *symbol; /* of UNIT_SI: "W" */
	enum number_mark mark;
};

struct quantity {
	double number; /* in bytes, seconds or the like */
	double figure; /* as written, before a size suffix multiplied it */
	bool is_size;  /* it has such a suffix */
	/* Blanks in it could part thousands or columns, and nothing says which: "45 100". */
	bool may_be_columns;
	/* After a failure: there is a number, but it reads two ways. */
	bool is_ambiguous;
};

/* The prefixes of UNIT_SI, a thousand apart. The one at QUANTITY_PREFIX_NONE is "". */
#define QUANTITY_PREFIX_NONE  4
#define QUANTITY_PREFIX_COUNT 10
extern const char *const quantity_prefixes[QUANTITY_PREFIX_COUNT];

/*
 * Reads the number with which a source's text begins. Other words or columns may follow
 * it, but nothing that would change it: 1:30 is not 1.
 *
 * Returns NULL, or the cause, which finishes a sentence that begins with the text.
 */
const char *quantity_read(const char *text, size_t length, struct quantity_kind kind,
			  struct quantity *quantity);

/*
 * The same for a limit that a user has written, such as 80, 80%, 21,5°C or 1.5 MiB/s.
 * Nothing may follow it.
 */
const char *quantity_read_limit(const char *text, struct quantity_kind kind,
				struct quantity *quantity);
