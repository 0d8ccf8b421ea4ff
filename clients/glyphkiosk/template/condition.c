/* condition.c - a test of a source's value. */
#include "clients/glyphkiosk/template/condition.h"

#include <string.h>

#include "clients/glyphkiosk/template/template.h"

static bool parse(struct template_scope *scope, const char *text, struct kiosk_condition *condition)
{
	struct kiosk_loader *loader = scope->loader;
	struct kiosk_placeholder *placeholder;
	char *test;

	if (*text != '{')
		return loader_fail(loader,
				   "a condition begins with a placeholder, as in {cpu} > 90");
	placeholder = condition->placeholder = template_take_value(scope, &text);
	if (!placeholder)
		return false;
	if (!placeholder_is_plain(placeholder))
		return loader_fail(
			loader, "a condition cannot hold big digits, a bar, a graph or \"when\"");
	test = loader_copy(loader, text, strlen(text));
	if (!test ||
	    !placeholder_parse_test(scope, placeholder, trim_blanks(test), false, &condition->test))
		return false;

	if (condition->test.needs_number && placeholder->unit == UNIT_TEXT)
		placeholder->unit = UNIT_NUMBER;
	placeholder->tests_presence = condition->test.form == COMPARISON_PRESENCE;
	/* A command or a server that fails always deserves a warning. */
	if (placeholder->tests_presence && placeholder->source->kind->may_be_absent)
		placeholder->source->optional = true;
	return true;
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

static bool tests_item(const struct kiosk_condition *condition, const struct kiosk_source *unused)
{
	return placeholder_uses_item(condition->placeholder);
}

static bool tests_wildcard(const struct kiosk_condition *condition,
			   const struct kiosk_source *wildcard)
{
	return value_wildcard(condition->placeholder, &condition->test) == wildcard;
}

static struct kiosk_condition *take(struct kiosk_condition **list,
				    bool (*wanted)(const struct kiosk_condition *condition,
						   const struct kiosk_source *source),
				    const struct kiosk_source *source)
{
	struct kiosk_condition *taken = NULL;
	struct kiosk_condition **end = &taken;

	while (*list) {
		if (!wanted(*list, source)) {
			list = &(*list)->next;
			continue;
		}
		*end = *list;
		*list = (*list)->next;
		end = &(*end)->next;
	}
	*end = NULL;
	return taken;
}

struct kiosk_condition *conditions_take_item_tests(struct kiosk_condition **list)
{
	return take(list, tests_item, NULL);
}

struct kiosk_condition *conditions_take_tests_of(struct kiosk_condition **list,
						 const struct kiosk_source *wildcard)
{
	return take(list, tests_wildcard, wildcard);
}

static struct kiosk_verdict judge(const struct kiosk_condition *condition, struct value_input input,
				  struct kiosk_tick *tick)
{
	value_refresh(condition->placeholder, tick);
	return value_test(condition->placeholder, &condition->test, input);
}

struct kiosk_verdict conditions_all(const struct kiosk_condition *list, struct value_input input,
				    struct kiosk_tick *tick)
{
	struct kiosk_verdict verdict = { TRUTH_TRUE, VALUE_KNOWN };

	for (; list && verdict.truth != TRUTH_FALSE; list = list->next)
		verdict = verdict_and(verdict, judge(list, input, tick));
	return verdict;
}

struct kiosk_verdict conditions_any(const struct kiosk_condition *list, struct value_input input,
				    struct kiosk_tick *tick)
{
	struct kiosk_verdict verdict = { TRUTH_FALSE, VALUE_KNOWN };

	for (; list && verdict.truth != TRUTH_TRUE; list = list->next)
		verdict = verdict_or(verdict, judge(list, input, tick));
	return verdict;
}
