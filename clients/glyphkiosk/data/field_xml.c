/* field_xml.c - makes fields of XML, through expat. */
#include "clients/glyphkiosk/data/field_xml.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/library.h"
#include "base/text/encoding.h"
#include "base/text/scan.h"

#define DECLARATION "<?xml"

#ifdef HAVE_EXPAT

#include <expat.h>
#include <search.h>

/* Newer versions prefer their 64-bit line numbers, which older ones lack. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

/* How much longer than the document its entities may make its text. */
#define GROWTH_MAX 65536

/* clang-format off */
#define FUNCTIONS(F) \
	F(ErrorString) F(GetCurrentColumnNumber) F(GetCurrentLineNumber) F(GetErrorCode) F(Parse) \
	F(ParserCreate) F(ParserFree) F(SetCharacterDataHandler) F(SetElementHandler) \
	F(SetExternalEntityRefHandler) F(SetSkippedEntityHandler) F(SetUserData) F(StopParser)
/* clang-format on */
#define MEMBER(name) __typeof__(XML_##name) *(name);
#define ENTRY(name)  LIBRARY_FUNCTION(expat.name, XML_##name),

static struct {
	FUNCTIONS(MEMBER)
} expat;

struct open_element {
	struct kiosk_field *field;
	void *names;  /* its child elements so far, for tsearch() */
	size_t start; /* of its text */
	bool has_own_text;
};

struct xml_reader {
	struct field_tree *tree;
	XML_Parser parser;
	/* The text of all elements, in order. An element's part includes that of its children. */
	char *text;
	size_t length;
	size_t room; /* for more text, and for attributes */
	int count, depth;
	struct open_element open[FIELD_DEPTH_MAX + 1];
};

static int compare_names(const void *a, const void *b)
{
	return strcmp(((const struct kiosk_field *)a)->name, ((const struct kiosk_field *)b)->name);
}

static void keep_field(void *field)
{
}

/* Returns false, and ends the parsing, once the document is beyond a limit. */
static bool charge(struct xml_reader *reader, int values, size_t bytes)
{
	struct field_tree *tree = reader->tree;

	if (tree->problem)
		return false;
	reader->count += values;
	if (reader->count > FIELD_COUNT_MAX)
		field_tree_fail(tree, "the XML has more than %d values", FIELD_COUNT_MAX);
	else if (values && reader->depth == FIELD_DEPTH_MAX)
		field_tree_fail(tree, "the XML is nested more than %d deep", FIELD_DEPTH_MAX);
	else if (bytes > reader->room)
		tree->problem = "the XML has entities that make it too large";
	else if (tree->out_of_memory)
		tree->problem = "out of memory";
	if (tree->problem)
		expat.StopParser(reader->parser, XML_FALSE);
	else
		reader->room -= bytes;
	return !tree->problem;
}

/* The second element of a name turns the first one's field into a list of both. */
static struct kiosk_field *add_element(struct field_tree *tree, struct open_element *parent,
				       const char *name)
{
	struct kiosk_field *const *found =
		tfind(&(struct kiosk_field){ .name = name }, &parent->names, compare_names);
	struct kiosk_field *field = found ? *found : field_add(tree, parent->field, name);

	if (!found) {
		tree->out_of_memory |=
			!field || !field->name || !tsearch(field, &parent->names, compare_names);
		return field;
	}
	if (!field->is_list) {
		struct kiosk_field first = *field;
		struct kiosk_field *item;

		*field = (struct kiosk_field){ first.name, FIELD_GROUP, true, .next = first.next };
		first.name = NULL;
		first.next = NULL;
		item = field_add(tree, field, NULL);
		if (item)
			*item = first;
	}
	return field_add(tree, field, NULL);
}

static void on_start(void *context, const char *name, const char **attributes)
{
	struct xml_reader *reader = context;
	struct field_tree *tree = reader->tree;
	struct kiosk_field *field;

	if (!charge(reader, 1, strlen(name)))
		return;
	field = add_element(tree, &reader->open[reader->depth], name);
	for (; *attributes && charge(reader, 1, strlen(attributes[1])); attributes += 2) {
		char marked[FIELD_WORD_SIZE];

		snprintf(marked, sizeof(marked), "@%s", attributes[0]);
		field_set_text(tree, field_add(tree, field, marked), attributes[1],
			       strlen(attributes[1]));
	}
	reader->open[++reader->depth] = (struct open_element){ field, .start = reader->length };
}

static void on_text(void *context, const char *text, int length)
{
	struct xml_reader *reader = context;

	if (!charge(reader, 0, (size_t)length))
		return;
	for (int i = 0; i < length; i++) {
		reader->open[reader->depth].has_own_text |= !isspace((unsigned char)text[i]);
		reader->text[reader->length++] = text[i];
	}
}

static void on_end(void *context, const char *name)
{
	struct xml_reader *reader = context;
	struct open_element *element = &reader->open[reader->depth];
	struct kiosk_field *field = element->field;
	const char *start = reader->text + element->start;
	const char *end = reader->text + reader->length;

	if (!charge(reader, 0, 0))
		return;
	while (start < end && isspace((unsigned char)*start))
		start++;
	while (start < end && isspace((unsigned char)end[-1]))
		end--;
	field->is_element = true;
	field->type = element->has_own_text || !field->children ? FIELD_TEXT : FIELD_GROUP;
	if (field->type == FIELD_TEXT) {
		field->text = start;
		field->length = (size_t)(end - start);
	}
	tdestroy(element->names, keep_field);
	reader->depth--;
}

/* One that an outside DTD would define, such as &nbsp;, stays as it was written. */
static void on_unknown_entity(void *context, const char *name, int is_parameter)
{
	char text[FIELD_WORD_SIZE];

	snprintf(text, sizeof(text), "&%s;", name);
	if (!is_parameter)
		on_text(context, text, (int)strlen(text));
}

/* Without this, expat would leave the entity out in silence. */
static int refuse_outside_entity(XML_Parser parser, const char *context, const char *base,
				 const char *system_id, const char *public_id)
{
	return XML_STATUS_ERROR;
}

static void describe_error(struct xml_reader *reader)
{
	enum XML_Error error = expat.GetErrorCode(reader->parser);

	field_tree_fail(reader->tree, "the XML is wrong at line %lu, column %lu: %s",
			(unsigned long)expat.GetCurrentLineNumber(reader->parser),
			(unsigned long)expat.GetCurrentColumnNumber(reader->parser) + 1,
			error == XML_ERROR_EXTERNAL_ENTITY_HANDLING
				? "an entity from outside the document is never read"
				: expat.ErrorString(error));
}

/* Returns false if the text is not well-formed, or cannot be looked at. */
static bool parse(struct field_tree *tree, const char *text)
{
	static const struct library_function functions[] = { FUNCTIONS(ENTRY){ NULL } };
	const char *missing = library_load("libexpat.so.1", "libexpat1", functions);
	struct xml_reader reader = { tree, .room = strlen(text) + GROWTH_MAX,
				     .open = { { &tree->root } } };
	bool is_wrong = false;

	if (missing) {
		field_tree_fail(tree, "XML needs expat: %s", missing);
		return false;
	}
	reader.text = pool_alloc(&tree->pool, reader.room + 1);
	/* The text has been decoded, whatever its declaration says. */
	reader.parser = reader.text ? expat.ParserCreate("UTF-8") : NULL;
	if (!reader.parser)
		return tree->out_of_memory = true;
	expat.SetUserData(reader.parser, &reader);
	expat.SetElementHandler(reader.parser, on_start, on_end);
	expat.SetCharacterDataHandler(reader.parser, on_text);
	expat.SetSkippedEntityHandler(reader.parser, on_unknown_entity);
	expat.SetExternalEntityRefHandler(reader.parser, refuse_outside_entity);
	if (!expat.Parse(reader.parser, text, (int)strlen(text), true) && !tree->problem) {
		describe_error(&reader);
		is_wrong = true;
	}
	for (int i = 0; i <= reader.depth; i++)
		tdestroy(reader.open[i].names, keep_field);
	expat.ParserFree(reader.parser);
	return !is_wrong;
}

#else

static bool parse(struct field_tree *tree, const char *text)
{
	tree->problem = "this glyphkiosk was built without expat, and cannot read XML";
	return false;
}

#endif

/* A device's page is read as text, also on the days that it happens to be well-formed. */
static bool is_html(const char *text)
{
	static const struct text_choice starts[] = {
		{ "<html" }, { "<!doctype html" }, { "<body" }, { "<pre" }, { "<div" }, { "<p>" },
		{ NULL },
	};

	return scan_choice(&text, starts);
}

/* Not a plain value such as <unknown>. */
static bool looks_like_xml(const char *text)
{
	return *text == '<' && text[strlen(text) - 1] == '>' &&
	       (strchr(text + 1, '<') || strstr(text, "/>")) && !is_html(text);
}

bool field_xml_add(struct field_tree *tree)
{
	const char *text = tree->root.text;
	bool is_declared;

	scan_blanks(&text);
	is_declared = strncmp(text, DECLARATION, strlen(DECLARATION)) == 0;
	if (!is_declared && !looks_like_xml(text))
		return false;
	tree->is_structured = parse(tree, text) || is_declared;
	if (tree->problem)
		tree->root.children = tree->root.last_child = NULL;
	if (!tree->is_structured) {
		/* It may have been meant as XML, so this is said of any missing field. */
		tree->doubt = tree->problem;
		tree->problem = NULL;
	}
	return tree->is_structured;
}

const char *field_xml_encoding(const char *bytes, size_t length, char name[FIELD_XML_ENCODING_SIZE])
{
	char start[FIELD_WORD_SIZE];
	const char *text = field_copy_word(start, bytes, length);
	const char *end = strstr(text, "?>");
	const char *at = strstr(text, "encoding");

	if (!scan_word(&text, DECLARATION) || !at || !end || at > end)
		return NULL;
	at += strlen("encoding");
	at += strspn(at, " =\"'");
	snprintf(name, FIELD_XML_ENCODING_SIZE, "%.*s", (int)strcspn(at, "\"'"), at);
	/* The declaration could be read as bytes, so UTF-16 in it is untrue. */
	return strncasecmp(name, "UTF", strlen("UTF")) != 0 && encoding_is_known(name) ? name
										       : NULL;
}
