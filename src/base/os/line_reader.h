/* line_reader.h - cuts what a program prints into lines, cleaned as by encoding_clean_data(). */
#pragma once

#include "base/text/encoding.h"

/* Of a longer line, only this many bytes are kept. */
#define LINE_BYTES_MAX 4096

/* Start with the first three members set and the others zero. */
struct line_reader {
	/* Gets each line as UTF-8, without its end. */
	void (*take)(void *context, const char *line);
	void *context;
	const char *encoding; /* NULL to detect it */

	bool form_known;
	enum encoding_form form;
	char pending[ENCODING_DETECT_BYTES]; /* the first bytes, and later half a UTF-16 unit */
	size_t pending_length;
	bool after_cr;
	char line[LINE_BYTES_MAX];
	size_t length;
};

/* Takes the next bytes, in pieces of any size. Lines end in LF, CRLF or CR. */
void line_reader_feed(struct line_reader *reader, const char *bytes, size_t length);

/* At the end of the input: delivers a last line that has no end, and starts afresh. */
void line_reader_finish(struct line_reader *reader);
