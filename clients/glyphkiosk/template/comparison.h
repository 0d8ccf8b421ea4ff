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
	bool is_size;		       /* its number was multiplied by a suffix such as G */
	double figure;		       /* the number before that */

	/* For one that has failed. */
	const char *cause;
	bool is_absent; /* all that is wrong is that the file, sensor or field does not exist */
};

/* In this order, "and" is the least of two and "or" the greatest. */
enum kiosk_truth {
	TRUTH_FALSE,
	TRUTH_UNKNOWN,
	TRUTH_TRUE,
};

/* How a value compares with the operands. A test is the set of these that satisfy it. */
enum kiosk_relation {
	RELATION_LESS = 1 << 0,
	RELATION_EQUAL = 1 << 1, /* to any of them */
	RELATION_MORE = 1 << 2,
};

enum comparison_form {
	COMPARISON_PRESENCE, /* asks only for a value that is not empty */
	COMPARISON_FAILS,
	COMPARISON_ONE,
	COMPARISON_RANGE,
	COMPARISON_LIST,
	COMPARISON_PART, /* an operand is equal if the text contains it */
};

struct comparison_operand {
	struct comparison_operand *next;
	double low, high; /* mostly one number; NAN if it is none */
	bool is_size;	  /* it has a suffix such as G */
	const char *text; /* as it was written */
	const char *unquoted;
};

struct kiosk_comparison {
	enum comparison_form form;
	unsigned relations;
	bool needs_number;
	struct comparison_operand *operands;
	struct kiosk_placeholder *other; /* in place of those, or NULL */
};

/*
 * The first step of reading a test, for a value of that unit. Returns the rest of the text, or
 * NULL after a report. In a `when`, "=" may be left out.
 */
char *comparison_parse_operator(struct kiosk_loader *loader, char *text, enum kiosk_unit unit,
				bool in_when, struct kiosk_comparison *comparison);

/* The second, unless the rest is a placeholder. It is cut up and borrowed. False after a report. */
bool comparison_parse_operands(struct kiosk_loader *loader, char *text, struct quantity_kind kind,
			       struct kiosk_comparison *comparison);

/* The length of the test with which a `when` begins: up to a colon outside quotes and braces. */
size_t comparison_length(const char *text);

/* `other` is the value of the comparison's placeholder, or NULL if it has none. */
enum kiosk_truth comparison_judge(const struct kiosk_comparison *comparison,
				  const struct kiosk_value *value, const struct kiosk_value *other);

/* A copy without the quotes if they enclose the whole text; otherwise the text itself. */
const char *strip_quotes(struct kiosk_loader *loader, const char *text);
