/* encoding.h - reads text files however an editor saved them. */
#pragma once

#include <stddef.h>

/*
 * Converts a file's bytes to a UTF-8 string with LF line ends, which the
 * caller frees. Takes UTF-8 and UTF-16, with or without a byte-order mark, and
 * reads other lines as Latin-1 (Windows-1252); lines may end in LF, CRLF or
 * CR. Returns NULL with errno set: EILSEQ if the bytes are not text.
 */
char *encoding_normalise(const char *bytes, size_t length);

/* The same for a file of up to 1 MiB; a larger one fails with EFBIG. */
char *encoding_read_file(const char *path);

/* Like strerror(), in words that suit a failure of the two functions above. */
const char *encoding_strerror(int error);

/* For text that was cut short: its length without a UTF-8 character that the cut split. */
size_t encoding_whole_length(const char *bytes, size_t length);
