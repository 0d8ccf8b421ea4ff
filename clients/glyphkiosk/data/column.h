/* column.h - cuts a column out of a row of a table, or of CSV. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct column {
	const char *text;
	size_t length;
	bool is_quoted; /* its quotes are left out, and any within it are still doubled */
};

/*
 * Finds the column of that number, from 1. With the separator 0, blanks part the columns.
 * Returns false if there are fewer.
 */
bool column_find(const char *text, size_t length, char separator, int number,
		 struct column *column);

/* Undoes doubled quotes, if there are any, by moving what fits of the column to the buffer. */
void column_unescape(struct column *column, char *buffer, size_t size);
