/* number.h - numbers as the protocol has them, and as people write them. */
#pragma once

#include <stdint.h>

#include "base/nsec.h"

/*
 * Reads a whole word as a decimal, 0x hexadecimal or leading-0 octal integer.
 * Returns 0, -EINVAL, or -ERANGE if it needs more than 64 bits.
 */
int number_strict(const char *word, int64_t *value);

/* Reads a sign and leading decimal digits, saturating; 0 if there are none. */
int number_loose(const char *word);

/* Reads seconds, with an optional fraction, up to ten years. Returns 0 or -EINVAL. */
int number_seconds(const char *word, nsec_t *span);

/* The same as people write a time: 90, 2.5, 2,5, 500ms, 5s, 2 min, 1h30m, 7 days. */
int number_duration(const char *text, nsec_t *span);

/* What the user has said that the data's decimal mark is. */
enum number_mark {
	NUMBER_MARK_UNKNOWN,
	NUMBER_MARK_POINT,
	NUMBER_MARK_COMMA,
};

/*
 * Reads the number with which a text begins, after any blanks: what strtod()
 * takes, and also with a decimal comma, a typographic minus, or digits grouped
 * by commas, points, spaces or apostrophes. Sets `end` to what follows it.
 *
 * Returns 0, -EINVAL if there is no finite number, or -EDOM if the reading
 * depends on a mark that is unknown: 3,306 or 21,5,40. Since programs print
 * decimal points, 3.306 is a fraction unless the mark is known to be a comma.
 */
int number_read(const char *text, enum number_mark mark, double *number, const char **end);

#define NUMBER_WRITTEN_SIZE 48

/*
 * Writes a number with up to `digits` significant ones, at most 15, but all of its whole part.
 * It has an exponent only from 1e18 up, or below 1e-18.
 */
void number_write(char text[NUMBER_WRITTEN_SIZE], double number, int digits);
