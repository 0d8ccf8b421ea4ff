/* mime.h - the encodings that HTTP has from mail: base64, charsets and encoded words. */
#pragma once

#include <stddef.h>
#include <sys/types.h>

/*
 * Decodes base64 of either alphabet, padded or not, into `bytes`, which may be `text`
 * itself and needs as much room. Returns their length, or -1 if the text is not base64.
 */
ssize_t mime_decode_base64(char *bytes, const char *text, size_t length);

/*
 * Each of these returns text as encoding_clean_data() does, or NULL if memory is short.
 * A charset that this system does not know counts as none.
 */

/* `content_type` is the header's value, or NULL. */
char *mime_decode_body(const char *bytes, size_t length, const char *content_type);

/* Decodes RFC 2047's words, such as =?UTF-8?Q?=C3=A9?=. A malformed one stays as it is. */
char *mime_decode_header(const char *value);
