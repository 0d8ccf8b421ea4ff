/* spelling.h - finds the name that the user most likely meant. */
#pragma once

/* Start with { .word = what_was_typed }, offer every valid name, then read `nearest`. */
struct spelling {
	const char *word;
	const char *nearest; /* NULL until a name has been offered */
	unsigned distance;   /* in edits, ignoring letter case */
};

/* Keeps the name, which is borrowed, if it is nearer than all before it. */
void spelling_offer(struct spelling *spelling, const char *name);
