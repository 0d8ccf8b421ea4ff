/* secret_mask.c - blots out a secret that a server has sent back. */
#include "clients/glyphkiosk/io/secret_mask.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/text/text.h"

#define SURROGATE_HIGH 0xd800
#define SURROGATE_LOW  0xdc00
#define SURROGATE_BITS 10

/* The bytes that one escape stands for. */
struct unescaped {
	char bytes[UTF8_MAX];
	size_t length;
};

/* Returns -1 unless the text begins with that many hexadecimal digits, of which 4 is the most. */
static long read_hex(const char *text, size_t count)
{
	char digits[5] = "";

	for (size_t i = 0; i < count; i++)
		if (!isxdigit((unsigned char)(digits[i] = text[i])))
			return -1;
	return strtol(digits, NULL, 16);
}

/* Each of these returns the length of the escape with which the text begins, or 0. */

static size_t read_none(const char *text, struct unescaped *to)
{
	return 0;
}

static long read_json_unit(const char *text)
{
	return text[0] == '\\' && text[1] == 'u' ? read_hex(text + 2, 4) : -1;
}

static size_t read_json(const char *text, struct unescaped *to)
{
	const size_t unit_length = strlen("\\u0000");
	long code = read_json_unit(text);
	bool is_pair = code >> SURROGATE_BITS == SURROGATE_HIGH >> SURROGATE_BITS;

	if (text[0] == '\\' && text[1] && strchr("\"\\/'", text[1])) {
		*to = (struct unescaped){ { text[1] }, 1 };
		return 2;
	}
	if (code < 0)
		return 0;
	if (is_pair) {
		long low = read_json_unit(text + unit_length);

		if (low < SURROGATE_LOW)
			return 0;
		code = 0x10000 + ((code - SURROGATE_HIGH) << SURROGATE_BITS) + low - SURROGATE_LOW;
	}
	to->length = text_encode((uint32_t)code, to->bytes);
	return is_pair ? 2 * unit_length : unit_length;
}

static size_t read_url(const char *text, struct unescaped *to)
{
	long byte = *text == '%' ? read_hex(text + 1, 2) : -1;

	if (byte < 0)
		return 0;
	*to = (struct unescaped){ { (char)byte }, 1 };
	return strlen("%00");
}

static size_t read_xml(const char *text, struct unescaped *to)
{
	static const char *const names[] = { "&amp;", "&lt;", "&gt;", "&quot;", "&apos;" };
	unsigned long code;
	char *end;

	for (size_t i = 0; *text == '&' && i < ARRAY_SIZE(names); i++) {
		if (strncmp(text, names[i], strlen(names[i])) == 0) {
			*to = (struct unescaped){ { "&<>\"'"[i] }, 1 };
			return strlen(names[i]);
		}
	}
	if (text[0] != '&' || text[1] != '#')
		return 0;
	code = text[2] == 'x' ? strtoul(text + 3, &end, 16) : strtoul(text + 2, &end, 10);
	if (*end != ';')
		return 0;
	to->length = text_encode((uint32_t)code, to->bytes);
	return (size_t)(end + 1 - text);
}

/* How many bytes at the start of the text spell the secret, or 0. */
static size_t match(const char *text, const char *secret,
		    size_t (*read_escape)(const char *text, struct unescaped *to))
{
	const char *at = text;

	while (*secret) {
		struct unescaped next = { { *at }, 1 };
		size_t length = read_escape(at, &next);

		if (!*next.bytes || strncmp(secret, next.bytes, next.length) != 0)
			return 0;
		at += MAX(length, 1);
		secret += next.length;
	}
	return (size_t)(at - text);
}

void secret_mask(char *text, const char *secret)
{
	static size_t (*const readers[])(
		const char *, struct unescaped *) = { read_json, read_url, read_xml, read_none };
	const char starts[] = { *secret, '\\', '%', '&', '\0' };

	for (; (text = strpbrk(text, starts)); text++)
		for (size_t i = 0; i < ARRAY_SIZE(readers); i++)
			memset(text, '*', match(text, secret, readers[i]));
}
