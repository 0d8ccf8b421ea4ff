/* line_reader.c - cuts what a program prints into lines of plain text. */
#include "base/line_reader.h"

#include "base/encoding.h"

#define ESCAPE '\033'

static void deliver(struct line_reader *lines)
{
	if (lines->length == LINE_BYTES_MAX)
		lines->length = encoding_whole_length(lines->text, lines->length);
	lines->text[lines->length] = '\0';
	lines->length = 0;
	lines->take(lines->context, lines->text);
}

/* ECMA-48: ESC [ runs up to a byte from '@' on, and other escapes up to one from '0' on. */
static enum line_reader_state take_byte(struct line_reader *lines, unsigned char byte)
{
	if (byte == '\n' && lines->state == LINES_AFTER_CR)
		return LINES_IN_TEXT;
	/* A progress meter starts its lines with CR, rather than ending them so. */
	if (byte == '\r' && lines->length == 0)
		return lines->state == LINES_AFTER_CR ? LINES_AFTER_CR : LINES_IN_TEXT;
	if (byte == '\n' || byte == '\r') {
		deliver(lines);
		return byte == '\r' ? LINES_AFTER_CR : LINES_IN_TEXT;
	}
	if (byte == ESCAPE)
		return LINES_IN_ESCAPE;
	if (lines->state == LINES_IN_ESCAPE && byte == '[')
		return LINES_IN_CONTROL_SEQUENCE;
	if (lines->state == LINES_IN_ESCAPE)
		return byte >= '0' ? LINES_IN_TEXT : LINES_IN_ESCAPE;
	if (lines->state == LINES_IN_CONTROL_SEQUENCE)
		return byte >= '@' ? LINES_IN_TEXT : LINES_IN_CONTROL_SEQUENCE;

	if (lines->length < LINE_BYTES_MAX)
		lines->text[lines->length++] = (char)(byte ? byte : ' ');
	return LINES_IN_TEXT;
}

void line_reader_feed(struct line_reader *lines, const char *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++)
		lines->state = take_byte(lines, (unsigned char)bytes[i]);
}

void line_reader_finish(struct line_reader *lines)
{
	if (lines->length > 0)
		deliver(lines);
	lines->state = LINES_IN_TEXT;
}
