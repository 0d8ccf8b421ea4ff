/* field_parse.c - finds out which format a text has, and makes its fields on demand. */
#include "clients/glyphkiosk/data/field_parse.h"

#include <stdio.h>
#include <string.h>

#include "clients/glyphkiosk/data/field_json.h"
#include "clients/glyphkiosk/data/field_pairs.h"
#include "clients/glyphkiosk/data/field_xml.h"

/* Such as a comment, a header or a tool's warning. It may yet be lines of key:value. */
static bool has_text_before_json(const char *text)
{
	return strstr(text, "\n{") || strstr(text, "\n[{") || strstr(text, "\n[\n");
}

void field_parse_text(struct field_tree *tree)
{
	if (tree->is_parsed || !tree->root.text)
		return;
	tree->is_parsed = true;
	if (field_json_recognise(tree->root.text))
		field_json_add(tree);
	else if (!field_xml_add(tree))
		field_pairs_add(tree);
	if (!tree->is_structured && has_text_before_json(tree->root.text))
		tree->doubt =
			"other text stands before the JSON; remove that, or add Filter=sub(\"(?s)^.*?\\n(?=[[{])\"; \"\") | fromjson";
	if (tree->out_of_memory)
		tree->problem = "out of memory";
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

	if (field && field->text) {
		snprintf(problem, size, "the field %s", field->text);
		return NULL;
	}
	used = snprintf(problem, size, "%s%s",
			field ? "the field is null" : "there is no such field", parent ? "; " : "");
	if (parent == &tree->root && tree->doubt)
		snprintf(problem + used, size - (size_t)used, "%s", tree->doubt);
	else if (parent == &tree->root && parent->text && !tree->is_structured && !parent->children)
		snprintf(problem + used, size - (size_t)used,
			 "\"%.40s\" is not JSON, XML or key=value lines", parent->text);
	else if (parent)
		field_describe(parent, problem + used, size - (size_t)used);
	return NULL;
}
