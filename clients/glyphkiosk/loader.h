/* loader.h - what the parts of a kiosk file need while they are being read. */
#pragma once

#include "base/ini.h"
#include "base/schema.h"

struct config;

struct loader {
	struct config *config; /* as far as it has been read */
	unsigned line;	       /* the one that is being read */
};

/* Reports an error at the line, which makes the file unusable. Returns false. */
bool loader_fail(struct loader *loader, const char *format, ...) PRINTF_LIKE(2, 3);

/* Zeroed memory that lives as long as the config. Reports a failure, and returns NULL. */
void *loader_alloc(struct loader *loader, size_t size);

/*
 * The same for a string of `length` bytes that is about to be cut into words.
 * No-break spaces, which some keyboards give after | and {, become plain ones.
 */
char *loader_copy(struct loader *loader, const char *text, size_t length);

/* Whether a key that must be given has a value; reports it if not. */
bool loader_require(struct loader *loader, const struct ini_section *section, const char *key);

/* The same for Run, with a warning if what may be its second command was taken for a comment. */
void loader_require_command(struct loader *loader, const struct ini_section *section);

/* Finds a choice. If there is none, reports the nearest, calling it `what`, and returns false. */
bool loader_choose(struct loader *loader, const char *what, const struct choice *choices,
		   const char *name, int *value);

/* Cuts the blanks off both ends, in place. */
char *trim_blanks(char *text);

/* Cuts the first word off `*text`, in place, and leaves the rest there. Both are trimmed. */
char *take_word(char **text);
