/* field_json.c - makes fields of JSON, through Jansson, which it loads on first use. */
#include "clients/glyphkiosk/data/field_json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/encoding.h"

/* A bracket also begins a section's heading, and many a line of a log: "[main]", "[ OK ]". */
bool field_json_recognise(const char *text)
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
	strtod(item, &end);
	if (end == item)
		return strchr("{[\"]", *item);
	end += strspn(end, blanks);
	return *end == ']' ? !end[1] : *end == ',' || !*end;
}

#ifdef HAVE_JANSSON

#include <jansson.h>

#include "base/os/library.h"

#define DIGITS "0123456789"

/*
 * Jansson refuses a whole text for one NaN or half of a surrogate pair, and rounds long
 * integers. So it gets a copy in which those integers are strings, and what it would
 * refuse is one of these, which Unicode keeps for a program's own use.
 */
#define NOT_FINITE		 "\ufdd0"
#define HALF_A_CHARACTER	 "\ufdd1"
#define HALF_A_CHARACTER_ESCAPED "\\ufdd1"

/* A double holds every integer up to this one. */
#define EXACT_INTEGER_MAX 9007199254740991.0

/* clang-format off */
#define FUNCTIONS(F) \
	F(array_get) F(array_size) F(delete) F(loads) F(number_value) F(object_iter) \
	F(object_iter_key) F(object_iter_next) F(object_iter_value) F(string_length) F(string_value)
/* clang-format on */
#define MEMBER(name) __typeof__(json_##name) *(name);
#define ENTRY(name)  LIBRARY_FUNCTION(lib.name, json_##name),

static struct {
	FUNCTIONS(MEMBER)
} lib;

const char *field_json_load_library(void)
{
	static const struct library_function functions[] = { FUNCTIONS(ENTRY){ NULL } };
	static bool is_loaded;
	const char *problem =
		is_loaded ? NULL : library_load("libjansson.so.4", "libjansson4", functions);

	is_loaded = !problem;
	return problem;
}

/* The 16 bits of the escape with which the text begins, or 0. */
static unsigned escaped_unit(const char *text)
{
	char hex[5] = "";

	if (text[0] == '\\' && text[1] == 'u' && strnlen(text + 2, 4) == 4)
		memcpy(hex, text + 2, 4);
	return strspn(hex, DIGITS "abcdefABCDEF") == 4 ? (unsigned)strtoul(hex, NULL, 16) : 0;
}

/* These two copy one token, and return what follows it. */
static const char *copy_string(const char *text, char **to)
{
	const size_t escape_length = strlen("\\u0000");

	*(*to)++ = *text++;
	while (*text && *text != '"') {
		unsigned unit = escaped_unit(text) & 0xfc00;
		size_t length = *text == '\\' && text[1] ? 2 : 1;
		const char *from = text;

		if (unit == 0xd800 && (escaped_unit(text + escape_length) & 0xfc00) == 0xdc00) {
			length = 2 * escape_length;
		} else if (unit == 0xd800 || unit == 0xdc00) {
			length = escape_length;
			from = HALF_A_CHARACTER_ESCAPED;
		}
		*to = mempcpy(*to, from, length);
		text += length;
	}
	if (*text)
		*(*to)++ = *text++;
	return text;
}

static const char *copy_number(const char *text, char **to)
{
	char *end;
	double number = strtod(text, &end);
	size_t length = MAX((size_t)(end - text), 1);
	bool is_integer = strspn(text, "-" DIGITS) >= length;

	if (is_integer && fabs(number) > EXACT_INTEGER_MAX)
		*to += sprintf(*to, "\"%.*s\"", (int)length, text);
	else if (!isfinite(number))
		*to = stpcpy(*to, "\"" NOT_FINITE "\"");
	else
		*to = mempcpy(*to, text, length);
	return text + length;
}

/*
 * Makes that copy, which is at most twice as long. It also applies the limits, since Jansson
 * has none to set and can take a hundred times the text's size in memory.
 */
static void prepare(struct field_tree *tree, const char *text, char *to)
{
	int depth = 0;
	int count = 0;

	while (*text && depth <= FIELD_DEPTH_MAX && count <= FIELD_COUNT_MAX) {
		if (*text == '"') {
			text = copy_string(text, &to);
		} else if (strchr(DIGITS "-NnIi", *text)) {
			text = copy_number(text, &to);
		} else {
			depth += *text == '[' || *text == '{';
			depth -= (*text == ']' || *text == '}') && depth > 0;
			count += *text == '[' || *text == '{' || *text == ',';
			*to++ = *text++;
		}
	}
	*to = '\0';
	if (depth > FIELD_DEPTH_MAX)
		field_tree_fail(tree, "the JSON is nested more than %d deep", FIELD_DEPTH_MAX);
	if (count > FIELD_COUNT_MAX)
		field_tree_fail(tree, "the JSON has more than %d values", FIELD_COUNT_MAX);
}

/* Returns NULL after setting the tree's problem. */
static json_t *load(struct field_tree *tree, const char *text, size_t length)
{
	const char *missing = field_json_load_library();
	char *copy = malloc(2 * length + 1);
	json_t *json = NULL;
	json_error_t error;

	if (missing)
		field_tree_fail(tree, "JSON needs Jansson: %s", missing);
	else if (copy)
		prepare(tree, text, copy);
	else
		tree->problem = "out of memory";
	if (!tree->problem)
		json = lib.loads(copy, JSON_DECODE_INT_AS_REAL | JSON_DECODE_ANY | JSON_ALLOW_NUL,
				 &error);
	if (!tree->problem && !json)
		field_tree_fail(tree, "the JSON is wrong at line %d, column %d: %s", error.line,
				error.column, error.text);
	free(copy);
	return json;
}

static void add_value(struct field_tree *tree, struct kiosk_field *field, json_t *json);

static void add_members(struct field_tree *tree, struct kiosk_field *parent, json_t *json)
{
	parent->is_list = json_is_array(json);
	for (size_t i = 0; i < lib.array_size(json); i++)
		add_value(tree, field_add(tree, parent, NULL), lib.array_get(json, i));
	for (void *at = lib.object_iter(json); at; at = lib.object_iter_next(json, at))
		if (*lib.object_iter_key(at))
			add_value(tree, field_add(tree, parent, lib.object_iter_key(at)),
				  lib.object_iter_value(at));
}

static void add_string(struct field_tree *tree, struct kiosk_field *field, const char *text,
		       size_t length)
{
	/* Colour codes get past the cleaning of the whole text, since JSON escapes them. */
	char *clean = memchr(text, '\033', length) ? encoding_clean_data(text, length, NULL) : NULL;

	if (strcmp(text, NOT_FINITE) == 0)
		field->text = "is NaN or infinite";
	else if (memmem(text, length, HALF_A_CHARACTER, strlen(HALF_A_CHARACTER)))
		field->text = "has half of a character (a lone surrogate)";
	else
		field_set_text(tree, field, clean ? clean : text, clean ? strlen(clean) : length);
	free(clean);
}

static void add_value(struct field_tree *tree, struct kiosk_field *field, json_t *json)
{
	if (!field || json_is_null(json))
		return;
	if (json_is_string(json)) {
		add_string(tree, field, lib.string_value(json), lib.string_length(json));
	} else if (json_is_number(json)) {
		field_set_decimal(tree, field, lib.number_value(json));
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

bool field_json_is_scalar(const char *text)
{
	json_t *json = strchr("[{", text[strspn(text, " \t\n")]) || field_json_load_library()
			       ? NULL
			       : lib.loads(text, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL);

	if (!json)
		return false;
	lib.delete(json);
	return true;
}

void field_json_add(struct field_tree *tree)
{
	json_t *json = load(tree, tree->root.text, tree->root.length);

	tree->is_structured = true;
	if (!json)
		return;
	add_members(tree, &tree->root, json);
	lib.delete(json);
}

void field_json_set(struct field_tree *tree, const char *text)
{
	json_t *json = load(tree, text, strlen(text));

	/* A string is a text like any other, and may have fields of its own. */
	tree->is_parsed = tree->is_structured = !json_is_string(json);
	if (!json)
		return;
	add_value(tree, &tree->root, json);
	lib.delete(json);
}

#else

const char *field_json_load_library(void)
{
	return "this glyphkiosk was built without it";
}

bool field_json_is_scalar(const char *text)
{
	return false;
}

void field_json_add(struct field_tree *tree)
{
	tree->is_structured = true;
	tree->problem = "this glyphkiosk was built without Jansson, and cannot read JSON";
}

void field_json_set(struct field_tree *tree, const char *text)
{
	field_json_add(tree);
}

#endif
