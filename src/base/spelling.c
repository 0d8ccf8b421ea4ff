/* spelling.c - finds the name that the user most likely meant. */
#include "base/spelling.h"

#include <ctype.h>
#include <string.h>

#include "base/macros.h"

/* Words are compared by this many of their first bytes. */
#define COMPARED 48

static int folded(char character)
{
	return tolower((unsigned char)character);
}

/* Counts insertions, deletions, replacements and swaps of neighbours. */
static unsigned edit_distance(const char *a, const char *b)
{
	unsigned char cost[COMPARED + 1][COMPARED + 1] = { 0 };
	size_t a_length = strnlen(a, COMPARED);
	size_t b_length = strnlen(b, COMPARED);

	for (size_t i = 0; i <= COMPARED; i++)
		cost[i][0] = cost[0][i] = (unsigned char)i;

	for (size_t i = 1; i <= a_length; i++) {
		for (size_t j = 1; j <= b_length; j++) {
			int best = cost[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1]));

			best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
			if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) &&
			    folded(a[i - 2]) == folded(b[j - 1]))
				best = MIN(best, cost[i - 2][j - 2] + 1);
			cost[i][j] = (unsigned char)best;
		}
	}
	return cost[a_length][b_length];
}

void spelling_offer(struct spelling *spelling, const char *name)
{
	unsigned distance = edit_distance(spelling->word, name);

	if (!spelling->nearest || distance < spelling->distance) {
		spelling->nearest = name;
		spelling->distance = distance;
	}
}
