/* spelling.h - finds the name that the user most likely meant. */
#pragma once

/* Start with { .word = what_was_typed }, offer every valid name, then ask for the hint. */
struct spelling {
	const char *word;
	const char *nearest; /* the best name offered, however far off */
	unsigned rank;	     /* of that name; lower is better */
	unsigned distance;   /* of that name, in edits, ignoring letter case */
	char hint[96];
};

/*
 * Keeps the name, which is borrowed, if it is a better guess than all before
 * it. From best to worst: a usual synonym, a name whose last part is the word
 * (pin_D7 for D7), one that begins with the word, a typo, one with which the
 * word begins.
 */
void spelling_offer(struct spelling *spelling, const char *name);

/* The best name, or NULL if all were far off. */
const char *spelling_guess(const struct spelling *spelling);

/* The end of a message: "; the nearest is NAME", or "" if all names were far off. */
const char *spelling_hint(struct spelling *spelling);
