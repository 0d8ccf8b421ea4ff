/* alert.c - whether a screen is an alert, for itself and for each item or topic that it watches. */
#include "clients/glyphkiosk/screen/alert.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/template/item.h"

/* A value that has not come yet is no news before this, which is the sources' usual Timeout. */
#define PENDING_TIME (10 * SECOND)

static const struct alert_state calm = { .opposed_since = NEVER, .unknown_since = NEVER };

/* One rule's update. */
struct alert_pass {
	struct alert_rule *rule;
	nsec_t delay;
	struct kiosk_verdict gate;
	struct kiosk_tick *tick;
	struct alert_result *result;
	bool list_is_known;

	struct alert_subject *subjects; /* which replace the rule's */
	size_t count;
};

static void add_rule(struct kiosk_alert *alert, struct kiosk_loader *loader, struct alert_rule rule)
{
	struct alert_rule *added = rule.conditions ? loader_alloc(loader, sizeof(*added)) : NULL;

	if (!added)
		return;
	*added = rule;
	added->whole = calm;
	added->next = alert->rules;
	alert->rules = added;
}

void alert_set_up(struct kiosk_alert *alert, struct kiosk_loader *loader,
		  struct kiosk_condition *conditions, struct kiosk_placeholder *list,
		  const struct kiosk_condition *filter)
{
	add_rule(alert, loader,
		 (struct alert_rule){ .conditions = conditions_take_item_tests(&conditions),
				      .list = list,
				      .filter = filter });
	while (conditions) {
		struct alert_rule rule = { .wildcard = value_wildcard(conditions->placeholder,
								      &conditions->test) };

		rule.conditions = conditions_take_tests_of(&conditions, rule.wildcard);
		add_rule(alert, loader, rule);
	}
}

/* Judging */

/* `field` is an item or a topic, or NULL for the rule as a whole. */
static struct kiosk_verdict judge(const struct alert_pass *pass, const struct kiosk_field *field)
{
	const struct alert_rule *rule = pass->rule;
	struct value_input input = { pass->tick->wall, rule->list ? field : NULL,
				     field ? rule->wildcard : NULL, field };
	struct kiosk_verdict verdict = pass->gate;

	if (field)
		verdict = verdict_and(verdict, conditions_all(rule->filter, input, pass->tick));
	if (verdict.truth == TRUTH_FALSE)
		return verdict;
	return verdict_and(verdict, conditions_any(rule->conditions, input, pass->tick));
}

/* Returns whether a time that began at `*since`, or begins now, is over. */
static bool has_lasted(nsec_t *since, nsec_t span, struct kiosk_tick *tick)
{
	*since = MIN(*since, tick->now);
	if (tick->now < *since + span)
		tick_wake_by(tick, *since + span);
	return tick->now >= *since + span;
}

/* Returns whether it has been unknown for too long. */
static bool advance(const struct alert_pass *pass, struct alert_state *state,
		    struct kiosk_verdict verdict)
{
	bool holds = verdict.truth == TRUTH_TRUE;

	if (verdict.truth == TRUTH_UNKNOWN)
		return has_lasted(
			&state->unknown_since,
			MAX(pass->delay, verdict.state == VALUE_PENDING ? PENDING_TIME : 0),
			pass->tick);
	pass->result->holds |= holds;
	state->unknown_since = NEVER;
	state->held_for_value = holds && verdict.state == VALUE_KNOWN;
	if (holds != state->is_raised &&
	    has_lasted(&state->opposed_since, pass->delay, pass->tick)) {
		state->is_raised = holds;
		state->raised_at = pass->tick->now;
	}
	if (holds == state->is_raised)
		state->opposed_since = NEVER;
	return false;
}

static void report(struct alert_result *result, const char *subject, struct kiosk_verdict verdict)
{
	if (*result->cause)
		return;
	snprintf(result->subject, sizeof(result->subject), "%s", subject);
	snprintf(result->cause, sizeof(result->cause), "%s: %s", verdict.label,
		 verdict.cause ? verdict.cause : "nothing has come yet");
}

static bool is_calm(const struct alert_state *state)
{
	return !state->is_raised && state->opposed_since == NEVER && state->unknown_since == NEVER;
}

/* Following subjects from one update to the next */

static int order(int64_t a, int64_t b)
{
	return (a > b) - (a < b);
}

/* Of those that share a name, the ones that hold come first, and so meet the raised ones. */
static int compare_names(const void *left, const void *right)
{
	const struct alert_subject *a = left, *b = right;
	int result = strcmp(a->name, b->name);

	result = result ? result : order(b->state.is_raised, a->state.is_raised);
	result = result ? result : order(b->verdict.truth, a->verdict.truth);
	return result ? result : order(a->position, b->position);
}

static int compare_ages(const void *left, const void *right)
{
	const struct alert_subject *a = left, *b = right;
	int result = order(a->state.is_raised ? a->state.raised_at : NEVER,
			   b->state.is_raised ? b->state.raised_at : NEVER);

	return result ? result : compare_names(a, b);
}

static void sort(struct alert_subject *subjects, size_t count,
		 int (*compare)(const void *, const void *))
{
	if (count > 1)
		qsort(subjects, count, sizeof(*subjects), compare);
}

static void hand_over(struct alert_subject *old, struct alert_subject *subject)
{
	subject->state = old->state;
	subject->is_matched = old->is_matched = true;
}

static void match_by_name(const struct alert_pass *pass)
{
	struct alert_subject *old = pass->rule->subjects;
	struct alert_subject *subject = pass->subjects;

	sort(old, pass->rule->count, compare_names);
	sort(subject, pass->count, compare_names);
	for (size_t i = 0, k = 0; i < pass->rule->count && k < pass->count;) {
		int difference = strcmp(old[i].name, subject[k].name);

		/* With no name, only its place ties an item that is fine to an old alert. */
		if (difference == 0 && !*old[i].name && subject[k].verdict.truth == TRUTH_FALSE)
			difference = order(old[i].position, subject[k].position);
		if (difference == 0)
			hand_over(&old[i], &subject[k]);
		i += difference <= 0;
		k += difference >= 0;
	}
}

/* One in which no item can be judged, such as an error message, does not show that any has gone. */
static bool is_good_list(const struct alert_pass *pass)
{
	size_t unknown = 0;

	for (size_t i = 0; i < pass->count; i++)
		unknown += pass->subjects[i].verdict.truth == TRUTH_UNKNOWN;
	return pass->list_is_known && (unknown == 0 || unknown < pass->count);
}

static void keep_the_rest(struct alert_pass *pass)
{
	for (size_t i = 0; i < pass->rule->count; i++) {
		struct alert_subject *old = &pass->rule->subjects[i];

		if (old->is_matched)
			continue;
		old->position = -1;
		old->field = (struct kiosk_field){ 0 };
		pass->subjects[pass->count++] = *old;
	}
}

/* A name that is a guess may change with the value, so its state goes to a new one that is bad. */
static void match_the_rest(const struct alert_pass *pass)
{
	struct alert_subject *subject = pass->subjects;
	struct alert_subject *end = subject + pass->count;

	for (size_t i = 0; i < pass->rule->count; i++) {
		struct alert_subject *old = &pass->rule->subjects[i];

		while (subject < end && (subject->is_matched || subject->field.name ||
					 subject->verdict.truth == TRUTH_FALSE))
			subject++;
		if (subject < end && !old->is_matched)
			hand_over(old, subject);
	}
}

/* Makes room for the old subjects too. Returns false if memory is short. */
static bool list_subjects(struct alert_pass *pass, struct value_items items)
{
	size_t room = pass->rule->count + 1;

	for (struct value_items counted = items; value_items_next(&counted);)
		room++;
	pass->subjects = calloc(room, sizeof(*pass->subjects));
	while (pass->subjects && value_items_next(&items)) {
		struct alert_subject *subject = &pass->subjects[pass->count];

		item_name(&items.item, subject->name);
		subject->field = items.item;
		subject->position = (int)pass->count++;
		subject->state = calm;
		subject->verdict = pass->list_is_known ? judge(pass, &subject->field)
						       : (struct kiosk_verdict){ TRUTH_UNKNOWN };
	}
	return pass->subjects;
}

/* Keeps just those that are not calm. While their list fails, the rule as a whole says so. */
static void advance_subjects(struct alert_pass *pass)
{
	size_t kept = 0;

	for (size_t i = 0; i < pass->count; i++) {
		struct alert_subject *subject = &pass->subjects[i];

		/* A topic without the field is another sort of device, unless it had the field. */
		if (pass->rule->wildcard && subject->verdict.is_absent &&
		    subject->verdict.truth != TRUTH_FALSE)
			subject->verdict.truth =
				subject->state.held_for_value ? TRUTH_UNKNOWN : TRUTH_FALSE;
		/* The verdict's cause has been overwritten by those of later items. */
		if (pass->list_is_known && subject->position >= 0 &&
		    advance(pass, &subject->state, subject->verdict))
			report(pass->result, subject->name, judge(pass, &subject->field));
		subject->is_matched = false;
		if (!is_calm(&subject->state))
			pass->subjects[kept++] = *subject;
	}
	pass->count = kept;
}

static void report_raised(const struct alert_rule *rule, struct alert_result *result)
{
	size_t count = 0;

	for (; count < rule->count && rule->subjects[count].state.is_raised; count++)
		if (rule->subjects[count].position < 0)
			rule->subjects[count].field.name = rule->subjects[count].name;
	if (rule->list) {
		result->items = rule->subjects;
		result->item_count = count;
	} else if (count > 0) {
		result->is_raised = true;
		result->wildcard = rule->wildcard;
		result->topic = &rule->subjects[count - 1].field;
	}
}

static int update_subjects(struct alert_pass *pass, struct value_items items)
{
	struct alert_rule *rule = pass->rule;

	if (!list_subjects(pass, items))
		return -ENOMEM;
	match_by_name(pass);
	if (is_good_list(pass))
		match_the_rest(pass);
	else
		keep_the_rest(pass);
	advance_subjects(pass);
	sort(pass->subjects, pass->count, compare_ages);
	free(rule->subjects);
	/* A long list has few that are not calm. */
	rule->subjects = reallocarray(pass->subjects, pass->count + 1, sizeof(*rule->subjects));
	if (!rule->subjects)
		rule->subjects = pass->subjects;
	rule->count = pass->count;
	report_raised(rule, pass->result);
	return 0;
}

static int update_rule(struct alert_pass *pass)
{
	static const struct kiosk_verdict fine = { TRUTH_FALSE, VALUE_KNOWN };
	struct alert_rule *rule = pass->rule;
	struct kiosk_verdict whole = fine;
	struct value_items items;

	if (rule->list) {
		struct kiosk_value list;

		value_refresh(rule->list, pass->tick);
		list = value_items_start(rule->list, &items);
		pass->list_is_known = list.state == VALUE_KNOWN;
		if (!pass->list_is_known)
			whole = (struct kiosk_verdict){ judge(pass, NULL).truth, list.state, false,
							rule->list->label, list.cause };
	} else {
		whole = judge(pass, NULL);
	}
	if (rule->wildcard) {
		value_topics_start(rule->wildcard, &items);
		pass->list_is_known = rule->wildcard->state == VALUE_KNOWN;
		if (pass->list_is_known && !whole.is_absent)
			whole = fine;
	}
	if (advance(pass, &rule->whole, whole))
		report(pass->result, "", whole);
	pass->result->is_raised |= rule->whole.is_raised;
	return rule->list || rule->wildcard ? update_subjects(pass, items) : 0;
}

int alert_update(struct kiosk_alert *alert, struct kiosk_verdict gate, struct kiosk_tick *tick,
		 struct alert_result *result)
{
	*result = (struct alert_result){ 0 };
	if (gate.truth == TRUTH_FALSE) {
		alert_reset(alert);
		return 0;
	}
	for (struct alert_rule *rule = alert->rules; rule; rule = rule->next)
		if (update_rule(&(struct alert_pass){ rule, alert->delay, gate, tick, result }) < 0)
			return -ENOMEM;
	/* It can be judged after all, as with a second AlertIf that says `fails`. */
	if (result->holds)
		*result->cause = '\0';
	return 0;
}

static bool have_same_subjects(const struct alert_rule *a, const struct alert_rule *b)
{
	if (a->wildcard && b->wildcard)
		return strcmp(a->wildcard->name, b->wildcard->name) == 0;
	return !a->wildcard && !b->wildcard && !a->list == !b->list;
}

void alert_inherit(struct kiosk_alert *alert, struct kiosk_alert *old)
{
	for (struct alert_rule *rule = alert->rules; rule; rule = rule->next) {
		for (struct alert_rule *before = old->rules; before; before = before->next) {
			if (!have_same_subjects(rule, before))
				continue;
			rule->whole = before->whole;
			rule->subjects = before->subjects;
			rule->count = before->count;
			before->subjects = NULL;
			before->count = 0;
		}
	}
}

void alert_reset(struct kiosk_alert *alert)
{
	for (struct alert_rule *rule = alert->rules; rule; rule = rule->next) {
		free(rule->subjects);
		rule->whole = calm;
		rule->subjects = NULL;
		rule->count = 0;
	}
}
