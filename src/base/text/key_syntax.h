/* key_syntax.h - lets a module read and write its own kind of value in a config file. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define KEY_TEXT_SIZE 400

struct key_syntax {
	size_t size;	     /* of the member, which is compared byte by byte */
	const char *allowed; /* finishes the sentence "it must be ..." */
	/* Leaves the member alone and returns false if the value is wrong. */
	bool (*parse)(const char *value, void *member);
	/* Writes the member as a file would, or leaves the text empty if it is unset. */
	void (*format)(const void *member, char text[KEY_TEXT_SIZE]);
	/* Optional: advice for a valid value that probably means something else, or NULL. */
	const char *(*check)(const char *value);
};
