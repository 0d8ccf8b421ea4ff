/* source_data.c - takes a source's bytes through decoding and its Filter to a value. */
#include <stdlib.h>
#include <string.h>

#include "base/text/encoding.h"
#include "clients/glyphkiosk/data/field_json.h"
#include "clients/glyphkiosk/data/field_xml.h"
#include "clients/glyphkiosk/io/filter_worker.h"
#include "clients/glyphkiosk/source/source.h"

/* With a shorter interval than this, a filter's process waits for the next sample. */
#define FILTER_STAYS_BELOW (10 * SECOND)

static size_t length_without_end(const char *text)
{
	size_t length = strlen(text);

	while (length > 0 && (unsigned char)text[length - 1] <= ' ')
		length--;
	return length;
}

void source_store_text(struct kiosk_source *source, const char *text)
{
	const struct kiosk_field *old = &source->fields.root;
	struct field_tree fields = { 0 };
	size_t length = length_without_end(text);

	/* The same text need not be parsed again. */
	if (old->text && old->length == length && memcmp(old->text, text, length) == 0) {
		source_renew(source);
		return;
	}
	/* {file PATH} has no fields, so its text is never taken for JSON. */
	if ((source->section.line || source->parent) && *text == '"' && field_json_is_scalar(text))
		field_json_set(&fields, text);
	else
		field_set_text(&fields, &fields.root, text, length);
	source_set_fields(source, &fields);
}

static void on_filtered(void *owner, const char *input, enum filter_outcome outcome,
			const char *output)
{
	struct kiosk_source *source = owner;
	struct field_tree fields = { 0 };

	if (outcome == FILTER_NOTHING && source->kind->continuous) {
		if (source->kind->ignored && !filter_worker_is_busy(source->filter, source))
			source->kind->ignored(source);
		return;
	}
	if (!source->kind->continuous || source->host->keeps_unfiltered) {
		free(source->unfiltered);
		source->unfiltered = strdup(input);
	}
	if (outcome != FILTER_RESULT) {
		source_fail_filter(source, outcome == FILTER_FAILED ? output : "gave no result",
				   "");
		return;
	}
	field_json_set(&fields, output);
	if (!fields.problem) {
		source_set_fields(source, &fields);
		return;
	}
	source_fail_filter(source, "gave too much: ", fields.problem);
	pool_release(&fields.pool);
}

void source_set_up_filter(struct kiosk_source *source, struct kiosk_loader *loader)
{
	const struct ini_entry *entry = ini_find(&source->section, "Filter");
	char problem[512];

	if (!entry || !*entry->value)
		return;
	loader->line = entry->line;
	/* What is left of "\(.up)/\(.all)" would compile, and divide. */
	if (entry->lost_backslash) {
		loader_fail(
			loader,
			"quotes around a whole value are the file's, and not jq's; put this Filter in ( )");
		return;
	}
	source->filter = filter_worker_new(entry->value, source->interval < FILTER_STAYS_BELOW,
					   on_filtered, problem, sizeof(problem));
	if (!source->filter)
		loader_fail(loader, "Filter %s%s", problem,
			    entry->in_single_quotes ? "; leave out the single quotes" : "");
}

void source_set_text(struct kiosk_source *source, const char *text)
{
	char *trimmed = source->filter ? strndup(text, length_without_end(text)) : NULL;

	if (trimmed)
		filter_worker_submit(source->filter, source->host->loop, source, trimmed);
	else if (source->filter)
		source_fail(source, "out of memory");
	else
		source_store_text(source, text);
	free(trimmed);
}

void source_set_same(struct kiosk_source *source)
{
	if (filter_worker_is_busy(source->filter, source))
		return;
	if (source->unfiltered)
		source_set_text(source, source->unfiltered);
	else
		source_renew(source);
}

char *source_decode(struct kiosk_source *source, const char *bytes, size_t length,
		    const char *charset)
{
	char declared[FIELD_XML_ENCODING_SIZE];
	char *text;

	if (!charset)
		charset = field_xml_encoding(bytes, length, declared);
	text = encoding_clean_data(bytes, length, source->encoding ? source->encoding : charset);
	if (!text)
		source_fail(source, "out of memory");
	return text;
}

void source_set_data(struct kiosk_source *source, const char *bytes, size_t length)
{
	char *text = source_decode(source, bytes, length, NULL);

	if (text)
		source_set_text(source, text);
	free(text);
}
