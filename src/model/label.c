/* label.c - decoded text. */
#include "model/label.h"

#include <string.h>

#include "base/macros.h"

/* Two texts are back in step where so many cells match... */
#define MATCH_RUN 3
/* ...which is looked for this far ahead, in both together. That keeps the cost linear. */
#define MATCH_REACH 64

/* Against 1 for punctuation and 0 for digits, which look alike even in unrelated texts. */
#define LETTER_WEIGHT 4

bool label_equal(struct label a, struct label b)
{
	return a.length == b.length &&
	       (a.length == 0 || memcmp(a.cells, b.cells, a.length * sizeof(*a.cells)) == 0);
}

bool label_is_blank(struct label label)
{
	for (size_t i = 0; i < label.length; i++)
		if (label.cells[i] != ' ')
			return false;
	return true;
}

static bool is_digit(uint32_t cell)
{
	return cell >= '0' && cell <= '9';
}

/* Near enough, and the same for every script. */
static bool is_letter(uint32_t cell)
{
	return cell >= 'A';
}

static bool cells_match(uint32_t a, uint32_t b)
{
	return a == b || (is_digit(a) && is_digit(b));
}

static size_t weight_of(struct label label)
{
	size_t weight = 0;

	for (size_t i = 0; i < label.length; i++)
		weight += is_letter(label.cells[i]) ? LETTER_WEIGHT : !is_digit(label.cells[i]);
	return weight;
}

static size_t count_letters(struct label label, size_t from, size_t end)
{
	size_t count = 0;

	for (size_t i = from; i < end; i++)
		count += is_letter(label.cells[i]);
	return count;
}

/* How many cells match from a[i] and b[j] on, up to `most`. */
static size_t match_length(struct label a, size_t i, struct label b, size_t j, size_t most)
{
	size_t length = 0;

	while (length < most && i + length < a.length && j + length < b.length &&
	       cells_match(a.cells[i + length], b.cells[j + length]))
		length++;
	return length;
}

/* Skips to the nearest run that matches, or else to the ends. */
static void skip_difference(struct label a, size_t *i, struct label b, size_t *j)
{
	for (size_t both = 1; both <= MATCH_REACH; both++) {
		for (size_t in_a = 0; in_a <= both; in_a++) {
			if (match_length(a, *i + in_a, b, *j + both - in_a, MATCH_RUN) < MATCH_RUN)
				continue;
			*i += in_a;
			*j += both - in_a;
			return;
		}
	}
	*i = a.length;
	*j = b.length;
}

struct label_difference label_compare(struct label a, struct label b, size_t *place, bool backward)
{
	struct label_difference difference = { 0 };
	size_t total = weight_of(a) + weight_of(b);
	size_t old_place = *place;
	size_t common = 0;

	/* With the common end set aside, a single difference is found whatever its length. */
	while (a.length && b.length && cells_match(a.cells[a.length - 1], b.cells[b.length - 1])) {
		common += weight_of(label_part(a, a.length - 1, 1));
		a.length--;
		b.length--;
	}
	if (old_place >= a.length + backward)
		*place = old_place - a.length + b.length;

	for (size_t i = 0, j = 0; i < a.length;) {
		size_t length = match_length(a, i, b, j, SIZE_MAX);
		size_t from_a = i, from_b = j;
		size_t gone, come;

		common += weight_of(label_part(a, i, length));
		i += length;
		j += length;
		skip_difference(a, &i, b, &j);
		gone = count_letters(a, from_a + length, i);
		come = count_letters(b, from_b + length, j);
		difference.letters_exchanged = MAX(difference.letters_exchanged, MIN(gone, come));
		if (old_place >= from_a + backward && old_place < i + backward)
			*place = MIN(from_b + old_place - from_a, j);
	}
	difference.similarity = total ? (int)(200 * common / total) : 100;
	return difference;
}

struct label label_part(struct label label, size_t start, size_t length)
{
	if (start >= label.length)
		return (struct label){ 0 };
	return (struct label){ label.cells + start, MIN(length, label.length - start) };
}

bool label_assign(struct label *label, struct label value, struct account *account)
{
	size_t size = value.length * sizeof(*value.cells);

	if (value.length == 0) {
		label_clear(label, account);
		return true;
	}
	/* Most updates keep their length, and then need no allocation. */
	if (value.length != label->length) {
		uint32_t *cells = account_alloc(account, size);

		if (!cells)
			return false;
		label_clear(label, account);
		*label = (struct label){ cells, value.length };
	}
	memcpy(label->cells, value.cells, size);
	return true;
}

void label_clear(struct label *label, struct account *account)
{
	account_free(account, label->cells);
	*label = (struct label){ 0 };
}
