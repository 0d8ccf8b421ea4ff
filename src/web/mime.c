/* mime.c - the encodings that HTTP has from mail: base64, charsets and encoded words. */
#include "web/mime.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/text/encoding.h"

#define CHARSET_SIZE 41

struct mime_word {
	char charset[CHARSET_SIZE];
	const char *end;
	size_t length; /* decoded */
};

static int base64_value(char digit)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	const char *found = digit ? strchr(digits, digit) : NULL;

	return found ? (int)(found - digits) : digit == '-' ? 62 : digit == '_' ? 63 : -1;
}

ssize_t mime_decode_base64(char *bytes, const char *text, size_t length)
{
	unsigned pending = 0, bits = 0;
	ssize_t count = 0;

	while (length > 0 && text[length - 1] == '=')
		length--;
	for (size_t i = 0; i < length; i++) {
		int value = base64_value(text[i]);

		if (value < 0)
			return -1;
		pending = (pending << 6 | (unsigned)value) & 0xffff;
		bits += 6;
		if (bits >= 8) {
			bits -= 8;
			bytes[count++] = (char)(pending >> bits);
		}
	}
	return count;
}

static ssize_t decode_quoted(char *bytes, const char *text, size_t length)
{
	ssize_t count = 0;

	for (size_t i = 0; i < length; i++) {
		if (text[i] != '=') {
			bytes[count++] = (char)(text[i] == '_' ? ' ' : text[i]);
			continue;
		}
		if (i + 2 >= length || !isxdigit((unsigned char)text[i + 1]) ||
		    !isxdigit((unsigned char)text[i + 2]))
			return -1;
		bytes[count++] = (char)strtol((char[]){ text[i + 1], text[i + 2], '\0' }, NULL, 16);
		i += 2;
	}
	return count;
}

static char *decode_charset(const char *bytes, size_t length, const char *charset)
{
	/* Libraries put these on whatever they send. Guessing reads each of them right. */
	static const char *const defaults[] = { "US-ASCII", "ISO-8859-1", "latin1",
						"windows-1252" };

	for (size_t i = 0; i < ARRAY_SIZE(defaults); i++)
		if (strcasecmp(charset, defaults[i]) == 0)
			charset = "";
	return encoding_clean_data(bytes, length, encoding_is_known(charset) ? charset : NULL);
}

char *mime_decode_body(const char *bytes, size_t length, const char *content_type)
{
	const char *value = content_type ? strcasestr(content_type, "charset=") : NULL;
	char charset[CHARSET_SIZE] = "";

	if (value) {
		value += strlen("charset=");
		value += *value == '"';
		snprintf(charset, sizeof(charset), "%.*s", (int)strcspn(value, "\"; \t"), value);
	}
	return decode_charset(bytes, length, charset);
}

/* Decodes the word with which the text begins into `bytes`. Returns false if there is none. */
static bool read_word(const char *text, struct mime_word *word, char *bytes)
{
	char method[2];
	int start = 0;
	ssize_t length;

	if (sscanf(text, "=?%40[^? ]?%1[BbQq]?%n", word->charset, method, &start) != 2 || !start)
		return false;
	text += start;
	word->end = text + strcspn(text, "?");
	if (strncmp(word->end, "?=", 2) != 0)
		return false;
	length = (toupper(*method) == 'B' ? mime_decode_base64
					  : decode_quoted)(bytes, text, (size_t)(word->end - text));
	word->end += 2;
	word->length = (size_t)length;
	word->charset[strcspn(word->charset, "*")] = '\0'; /* a language may follow */
	return length >= 0;
}

/*
 * Takes the words of one charset that follow each other, since a character may be split
 * between two, or else the plain text up to the next word. `bytes` is room to work in.
 */
static char *take_run(const char **text, char *bytes)
{
	const char *start = *text;
	struct mime_word run, next;

	if (!read_word(start, &run, bytes)) {
		while (**text && !read_word(*text, &next, bytes))
			(*text)++;
		return encoding_clean_data(start, (size_t)(*text - start), NULL);
	}
	for (*text = run.end;; *text = next.end) {
		start = *text + strspn(*text, " \t");
		if (!read_word(start, &next, bytes + run.length))
			break;
		*text = start;
		if (strcasecmp(next.charset, run.charset) != 0)
			break;
		run.length += next.length;
	}
	return decode_charset(bytes, run.length, run.charset);
}

char *mime_decode_header(const char *value)
{
	char *bytes = malloc(strlen(value) + 1);
	char *result = bytes ? strdup("") : NULL;

	while (result && *value) {
		char *before = result, *run = take_run(&value, bytes);

		if (!run || asprintf(&result, "%s%s", before, run) < 0)
			result = NULL;
		free(before);
		free(run);
	}
	free(bytes);
	return result;
}
