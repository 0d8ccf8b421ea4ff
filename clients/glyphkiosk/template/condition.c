/* condition.c - a test of a source's value. */
#include "clients/glyphkiosk/template/condition.h"

#include <math.h>
#include <string.h>

#include "clients/glyphkiosk/template/template.h"

#define UNEQUAL (RELATION_LESS | RELATION_MORE)

static const struct choice operators[] = {
	{ "<", RELATION_LESS },	 { "<=", RELATION_LESS | RELATION_EQUAL },
	{ "=", RELATION_EQUAL }, { "==", RELATION_EQUAL },
	{ "!=", UNEQUAL },	 { ">=", RELATION_MORE | RELATION_EQUAL },
	{ ">", RELATION_MORE },	 { NULL },
};

static bool parse_number(struct kiosk_loader *loader, struct kiosk_condition *condition)
{
	const char *text = condition->text;
	const char *suffix = field_read_number(text, &condition->number);

	/* A duration shows as "5m", which as a limit would be millions of seconds. */
	if (condition->placeholder->unit == UNIT_DURATION && (!suffix || *suffix))
		return loader_fail(loader, "\"%s\" must be a number of seconds, such as 300", text);
	return format_read_limit(text, &condition->number) ||
	       loader_fail(loader, "\"%s\" must be a number, such as 80 or 1.5G", text);
}

static bool parse_comparison(struct kiosk_loader *loader, char *text,
			     struct kiosk_condition *condition)
{
	struct kiosk_placeholder *placeholder = condition->placeholder;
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

	if (placeholder->unit == UNIT_TEXT &&
	    (found->value == RELATION_EQUAL || found->value == UNEQUAL))
		return true;
	if (placeholder->unit == UNIT_TEXT)
		placeholder->unit = UNIT_NUMBER;
	return parse_number(loader, condition);
}

static bool parse_test(struct kiosk_loader *loader, char *text, struct kiosk_condition *condition)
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
	/* A sensor or a disk may well be absent, but a command that fails always deserves a
	 * warning. */
	if (!condition->placeholder->source->kind->read)
		condition->placeholder->source->optional = true;
	return true;
}

static bool parse(struct template_scope *scope, const char *text, struct kiosk_condition *condition)
{
	struct kiosk_loader *loader = scope->loader;
	char *placeholder;
	char *test;

	if (*text != '{')
		return loader_fail(loader,
				   "a condition begins with a placeholder, as in {cpu} > 90");
	placeholder = template_take_placeholder(loader, &text);
	condition->placeholder = placeholder ? placeholder_parse(scope, placeholder) : NULL;
	if (!condition->placeholder)
		return false;
	if (condition->placeholder->form != FORM_TEXT)
		return loader_fail(loader, "a condition cannot hold big digits, a bar or a graph");
	test = loader_copy(loader, text, strlen(text));
	return test && parse_test(loader, trim_blanks(test), condition);
}

struct kiosk_condition *conditions_parse(struct template_scope *scope,
					 const struct key_list *entries)
{
	struct kiosk_condition *list = NULL;
	struct kiosk_condition **end = &list;

	for (const struct ini_entry *entry = NULL; (entry = key_list_next(entries, entry));) {
		struct kiosk_condition *condition = loader_alloc(scope->loader, sizeof(*condition));

		scope->loader->line = entry->line;
		if (condition && parse(scope, entry->value, condition)) {
			*end = condition;
			end = &condition->next;
		}
	}
	return list;
}

static enum kiosk_relation relation_of(const struct kiosk_condition *condition,
				       struct kiosk_value value)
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

static bool holds(const struct kiosk_condition *condition, struct kiosk_tick *tick)
{
	struct kiosk_value value;

	source_refresh(condition->placeholder->source, tick);
	value = placeholder_value(condition->placeholder);
	return value.state != VALUE_PENDING && condition->relations & relation_of(condition, value);
}

bool conditions_all(const struct kiosk_condition *list, struct kiosk_tick *tick)
{
	while (list && holds(list, tick))
		list = list->next;
	return !list;
}

bool conditions_any(const struct kiosk_condition *list, struct kiosk_tick *tick)
{
	while (list && !holds(list, tick))
		list = list->next;
	return list;
}
