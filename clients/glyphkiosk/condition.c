/* condition.c - a test of a source's value. */
#include "clients/glyphkiosk/condition.h"

#include <math.h>
#include <string.h>

#include "clients/glyphkiosk/builtin.h"
#include "clients/glyphkiosk/template.h"

#define UNEQUAL (RELATION_LESS | RELATION_MORE)

static const struct choice operators[] = {
	{ "<", RELATION_LESS },	 { "<=", RELATION_LESS | RELATION_EQUAL },
	{ "=", RELATION_EQUAL }, { "==", RELATION_EQUAL },
	{ "!=", UNEQUAL },	 { ">=", RELATION_MORE | RELATION_EQUAL },
	{ ">", RELATION_MORE },	 { NULL },
};

static bool parse_number(struct loader *loader, struct condition *condition)
{
	const char *text = condition->text;
	const char *suffix = value_read_number(text, &condition->number);

	/* A duration shows as "5m", which as a limit would be millions of seconds. */
	if (condition->field->unit == UNIT_DURATION && (!suffix || *suffix))
		return loader_fail(loader, "\"%s\" must be a number of seconds, such as 300", text);
	return value_read_limit(text, &condition->number) ||
	       loader_fail(loader, "\"%s\" must be a number, such as 80 or 1.5G", text);
}

static bool parse_comparison(struct loader *loader, char *text, struct condition *condition)
{
	struct field *field = condition->field;
	size_t length = strspn(text, "<=>!");
	char symbol[4] = "";
	const struct choice *found;

	memcpy(symbol, text, MIN(length, sizeof(symbol) - 1));
	found = choice_find(operators, symbol);
	if (!found)
		return loader_fail(loader,
				   "\"%s\" must be \"fails\", or begin with <, <=, =, !=, >= or >",
				   text);
	condition->relations = (unsigned)found->value;
	condition->text = trim_blanks(text + length);

	if (field->unit == UNIT_TEXT && (found->value == RELATION_EQUAL || found->value == UNEQUAL))
		return true;
	if (field->unit == UNIT_TEXT)
		field->unit = UNIT_NUMBER;
	return parse_number(loader, condition);
}

static bool parse_test(struct loader *loader, char *text, struct condition *condition)
{
	condition->number = NAN;
	condition->text = "";
	if (strcasecmp(text, "fails") == 0) {
		condition->relations = RELATION_FAILED;
		return true;
	}
	if (*text)
		return parse_comparison(loader, text, condition);
	condition->relations = UNEQUAL;
	/* A sensor or a disk may well be absent, but a command that fails is always news. */
	if (builtin_find(condition->field->source->name))
		condition->field->source->optional = true;
	return true;
}

static bool parse(struct loader *loader, const char *text, struct condition *condition)
{
	char *placeholder;
	char *test;

	if (*text != '{')
		return loader_fail(loader,
				   "a condition begins with a placeholder, as in {cpu} > 90");
	placeholder = template_take_placeholder(loader, &text);
	condition->field = placeholder ? field_parse(loader, placeholder) : NULL;
	if (!condition->field)
		return false;
	if (condition->field->form != FORM_TEXT)
		return loader_fail(loader, "a condition cannot hold big digits, a bar or a graph");
	test = loader_copy(loader, text, strlen(text));
	return test && parse_test(loader, trim_blanks(test), condition);
}

struct condition *conditions_parse(struct loader *loader, const struct key_list *entries)
{
	struct condition *list = NULL;
	struct condition **end = &list;

	for (const struct ini_entry *entry = NULL; (entry = key_list_next(entries, entry));) {
		struct condition *condition = loader_alloc(loader, sizeof(*condition));

		loader->line = entry->line;
		if (condition && parse(loader, entry->value, condition)) {
			*end = condition;
			end = &condition->next;
		}
	}
	return list;
}

static enum relation relation_of(const struct condition *condition, struct value value)
{
	if (value.state == VALUE_FAILED)
		return RELATION_FAILED;
	if (value.text) {
		bool equal = value.length == strlen(condition->text) &&
			     memcmp(value.text, condition->text, value.length) == 0;

		return equal ? RELATION_EQUAL : RELATION_MORE;
	}
	if (value.number == condition->number)
		return RELATION_EQUAL;
	return value.number < condition->number ? RELATION_LESS : RELATION_MORE;
}

static bool holds(const struct condition *condition, struct tick *tick)
{
	struct value value;

	source_refresh(condition->field->source, tick);
	value = field_value(condition->field);
	return value.state != VALUE_PENDING && condition->relations & relation_of(condition, value);
}

bool conditions_all(const struct condition *list, struct tick *tick)
{
	while (list && holds(list, tick))
		list = list->next;
	return !list;
}

bool conditions_any(const struct condition *list, struct tick *tick)
{
	while (list && !holds(list, tick))
		list = list->next;
	return list;
}
