/* json_body.c - reads a request's body as JSON, through Jansson, which it loads on first use. */
#include "web/json_body.h"

#include "web/http_reply.h"

#ifdef HAVE_JANSSON

#include <jansson.h>
#include <malloc.h>
#include <string.h>

#include "base/os/library.h"
#include "base/text/encoding.h"

/* Alerts take up to twelve times their text, but a list of empty objects takes eighty. */
#define TREE_MEMORY_MAX (7 * 1024 * 1024)

#define FUNCTIONS(X)                                                                               \
	X(array_get)                                                                               \
	X(delete)                                                                                  \
	X(load_callback)                                                                           \
	X(number_value)                                                                            \
	X(object_get)                                                                              \
	X(set_alloc_funcs)                                                                         \
	X(string_length)                                                                           \
	X(string_value)

#define POINTER(name) __typeof__(json_##name) *(name);
#define ENTRY(name)   LIBRARY_FUNCTION(jansson.name, json_##name),

static struct {
	FUNCTIONS(POINTER)
} jansson;

static size_t tree_memory;

static size_t footprint(void *block)
{
	return block ? malloc_usable_size(block) + sizeof(size_t) : 0;
}

static void *counted_malloc(size_t size)
{
	void *block = malloc(size);

	tree_memory += footprint(block);
	return block;
}

static void counted_free(void *block)
{
	tree_memory -= footprint(block);
	free(block);
}

/* Returns NULL, or else what is wrong. */
static const char *load_jansson(void)
{
	static const struct library_function functions[] = { FUNCTIONS(ENTRY){ NULL } };
	static bool is_loaded;
	const char *problem =
		is_loaded ? NULL : library_load("libjansson.so.4", "libjansson4", functions);

	if (!is_loaded && !problem)
		jansson.set_alloc_funcs(counted_malloc, counted_free);
	is_loaded = !problem;
	return problem;
}

/*
 * Hands over the next piece of the text, or sets it to NULL once the tree is too large.
 * Refusing memory would be more direct, but Jansson does not survive that everywhere.
 */
static size_t feed_parser(void *buffer, size_t size, void *context)
{
	const char **rest = context;

	if (tree_memory > TREE_MEMORY_MAX)
		*rest = NULL;
	if (!*rest)
		return 0;
	size = strnlen(*rest, size);
	memcpy(buffer, *rest, size);
	*rest += size;
	return size;
}

static json_t *parse(struct http_request *request, const char *text, const char *advice)
{
	json_error_t error;
	/* An integer beyond 64 bits must not spoil the rest. */
	json_t *root = jansson.load_callback(feed_parser, &text,
					     JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &error);

	if (json_is_object(root))
		return root;
	if (!text)
		http_reply_error(request, HTTP_ENTITYTOOLARGE, "The JSON has too many values.");
	else
		http_reply_error(request, HTTP_BADREQUEST, "The body is not a JSON object%s%s. %s",
				 root ? "" : ": ", root ? "" : error.text, advice);
	json_body_free(root);
	return NULL;
}

json_t *json_body_read(struct http_request *request, const char *advice)
{
	const char *problem = load_jansson();
	char *text = problem ? NULL : http_request_text(request);
	json_t *root = NULL;

	if (problem)
		http_reply_error(request, HTTP_NOTIMPLEMENTED, "JSON cannot be read: %s.", problem);
	else if (!text)
		http_reply_out_of_memory(request);
	else
		root = parse(request, text, advice);
	free(text);
	return root;
}

void json_body_free(json_t *root)
{
	if (root)
		jansson.delete(root);
}

const json_t *json_body_member(const json_t *object, const char *name)
{
	return object ? jansson.object_get(object, name) : NULL;
}

const json_t *json_body_item(const json_t *array, size_t index)
{
	return array ? jansson.array_get(array, index) : NULL;
}

const char *json_body_string(const json_t *object, const char *name)
{
	return object ? jansson.string_value(jansson.object_get(object, name)) : NULL;
}

bool json_body_is_array(const json_t *value)
{
	return json_is_array(value);
}

double json_body_number(const json_t *object, const char *name)
{
	return object ? jansson.number_value(jansson.object_get(object, name)) : 0;
}

/* Control characters get past the cleaning of the whole body, since JSON escapes them. */
char *json_body_text(const json_t *object, const char *name)
{
	const json_t *string = json_body_member(object, name);

	if (!json_is_string(string))
		return strdup("");
	return encoding_clean_data(jansson.string_value(string), jansson.string_length(string),
				   "UTF-8");
}

#else

struct json_t *json_body_read(struct http_request *request, const char *advice)
{
	http_reply_error(request, HTTP_NOTIMPLEMENTED,
			 "This glyphd was built without Jansson, and cannot read JSON.");
	return NULL;
}

void json_body_free(struct json_t *root)
{
}

const struct json_t *json_body_member(const struct json_t *object, const char *name)
{
	return NULL;
}

const struct json_t *json_body_item(const struct json_t *array, size_t index)
{
	return NULL;
}

const char *json_body_string(const struct json_t *object, const char *name)
{
	return NULL;
}

bool json_body_is_array(const struct json_t *value)
{
	return false;
}

double json_body_number(const struct json_t *object, const char *name)
{
	return 0;
}

char *json_body_text(const struct json_t *object, const char *name)
{
	return NULL;
}

#endif
