/* status_record.c - one line of glyphd's answer to `status`. */
#include "clients/glyphctl/status_record.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/text/text.h"

/* The bytes of the shortest field: " k 1". */
#define FIELD_BYTES_MIN 4

static bool is_printable(const char *text)
{
	while (*text) {
		int32_t code_point;
		utf8proc_ssize_t used = utf8proc_iterate((const uint8_t *)text, -1, &code_point);

		if (used < 0 || text_is_control((uint32_t)code_point))
			return false;
		text += used;
	}
	return true;
}

char *status_record_unquote(char *text)
{
	char *to = text;
	char *from = text + 1;

	if (*text != '"' || !is_printable(text))
		return NULL;
	for (; *from != '"'; from++) {
		from += *from == '\\';
		if (!*from)
			return NULL;
		*to++ = *from;
	}
	*to = '\0';
	return from + 1;
}

/* Whether JSON would take the word as it stands. */
static bool is_literal(const char *word)
{
	static const char digits[] = "0123456789";
	const char *number = word + (*word == '-');
	size_t whole = strspn(number, digits);
	size_t fraction = number[whole] == '.' ? strspn(number + whole + 1, digits) : 0;

	if (strcmp(word, "true") == 0 || strcmp(word, "false") == 0)
		return true;
	return (whole == 1 || (whole > 1 && *number != '0')) &&
	       !number[fraction ? whole + 1 + fraction : whole];
}

/* Moves `rest` past the field; it becomes NULL after the last. */
static bool parse_field(struct status_field *field, char **rest)
{
	field->key = strsep(rest, " ");
	if (!*field->key || !*rest || !**rest)
		return false;
	field->value = *rest;
	if (**rest != '"') {
		field->is_string = !is_literal(strsep(rest, " "));
		return *field->value;
	}
	field->is_string = true;
	*rest = status_record_unquote(*rest);
	return *rest && !*strsep(rest, " ");
}

struct status_record *status_record_read(struct ctl_session *session, const char *line)
{
	size_t size = strlen(line) + 1;
	size_t room = size / FIELD_BYTES_MIN + 1;
	struct status_record *record =
		calloc(1, sizeof(*record) + room * sizeof(struct status_field) + size);
	bool well_formed = is_printable(line);
	char *rest;

	if (!record) {
		ctl_fail(session, "out of memory");
		return NULL;
	}
	rest = memcpy(&record->fields[room], line, size);
	record->kind = strsep(&rest, " ");
	while (well_formed && rest)
		well_formed = parse_field(&record->fields[record->count++], &rest);
	if (!well_formed) {
		free(record);
		ctl_fail(session, "cannot parse the server's line \"%s\"", line);
		return NULL;
	}
	return record;
}

const struct status_field *status_record_find(const struct status_record *record, const char *key)
{
	for (size_t i = 0; i < record->count; i++)
		if (strcmp(record->fields[i].key, key) == 0)
			return &record->fields[i];
	return NULL;
}
