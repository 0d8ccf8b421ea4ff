/*
 * request_text.h - a setting that is sent to a server, with secrets and fields in it:
 * "X-Api-Key: {secret octoprint}", "X-Session: {login session.id}".
 *
 * A secret is read anew for each request, and is in memory only until the next.
 */
#pragma once

#include "clients/glyphkiosk/common/loader.h"

#define REQUEST_STRINGS_MAX 64

/* A shorter secret can be in a reply by chance, and masking it would spoil the data. */
#define REQUEST_MASK_MIN 8

struct request_text;

/* A placeholder that is no secret. Whoever reads the text gives it its meaning. */
struct request_field {
	struct request_field *next;
	const char *name, *argument;
	unsigned line;
	bool keeps_slashes; /* in a URL */
	const char *value;  /* to be set before the text is expanded */
};

/* How what a placeholder gives is kept from having a meaning in the text around it. */
enum request_quoting {
	REQUEST_PLAIN, /* control characters are refused */
	REQUEST_URL,   /* percent-encoded, unless it begins the text */
	REQUEST_JSON,  /* as the inside of a string */
};

/* The strings of one request. Starts zeroed. */
struct request_strings {
	struct request_string {
		char *text;
		bool is_secret;
	} strings[REQUEST_STRINGS_MAX];
	int count;
	char problem[768]; /* the first, which never quotes a secret; "" if there is none */
};

/*
 * Reads the value of a key, at the loader's line, and adds its fields to a list; without one,
 * only secrets are allowed. Returns NULL after a report, which does not quote the text; and
 * for NULL.
 */
const struct request_text *request_text_parse(struct kiosk_loader *loader,
					      struct request_field **fields, const char *text);

/* Writes the text with a 1 for each placeholder, which is never longer than what was read. */
void request_text_outline(const struct request_text *text, char *outline);

/* Returns the finished string, which `strings` owns; or sets its `problem`. NULL gives NULL. */
const char *request_text_expand(const struct request_text *text, enum request_quoting quoting,
				struct request_strings *strings);

/* Overwrites with asterisks each secret of at least `min_length` bytes that is in the text. */
void request_strings_mask(const struct request_strings *strings, char *text, size_t min_length);

/* Tells whether two requests had the same secrets. */
uint32_t request_strings_hash_secrets(const struct request_strings *strings);

/* Wipes and frees the strings, and leaves the structure empty. */
void request_strings_clear(struct request_strings *strings);
