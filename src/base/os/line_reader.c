/* line_reader.c - cuts what a program prints into lines. */
#include "base/os/line_reader.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"

/* Returns whether the line went out, which an empty one may not. */
static bool deliver(struct line_reader *reader, bool even_if_empty)
{
	static const char *const names[] = {
		[ENCODING_UTF8] = "UTF-8",
		[ENCODING_UTF16LE] = "UTF-16LE",
		[ENCODING_UTF16BE] = "UTF-16BE",
	};
	const char *encoding = names[reader->form] ? names[reader->form] : reader->encoding;
	bool delivered;
	char *line;

	if (reader->length == LINE_BYTES_MAX && reader->form < ENCODING_UTF16LE)
		reader->length = encoding_whole_length(reader->line, reader->length);
	line = encoding_clean_data(reader->line, reader->length, encoding ? encoding : "UTF-8");
	reader->length = 0;
	delivered = line && (*line || even_if_empty);
	if (!line)
		log_error("out of memory; a line of input is lost");
	if (delivered)
		reader->take(reader->context, line);
	free(line);
	return delivered;
}

/* Takes one byte, or the two of a UTF-16 unit. */
static void take_unit(struct line_reader *reader, const char *unit, size_t size)
{
	bool big_endian = reader->form == ENCODING_UTF16BE;
	int ascii = size == 2 && unit[!big_endian] ? 0 : unit[big_endian];

	if (ascii == '\r') {
		/* A progress meter starts its lines with CR, rather than ending them so. */
		reader->after_cr |= deliver(reader, false);
	} else if (ascii == '\n') {
		deliver(reader, !reader->after_cr);
		reader->after_cr = false;
	} else if (reader->length < LINE_BYTES_MAX) {
		memcpy(reader->line + reader->length, unit, size);
		reader->length += size;
	}
}

static void take_pending(struct line_reader *reader)
{
	size_t size, at = 0;

	if (!reader->form_known)
		reader->form =
			encoding_detect(reader->pending, reader->pending_length, reader->encoding);
	reader->form_known = true;
	size = reader->form < ENCODING_UTF16LE ? 1 : 2;
	for (; at + size <= reader->pending_length; at += size)
		take_unit(reader, reader->pending + at, size);
	reader->pending_length -= at;
	memmove(reader->pending, reader->pending + at, reader->pending_length);
}

/* A first line as short as "5\n" must not wait for more. */
static bool can_detect(const struct line_reader *reader)
{
	size_t length = reader->pending_length;

	return length == ENCODING_DETECT_BYTES ||
	       (length >= 2 && !memchr(reader->pending, 0, length) &&
		strchr("\r\n", reader->pending[length - 1]));
}

void line_reader_feed(struct line_reader *reader, const char *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++) {
		reader->pending[reader->pending_length++] = bytes[i];
		if (reader->form_known || can_detect(reader))
			take_pending(reader);
	}
}

void line_reader_finish(struct line_reader *reader)
{
	take_pending(reader);
	deliver(reader, false);
	*reader = (struct line_reader){ reader->take, reader->context, reader->encoding };
}
