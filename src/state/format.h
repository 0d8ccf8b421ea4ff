/*
 * format.h - the state file's lines.
 *
 * After STATE_HEADER comes a block for each kept screen, and then STATE_END. A block stands alone,
 * so that damage costs only those it touches. It is a [kept] section; then a [message], or else a
 * [screen] with each [glyph] and [widget]; and a checksum of all that. Sections hold KEY=VALUE
 * lines, in whose strings %XX stands for a byte. A key that is left out keeps its default.
 */
#pragma once

#include "base/config/schema.h"
#include "model/kept.h"

#define STATE_MAGIC  "glyphd-state "
#define STATE_HEADER STATE_MAGIC "1\n"
#define STATE_SUM    "sum=" /* and hash_bytes() as 8 hex digits */
#define STATE_END    "end\n"

/* No time in the file is longer. */
#define STATE_SECONDS_MAX (3650 * 24 * 60 * 60)

/* A progress of 1% in the file. */
#define STATE_PERCENT 10000

struct state_kept {
	struct kept kept; /* its times count from the writing */
	int uptime;	  /* of the machine at the writing, in seconds */
	int progress;	  /* or -1 */
};

struct state_screen {
	const char *id, *name;
	struct screen_options options;
	enum screen_priority priority;
	enum screen_rotation rotation;
	nsec_t timeout;
};

struct state_glyph {
	int code; /* from FIRST_GLYPH_CODE */
	int stand_in;
	int rows[CELL_HEIGHT];
};

struct state_widget {
	const char *id;
	enum widget_type type;
	int depth; /* in how many frames it is */
	struct widget_shape shape;
	const char *cells; /* each in hex, with blanks between them */
};

/* For each of those. A [message] has message_keys. */
extern const struct schema_key state_kept_keys[], state_screen_keys[], state_glyph_keys[],
	state_widget_keys[];
