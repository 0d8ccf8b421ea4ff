/* template.h - one line of a screen: text, with placeholders in braces. */
#pragma once

#include "clients/glyphkiosk/template/icon.h"
#include "clients/glyphkiosk/template/placeholder.h"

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

/* Whether a placeholder of that name is taken, so that no command can have it. */
bool template_name_is_taken(const char *name);

/* Reports every mistake in the text, and leaves out the parts that have one. */
void template_parse(struct template_scope *scope, const char *text, struct template_line *line);

/*
 * Reads the placeholder at `*text`, which starts with a brace, and moves past
 * it. Returns a copy of what it holds, or NULL after a report.
 */
char *template_take_placeholder(struct kiosk_loader *loader, const char **text);
