/* placeholder.h - a source's place in a line: {SOURCE ARGUMENT | OPTION VALUE | ...}. */
#pragma once

#include "clients/glyphkiosk/template/comparison.h"
#include "clients/glyphkiosk/template/icon.h"
#include "clients/lib/screen.h"

/* For `width` and `height`, where the file gives none. */
#define SIZE_AUTO (-1)

/* Enough for the part of a value that a line shows. */
#define COLUMN_SIZE 2048

/* What the names in placeholders refer to. */
struct template_scope {
	struct kiosk_loader *loader;
	struct kiosk_source *sources; /* built-in ones are added as they are used */
	struct kiosk_glyphs glyphs;
	const char *missing;	   /* the default for `else` */
	struct kiosk_source *list; /* that of {item}; NULL unless the screen has a list */
};

enum kiosk_form {
	FORM_TEXT,
	FORM_BIG,
	FORM_BAR,
	FORM_GRAPH,
};

/* A graph's samples, oldest first. NAN stands where the source failed. */
struct kiosk_history {
	struct kiosk_pool *pool;
	double *numbers; /* allocated at the first sample, as lines for other sizes take none */
	int count;
	unsigned samples_seen;
};

/* One `when`. */
struct placeholder_case {
	struct placeholder_case *next;
	struct kiosk_comparison test;
	const char *text;
	const struct kiosk_icon *icon; /* in place of the text */
};

struct kiosk_placeholder {
	struct kiosk_source *source;
	const char *label; /* for the log: "{printer state}" */
	enum kiosk_form form;

	/* Which value, in the order in which these apply. */
	bool is_item; /* the path starts at an item of the screen's list */
	bool is_item_name;
	const char *path;	 /* of the field; "" for the main value */
	int line, column;	 /* from 1; 0 for all */
	char separator;		 /* of columns; 0 for blanks */
	char *unescaped;	 /* COLUMN_SIZE bytes, if there is a separator */
	const char *time_format; /* of `time`, or NULL */
	int direction;		 /* 1 for `until`, -1 for `since`, else 0 */
	int step;		 /* the seconds that those count as one; 0 for a duration */
	enum number_mark mark;
	double scale, offset;
	enum kiosk_unit unit;
	bool tests_presence; /* so false and an empty list are "", and absence is no warning */
	struct placeholder_case *cases;

	/* How it is written. */
	int decimals;
	struct format_style style;
	const char *missing; /* shown while the source fails */
	enum lcd_align align;
	int width, height;

	/* For bars and graphs. */
	double min, max; /* max is NAN for a graph that scales itself */
	struct kiosk_placeholder *min_from, *max_from; /* in place of those, or NULL */
	uint32_t track;
	bool background; /* it records while its screen is not visible, too */
	struct kiosk_history *history;

	/* It heads a list of those that its tests and limits refer to. */
	struct kiosk_placeholder *next_operand;

	char buffer[FIELD_WORD_SIZE]; /* for the text of `time`, a name, or why it has failed */
	unsigned logged;	      /* a bit for each sort of problem that has been logged */
};

static inline struct quantity_kind placeholder_kind(const struct kiosk_placeholder *placeholder)
{
	return (struct quantity_kind){ placeholder->unit, placeholder->style.symbol,
				       placeholder->mark };
}

/* Whether it gives its value as it is, so that it can be compared. */
static inline bool placeholder_is_plain(const struct kiosk_placeholder *placeholder)
{
	return placeholder->form == FORM_TEXT && !placeholder->cases;
}

/* Whether it is {item}, or refers to that. */
static inline bool placeholder_uses_item(const struct kiosk_placeholder *placeholder)
{
	while (placeholder && !placeholder->is_item)
		placeholder = placeholder->next_operand;
	return placeholder;
}
