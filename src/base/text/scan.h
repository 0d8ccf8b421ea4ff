/*
 * scan.h - steps through text that a person typed, or pasted from a word processor.
 *
 * Each function moves `*text` past what it has found, and else leaves it alone.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/text/choice.h"

/* Any number of blanks, including no-break and thin spaces. */
void scan_blanks(const char **text);

/* After any blanks, `word` in any letter case. If it ends in a letter, no letter may follow. */
bool scan_word(const char **text, const char *word);

/* After any blanks, the name of a choice, as scan_word() takes it. Returns NULL if there is none.
 */
const struct text_choice *scan_choice(const char **text, const struct text_choice *choices);

/*
 * After any blanks, a word of at least `shortest` letters with which one of the
 * names begins, and perhaps a full stop. Returns the name's index, or -1.
 */
int scan_abbreviation(const char **text, const char *const *names, int count, size_t shortest);

/* Decimal digits, at most nine. Returns how many there were. */
int scan_digits(const char **text, int *value);

/* What joins the ends of a range: a hyphen, any dash, or a word such as "to". */
bool scan_range_mark(const char **text);

/* Skips what parts the items of a list, if anything. Returns false at the end of the text. */
bool scan_next_item(const char **text);

/* Cuts spaces, tabs and line ends off both ends, in place. Returns the new start. */
char *trim_blanks(char *text);
