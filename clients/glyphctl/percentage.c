/* percentage.c - finds the progress in a line that some program printed. */
#include "clients/glyphctl/percentage.h"

#include <ctype.h>
#include <string.h>

#include "base/macros.h"
#include "base/text/scan.h"

#define DIGITS "0123456789"

/* Returns the end of the number. Its decimal mark follows the other program's locale. */
static const char *read_number(const char *text, double *number)
{
	double weight = 1;

	for (*number = 0; isdigit((unsigned char)*text); text++)
		*number = *number * 10 + (*text - '0');
	if ((*text != '.' && *text != ',') || !isdigit((unsigned char)text[1]))
		return text;
	/* Six places are finer than any bar, and cannot round 99.9... up to 100. */
	for (int place = 0; isdigit((unsigned char)*++text); place++) {
		weight /= 10;
		if (place < 6)
			*number += (*text - '0') * weight;
	}
	return text;
}

bool ctl_find_percentage(const char *line, double *percent)
{
	const char *first_word = line;

	scan_blanks(&first_word);
	for (const char *start = strpbrk(line, DIGITS); start;) {
		double number;
		const char *rest = read_number(start, &number);

		scan_blanks(&rest);
		if (*rest == '%' || (start == first_word && !*rest)) {
			*percent = MIN(number, 100);
			return true;
		}
		start = strpbrk(rest, DIGITS);
	}
	return false;
}
