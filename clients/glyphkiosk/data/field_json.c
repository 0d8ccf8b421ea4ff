/* field_json.c - makes fields of JSON, through Jansson. */
#include "clients/glyphkiosk/data/field.h"

#ifdef HAVE_JANSSON

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/encoding.h"

#define STRING_OF(token)   #token
#define NUMBER_TEXT(macro) STRING_OF(macro)

/* Jansson has no limits to set, and can take a hundred times the text's size in memory. */
static const char *check_limits(const char *text)
{
	bool in_string = false;
	int depth = 0;
	int count = 0;

	for (; *text; text++) {
		if (*text == '"')
			in_string = !in_string;
		else if (in_string)
			text += *text == '\\' && text[1];
		else if (*text == '[' || *text == '{')
			depth++;
		else if ((*text == ']' || *text == '}') && depth > 0)
			depth--;
		count += !in_string && strchr(",[{", *text);
		if (depth > FIELD_DEPTH_MAX)
			return "the JSON is nested more than " NUMBER_TEXT(FIELD_DEPTH_MAX) " deep";
		if (count > FIELD_COUNT_MAX)
			return "the JSON has more than " NUMBER_TEXT(FIELD_COUNT_MAX) " values";
	}
	return NULL;
}

static void add_value(struct field_tree *tree, struct kiosk_field *field, json_t *json);

static void add_members(struct field_tree *tree, struct kiosk_field *parent, json_t *json)
{
	parent->is_list = json_is_array(json);
	for (size_t i = 0; i < json_array_size(json); i++)
		add_value(tree, field_add(tree, parent, NULL), json_array_get(json, i));
	for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
		if (*json_object_iter_key(at))
			add_value(tree, field_add(tree, parent, json_object_iter_key(at)),
				  json_object_iter_value(at));
}

/* Colour codes get past the cleaning of the whole text, since JSON escapes them. */
static void add_string(struct field_tree *tree, struct kiosk_field *field, const char *text,
		       size_t length)
{
	char *clean = memchr(text, '\033', length) ? encoding_clean_data(text, length, NULL) : NULL;

	field_set_text(tree, field, clean ? clean : text, clean ? strlen(clean) : length);
	free(clean);
}

static void add_number(struct field_tree *tree, struct kiosk_field *field, double number)
{
	bool in_range = number > -FIELD_NUMBER_MAX && number < FIELD_NUMBER_MAX;
	char text[32];

	if (in_range && number == (double)(long long)number)
		snprintf(text, sizeof(text), "%lld", (long long)number);
	else
		snprintf(text, sizeof(text), "%.15g", number);
	field_set_text(tree, field, text, strlen(text));
	if (in_range)
		field_set_number(field, number);
}

static void add_value(struct field_tree *tree, struct kiosk_field *field, json_t *json)
{
	if (!field || json_is_null(json))
		return;
	if (json_is_string(json)) {
		add_string(tree, field, json_string_value(json), json_string_length(json));
	} else if (json_is_number(json)) {
		add_number(tree, field, json_number_value(json));
	} else if (json_is_boolean(json)) {
		field->type = FIELD_BOOLEAN;
		field->number = json_is_true(json);
		field->text = json_is_true(json) ? "true" : "false";
		field->length = strlen(field->text);
	} else {
		field->type = FIELD_GROUP;
		add_members(tree, field, json);
	}
}

void field_parse_json(struct field_tree *tree)
{
	char problem[JSON_ERROR_TEXT_LENGTH + 64];
	struct kiosk_field copy = { 0 };
	json_error_t error;
	json_t *json;

	tree->problem = check_limits(tree->root.text);
	if (tree->problem)
		return;
	/* An integer beyond 64 bits must not spoil the rest. */
	json = json_loadb(tree->root.text, tree->root.length,
			  JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &error);
	if (json) {
		add_members(tree, &tree->root, json);
		json_decref(json);
		return;
	}
	snprintf(problem, sizeof(problem), "the JSON is wrong at line %d, column %d: %s",
		 error.line, error.column, error.text);
	field_set_text(tree, &copy, problem, strlen(problem));
	tree->problem = copy.text;
}

#else

void field_parse_json(struct field_tree *tree)
{
	tree->problem = "this glyphkiosk was built without Jansson, and cannot read JSON";
}

#endif
