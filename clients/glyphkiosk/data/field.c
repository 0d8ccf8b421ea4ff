/* field.c - the named values that one sample of a source gives. */
#include "clients/glyphkiosk/data/field.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/text/scan.h"

#define KEY_LENGTH_MAX 100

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

static void trim_span(const char **start, const char **end)
{
	while (*start < *end && isblank((unsigned char)**start))
		++*start;
	while (*start < *end && isblank((unsigned char)(*end)[-1]))
		--*end;
}

/* Takes key=value, key="value" and key: value. Returns whether the line is one of these. */
static bool add_assignment(struct field_tree *tree, const struct kiosk_field *line)
{
	const char *key = line->text;
	const char *key_end = key + strcspn(key, "=:\n");
	const char *value = key_end + 1;
	const char *end = line->text + line->length;
	char name[KEY_LENGTH_MAX + 1];

	if (key_end >= end)
		return false;
	trim_span(&key, &key_end);
	trim_span(&value, &end);
	if (key == key_end || *key == '#' || key_end - key > KEY_LENGTH_MAX)
		return false;
	if (end - value >= 2 && (*value == '"' || *value == '\'') && end[-1] == *value) {
		value++;
		end--;
	}
	snprintf(name, sizeof(name), "%.*s", (int)(key_end - key), key);
	field_set_text(tree, field_add(tree, &tree->root, name), value, (size_t)(end - value));
	return true;
}

/* A bracket also begins a section's heading, and many a line of a log: "[main]", "[ OK ]". */
bool field_looks_like_json(const char *text)
{
	static const char blanks[] = " \t\n";
	static const char *const words[] = { "true", "false", "null" };
	const char *item;
	char *end;

	text += strspn(text, blanks);
	if (*text != '[')
		return *text == '{';
	item = text + 1 + strspn(text + 1, blanks);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strncmp(item, words[i], strlen(words[i])) == 0)
			return true;
	if (*item != '-' && !isdigit((unsigned char)*item))
		return strchr("{[\"]", *item);
	strtod(item, &end);
	end += strspn(end, blanks);
	return *end == ']' ? !end[1] : *end == ',' || !*end;
}

void field_parse_text(struct field_tree *tree)
{
	struct kiosk_field rest = tree->root;
	struct kiosk_field line;
	int count = 0;

	if (tree->is_parsed || !rest.text)
		return;
	tree->is_parsed = true;
	tree->is_json = field_looks_like_json(rest.text);
	if (tree->is_json)
		field_parse_json(tree);
	while (!tree->is_json && count < FIELD_COUNT_MAX && field_take_line(&rest, &line))
		count += add_assignment(tree, &line);
	if (tree->out_of_memory)
		tree->problem = "out of memory";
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
	if (field->is_list) {
		const char *rest = path;
		const struct kiosk_field *item = find_item(field, &rest);

		if (item)
			return field_find(item, rest, parent);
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

const struct kiosk_field *field_pick(struct field_tree *tree, const struct kiosk_field *start,
				     const char *path, char *problem, size_t size)
{
	const struct kiosk_field *parent = NULL;
	const struct kiosk_field *field;
	int used;

	if (!start && *path)
		field_parse_text(tree);
	if (!start && *path && tree->problem) {
		snprintf(problem, size, "%s", tree->problem);
		return NULL;
	}
	field = field_find(start ? start : &tree->root, path, &parent);
	if (field && field->type != FIELD_NULL)
		return field;

	used = snprintf(problem, size, "%s%s",
			field ? "the field is null" : "there is no such field", parent ? "; " : "");
	if (parent == &tree->root && parent->text && !tree->is_json && !parent->children)
		snprintf(problem + used, size - (size_t)used,
			 "\"%.40s\" is neither JSON nor key=value lines", parent->text);
	else if (parent)
		field_describe(parent, problem + used, size - (size_t)used);
	return NULL;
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
