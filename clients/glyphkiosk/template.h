/* template.h - one line of a screen: text, with placeholders in braces. */
#pragma once

#include "clients/glyphkiosk/field.h"
#include "clients/glyphkiosk/icon.h"

#define PIECES_MAX 64

enum piece_kind {
	PIECE_TEXT,
	PIECE_FILL,
	PIECE_ICON,
	PIECE_FIELD,
};

struct piece {
	enum piece_kind kind;
	union {
		const char *text;
		uint32_t filler;
		const struct icon *icon;
		struct field *field;
	};
};

struct template_line {
	struct piece *pieces;
	int count;
};

/* Whether a placeholder of that name is taken, so that no command can have it. */
bool template_name_is_taken(const char *name);

/* Reports every mistake in the text, and leaves out the pieces that have one. */
void template_parse(struct loader *loader, const char *text, struct template_line *line);

/*
 * Reads the placeholder at `*text`, which starts with a brace, and moves past
 * it. Returns a copy of what it holds, or NULL after a report.
 */
char *template_take_placeholder(struct loader *loader, const char **text);
