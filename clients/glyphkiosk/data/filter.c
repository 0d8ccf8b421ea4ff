/* filter.c - a jq program, through libjq. */
#include "clients/glyphkiosk/data/filter.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(HAVE_JQ) && defined(HAVE_JANSSON)

/* jq's header defines a static function that would need libjq at link time if it were emitted. */
#define jv_is_valid(parameter) inline jv_is_valid_unused(parameter)
#include <jq.h>

#include "base/os/library.h"
#include "clients/glyphkiosk/data/field_json.h"
#include "clients/glyphkiosk/data/field_xml.h"

/* How much longer than its input a result may be. */
#define GROWTH_MAX (1024 * 1024)

/* clang-format off */
#define FUNCTIONS(F) \
	F(jq_compile) F(jq_halted) F(jq_init) F(jq_next) F(jq_set_attr) F(jq_set_error_cb) \
	F(jq_set_input_cb) F(jq_start) F(jq_teardown) F(jv_array) F(jv_array_append) \
	F(jv_array_get) F(jv_copy) F(jv_dump_string) F(jv_free) F(jv_get_kind) \
	F(jv_invalid_get_msg) F(jv_invalid_has_msg) F(jv_invalid_with_msg) F(jv_object) \
	F(jv_object_set) F(jv_parser_free) F(jv_parser_new) F(jv_parser_next) \
	F(jv_parser_set_buf) F(jv_string) F(jv_string_sized) F(jv_string_value)
/* clang-format on */
#define MEMBER(name) __typeof__(name) *(name);
#define ENTRY(name)  LIBRARY_FUNCTION(lib.name, name),

static struct {
	FUNCTIONS(MEMBER)
} lib;

struct filter {
	jq_state *jq;
	char mistake[256]; /* the first that the compiler has reported */
	jv inputs;	   /* an array, while it runs */
	int inputs_taken;
};

static bool is_valid(jv value)
{
	return lib.jv_get_kind(value) != JV_KIND_INVALID;
}

static bool is_error(jv value)
{
	return !is_valid(value) && lib.jv_invalid_has_msg(lib.jv_copy(value));
}

/* Like libjq's own functions, those that take a value here free it. */
static jv to_message(jv value)
{
	return lib.jv_get_kind(value) == JV_KIND_STRING ? value : lib.jv_dump_string(value, 0);
}

/* Keeps the middle of "jq: error: x/0 is not defined at <top-level>, line 1: ...". */
static void on_mistake(void *context, jv message)
{
	static const char *const ends[] = { " (Unix shell", " at <top-level>", "\n" };
	struct filter *filter = context;
	const char *text, *start;

	message = to_message(message);
	text = lib.jv_string_value(message);
	start = strstr(text, "error: ");
	if (!*filter->mistake)
		snprintf(filter->mistake, sizeof(filter->mistake), "%s",
			 start ? start + strlen("error: ") : text);
	for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
		char *end = strstr(filter->mistake, ends[i]);

		if (end)
			*end = '\0';
	}
	lib.jv_free(message);
}

static jv take_input(jq_state *jq, void *context)
{
	struct filter *filter = context;

	return lib.jv_array_get(lib.jv_copy(filter->inputs), filter->inputs_taken++);
}

struct filter *filter_compile(const char *program, char *problem, size_t size)
{
	static const struct library_function functions[] = { FUNCTIONS(ENTRY){ NULL } };
	const char *missing = library_load("libjq.so.1", "libjq1", functions);
	struct filter *filter;

	if (!missing)
		missing = field_json_load_library();
	filter = missing ? NULL : calloc(1, sizeof(*filter));
	if (filter)
		filter->jq = lib.jq_init();
	if (!filter || !filter->jq) {
		snprintf(problem, size, "needs libjq and Jansson: %s",
			 missing ? missing : "out of memory");
		free(filter);
		return NULL;
	}
	/* Without these three, libjq aborts at an import. */
	lib.jq_set_attr(filter->jq, lib.jv_string("JQ_LIBRARY_PATH"), lib.jv_array());
	lib.jq_set_attr(filter->jq, lib.jv_string("JQ_ORIGIN"), lib.jv_string("/"));
	lib.jq_set_attr(filter->jq, lib.jv_string("PROGRAM_ORIGIN"), lib.jv_string("/"));
	lib.jq_set_error_cb(filter->jq, on_mistake, filter);
	lib.jq_set_input_cb(filter->jq, take_input, filter);
	if (lib.jq_compile(filter->jq, program))
		return filter;
	snprintf(problem, size, "is not a jq program: %s", filter->mistake);
	filter_free(filter);
	return NULL;
}

void filter_free(struct filter *filter)
{
	if (filter)
		lib.jq_teardown(&filter->jq);
	free(filter);
}

/* As xq has it: an element with both text and fields keeps its text in "#text". */
static jv from_xml(const struct kiosk_field *field)
{
	jv value = field->is_list ? lib.jv_array() : lib.jv_object();

	for (const struct kiosk_field *child = field->children; child; child = child->next)
		value = field->is_list ? lib.jv_array_append(value, from_xml(child))
				       : lib.jv_object_set(value, lib.jv_string(child->name),
							   from_xml(child));
	if (field->type != FIELD_TEXT)
		return value;
	if (field->children)
		return lib.jv_object_set(value, lib.jv_string("#text"),
					 lib.jv_string_sized(field->text, (int)field->length));
	lib.jv_free(value);
	return lib.jv_string_sized(field->text, (int)field->length);
}

/* This and the next give an array of inputs, or an error. */
static jv read_json(const char *text)
{
	jv_parser *parser = lib.jv_parser_new(0);
	jv inputs = lib.jv_array();
	jv value;

	lib.jv_parser_set_buf(parser, text, (int)strlen(text), false);
	while (is_valid(value = lib.jv_parser_next(parser)))
		inputs = lib.jv_array_append(inputs, value);
	lib.jv_parser_free(parser);
	if (!is_error(value))
		return inputs;
	lib.jv_free(inputs);
	return value;
}

static jv read_inputs(const char *text)
{
	struct field_tree tree = { .root = { .text = text, .length = strlen(text) } };
	jv value;

	if (field_json_recognise(text) || field_json_is_scalar(text))
		return read_json(text);
	if (!field_xml_add(&tree))
		value = lib.jv_string(text);
	else if (tree.problem)
		value = lib.jv_invalid_with_msg(lib.jv_string(tree.problem));
	else
		value = from_xml(&tree.root);
	pool_release(&tree.pool);
	return is_valid(value) ? lib.jv_array_append(lib.jv_array(), value) : value;
}

static enum filter_outcome fail(char **output, const char *what, const char *detail)
{
	free(*output);
	if (asprintf(output, "%s%.300s", what, detail) < 0)
		*output = NULL;
	return FILTER_FAILED;
}

static enum filter_outcome fail_with_error(char **output, const char *what, jv error)
{
	jv message = to_message(lib.jv_invalid_get_msg(error));

	fail(output, what, lib.jv_string_value(message));
	lib.jv_free(message);
	return FILTER_FAILED;
}

/* A list of several results would lose its shape on the day that there is only one. */
static enum filter_outcome run_on_inputs(struct filter *filter, char **output)
{
	jv input, value;

	while (is_valid(input = take_input(filter->jq, filter))) {
		lib.jq_start(filter->jq, input, 0);
		while (is_valid(value = lib.jq_next(filter->jq))) {
			bool is_first = !*output;

			value = lib.jv_dump_string(value, 0);
			if (is_first)
				*output = strdup(lib.jv_string_value(value));
			lib.jv_free(value);
			if (!is_first)
				return fail(
					output, "gave more than one result; ",
					filter->inputs_taken > 1
						? "begin it with [., inputs] to make a list of the JSON values"
						: "put it in [ ] to make a list of them");
		}
		if (is_error(value))
			return fail_with_error(output, "failed: ", value);
		if (lib.jq_halted(filter->jq))
			return fail(output, "halted", "");
	}
	return *output ? FILTER_RESULT : FILTER_NOTHING;
}

enum filter_outcome filter_run(struct filter *filter, const char *text, char **output)
{
	enum filter_outcome outcome;

	*output = NULL;
	filter->inputs_taken = 0;
	filter->inputs = read_inputs(text);
	if (!is_valid(filter->inputs))
		return fail_with_error(output, "cannot read its input: ", filter->inputs);
	outcome = run_on_inputs(filter, output);
	lib.jv_free(filter->inputs);
	if (outcome == FILTER_RESULT && strlen(*output) > strlen(text) + GROWTH_MAX)
		return fail(output, "gave a result that is over 1 MiB longer than its input", "");
	return outcome;
}

#else

struct filter *filter_compile(const char *program, char *problem, size_t size)
{
	snprintf(problem, size,
		 "needs libjq and Jansson, and this glyphkiosk was built without one");
	return NULL;
}

enum filter_outcome filter_run(struct filter *filter, const char *text, char **output)
{
	abort();
}

void filter_free(struct filter *filter)
{
}

#endif
