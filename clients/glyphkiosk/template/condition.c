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
	if (placeholder->form != FORM_TEXT || placeholder->cases)
		return loader_fail(
			loader, "a condition cannot hold big digits, a bar, a graph or \"when\"");
	test = loader_copy(loader, text, strlen(text));
	if (!test || !comparison_parse(loader, trim_blanks(test), placeholder->unit,
				       placeholder->mark, false, &condition->test))
		return false;

	if (condition->test.needs_number && placeholder->unit == UNIT_TEXT)
		placeholder->unit = UNIT_NUMBER;
	placeholder->tests_presence = condition->test.is_presence;
	/* A command or a server that fails always deserves a warning. */
	if (condition->test.is_presence && placeholder->source->kind->may_be_absent)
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

struct kiosk_condition *conditions_take_item_tests(struct kiosk_condition **list)
{
	struct kiosk_condition *taken = NULL;
	struct kiosk_condition **end = &taken;

	while (*list) {
		if (!(*list)->placeholder->is_item) {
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

static bool holds(const struct kiosk_condition *condition, const struct kiosk_field *item,
		  struct kiosk_tick *tick)
{
	struct kiosk_value value;

	value_refresh(condition->placeholder, tick);
	value = value_get(condition->placeholder, (struct value_input){ tick->wall, item });
	return comparison_holds(&condition->test, &value);
}

bool conditions_all(const struct kiosk_condition *list, const struct kiosk_field *item,
		    struct kiosk_tick *tick)
{
	while (list && holds(list, item, tick))
		list = list->next;
	return !list;
}

bool conditions_any(const struct kiosk_condition *list, const struct kiosk_field *item,
		    struct kiosk_tick *tick)
{
	while (list && !holds(list, item, tick))
		list = list->next;
	return list;
}
