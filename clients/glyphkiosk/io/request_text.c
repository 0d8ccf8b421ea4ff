/* request_text.c - a setting that is sent to a server, with secrets and fields in it. */
#include "clients/glyphkiosk/io/request_text.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/text/encoding.h"
#include "clients/glyphkiosk/io/secret_mask.h"

#define EXPANDED_MAX 16384

/* One part of the text: plain text, a secret, or a field. */
struct request_text {
	struct request_text *next;
	const char *literal;
	const char *credential; /* the name of a systemd credential to try first, or NULL */
	const char *secret_file;
	struct request_field field; /* its name is NULL for the others */
};

/* A brace before anything but a name is text, as in JSON. */
static bool is_placeholder(const char *text)
{
	return *text == '{' && (isalnum((unsigned char)text[1]) || text[1] == '_');
}

static bool parse_literal(struct kiosk_loader *loader, const char **text, struct request_text *part)
{
	char *to = loader_alloc(loader, strlen(*text) + 1);

	part->literal = to;
	while (to && **text && !is_placeholder(*text)) {
		*text += strncmp(*text, "{{", 2) == 0;
		*to++ = *(*text)++;
	}
	return to;
}

static bool parse_secret(struct kiosk_loader *loader, const char *name, struct request_text *part)
{
	const char *file = ini_path(loader->file);
	const char *slash = strrchr(file, '/');

	if (!*name)
		return loader_fail(loader,
				   "{secret} needs a name or a path, as in {secret octoprint}");
	if (strchr(name, '/')) {
		part->secret_file = loader_expand_home(loader, name);
		return true;
	}
	part->credential = name;
	part->secret_file = loader_format(loader, "%.*ssecrets/%s",
					  slash ? (int)(slash + 1 - file) : 0, file, name);
	return true;
}

static bool parse_placeholder(struct kiosk_loader *loader, struct request_field **fields,
			      const char **text, struct request_text *part)
{
	size_t length = strcspn(++*text, "{}");
	const char *name;
	char *argument;

	if ((*text)[length] != '}')
		return loader_fail(loader, "a placeholder lacks its }; write {{ for a brace");
	argument = loader_copy(loader, *text, length);
	if (!argument)
		return false;
	name = take_word(&argument);
	*text += length + 1;
	if (strcasecmp(name, "secret") == 0)
		return parse_secret(loader, argument, part);
	if (!fields)
		return loader_fail(
			loader, "a placeholder here must be {secret NAME}; write {{ for a brace");
	part->field = (struct request_field){ *fields, name, argument, loader->line };
	*fields = &part->field;
	return true;
}

const struct request_text *request_text_parse(struct kiosk_loader *loader,
					      struct request_field **fields, const char *text)
{
	struct request_text *parts = NULL;

	for (struct request_text **end = &parts; text && (*text || !parts); end = &(*end)->next) {
		*end = loader_alloc(loader, sizeof(**end));
		if (!*end || !(is_placeholder(text) ? parse_placeholder(loader, fields, &text, *end)
						    : parse_literal(loader, &text, *end)))
			return NULL;
	}
	return parts;
}

void request_text_outline(const struct request_text *text, char *outline)
{
	for (*outline = '\0'; text; text = text->next)
		outline = stpcpy(outline, text->literal ? text->literal : "1");
}

static void *PRINTF_LIKE(2, 3) fail(struct request_strings *strings, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	if (!*strings->problem)
		vsnprintf(strings->problem, sizeof(strings->problem), format, arguments);
	va_end(arguments);
	return NULL;
}

/* Takes the text over, which is NULL if memory was short. */
static const char *keep(struct request_strings *strings, char *text, bool is_secret)
{
	if (text && strings->count < REQUEST_STRINGS_MAX) {
		strings->strings[strings->count++] = (struct request_string){ text, is_secret };
		return text;
	}
	fail(strings, "%s", text ? "the request has too many placeholders" : "out of memory");
	free(text);
	return NULL;
}

static const char *read_secret(const struct request_text *part, struct request_strings *strings)
{
	const char *folder = part->credential ? getenv("CREDENTIALS_DIRECTORY") : NULL;
	const char *path = part->secret_file;
	char credential[PATH_MAX];
	size_t length;
	char *text;

	if (folder) {
		snprintf(credential, sizeof(credential), "%s/%s", folder, part->credential);
		if (access(credential, F_OK) == 0)
			path = credential;
	}
	text = encoding_read_file(path, NULL);
	if (!text)
		return fail(strings, "cannot read the secret %s: %s%s", path,
			    encoding_strerror(errno),
			    part->credential && path != credential
				    ? "; put it in that file, or use LoadCredential="
				    : "");
	for (length = strlen(text); length > 0 && text[length - 1] == '\n';)
		text[--length] = '\0';
	if (!keep(strings, text, true))
		return NULL;
	return length > 0 && !strchr(text, '\n')
		       ? text
		       : fail(strings, "the secret %s must be one line", path);
}

/* What a URL keeps of a placeholder's punctuation, after the text that it has so far. */
static const char *kept_in_url(const struct request_text *part, const char *so_far)
{
	const char *scheme_end = strstr(so_far, "://");

	if (scheme_end && !strpbrk(scheme_end + strlen("://"), "/?&"))
		return "-._~:[]";
	return part->field.keeps_slashes ? "-._~/" : "-._~";
}

static const char *quote(const char *text, enum request_quoting quoting, const char *kept,
			 struct request_strings *strings)
{
	char *quoted = malloc(strlen(text) * strlen("\\u0000") + 1);
	char *to = quoted;

	if (!keep(strings, quoted, false))
		return NULL;
	for (*to = '\0'; *text; text++) {
		unsigned char byte = (unsigned char)*text;

		if (quoting == REQUEST_URL && !isalnum(byte) && !strchr(kept, byte))
			to += sprintf(to, "%%%02X", byte);
		else if (quoting == REQUEST_JSON && (byte < ' ' || byte == '"' || byte == '\\'))
			to += sprintf(to, "\\u%04x", byte);
		else if (byte < ' ')
			return fail(
				strings,
				"a secret or a field for the request has a control character in it");
		else
			to += sprintf(to, "%c", byte);
	}
	return quoted;
}

const char *request_text_expand(const struct request_text *text, enum request_quoting quoting,
				struct request_strings *strings)
{
	char *expanded = text ? calloc(1, EXPANDED_MAX) : NULL;
	size_t used = 0;

	if (!text || !keep(strings, expanded, false))
		return NULL;
	for (const struct request_text *part = text; part; part = part->next) {
		const char *value = part->literal;

		if (!value)
			value = part->field.name ? part->field.value : read_secret(part, strings);
		if (value && !part->literal)
			value = quote(value,
				      part == text && quoting == REQUEST_URL ? REQUEST_PLAIN
									     : quoting,
				      kept_in_url(part, expanded), strings);
		if (!value)
			return NULL;
		used += (size_t)snprintf(expanded + used, EXPANDED_MAX - used, "%s", value);
		if (used >= EXPANDED_MAX)
			return fail(strings, "a part of the request is longer than %d bytes",
				    EXPANDED_MAX - 1);
	}
	return expanded;
}

void request_strings_mask(const struct request_strings *strings, char *text, size_t min_length)
{
	for (const struct request_string *each = strings->strings;
	     each < strings->strings + strings->count; each++)
		if (each->is_secret && strlen(each->text) >= MAX(min_length, 1))
			secret_mask(text, each->text);
}

uint32_t request_strings_hash_secrets(const struct request_strings *strings)
{
	uint32_t hash = HASH_START;

	for (const struct request_string *each = strings->strings;
	     each < strings->strings + strings->count; each++)
		if (each->is_secret)
			hash = hash_bytes(hash, each->text, strlen(each->text));
	return hash;
}

void request_strings_clear(struct request_strings *strings)
{
	while (strings->count > 0) {
		char *text = strings->strings[--strings->count].text;

		explicit_bzero(text, strlen(text));
		free(text);
	}
	*strings->problem = '\0';
}
