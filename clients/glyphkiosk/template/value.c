/* value.c - tests of a placeholder's value, and what it stands for once `when` has applied. */
#include "clients/glyphkiosk/template/value.h"

#include <math.h>
#include <string.h>

#include "clients/glyphkiosk/data/timestamp.h"

static struct kiosk_verdict decisive(struct kiosk_verdict a, struct kiosk_verdict b)
{
	return a.state != VALUE_FAILED && b.state != VALUE_KNOWN ? b : a;
}

struct kiosk_verdict verdict_and(struct kiosk_verdict a, struct kiosk_verdict b)
{
	return a.truth == b.truth ? decisive(a, b) : a.truth < b.truth ? a : b;
}

struct kiosk_verdict verdict_or(struct kiosk_verdict a, struct kiosk_verdict b)
{
	return a.truth == b.truth ? decisive(a, b) : a.truth > b.truth ? a : b;
}

static struct kiosk_verdict test_once(struct kiosk_placeholder *placeholder,
				      const struct kiosk_comparison *test, struct value_input input)
{
	struct kiosk_value value = plain_value(placeholder, input);
	struct kiosk_value other = { VALUE_KNOWN };
	enum kiosk_truth truth;

	if (test->other)
		other = plain_value(test->other, input);
	/* Text is read as a number where the other side is one. */
	if (test->needs_number || other.is_number)
		plain_value_add_number(placeholder, &value);
	if (test->other && value.is_number)
		plain_value_add_number(test->other, &other);
	plain_value_check_size(placeholder, &value, test);
	truth = comparison_judge(test, &value, test->other ? &other : NULL);
	if (value.state != VALUE_FAILED && other.state != VALUE_KNOWN) {
		placeholder = test->other;
		value = other;
	}
	return (struct kiosk_verdict){ truth, value.state, value.is_absent, placeholder->label,
				       value.cause };
}

const struct kiosk_source *value_wildcard(const struct kiosk_placeholder *placeholder,
					  const struct kiosk_comparison *test)
{
	if (!placeholder->is_item && placeholder->source->topics)
		return placeholder->source;
	if (test->other && !test->other->is_item && test->other->source->topics)
		return test->other->source;
	return NULL;
}

struct kiosk_verdict value_test(struct kiosk_placeholder *placeholder,
				const struct kiosk_comparison *test, struct value_input input)
{
	const struct kiosk_source *wildcard = value_wildcard(placeholder, test);
	struct value_input one = { input.wall, input.item, wildcard };
	struct kiosk_verdict any = { TRUTH_FALSE, VALUE_KNOWN };
	bool tested = false;

	if (!wildcard || wildcard == input.wildcard || wildcard->state != VALUE_KNOWN)
		return test_once(placeholder, test, input);
	/* A topic without the field is another sort of device, and does not count. */
	for (one.topic = wildcard->topics->children; one.topic; one.topic = one.topic->next) {
		struct kiosk_verdict verdict = test_once(placeholder, test, one);

		if (!verdict.is_absent)
			any = verdict_or(any, verdict);
		tested |= !verdict.is_absent;
	}
	return tested ? any : test_once(placeholder, test, input);
}

/*
 * Returns the first `when` that holds, or NULL. One that is unknown may be the first, so none
 * after it can stand for "all the rest".
 */
static const struct placeholder_case *find_case(struct kiosk_placeholder *placeholder,
						struct value_input input,
						enum kiosk_value_state *state)
{
	struct kiosk_verdict doubt = { TRUTH_FALSE };
	const struct placeholder_case *each;

	for (each = placeholder->cases; each; each = each->next) {
		const struct kiosk_comparison *test = &each->test;
		struct kiosk_verdict verdict;

		if (doubt.truth == TRUTH_UNKNOWN && doubt.state != VALUE_KNOWN) {
			if (test->form == COMPARISON_FAILS && doubt.state == VALUE_FAILED)
				break;
			continue;
		}
		verdict = value_test(placeholder, test, input);
		if (verdict.truth == TRUTH_UNKNOWN)
			doubt = verdict;
		/* Text that is no number can still be matched by name. */
		if (verdict.truth == TRUTH_TRUE &&
		    (doubt.truth == TRUTH_FALSE ||
		     (test->form != COMPARISON_PRESENCE && test->relations == RELATION_EQUAL)))
			break;
	}
	*state = doubt.truth == TRUTH_UNKNOWN ? doubt.state : VALUE_KNOWN;
	return each;
}

struct kiosk_value value_get(struct kiosk_placeholder *placeholder, struct value_input input)
{
	enum kiosk_value_state state;
	const struct placeholder_case *chosen = find_case(placeholder, input, &state);
	struct kiosk_value value = { state, .cause = "one of its tests cannot be judged" };

	if (chosen) {
		value = (struct kiosk_value){ VALUE_KNOWN, .text = chosen->text,
					      .length = strlen(chosen->text),
					      .icon = chosen->icon };
	} else if (state == VALUE_KNOWN) {
		value = plain_value(placeholder, input);
		plain_value_drop_suffix(placeholder, &value);
	}
	if (placeholder->is_item && input.item && !placeholder->cases && value.state != VALUE_KNOWN)
		plain_value_keep_name(placeholder, input, &value);
	return value;
}

static enum kiosk_value_state read_limit(struct kiosk_placeholder *from, struct value_input input,
					 double *limit)
{
	struct kiosk_value value;

	if (!from)
		return VALUE_KNOWN;
	value = plain_value(from, input);
	*limit = value.state == VALUE_KNOWN ? value.number : NAN;
	return value.state;
}

enum kiosk_value_state value_limits(const struct kiosk_placeholder *placeholder,
				    struct value_input input, double *min, double *max)
{
	enum kiosk_value_state low, high;

	*min = placeholder->min;
	*max = placeholder->max;
	low = read_limit(placeholder->min_from, input, min);
	high = read_limit(placeholder->max_from, input, max);
	return low == VALUE_KNOWN ? high : low;
}

void value_refresh(const struct kiosk_placeholder *placeholder, struct kiosk_tick *tick)
{
	for (; placeholder; placeholder = placeholder->next_operand) {
		nsec_t step = placeholder->step == SECONDS_A_DAY ? 60 * SECOND : SECOND;

		source_refresh(placeholder->source, tick);
		if (placeholder->direction && placeholder->source->state == VALUE_KNOWN)
			tick_wake_by(tick, tick_next_multiple(tick, step));
	}
}

void value_prepare(const struct kiosk_placeholder *placeholder, struct kiosk_tick *tick,
		   nsec_t needed)
{
	for (; placeholder; placeholder = placeholder->next_operand)
		source_prepare(placeholder->source, tick, needed);
}

void value_record(struct kiosk_placeholder *placeholder, nsec_t wall)
{
	struct kiosk_history *history = placeholder->history;
	struct kiosk_value value;

	if (history->samples_seen == placeholder->source->samples)
		return;
	if (!history->numbers)
		history->numbers =
			pool_alloc(history->pool, LCD_SERVER_SIZE_MAX * sizeof(*history->numbers));
	if (!history->numbers)
		return;
	history->samples_seen = placeholder->source->samples;
	if (history->count == LCD_SERVER_SIZE_MAX)
		memmove(history->numbers, history->numbers + 1,
			(size_t)--history->count * sizeof(*history->numbers));
	value = value_get(placeholder, (struct value_input){ wall });
	history->numbers[history->count++] = value.state == VALUE_KNOWN ? value.number : NAN;
}
