/* words.h - splits a line into words, by the protocol's rules for quotes and backslashes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LINE_LENGTH_MAX 8191
#define WORDS_MAX	39

/* Large, and never worth zeroing. */
struct words {
	int count;
	char *word[WORDS_MAX];
	/*
	 * Where in `text` a 'g' stood behind a backslash, in rising order. To LCDd
	 * that is just a 'g', and so it is here unless it names one of the client's glyphs.
	 */
	size_t mark_count;
	uint16_t marks[LINE_LENGTH_MAX / 2 + 1];
	char text[LINE_LENGTH_MAX + WORDS_MAX + 2];
};

/*
 * Takes a line of at most LINE_LENGTH_MAX bytes, without its end. Returns false
 * for an open quote, a final backslash, or too many words.
 */
bool words_split(struct words *words, const char *line, size_t length);
