/* comparison.c - a test of a value, as conditions and the option `when` write it. */
#include "clients/glyphkiosk/template/comparison.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#define UNEQUAL (RELATION_LESS | RELATION_MORE)

static const struct text_choice operators[] = {
	{ "<", RELATION_LESS },	 { "<=", RELATION_LESS | RELATION_EQUAL },
	{ "=", RELATION_EQUAL }, { "==", RELATION_EQUAL },
	{ "!=", UNEQUAL },	 { ">=", RELATION_MORE | RELATION_EQUAL },
	{ ">", RELATION_MORE },	 { NULL },
};

/* Word processors and phones put in the curly ones. */
static const struct quote_pair {
	const char *open, *close;
} quotes[] = { { "\"", "\"" }, { "'", "'" }, { "“", "”" }, { "‘", "’" }, { "„", "“" }, { NULL } };

static const struct quote_pair *opening_quote(const char *text)
{
	const struct quote_pair *pair = quotes;

	while (pair->open && strncmp(text, pair->open, strlen(pair->open)) != 0)
		pair++;
	return pair->open ? pair : NULL;
}

size_t quoted_length(const char *text)
{
	const struct quote_pair *pair = opening_quote(text);
	const char *close = pair ? strstr(text + strlen(pair->open), pair->close) : NULL;

	return close ? (size_t)(close - text) + strlen(pair->close) : 0;
}

const char *strip_quotes(struct kiosk_loader *loader, const char *text)
{
	const struct quote_pair *pair = opening_quote(text);
	int length =
		pair ? (int)strlen(text) - (int)strlen(pair->open) - (int)strlen(pair->close) : -1;

	if (length < 0 || strcmp(text + strlen(pair->open) + length, pair->close) != 0)
		return text;
	return loader_format(loader, "%.*s", length, text + strlen(pair->open));
}

static bool parse_number(struct kiosk_loader *loader, const char *text, enum kiosk_unit unit,
			 enum number_mark mark, double *number)
{
	const char *suffix;
	nsec_t span;
	int error = number_read(text, mark, number, &suffix);

	if (error == -EDOM)
		return loader_fail(
			loader,
			"\"%s\" could be a fraction or thousands; write it with a point or without the comma",
			text);
	if (unit != UNIT_DURATION)
		return format_read_limit(text, mark, number) == 0 ||
		       loader_fail(loader, "\"%s\" must be a number, such as 80 or 1.5G", text);
	if (!error && !*suffix)
		return true;
	if (number_duration(text, &span) < 0)
		return loader_fail(loader, "\"%s\" must be a time, such as 300 or 5m", text);
	*number = (double)span / SECOND;
	return true;
}

static bool parse_range(struct kiosk_loader *loader, char *text, enum kiosk_unit unit,
			enum number_mark mark, struct kiosk_comparison *comparison)
{
	char *dots = strstr(text, "..");

	*dots = '\0';
	comparison->needs_number = true;
	if (!parse_number(loader, trim_blanks(text), unit, mark, &comparison->low) ||
	    !parse_number(loader, trim_blanks(dots + 2), unit, mark, &comparison->high))
		return false;
	return comparison->low <= comparison->high ||
	       loader_fail(loader, "a range must begin with its lower end");
}

static bool parse_operand(struct kiosk_loader *loader, const char *text, enum kiosk_unit unit,
			  enum number_mark mark, struct kiosk_comparison *comparison)
{
	const char *rest;

	comparison->text = text;
	comparison->unquoted = text = strip_quotes(loader, text);
	comparison->needs_number = unit != UNIT_TEXT || (comparison->relations != RELATION_EQUAL &&
							 comparison->relations != UNEQUAL);
	if (comparison->needs_number && !parse_number(loader, text, unit, mark, &comparison->low))
		return false;
	/* A value that turns out to be a number, as in JSON, is compared as one. */
	if (!comparison->needs_number &&
	    (number_read(text, mark, &comparison->low, &rest) < 0 || *rest))
		comparison->low = NAN;
	comparison->high = comparison->low;
	return true;
}

bool comparison_parse(struct kiosk_loader *loader, char *text, enum kiosk_unit unit,
		      enum number_mark mark, bool equal_by_default,
		      struct kiosk_comparison *comparison)
{
	size_t length = strspn(text, "<=>!");
	const struct text_choice *found;
	char symbol[4] = "";

	*comparison = (struct kiosk_comparison){ RELATION_EQUAL, .low = NAN, .high = NAN,
						 .text = "", .unquoted = "" };
	if (!*text || strcasecmp(text, "fails") == 0) {
		comparison->is_presence = !*text;
		comparison->relations = *text ? RELATION_FAILED : UNEQUAL;
		return true;
	}
	if (strchr("+-0123456789", *text) && strstr(text, ".."))
		return parse_range(loader, text, unit, mark, comparison);

	memcpy(symbol, text, MIN(length, sizeof(symbol) - 1));
	found = text_choice_find(operators, symbol);
	if (!found && (length > 0 || !equal_by_default))
		return loader_fail(
			loader,
			"\"%s\" must be \"fails\", or begin with <, <=, =, !=, >= or >, or be a range such as 1..5",
			text);
	if (found)
		comparison->relations = (unsigned)found->value;
	return parse_operand(loader, trim_blanks(text + length), unit, mark, comparison);
}

static bool has_text(const struct kiosk_value *value, const char *text)
{
	return value->text && value->length == strlen(text) &&
	       memcmp(value->text, text, value->length) == 0;
}

static enum kiosk_relation relation_of(const struct kiosk_comparison *comparison,
				       const struct kiosk_value *value)
{
	if (value->state == VALUE_FAILED)
		return RELATION_FAILED;
	/* A value may have quotes of its own, as one from jq does. */
	if (!value->is_number || isnan(comparison->low))
		return has_text(value, comparison->unquoted) || has_text(value, comparison->text)
			       ? RELATION_EQUAL
			       : RELATION_MORE;
	if (value->number < comparison->low)
		return RELATION_LESS;
	return value->number > comparison->high ? RELATION_MORE : RELATION_EQUAL;
}

bool comparison_holds(const struct kiosk_comparison *comparison, const struct kiosk_value *value)
{
	if (value->state == VALUE_PENDING || (comparison->needs_number && !value->is_number))
		return false;
	return comparison->relations & relation_of(comparison, value);
}
