/* comparison.c - a test of a value, as conditions and the option `when` write it. */
#include "clients/glyphkiosk/template/comparison.h"

#include <math.h>
#include <string.h>

#include "base/text/scan.h"
#include "clients/glyphkiosk/data/field_json.h"

#define UNEQUAL (RELATION_LESS | RELATION_MORE)

static const struct text_choice operators[] = {
	{ "<", RELATION_LESS },	 { "<=", RELATION_LESS | RELATION_EQUAL },
	{ "=", RELATION_EQUAL }, { "==", RELATION_EQUAL },
	{ "!=", UNEQUAL },	 { ">=", RELATION_MORE | RELATION_EQUAL },
	{ ">", RELATION_MORE },	 { NULL },
};

static const struct word_operator {
	const char *word;
	enum comparison_form form;
} word_operators[] = { { "in", COMPARISON_LIST }, { "contains", COMPARISON_PART } };

/* What a literal looks as if it meant, by what it has in it. */
static const struct lookalike {
	const char *part, *meaning, *advice;
} lookalikes[] = {
	{ " or ", "a list", "write \"in A, B\"" },
	{ ",", "a list", "write \"in A, B\"" },
	{ "|", "a list", "write \"in A, B\"" },
	{ "*", "a pattern", "write \"contains TEXT\"" },
	{ "^", "a pattern", "write \"contains TEXT\"" },
	{ "~", "a pattern", "write \"contains TEXT\"" },
	{ " and ", "two conditions", "give each a ShowIf of its own" },
	{ "..", "a range", "write two numbers with no operator, as in 1..5" },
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

/* The length of the quoted string with which the text begins, with its quotes; or 0. */
static size_t quoted_length(const char *text)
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

static bool parse_number(struct kiosk_loader *loader, const char *text, struct quantity_kind kind,
			 struct comparison_operand *operand, double *number)
{
	struct quantity quantity;
	const char *problem = quantity_read_limit(text, kind, &quantity);

	*number = quantity.number;
	operand->is_size |= quantity.is_size;
	return !problem || loader_fail(loader, "\"%s\" %s", text, problem);
}

static bool parse_range(struct kiosk_loader *loader, char *text, struct quantity_kind kind,
			struct comparison_operand *operand)
{
	char *dots = strstr(text, "..");

	*dots = '\0';
	if (!parse_number(loader, trim_blanks(text), kind, operand, &operand->low) ||
	    !parse_number(loader, trim_blanks(dots + 2), kind, operand, &operand->high))
		return false;
	return operand->low <= operand->high ||
	       loader_fail(loader, "a range must begin with its lower end");
}

/* Such a literal keeps its meaning, since files of earlier releases may rely on it. */
static void warn_of_lookalike(struct kiosk_loader *loader, const char *text)
{
	/* Quotes say that it is meant, and JSON is full of such marks. */
	if (quoted_length(text) == strlen(text) || field_json_recognise(text))
		return;
	for (const struct lookalike *each = lookalikes; each < lookalikes + ARRAY_SIZE(lookalikes);
	     each++) {
		if (!strcasestr(text, each->part) || !text[1])
			continue;
		ini_report(loader->file, loader->line, INI_WARNING,
			   "\"%s\" is compared as plain text; for %s, %s, or else put it in quotes",
			   text, each->meaning, each->advice);
		return;
	}
}

static bool parse_literal(struct kiosk_loader *loader, const char *text, struct quantity_kind kind,
			  const struct kiosk_comparison *comparison,
			  struct comparison_operand *operand)
{
	const char *rest;

	operand->text = text;
	operand->unquoted = strip_quotes(loader, text);
	/* Even if none is needed, a value may turn out to be a number, as in JSON. */
	if (comparison->needs_number) {
		if (!parse_number(loader, operand->unquoted, kind, operand, &operand->low))
			return false;
	} else if (number_read(operand->unquoted, kind.mark, &operand->low, &rest) < 0 || *rest) {
		operand->low = NAN;
		warn_of_lookalike(loader, text);
	}
	operand->high = operand->low;
	return true;
}

/* Moves past a word that a blank follows, and the blanks. */
static bool skip_word(const char **text, const char *word)
{
	size_t length = strlen(word);

	if (strncasecmp(*text, word, length) != 0 || !strspn(*text + length, " \t"))
		return false;
	*text += length + strspn(*text + length, " \t");
	return true;
}

/* Returns the length of an operator such as "not in" and the blanks after it, or 0. */
static size_t scan_word_operator(const char *text, struct kiosk_comparison *comparison)
{
	const char *rest = text;
	bool negated = skip_word(&rest, "not");

	for (size_t i = 0; i < ARRAY_SIZE(word_operators); i++) {
		if (!skip_word(&rest, word_operators[i].word))
			continue;
		comparison->form = word_operators[i].form;
		comparison->relations = negated ? UNEQUAL : RELATION_EQUAL;
		return (size_t)(rest - text);
	}
	return 0;
}

/* The length of an operand, up to the first of `ends` that follows its quotes or braces. */
static size_t operand_length(const char *text, const char *ends)
{
	size_t length = strspn(text, " \t");

	length += text[length] == '{' ? strcspn(text + length, "}") : quoted_length(text + length);
	return length + strcspn(text + length, ends);
}

size_t comparison_length(const char *text)
{
	struct kiosk_comparison comparison = { 0 };
	size_t length = scan_word_operator(text, &comparison);

	if (comparison.form != COMPARISON_LIST) {
		length += strspn(text + length, "<=>!");
		return length + operand_length(text + length, ":");
	}
	while (text[length += operand_length(text + length, ",:")] == ',')
		length++;
	return length;
}

char *comparison_parse_operator(struct kiosk_loader *loader, char *text, enum kiosk_unit unit,
				bool in_when, struct kiosk_comparison *comparison)
{
	size_t length = strspn(text, "<=>!");
	const struct text_choice *found;
	char symbol[4] = "";

	*comparison = (struct kiosk_comparison){ COMPARISON_ONE, RELATION_EQUAL };
	if (!*text || strcasecmp(text, "fails") == 0) {
		comparison->form = *text ? COMPARISON_FAILS : COMPARISON_PRESENCE;
		return text + strlen(text);
	}
	memcpy(symbol, text, MIN(length, sizeof(symbol) - 1));
	found = text_choice_find(operators, symbol);
	if (found)
		comparison->relations = (unsigned)found->value;
	else if (strchr("+-0123456789", *text) && strstr(text, ".."))
		comparison->form = COMPARISON_RANGE;
	else if (!length)
		length = scan_word_operator(text, comparison);

	if (!found && comparison->form == COMPARISON_ONE && (length > 0 || !in_when)) {
		loader_fail(
			loader,
			"\"%s\" must be \"fails\", or begin with <, <=, =, !=, >=, >, in or contains, or be a range such as 1..5",
			text);
		return NULL;
	}
	/* "when in use" tests for that text. */
	if (in_when && comparison->form == COMPARISON_LIST && !strchr(text, ',')) {
		*comparison = (struct kiosk_comparison){ COMPARISON_ONE, RELATION_EQUAL };
		length = 0;
	}
	if (comparison->form == COMPARISON_PART && unit != UNIT_TEXT) {
		loader_fail(loader, "contains is for text, but this value is a number");
		return NULL;
	}
	comparison->needs_number =
		unit != UNIT_TEXT || comparison->form == COMPARISON_RANGE ||
		(comparison->relations != RELATION_EQUAL && comparison->relations != UNEQUAL);
	return trim_blanks(text + length);
}

bool comparison_parse_operands(struct kiosk_loader *loader, char *text, struct quantity_kind kind,
			       struct kiosk_comparison *comparison)
{
	struct comparison_operand **end = &comparison->operands;
	bool is_list = comparison->form == COMPARISON_LIST;

	if (comparison->form == COMPARISON_PRESENCE || comparison->form == COMPARISON_FAILS)
		return true;
	for (char *rest; text; text = rest, end = &(*end)->next) {
		size_t length = operand_length(text, is_list ? "," : "");

		rest = text[length] ? text + length + 1 : NULL;
		text[length] = '\0';
		text = trim_blanks(text);
		*end = loader_alloc(loader, sizeof(**end));
		if (!*end)
			return false;
		if (is_list && (!*text || *text == '{'))
			return loader_fail(loader,
					   "in takes values with commas between, as in: in A, B");
		if (comparison->form == COMPARISON_RANGE
			    ? !parse_range(loader, text, kind, *end)
			    : !parse_literal(loader, text, kind, comparison, *end))
			return false;
	}
	return true;
}

static bool has_text(const struct kiosk_comparison *comparison, const struct kiosk_value *value,
		     const char *text, size_t length)
{
	if (!value->text || !text)
		return false;
	if (comparison->form == COMPARISON_PART)
		return memmem(value->text, value->length, text, length);
	return value->length == length && memcmp(value->text, text, length) == 0;
}

static enum kiosk_relation relation_to_range(double number, double low, double high)
{
	return number < low ? RELATION_LESS : number > high ? RELATION_MORE : RELATION_EQUAL;
}

static enum kiosk_relation relation_to_operands(const struct kiosk_comparison *comparison,
						const struct kiosk_value *value)
{
	enum kiosk_relation relation = RELATION_MORE;

	for (const struct comparison_operand *each = comparison->operands;
	     each && relation != RELATION_EQUAL; each = each->next) {
		if (value->is_number && !isnan(each->low) && comparison->form != COMPARISON_PART)
			relation = relation_to_range(value->number, each->low, each->high);
		/* A value may have quotes of its own, as one from jq does. */
		else if (has_text(comparison, value, each->unquoted, strlen(each->unquoted)) ||
			 has_text(comparison, value, each->text, strlen(each->text)))
			relation = RELATION_EQUAL;
	}
	return relation;
}

static enum kiosk_relation relation_to_value(const struct kiosk_comparison *comparison,
					     const struct kiosk_value *value,
					     const struct kiosk_value *other)
{
	if (value->is_number && other->is_number && comparison->form != COMPARISON_PART)
		return relation_to_range(value->number, other->number, other->number);
	return has_text(comparison, value, other->text, other->length) ? RELATION_EQUAL
								       : RELATION_MORE;
}

static enum kiosk_truth truth_of(bool holds)
{
	return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

enum kiosk_truth comparison_judge(const struct kiosk_comparison *comparison,
				  const struct kiosk_value *value, const struct kiosk_value *other)
{
	if (comparison->form == COMPARISON_FAILS && value->state != VALUE_PENDING)
		return truth_of(value->state == VALUE_FAILED);
	if (comparison->form == COMPARISON_PRESENCE && value->is_absent)
		return TRUTH_FALSE;
	if (value->state != VALUE_KNOWN || (other && other->state != VALUE_KNOWN) ||
	    (comparison->needs_number && !value->is_number))
		return TRUTH_UNKNOWN;
	if (comparison->form == COMPARISON_PRESENCE)
		return truth_of(!value->text || value->length > 0);
	return truth_of(comparison->relations & (other ? relation_to_value(comparison, value, other)
						       : relation_to_operands(comparison, value)));
}
