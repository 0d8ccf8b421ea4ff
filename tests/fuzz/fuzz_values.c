/* fuzz_values.c - any text from a source, as a number, a time, columns and fields. */
#include <assert.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/encoding.h"
#include "clients/glyphkiosk/data/column.h"
#include "clients/glyphkiosk/data/field_json.h"
#include "clients/glyphkiosk/data/field_parse.h"
#include "clients/glyphkiosk/data/field_xml.h"
#include "clients/glyphkiosk/data/timestamp.h"
#include "clients/glyphkiosk/template/format.h"

#define NOW 1798155000

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Whatever is read can be written, and as a plain number that reads back. */
static void check_number(const char *text, struct quantity_kind kind)
{
	static const struct format_style style = { "W", "'", true };
	char written[NUMBER_TEXT_SIZE];
	struct quantity first, again;

	quantity_read_limit(text, kind, &first);
	if (quantity_read(text, strlen(text), kind, &first))
		return;
	assert(fabs(first.number) < FIELD_NUMBER_MAX);
	format_number(written, first.number, kind.unit, DECIMALS_AUTO, &style);
	if (kind.unit != UNIT_NUMBER || fabs(first.number) > FIELD_NUMBER_MAX / 2)
		return;
	assert(!quantity_read(written, strlen(written), (struct quantity_kind){ 0 }, &again));
	assert(fabs(again.number - first.number) <= fabs(first.number) * 1e-11 + 1e-300);
}

/* A time without a date is never more than a day away. */
static void check_time(const char *text, int direction)
{
	char written[64];
	double seconds;

	if (timestamp_read(text, strlen(text), NOW, direction, &seconds))
		return;
	timestamp_format(seconds, "%c", written, sizeof(written));
	assert(text[strspn(text, "0123456789:")] || !strchr(text, ':') || strcspn(text, ":") > 2 ||
	       fabs(seconds - NOW) <= SECONDS_A_DAY + 1);
}

static void check_columns(const char *text, char separator)
{
	struct column column;
	char buffer[16];

	for (int i = 1; i <= 4 && column_find(text, strlen(text), separator, i, &column); i++) {
		assert(column.text >= text && column.text + column.length <= text + strlen(text));
		column_unescape(&column, buffer, sizeof(buffer));
	}
}

static void check_field(const struct kiosk_field *field)
{
	char problem[64];

	assert(!field->text || memchr(field->text, '\xff', field->length) == NULL);
	field_describe(field, problem, sizeof(problem));
	for (field = field->children; field; field = field->next)
		check_field(field);
}

static void check_fields(const char *text)
{
	struct field_tree tree = { 0 };
	char problem[256];

	if (field_json_is_scalar(text))
		field_json_set(&tree, text);
	else
		field_set_text(&tree, &tree.root, text, strlen(text));
	field_pick(&tree, NULL, "a.b[-1]", problem, sizeof(problem));
	check_field(&tree.root);
	pool_release(&tree.pool);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char name[FIELD_XML_ENCODING_SIZE];
	char *text = encoding_clean_data((const char *)data, size, NULL);

	field_xml_encoding((const char *)data, size, name);
	for (int unit = UNIT_NUMBER; unit <= UNIT_SI; unit++)
		check_number(text, (struct quantity_kind){ unit, "W", size % 3 });
	check_time(text, (int)(size % 3) - 1);
	check_columns(text, size % 2 ? ';' : '\0');
	check_fields(text);
	free(text);
	return 0;
}
