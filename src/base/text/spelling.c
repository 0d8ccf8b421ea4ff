/* spelling.c - finds the name that the user most likely meant. */
#include "base/text/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/macros.h"

/* Words are compared by this many of their first bytes. */
#define COMPARED 48

/* A shorter word is the start of, or one edit from, too many names. */
#define SIGNIFICANT 3

enum spelling_rank {
	RANK_SAME,
	RANK_SYNONYM,
	RANK_LAST_PART,
	RANK_COMPLETION,
	RANK_TYPO,
	RANK_SHORTENING,
	RANK_FAR_OFF,
};

/* The words of each group, between spaces, are what different people call one thing. */
static const char *const synonyms[] = {
	" address ip ipaddress ipv4 addr ",
	" address bind listen ",
	" cpu processor ",
	" memory ram mem ",
	" temperature temp thermal ",
	" disk storage drive hdd ssd filesystem ",
	" net network traffic ",
	" hostname host ",
	" time clock ",
	" date today ",
	" line text row message ",
	" screen page slide ",
	" else default fallback ",
	" server host broker ",
	" days weekdays ",
	" run command cmd exec script ",
	" interval every refresh period ",
	" showif if when condition ",
	" align alignment justify ",
	" color colour ",
	" decimals precision round ",
	" size geometry ",
	" show print display write ",
	" clear delete remove rm ",
	" status list ls ",
};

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

static bool are_synonyms(const char *a, const char *b)
{
	char word_a[COMPARED + sizeof("  ")];
	char word_b[COMPARED + sizeof("  ")];

	snprintf(word_a, sizeof(word_a), " %.*s ", COMPARED, a);
	snprintf(word_b, sizeof(word_b), " %.*s ", COMPARED, b);
	for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++)
		if (strcasestr(synonyms[i], word_a) && strcasestr(synonyms[i], word_b))
			return true;
	return false;
}

static bool begins_with(const char *text, const char *start)
{
	return strlen(start) >= SIGNIFICANT && strncasecmp(text, start, strlen(start)) == 0;
}

static enum spelling_rank rank_of(const char *word, const char *name)
{
	const char *last_part = strrchr(name, '_') ? strrchr(name, '_') : strrchr(name, '.');
	size_t longer = MAX(strlen(word), strlen(name));

	if (strcasecmp(word, name) == 0)
		return RANK_SAME;
	if (are_synonyms(word, name))
		return RANK_SYNONYM;
	if (last_part &&
	    (strcasecmp(word, last_part + 1) == 0 || are_synonyms(word, last_part + 1)))
		return RANK_LAST_PART;
	if (begins_with(name, word))
		return RANK_COMPLETION;
	if (edit_distance(word, name) <= MIN(longer / SIGNIFICANT, 2))
		return RANK_TYPO;
	return begins_with(word, name) ? RANK_SHORTENING : RANK_FAR_OFF;
}

/* Where both end in the same field, as ram.used and memory.used do, only the rest counts. */
static enum spelling_rank rank_with_fields(const char *word, const char *name)
{
	const char *word_field = strchr(word, '.');
	const char *name_field = strchr(name, '.');
	char word_stem[COMPARED];
	char name_stem[COMPARED];

	if (!word_field || !name_field || strcasecmp(word_field, name_field) != 0)
		return rank_of(word, name);
	snprintf(word_stem, sizeof(word_stem), "%.*s", (int)(word_field - word), word);
	snprintf(name_stem, sizeof(name_stem), "%.*s", (int)(name_field - name), name);
	return rank_of(word_stem, name_stem);
}

void spelling_offer(struct spelling *spelling, const char *name)
{
	unsigned rank = rank_with_fields(spelling->word, name);
	unsigned distance = edit_distance(spelling->word, name);

	if (!spelling->nearest || rank < spelling->rank ||
	    (rank == spelling->rank && distance < spelling->distance)) {
		spelling->nearest = name;
		spelling->rank = rank;
		spelling->distance = distance;
	}
}

const char *spelling_guess(const struct spelling *spelling)
{
	return spelling->rank == RANK_FAR_OFF ? NULL : spelling->nearest;
}

const char *spelling_hint(struct spelling *spelling)
{
	if (!spelling_guess(spelling))
		return "";
	snprintf(spelling->hint, sizeof(spelling->hint), "; the nearest is %s", spelling->nearest);
	return spelling->hint;
}
