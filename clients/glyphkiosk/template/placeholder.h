/* placeholder.h - a source's value in a line: {SOURCE ARGUMENT | OPTION VALUE | ...}. */
#pragma once

#include "clients/glyphkiosk/source/source.h"
#include "clients/glyphkiosk/template/format.h"
#include "clients/lib/screen.h"

/* For `width` and `height`, where the file gives none. */
#define SIZE_AUTO (-1)

/* What the names in placeholders refer to. */
struct template_scope {
	struct kiosk_loader *loader;
	struct kiosk_source *sources; /* built-in ones are added as they are used */
	struct kiosk_icon *glyphs;
	const char *missing; /* the default for `else` */
};

struct kiosk_value {
	enum kiosk_value_state state;
	double number;
	const char *text; /* NULL for a number; else `length` bytes, with no terminator */
	size_t length;
};

enum kiosk_form {
	FORM_TEXT,
	FORM_BIG,
	FORM_BAR,
	FORM_GRAPH,
};

/* A graph's samples, oldest first. NAN stands where the source failed. */
struct kiosk_history {
	double numbers[LCD_SERVER_SIZE_MAX];
	int count;
	unsigned samples_seen;
};

struct kiosk_placeholder {
	struct kiosk_source *source;
	enum kiosk_form form;

	/* Which value. */
	const char *path; /* of the field; "" for the source's main value */
	int line;	  /* of the source's text, from 1; 0 for all of it */
	double scale;
	enum kiosk_unit unit;

	/* How it is written. */
	int decimals;
	const char *missing; /* shown while the source fails */
	enum lcd_align align;
	int width, height;

	/* For bars and graphs. */
	double min, max; /* max is NAN for a graph that scales itself */
	uint32_t track;
	bool background; /* it records while its screen is not visible, too */
	struct kiosk_history *history;

	bool warned; /* that it got text where it needs a number */
};

/*
 * Reads what stands between the braces, which it cuts up and goes on using.
 * Returns NULL after reporting a mistake.
 */
struct kiosk_placeholder *placeholder_parse(struct template_scope *scope, char *text);

/* The latest value, without sampling: text if the unit is UNIT_TEXT, else a number. */
struct kiosk_value placeholder_value(struct kiosk_placeholder *placeholder);

/* For a graph: adds the source's latest sample to the history, if it is new. */
void placeholder_record(struct kiosk_placeholder *placeholder);
