/* label.c - decoded text. */
#include "model/label.h"

#include <string.h>

#include "base/macros.h"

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
