/* comparison.h - a test of a value, as conditions and the option `when` write it: > 80, = on. */
#pragma once

#include "clients/glyphkiosk/source/source.h"
#include "clients/glyphkiosk/template/format.h"

/* What a placeholder stands for. */
struct kiosk_value {
	enum kiosk_value_state state;
	bool is_number;
	double number;
	const char *text; /* `length` bytes, with no terminator; NULL if there is only a number */
	size_t length;
	const struct kiosk_icon *icon; /* in place of both, after `when` */
};

/* How a value compares with the operand. A test is the set of these that satisfy it. */
enum kiosk_relation {
	RELATION_LESS = 1 << 0,
	RELATION_EQUAL = 1 << 1,
	RELATION_MORE = 1 << 2,
	RELATION_FAILED = 1 << 3,
};

struct kiosk_comparison {
	unsigned relations;
	bool is_presence; /* it has no operand, and asks only for a value that is not empty */
	bool needs_number;
	double low, high; /* the operand's range, mostly one number; NAN if it is none */
	const char *text; /* the operand as it was written */
	const char *unquoted;
};

/*
 * Reads "", "fails", "LOW..HIGH", or an operator and an operand. With `equal_by_default`,
 * anything else is an operand. The text is cut up and borrowed. False after a report.
 */
bool comparison_parse(struct kiosk_loader *loader, char *text, enum kiosk_unit unit,
		      enum number_mark mark, bool equal_by_default,
		      struct kiosk_comparison *comparison);

/* Never true of a pending value, nor of text where a number is needed. */
bool comparison_holds(const struct kiosk_comparison *comparison, const struct kiosk_value *value);

/* The length of the quoted string with which the text begins, with its quotes; or 0. */
size_t quoted_length(const char *text);

/* A copy without the quotes if they enclose the whole text; otherwise the text itself. */
const char *strip_quotes(struct kiosk_loader *loader, const char *text);
