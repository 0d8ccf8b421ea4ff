/* plain_value.c - what a placeholder stands for before any `when`, from the latest sample. */
#include "clients/glyphkiosk/template/plain_value.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "base/os/log.h"
#include "base/text/text.h"
#include "clients/glyphkiosk/data/column.h"
#include "clients/glyphkiosk/data/timestamp.h"
#include "clients/glyphkiosk/template/item.h"

/* How much of a wrong value the log quotes. */
#define QUOTED(value) (int)MIN((value)->length, 40), (value)->text

enum value_problem {
	PROBLEM_NO_FIELD,
	PROBLEM_NO_COLUMN,
	PROBLEM_NOT_SINGLE,
	PROBLEM_NO_NUMBER,
	PROBLEM_AMBIGUOUS,
	PROBLEM_NO_TIME,
	PROBLEM_MAY_BE_COLUMNS,
	PROBLEM_SIZE,
	PROBLEM_SUFFIX_HIDDEN,
};

/* Returns false, as each step below does when the value has failed. */
static bool PRINTF_LIKE(3, 4) fail(struct kiosk_placeholder *placeholder,
				   enum value_problem problem, const char *format, ...)
{
	bool expected = placeholder->tests_presence && problem == PROBLEM_NO_FIELD &&
			!placeholder->source->fields.problem;
	char message[768];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	text_escape(placeholder->buffer, sizeof(placeholder->buffer), message);
	if (!(placeholder->logged & 1U << problem))
		log_write(expected ? LEVEL_INFO : LEVEL_WARNING, "%s: %s", placeholder->label,
			  message);
	placeholder->logged |= 1U << problem;
	return false;
}

/* Whether that sort of doubt, with which the value still shows, is yet to be logged. */
static bool is_new_doubt(struct kiosk_placeholder *placeholder, enum value_problem problem)
{
	bool is_new = !(placeholder->logged & 1U << problem);

	placeholder->logged |= 1U << problem;
	return is_new;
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

/* Whether a field can be said to be missing from this, which is not so of an error page. */
static bool could_have_field(const struct kiosk_field *start, const char *path)
{
	const struct kiosk_field *parent = start;

	if (!start->text || strspn(start->text, "{}[] ") >= start->length)
		return true;
	/* XML has one outermost element, and with another it is another document. */
	field_find(start, path, &parent);
	return start->children && (*start->text != '<' || parent != start);
}

static bool pick_field(struct kiosk_placeholder *placeholder, const struct kiosk_field *item,
		       struct kiosk_value *value)
{
	const struct kiosk_field *field = find_field(placeholder, item);
	char contents[512];

	if (!field) {
		value->is_absent = could_have_field(item ? item : &placeholder->source->fields.root,
						    placeholder->path);
		return false;
	}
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

static bool pick_column(struct kiosk_placeholder *placeholder, struct kiosk_value *value)
{
	struct column column;

	if (!column_find(value->text, value->length, placeholder->separator, placeholder->column,
			 &column))
		return fail(placeholder, PROBLEM_NO_COLUMN, "there is no column %d in \"%.*s\"",
			    placeholder->column, QUOTED(value));
	column_unescape(&column, placeholder->unescaped, COLUMN_SIZE);
	set_text(value, column.text, column.length);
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

static bool is_converted(const struct kiosk_placeholder *placeholder)
{
	return placeholder->scale != 1 || placeholder->offset != 0;
}

/*
 * Adds the number that a known value's text gives. That fails if it is ambiguous, or if
 * there is none and one is `needed`.
 */
static bool read_number(struct kiosk_placeholder *placeholder, struct kiosk_value *value,
			bool needed)
{
	struct quantity quantity;
	const char *problem;

	if (value->is_number || !value->text)
		return true;
	problem =
		quantity_read(value->text, value->length, placeholder_kind(placeholder), &quantity);
	if (problem && !needed && !quantity.is_ambiguous)
		return true;
	if (problem)
		return fail(placeholder,
			    quantity.is_ambiguous ? PROBLEM_AMBIGUOUS : PROBLEM_NO_NUMBER,
			    "\"%.*s\" %s", QUOTED(value), problem);
	if (quantity.may_be_columns && is_new_doubt(placeholder, PROBLEM_MAY_BE_COLUMNS))
		log_warning(
			"%s: \"%.*s\" is read as %.15g; for one of several numbers add \"| column N\", or for thousands \"| decimal-mark point\" or comma",
			placeholder->label, QUOTED(value), quantity.figure);
	/* A file may convert kB or kelvins itself, as it had to in earlier releases. */
	if (quantity.is_size && placeholder->scale != 1 && is_new_doubt(placeholder, PROBLEM_SIZE))
		log_warning(
			"%s: scale multiplies \"%.*s\" without its suffix; leave scale out to have that read",
			placeholder->label, QUOTED(value));
	value->is_number = true;
	value->is_size = quantity.is_size && !is_converted(placeholder);
	value->number = quantity.is_size && !value->is_size ? quantity.figure : quantity.number;
	value->figure = quantity.figure;
	return true;
}

/* A double rounds an integer of more than 15 digits, so such a one is written from its text. */
static bool keep_digits(struct kiosk_placeholder *placeholder, struct kiosk_value *value)
{
	char word[FIELD_WORD_SIZE];
	const char *text = value->text ? field_copy_word(word, value->text, value->length) : "";
	const char *digits = text + (*text == '-');

	if (placeholder->unit != UNIT_NUMBER || placeholder->decimals > 0 ||
	    is_converted(placeholder) || fabs(value->number) < 1e15 || *digits < '1' ||
	    digits[strspn(digits, "0123456789")])
		return false;
	snprintf(placeholder->buffer, sizeof(placeholder->buffer), "%s", text);
	format_apply_style(placeholder->buffer, &placeholder->style);
	value->text = placeholder->buffer;
	value->length = strlen(value->text);
	return true;
}

/* Applies the options that come before `when`. */
static bool shape(struct kiosk_placeholder *placeholder, nsec_t wall, struct kiosk_value *value)
{
	if (value->text && placeholder->line)
		pick_line(placeholder->line, value);
	if (value->text && placeholder->column && !pick_column(placeholder, value)) {
		value->is_absent = true;
		return false;
	}
	if (value->text && (placeholder->time_format || placeholder->direction) &&
	    !apply_time_options(placeholder, wall, value))
		return false;
	if (placeholder->unit == UNIT_TEXT)
		return true;
	if (!read_number(placeholder, value, true))
		return false;
	if (!keep_digits(placeholder, value))
		*value = (struct kiosk_value){ VALUE_KNOWN, true,
					       value->number * placeholder->scale +
						       placeholder->offset,
					       .is_size = value->is_size, .figure = value->figure };
	return true;
}

static bool compute(struct kiosk_placeholder *placeholder, struct value_input input,
		    struct kiosk_value *value)
{
	const struct kiosk_field *start = placeholder->is_item			  ? input.item
					  : placeholder->source == input.wildcard ? input.topic
										  : NULL;

	/* The list's or the topic's own failure has been logged. */
	if (start ? start->type == FIELD_NULL && start->name : placeholder->is_item) {
		strcpy(placeholder->buffer, "there is no current value");
		return false;
	}
	if (!pick_field(placeholder, start, value))
		return false;
	return shape(placeholder, input.wall, value);
}

static struct kiosk_value source_value(const struct kiosk_placeholder *placeholder)
{
	const struct kiosk_source *source = placeholder->source;
	bool failed = source->state == VALUE_FAILED;
	/* A file that is gone does not say whether it would have had a field. */
	bool is_field_of_file = source->kind == &file_source_kind && *placeholder->path;

	return (struct kiosk_value){ source->state, .cause = failed ? source->failure : NULL,
				     .is_absent =
					     failed && source->is_absent && !is_field_of_file };
}

static struct kiosk_value failed_value(const struct kiosk_placeholder *placeholder, bool is_absent)
{
	return (struct kiosk_value){ VALUE_FAILED, .cause = placeholder->buffer,
				     .is_absent = is_absent };
}

struct kiosk_value plain_value(struct kiosk_placeholder *placeholder, struct value_input input)
{
	struct kiosk_value value = source_value(placeholder);
	bool works = true;

	if (placeholder->is_item_name && input.item) {
		const char *name = item_name(input.item, placeholder->buffer);

		set_text(&value, name, strlen(name));
		works = shape(placeholder, input.wall, &value);
	} else if (value.state == VALUE_KNOWN) {
		works = compute(placeholder, input, &value);
	}
	return works ? value : failed_value(placeholder, value.is_absent);
}

void plain_value_add_number(struct kiosk_placeholder *placeholder, struct kiosk_value *value)
{
	if (!read_number(placeholder, value, false))
		*value = failed_value(placeholder, false);
}

static bool writes_sizes(const struct kiosk_placeholder *placeholder)
{
	return placeholder->unit == UNIT_BYTES || placeholder->unit == UNIT_RATE;
}

void plain_value_drop_suffix(struct kiosk_placeholder *placeholder, struct kiosk_value *value)
{
	if (!value->is_size || writes_sizes(placeholder) || placeholder->form == FORM_BAR ||
	    placeholder->form == FORM_GRAPH)
		return;
	if (is_new_doubt(placeholder, PROBLEM_SUFFIX_HIDDEN))
		log_warning(
			"%s: %.15g is shown without its suffix; for a size, use \"| unit bytes\"",
			placeholder->label, value->figure);
	value->number = value->figure;
	value->is_size = false;
}

/* Earlier releases compared it with the 72 of 72G. */
static bool is_bare_limit(const struct kiosk_placeholder *placeholder,
			  const struct comparison_operand *operand)
{
	return !operand->is_size && operand->high != 0 && !writes_sizes(placeholder);
}

void plain_value_check_size(struct kiosk_placeholder *placeholder, const struct kiosk_value *value,
			    const struct kiosk_comparison *test)
{
	if (value->is_size && test->operands && is_bare_limit(placeholder, test->operands) &&
	    is_new_doubt(placeholder, PROBLEM_SIZE))
		log_warning(
			"%s: a size is compared in bytes, here with %.15g; give that a suffix such as K, or add \"| unit bytes\"",
			placeholder->label, test->operands->high);
}

void plain_value_keep_name(struct kiosk_placeholder *placeholder, struct value_input input,
			   struct kiosk_value *value)
{
	struct kiosk_value last = { VALUE_KNOWN };
	char buffer[FIELD_WORD_SIZE];
	const char *name = item_name(input.item, buffer);

	if (*name && compute(placeholder, input, &last) && last.text &&
	    last.length == strlen(name) && memcmp(last.text, name, last.length) == 0)
		*value = last;
}

void value_topics_start(const struct kiosk_source *wildcard, struct value_items *items)
{
	*items = (struct value_items){ .next = wildcard->topics->children, .rest.text = "" };
}

struct kiosk_value value_items_start(struct kiosk_placeholder *placeholder,
				     struct value_items *items)
{
	struct kiosk_value state = source_value(placeholder);
	struct field_tree *tree = &placeholder->source->fields;
	const struct kiosk_field *field;

	*items = (struct value_items){ .rest.text = "" };
	if (placeholder->source->topics && !*placeholder->path) {
		value_topics_start(placeholder->source, items);
		return state;
	}
	if (state.state != VALUE_KNOWN && tree->root.type == FIELD_NULL && !tree->root.children)
		return state;
	field_parse_text(tree);
	field = find_field(placeholder, NULL);
	if (!field || (tree->problem && !fail(placeholder, PROBLEM_NO_FIELD, "%s", tree->problem)))
		return state.state == VALUE_KNOWN ? failed_value(placeholder, false) : state;
	items->is_single = field->is_element;
	if (items->is_single)
		items->next = field;
	else if (field->type == FIELD_GROUP || (field == &tree->root && tree->is_structured))
		items->next = field->children;
	else if (field->text)
		items->rest = *field;
	return state;
}

bool value_items_next(struct value_items *items)
{
	if (items->next) {
		items->item = *items->next;
		if (items->is_single)
			items->item.name = NULL;
		items->next = items->is_single ? NULL : items->next->next;
		return true;
	}
	while (field_take_line(&items->rest, &items->item))
		if (strspn(items->item.text, " \t") < items->item.length)
			return true;
	return false;
}
