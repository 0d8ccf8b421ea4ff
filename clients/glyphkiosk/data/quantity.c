/* quantity.c - reads a number and its unit whole. */
#include "clients/glyphkiosk/data/quantity.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <utf8proc.h>

#include "base/macros.h"
#include "base/text/scan.h"

#define DIGITS "0123456789"
#define BLANKS " \t\n"
/* What may follow a value in a row of several. */
#define VALUE_ENDS BLANKS ",;|("

#define NOT_A_NUMBER "is not a number"

const char *const quantity_prefixes[QUANTITY_PREFIX_COUNT] = {
	"p", "n", "µ", "m", "", "k", "M", "G", "T", "P",
};

/* A text, cut where its number ends. */
struct reading {
	char buffer[FIELD_WORD_SIZE];
	char *text;
	const char *tail;
	char word[FIELD_WORD_SIZE]; /* the tail's first, which may be a unit */
	const char *rest;	    /* what follows that */
};

static int read_figure(struct reading *reading, enum number_mark mark, double *figure)
{
	int error = number_read(reading->text, mark, figure, &reading->tail);
	const char *word = reading->tail;
	size_t length;

	if (error)
		return error;
	if (word[-1] == '.' && *word)
		word = --reading->tail;
	if (*word != '\n' && *word != '\t')
		scan_blanks(&word);
	length = strcspn(word, VALUE_ENDS);
	memcpy(reading->word, word, length);
	reading->word[length] = '\0';
	reading->rest = word + length;
	return 0;
}

static bool word_is_attached(const struct reading *reading)
{
	return reading->tail + strlen(reading->word) == reading->rest;
}

/* "W", "km/h" and "руб." may be units; ".log" and "_old.txt" are parts of a file's name. */
static bool may_be_unit(const char *word)
{
	const char *dot = strchr(word, '.');

	return !strchr(DIGITS "._-/", *word) && !(dot && dot[1]);
}

/* A plain blank joins digits only if the text is that number, or that and a unit. */
static int settle_blanks(struct reading *reading, enum number_mark mark, struct quantity *quantity)
{
	char *blank = memchr(reading->text, ' ', (size_t)(reading->tail - reading->text));

	if (!blank)
		return 0;
	if (!*reading->rest && (!*reading->word || may_be_unit(reading->word))) {
		quantity->may_be_columns = !*reading->word && mark == NUMBER_MARK_UNKNOWN;
		return 0;
	}
	quantity->may_be_columns = isspace((unsigned char)*reading->tail);
	*blank = '\t';
	return read_figure(reading, mark, &quantity->figure);
}

/* Whether the word carries the number on, as in 1:30, 3/4, 1.2.3 or 1½. */
static bool continues_number(const char *word)
{
	const char *digit = word + strcspn(word, DIGITS);
	int32_t first;

	utf8proc_iterate((const uint8_t *)word, -1, &first);
	if (utf8proc_category(first) == UTF8PROC_CATEGORY_NO)
		return true;
	/* A unit has ended the number: 21.5C/40%. */
	if (digit > word + 1 && digit[-1] == '/')
		return false;
	/* Square and cubic metres. */
	if (digit > word && digit[-1] == 'm' && (*digit == '2' || *digit == '3'))
		digit += 1 + strcspn(digit + 1, DIGITS);
	return *digit;
}

/*
 * The power of 1024 that a word such as G, kB, Ti or MiB/s stands for, or 0. By itself a letter
 * may as well be metres, kelvins or east: unless a size is expected, it must be as df writes it.
 */
static int size_power(const char *word, bool is_attached, bool expects_size)
{
	static const char prefixes[] = "KMGTPEZY";
	const char *prefix = *word ? strchr(prefixes, toupper((unsigned char)*word)) : NULL;
	const char *end = word + 1;
	bool is_bytes;

	if (!prefix)
		return 0;
	end += tolower((unsigned char)*end) == 'i';
	is_bytes = *end == 'B' || (*end == 'b' && (expects_size || islower((unsigned char)*word)));
	end += is_bytes;
	if (*end && strcasecmp(end, "/s") != 0)
		return 0;
	if (!expects_size && !is_bytes && !(is_attached && strchr("kKMGTP", *word)))
		return 0;
	return (int)(prefix - prefixes) + 1;
}

static void apply_size(const struct reading *reading, bool expects_size, struct quantity *quantity)
{
	int power = size_power(reading->word, word_is_attached(reading), expects_size);

	quantity->is_size = power > 0;
	while (power-- > 0)
		quantity->number *= 1024;
}

static bool is_symbol(const char *word, const char *symbol)
{
	return !*word || strcmp(word, symbol) == 0;
}

/* The length of the prefix at `index` if the word begins with it, however that is typed. */
static size_t prefix_length(const char *word, int index)
{
	static const char *const others[][2] = { { "µ", "u" }, { "µ", "μ" }, { "k", "K" } };
	const char *prefix = quantity_prefixes[index];

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (strcmp(others[i][0], prefix) == 0 &&
		    strncmp(word, others[i][1], strlen(others[i][1])) == 0)
			return strlen(others[i][1]);
	return strncmp(word, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
}

static const char *apply_si_prefix(const char *word, const char *symbol, struct quantity *quantity)
{
	if (is_symbol(word, symbol) || isdigit((unsigned char)*word))
		return NULL;
	for (int i = 0; i < QUANTITY_PREFIX_COUNT; i++) {
		size_t length = prefix_length(word, i);
		double factor = 1;

		if (length == 0 || !is_symbol(word + length, symbol))
			continue;
		for (int step = MIN(i, QUANTITY_PREFIX_NONE); step < MAX(i, QUANTITY_PREFIX_NONE);
		     step++)
			factor *= 1000;
		quantity->number = i < QUANTITY_PREFIX_NONE ? quantity->figure / factor
							    : quantity->figure * factor;
		return NULL;
	}
	return "has another unit than \"unit si\" names";
}

/* Reads 1:30:00. With two parts it could be hours or minutes, unless it is a player's clock. */
static bool read_clock_span(const char *text, enum kiosk_unit unit, double *seconds)
{
	int parts = 1;
	int part;

	if (!scan_digits(&text, &part))
		return false;
	for (*seconds = part; scan_word(&text, ":"); parts++) {
		if (scan_digits(&text, &part) != 2 || part > 59)
			return false;
		*seconds = *seconds * 60 + part;
	}
	return !*text && (parts == 3 || (parts == 2 && unit == UNIT_CLOCK));
}

/* Reads "1h30m", "5m 09s" or "300 seconds left". This cuts words off the text. */
static const char *read_span(char *text, enum kiosk_unit unit, bool is_whole, double *seconds)
{
	nsec_t span;

	if (read_clock_span(text, unit, seconds))
		return NULL;
	while (number_duration(text, &span) < 0) {
		char *last = strrchr(text, ' ');

		if (is_whole || !last || strpbrk(last, DIGITS) || isdigit((unsigned char)last[-1]))
			return "is not a duration such as 300, 5m, 1h30m or 1:30:00";
		*last = '\0';
	}
	*seconds = (double)span / SECOND;
	return NULL;
}

static bool is_span(enum kiosk_unit unit)
{
	return unit == UNIT_DURATION || unit == UNIT_CLOCK;
}

static bool has_span_unit(const struct reading *reading)
{
	return isalpha((unsigned char)*reading->word) || *reading->tail == ':';
}

static const char *apply_unit(struct reading *reading, struct quantity_kind kind, bool is_limit,
			      struct quantity *quantity)
{
	bool is_attached = word_is_attached(reading);
	bool is_bytes = kind.unit == UNIT_BYTES || kind.unit == UNIT_RATE;

	/* Seconds need no converting, in whatever language: 300 s, 300 Sek. */
	if (is_span(kind.unit) && !is_limit && tolower((unsigned char)*reading->word) == 's' &&
	    !strpbrk(reading->tail, DIGITS))
		return NULL;
	if (is_span(kind.unit) && has_span_unit(reading))
		return read_span(reading->text, kind.unit, is_limit, &quantity->number);
	if (is_attached && continues_number(reading->word))
		return "is more than one number; pick a part with \"| column\" or a Filter";
	if (kind.unit == UNIT_SI)
		return apply_si_prefix(reading->word, kind.symbol, quantity);
	if (is_limit || (kind.unit != UNIT_CELSIUS && kind.unit != UNIT_FAHRENHEIT))
		apply_size(reading, is_bytes || is_limit, quantity);
	return NULL;
}

static const char *read_text(struct reading *reading, struct quantity_kind kind, bool is_limit,
			     struct quantity *quantity)
{
	const char *problem;
	int error;

	*quantity = (struct quantity){ 0 };
	error = read_figure(reading, kind.mark, &quantity->figure);
	if (!error)
		error = settle_blanks(reading, kind.mark, quantity);
	quantity->is_ambiguous = error == -EDOM;
	if (quantity->is_ambiguous && is_limit)
		return "could be a fraction or thousands; write it with a point or without the comma";
	if (quantity->is_ambiguous)
		return "has an ambiguous comma; add \"| decimal-mark comma\" if it begins a fraction, or else \"| decimal-mark point\"";
	if (error)
		return NOT_A_NUMBER;
	quantity->number = quantity->figure;
	problem = apply_unit(reading, kind, is_limit, quantity);
	if (!problem &&
	    !(quantity->number > -FIELD_NUMBER_MAX && quantity->number < FIELD_NUMBER_MAX))
		return "is too large a number";
	return problem;
}

const char *quantity_read(const char *text, size_t length, struct quantity_kind kind,
			  struct quantity *quantity)
{
	struct reading reading;

	reading.text = field_copy_word(reading.buffer, text, length);
	return read_text(&reading, kind, false, quantity);
}

const char *quantity_read_limit(const char *text, struct quantity_kind kind,
				struct quantity *quantity)
{
	static const struct text_choice plain_units[] = {
		{ "" }, { "%" }, { "°" }, { "°C" }, { "°F" }, { "B" }, { "B/s" }, { NULL },
	};
	struct reading reading;
	const char *problem;

	reading.text = field_copy_word(reading.buffer, text, strlen(text));
	problem = read_text(&reading, kind, true, quantity);
	if (quantity->is_ambiguous || (problem && kind.unit == UNIT_SI))
		return problem;
	if (is_span(kind.unit))
		return problem || (*reading.tail && !has_span_unit(&reading))
			       ? "must be a time, such as 300 or 5m"
			       : NULL;
	if (problem || *reading.rest ||
	    !(quantity->is_size || text_choice_find(plain_units, reading.word) ||
	      (kind.unit == UNIT_SI && !isdigit((unsigned char)*reading.word))))
		return "must be a number, such as 80 or 1.5G";
	return NULL;
}
