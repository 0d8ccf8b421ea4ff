/* field.c - the named values that one sample of a source gives. */
#include "clients/glyphkiosk/data/field.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"
#include "base/text/scan.h"

/* The significant digits that a double keeps of any decimal number. */
#define EXACT_DIGITS 15

static const char *copy_text(struct field_tree *tree, const char *text, size_t length)
{
	char *copy = pool_alloc(&tree->pool, length + 1);

	tree->out_of_memory |= !copy;
	return copy ? memcpy(copy, text, length) : NULL;
}

struct kiosk_field *field_add(struct field_tree *tree, struct kiosk_field *parent, const char *name)
{
	struct kiosk_field *field;

	if (!parent || (name && !*name))
		return parent;
	field = pool_alloc(&tree->pool, sizeof(*field));
	tree->out_of_memory |= !field;
	if (!field)
		return NULL;
	field->name = name ? copy_text(tree, name, strlen(name)) : NULL;
	*(parent->last_child ? &parent->last_child->next : &parent->children) = field;
	parent->last_child = field;
	return field;
}

void field_set_number(struct kiosk_field *field, double number)
{
	if (!field)
		return;
	field->type = FIELD_NUMBER;
	field->number = number;
}

void field_set_text(struct field_tree *tree, struct kiosk_field *field, const char *text,
		    size_t length)
{
	const char *copy = field ? copy_text(tree, text, length) : NULL;

	if (!copy)
		return;
	field->type = FIELD_TEXT;
	field->text = copy;
	field->length = length;
}

void field_set_decimal(struct field_tree *tree, struct kiosk_field *field, double number)
{
	char text[NUMBER_WRITTEN_SIZE];

	number_write(text, number, EXACT_DIGITS);
	field_set_text(tree, field, text, strlen(text));
	if (number > -FIELD_NUMBER_MAX && number < FIELD_NUMBER_MAX)
		field_set_number(field, number);
}

void field_tree_fail(struct field_tree *tree, const char *format, ...)
{
	char problem[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(problem, sizeof(problem), format, arguments);
	va_end(arguments);
	tree->problem = copy_text(tree, problem, strlen(problem));
	if (!tree->problem)
		tree->problem = "out of memory";
}

bool field_take_line(struct kiosk_field *rest, struct kiosk_field *line)
{
	const char *newline = memchr(rest->text, '\n', rest->length);
	size_t length = newline ? (size_t)(newline - rest->text) : rest->length;

	if (rest->length == 0)
		return false;
	*line = (struct kiosk_field){ .type = FIELD_TEXT, .text = rest->text, .length = length };
	length += newline != NULL;
	rest->text += length;
	rest->length -= length;
	return true;
}

static long count_children(const struct kiosk_field *field)
{
	long count = 0;

	for (field = field->children; field; field = field->next)
		count++;
	return count;
}

/* Takes "[2]", or "2" as some tools write it, off the path. */
static const struct kiosk_field *find_item(const struct kiosk_field *list, const char **path)
{
	bool bracketed = **path == '[';
	const struct kiosk_field *item = list->children;
	char *end;
	long index = strtol(*path + bracketed, &end, 10);

	if (end == *path + bracketed || (bracketed && *end != ']'))
		return NULL;
	*path = end + bracketed;
	if (list->is_element)
		return index == 0 || index == -1 ? list : NULL;
	if (index < 0)
		index += count_children(list);
	for (; item && index != 0; index--)
		item = index > 0 ? item->next : NULL;
	return item;
}

const struct kiosk_field *field_find(const struct kiosk_field *field, const char *path,
				     const struct kiosk_field **parent)
{
	if (!*path)
		return field;
	*parent = field;
	path += *path == '.';
	if (field->is_list || field->is_element) {
		const char *rest = path;
		const struct kiosk_field *item = find_item(field, &rest);
		const struct kiosk_field *found = item ? field_find(item, rest, parent) : NULL;

		if (found)
			return found;
	}
	/* With dots in names, both "battery" and "battery.charge" can begin the path. */
	for (field = field->children; field; field = field->next) {
		size_t length = field->name ? strlen(field->name) : 0;
		const struct kiosk_field *found;

		if (length == 0 || strncmp(field->name, path, length) != 0 ||
		    !strchr(".[", path[length]))
			continue;
		found = field_find(field, path + length, parent);
		if (found)
			return found;
	}
	return NULL;
}

void field_describe(const struct kiosk_field *field, char *text, size_t size)
{
	static const char more[] = ", ...";
	const char *separator = "the fields there are ";
	size_t used = 0;

	if (field->is_list && field->children)
		snprintf(text, size, "the list there has the items [0] to [%ld]",
			 count_children(field) - 1);
	else if (field->is_list)
		snprintf(text, size, "the list there is empty");
	else
		snprintf(text, size, "%s has no fields", field->name ? field->name : "the value");
	for (field = field->children; field && field->name; field = field->next, separator = ", ") {
		if (used + strlen(separator) + strlen(field->name) + sizeof(more) > size) {
			snprintf(text + used, size - used, "%s", more);
			break;
		}
		used += (size_t)snprintf(text + used, size - used, "%s%s", separator, field->name);
	}
}

char *field_copy_word(char word[FIELD_WORD_SIZE], const char *text, size_t length)
{
	for (; length > 0 && isspace((unsigned char)*text); length--)
		text++;
	snprintf(word, FIELD_WORD_SIZE, "%.*s", (int)MIN(length, FIELD_WORD_SIZE), text);
	return trim_blanks(word);
}

/* The program never sets LC_NUMERIC, so the decimal mark is always a point. */
const char *field_read_number(const char *text, double *number)
{
	char *end;
	double parsed = strtod(text, &end);

	if (end == text || !(parsed > -FIELD_NUMBER_MAX && parsed < FIELD_NUMBER_MAX))
		return NULL;
	*number = parsed;
	return end;
}
