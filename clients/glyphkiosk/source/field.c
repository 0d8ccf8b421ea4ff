/* field.c - the named values that one sample of a source gives. */
#include "clients/glyphkiosk/source/field.h"

#include <stdlib.h>
#include <string.h>

void field_add_number(struct field_tree *tree, const char *name, double number)
{
	struct kiosk_field *field = *name ? pool_alloc(&tree->pool, sizeof(*field)) : &tree->root;

	tree->out_of_memory |= !field;
	if (field)
		field->number = number;
	if (field && *name) {
		field->name = name;
		field->next = tree->root.children;
		tree->root.children = field;
	}
}

void field_set_text(struct field_tree *tree, const char *text, size_t length)
{
	char *copy;

	while (length > 0 && (unsigned char)text[length - 1] <= ' ')
		length--;
	copy = pool_alloc(&tree->pool, length + 1);
	tree->out_of_memory |= !copy;
	tree->root.text = copy ? memcpy(copy, text, length) : NULL;
	tree->root.length = length;
}

const struct kiosk_field *field_find(const struct kiosk_field *field, const char *name)
{
	if (*name)
		for (field = field->children; field && strcmp(field->name, name) != 0;)
			field = field->next;
	return field;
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
