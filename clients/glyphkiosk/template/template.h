/* template.h - one line of a screen: text, with placeholders in braces. */
#pragma once

#include "clients/glyphkiosk/template/placeholder_parse.h"
#include "clients/glyphkiosk/template/value.h"

#define TEMPLATE_PARTS_MAX 64

enum template_part_kind {
	PART_TEXT,
	PART_FILL,
	PART_ICON,
	PART_VALUE,
};

struct template_part {
	enum template_part_kind kind;
	union {
		const char *text;
		uint32_t filler;
		const struct kiosk_icon *icon;
		struct kiosk_placeholder *placeholder;
	};
};

struct template_line {
	struct template_part *parts;
	int count;
};

/* Reports every mistake in the text, and leaves out the parts that have one. */
void template_parse(struct template_scope *scope, const char *text, struct template_line *line);

/* Reads the source's placeholder that begins at `*text`, and moves past it. NULL after a report. */
struct kiosk_placeholder *template_take_value(struct template_scope *scope, const char **text);
