/* value.c - works out what a placeholder stands for, from its source's latest sample. */
#include "clients/glyphkiosk/template/value.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/data/timestamp.h"

/* How much of a wrong value the log quotes. */
#define QUOTED(value) (int)MIN((value)->length, 40), (value)->text

enum value_problem {
	PROBLEM_NO_FIELD,
	PROBLEM_NO_COLUMN,
	PROBLEM_NOT_SINGLE,
	PROBLEM_NO_NUMBER,
	PROBLEM_AMBIGUOUS,
	PROBLEM_NO_TIME,
};

/* Returns false, as each step below does when the value has failed. */
static bool PRINTF_LIKE(3, 4) fail(struct kiosk_placeholder *placeholder,
				   enum value_problem problem, const char *format, ...)
{
	bool expected = placeholder->tests_presence && problem == PROBLEM_NO_FIELD &&
			!placeholder->source->fields.problem;
	char message[768];
	va_list arguments;

	if (placeholder->logged & 1U << problem)
		return false;
	placeholder->logged |= 1U << problem;
	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	log_write(expected ? LEVEL_INFO : LEVEL_WARNING, "%s: %s", placeholder->label, message);
	return false;
}

static const struct kiosk_field *find_field(struct kiosk_placeholder *placeholder,
					    const struct kiosk_field *item)
{
	char problem[600];
	const struct kiosk_field *field = field_pick(&placeholder->source->fields, item,
						     placeholder->path, problem, sizeof(problem));

	if (!field)
		fail(placeholder, PROBLEM_NO_FIELD, "%s", problem);
	return field;
}

static void set_text(struct kiosk_value *value, const char *text, size_t length)
{
	*value = (struct kiosk_value){ VALUE_KNOWN, .text = text, .length = length };
}

static bool pick_field(struct kiosk_placeholder *placeholder, const struct kiosk_field *item,
		       struct kiosk_value *value)
{
	const struct kiosk_field *field =
		find_field(placeholder, placeholder->is_item ? item : NULL);
	char contents[512];

	if (!field)
		return false;
	*value = (struct kiosk_value){ VALUE_KNOWN,
				       field->type == FIELD_NUMBER || field->type == FIELD_BOOLEAN,
				       field->number, field->text, field->length };
	if (placeholder->tests_presence && field->type == FIELD_BOOLEAN)
		set_text(value, field->text, field->number ? field->length : 0);
	if (field->type != FIELD_GROUP)
		return true;
	if (placeholder->tests_presence) {
		*value = (struct kiosk_value){ VALUE_KNOWN, field->children,
					       .text = field->children ? NULL : "" };
		return true;
	}
	field_describe(field, contents, sizeof(contents));
	return fail(placeholder, PROBLEM_NOT_SINGLE, "this is not a single value; %s", contents);
}

/* A line beyond the last is empty. */
static void pick_line(int number, struct kiosk_value *value)
{
	struct kiosk_field rest = { .text = value->text, .length = value->length };
	struct kiosk_field line;

	set_text(value, "", 0);
	while (field_take_line(&rest, &line))
		if (--number == 0) {
			set_text(value, line.text, line.length);
			break;
		}
}

/* Where the column at `at` ends. With a separator, double quotes protect it, as in CSV. */
static const char *column_end(const char *at, const char *end, char separator)
{
	bool quoted = false;

	for (; at < end && (separator ? quoted || (*at != separator && *at != '\n')
				      : !isspace((unsigned char)*at));
	     at++)
		quoted ^= *at == '"';
	return at;
}

static bool pick_column(struct kiosk_placeholder *placeholder, struct kiosk_value *value)
{
	const char separator = placeholder->separator;
	const char *limit = value->text + value->length;
	const char *start = value->text;
	const char *end;

	for (int column = 1;; column++, start = end + 1) {
		while (start < limit &&
		       (*start == ' ' || (!separator && isspace((unsigned char)*start))))
			start++;
		end = column_end(start, limit, separator);
		if (column == placeholder->column)
			break;
		if (end == limit)
			return fail(placeholder, PROBLEM_NO_COLUMN,
				    "there is no column %d in \"%.*s\"", placeholder->column,
				    QUOTED(value));
	}
	while (end > start && end[-1] == ' ')
		end--;
	if (separator && end - start >= 2 && *start == '"' && end[-1] == '"')
		set_text(value, start + 1, (size_t)(end - start) - 2);
	else
		set_text(value, start, (size_t)(end - start));
	return true;
}

static bool apply_time_options(struct kiosk_placeholder *placeholder, nsec_t wall,
			       struct kiosk_value *value)
{
	time_t now = (time_t)(wall / SECOND);
	double seconds, span;
	const char *problem =
		timestamp_read(value->text, value->length, now, placeholder->direction, &seconds);

	if (problem)
		return fail(placeholder, PROBLEM_NO_TIME, "\"%.*s\" %s", QUOTED(value), problem);
	if (placeholder->time_format) {
		if (!timestamp_format(seconds, placeholder->time_format, placeholder->buffer,
				      sizeof(placeholder->buffer)))
			return fail(placeholder, PROBLEM_NO_TIME, "\"%.*s\" is too far off",
				    QUOTED(value));
		set_text(value, placeholder->buffer, strlen(placeholder->buffer));
		return true;
	}
	if (placeholder->direction > 0)
		span = timestamp_steps_between((double)now, seconds, MAX(placeholder->step, 1));
	else
		span = timestamp_steps_between(seconds, (double)now, MAX(placeholder->step, 1));
	*value = (struct kiosk_value){ VALUE_KNOWN, true, span };
	return true;
}

bool value_read_number(struct kiosk_placeholder *placeholder, struct kiosk_value *value,
		       bool needed)
{
	char word[FIELD_WORD_SIZE];
	const char *end;
	int error;

	if (value->is_number || !value->text)
		return true;
	error = number_read(field_copy_word(word, value->text, value->length), placeholder->mark,
			    &value->number, &end);
	value->is_number =
		!error && value->number > -FIELD_NUMBER_MAX && value->number < FIELD_NUMBER_MAX;
	if (error == -EDOM)
		return fail(
			placeholder, PROBLEM_AMBIGUOUS,
			"the comma in \"%.*s\" is ambiguous; add \"| decimal-mark comma\" if it begins a fraction, or else \"| decimal-mark point\"",
			QUOTED(value));
	return value->is_number || !needed ||
	       fail(placeholder, PROBLEM_NO_NUMBER, "a number is needed, but it gave \"%.*s\"",
		    QUOTED(value));
}

static bool compute(struct kiosk_placeholder *placeholder, struct value_input input,
		    struct kiosk_value *value)
{
	if ((placeholder->is_item && !input.item) || !pick_field(placeholder, input.item, value))
		return false;
	if (value->text && placeholder->line)
		pick_line(placeholder->line, value);
	if (value->text && placeholder->column && !pick_column(placeholder, value))
		return false;
	if (value->text && (placeholder->time_format || placeholder->direction) &&
	    !apply_time_options(placeholder, input.wall, value))
		return false;
	if (placeholder->unit == UNIT_TEXT)
		return true;
	if (!value_read_number(placeholder, value, true))
		return false;
	*value = (struct kiosk_value){ VALUE_KNOWN, true,
				       value->number * placeholder->scale + placeholder->offset };
	return true;
}

/* Replaces the value by the first `when` that holds, if any does. */
static void apply_cases(struct kiosk_placeholder *placeholder, struct kiosk_value *value)
{
	for (const struct placeholder_case *each = placeholder->cases; each; each = each->next) {
		struct kiosk_value tested = *value;

		if (tested.state == VALUE_KNOWN && each->test.needs_number &&
		    !value_read_number(placeholder, &tested, false))
			*value = tested = (struct kiosk_value){ VALUE_FAILED };
		if (comparison_holds(&each->test, &tested)) {
			set_text(value, each->text, strlen(each->text));
			value->icon = each->icon;
			return;
		}
	}
}

struct kiosk_value value_get(struct kiosk_placeholder *placeholder, struct value_input input)
{
	struct kiosk_value value = { placeholder->source->state };

	if (value.state == VALUE_KNOWN && !compute(placeholder, input, &value))
		value = (struct kiosk_value){ VALUE_FAILED };
	apply_cases(placeholder, &value);
	return value;
}

void value_refresh(const struct kiosk_placeholder *placeholder, struct kiosk_tick *tick)
{
	source_refresh(placeholder->source, tick);
	if (placeholder->direction && placeholder->source->state == VALUE_KNOWN)
		tick_wake_by(tick, tick_next_multiple(tick, placeholder->step == SECONDS_A_DAY
								    ? 60 * SECOND
								    : SECOND));
}

void value_record(struct kiosk_placeholder *placeholder, nsec_t wall)
{
	struct kiosk_history *history = placeholder->history;
	struct kiosk_value value;

	if (history->samples_seen == placeholder->source->samples)
		return;
	history->samples_seen = placeholder->source->samples;
	if (history->count == LCD_SERVER_SIZE_MAX)
		memmove(history->numbers, history->numbers + 1,
			(size_t)--history->count * sizeof(*history->numbers));
	value = value_get(placeholder, (struct value_input){ wall });
	history->numbers[history->count++] = value.state == VALUE_KNOWN ? value.number : NAN;
}

enum kiosk_value_state value_items_start(struct kiosk_placeholder *placeholder,
					 struct value_items *items)
{
	struct field_tree *tree = &placeholder->source->fields;
	const struct kiosk_field *field;

	*items = (struct value_items){ .rest.text = "" };
	if (placeholder->source->state != VALUE_KNOWN)
		return placeholder->source->state;
	field_parse_text(tree);
	field = find_field(placeholder, NULL);
	if (!field || (tree->problem && !fail(placeholder, PROBLEM_NO_FIELD, "%s", tree->problem)))
		return VALUE_FAILED;
	if (field->type == FIELD_GROUP || (field == &tree->root && tree->is_json))
		items->next = field->children;
	else if (field->text)
		items->rest = *field;
	return VALUE_KNOWN;
}

bool value_items_next(struct value_items *items)
{
	if (items->next) {
		items->item = *items->next;
		items->next = items->next->next;
		return true;
	}
	while (field_take_line(&items->rest, &items->item))
		if (strspn(items->item.text, " \t") < items->item.length)
			return true;
	return false;
}
