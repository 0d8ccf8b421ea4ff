/* line_reader.h - cuts what a program prints into lines of plain text. */
#pragma once

#include <stddef.h>

/* Of a longer line, only this many bytes are kept. */
#define LINE_BYTES_MAX 4096

enum line_reader_state {
	LINES_IN_TEXT,
	LINES_AFTER_CR,
	LINES_IN_ESCAPE,
	LINES_IN_CONTROL_SEQUENCE,
};

/* Start with the first two members set and the others zero. */
struct line_reader {
	/* Gets each line as a string, without its end and without a terminal's colour codes. */
	void (*take)(void *context, const char *line);
	void *context;

	enum line_reader_state state;
	size_t length;
	char text[LINE_BYTES_MAX + 1];
};

/* Takes the next bytes, in pieces of any size. Lines end in LF, CRLF or CR. */
void line_reader_feed(struct line_reader *lines, const char *bytes, size_t length);

/* At the end of the input: delivers a last line that has no end. */
void line_reader_finish(struct line_reader *lines);
