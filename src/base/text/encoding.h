/*
 * encoding.h - turns text into UTF-8, however an editor saved it or a program printed it.
 *
 * UTF-8 and UTF-16 are recognised with or without a byte-order mark. Bytes that
 * are not UTF-8 are read as Windows-1252, which includes Latin-1. Lines may end
 * in LF, CRLF or CR, and are returned with LF. The caller frees each result.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/*
 * For a config file. Returns NULL with errno set: EILSEQ if the bytes are not
 * text. `foreign_line` may be NULL. It gets the first line, comments aside, that
 * was read as Windows-1252 but looks like another code page; or 0.
 */
char *encoding_normalise(const char *bytes, size_t length, unsigned *foreign_line);

/* The same for a file of up to 1 MiB; a larger one fails with EFBIG. */
char *encoding_read_file(const char *path, unsigned *foreign_line);

/* Like strerror(), in words that suit a failure of the two functions above. */
const char *encoding_strerror(int error);

/*
 * For data, which is never refused: a NUL becomes a space, a damaged character
 * U+FFFD, and a terminal's color and cursor codes are dropped. `encoding` is
 * NULL or a known name; a byte-order mark overrides it. NULL if memory is short.
 */
char *encoding_clean_data(const char *bytes, size_t length, const char *encoding);

/* Whether this system can read data in the named encoding, such as CP1251 or UTF-16BE. */
bool encoding_is_known(const char *encoding);

enum encoding_form {
	ENCODING_BYTES, /* in the named encoding, if there is one */
	ENCODING_UTF8,
	ENCODING_UTF16LE,
	ENCODING_UTF16BE,
};

/* How many of the first bytes encoding_detect() can use. */
#define ENCODING_DETECT_BYTES 4

/* What the start of some data and its encoding's name, which may be NULL, say of its form. */
enum encoding_form encoding_detect(const char *bytes, size_t length, const char *encoding);

/* For text that was cut short: its length without a UTF-8 character that the cut split. */
size_t encoding_whole_length(const char *bytes, size_t length);
