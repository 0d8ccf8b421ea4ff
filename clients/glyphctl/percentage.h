/* percentage.h - finds the progress in a line that some program printed. */
#pragma once

#include <stdbool.h>

/*
 * Takes the first number that stands before a percent sign, or else a number
 * that is the whole line, and limits it to 0 to 100. Returns false, leaving
 * `percent` alone, if there is neither.
 */
bool ctl_find_percentage(const char *line, double *percent);
