/* loader.c - error reports, memory and word splitting for all that reads a kiosk file. */
#include "clients/glyphkiosk/common/loader.h"

#include <limits.h>
#include <pwd.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLANKS	       " \t"
#define NO_BREAK_SPACE "\xc2\xa0"

bool loader_fail(struct kiosk_loader *loader, const char *format, ...)
{
	char message[512];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	ini_report(loader->file, loader->line, INI_ERROR, "%s", message);
	return false;
}

bool loader_fail_unknown(struct kiosk_loader *loader, const char *what, struct spelling *spelling)
{
	return loader_fail(loader, "there is no %s \"%s\"%s", what, spelling->word,
			   spelling_hint(spelling));
}

void *loader_alloc(struct kiosk_loader *loader, size_t size)
{
	void *memory = pool_alloc(&loader->pool, size);

	if (!memory)
		loader_fail(loader, "out of memory");
	return memory;
}

char *loader_copy(struct kiosk_loader *loader, const char *text, size_t length)
{
	char *copy = loader_alloc(loader, length + 1);
	const char *end = text + length;

	for (char *to = copy; copy && text < end;) {
		bool no_break = strncmp(text, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0;

		*to++ = no_break ? ' ' : *text;
		text += no_break ? strlen(NO_BREAK_SPACE) : 1;
	}
	return copy;
}

const char *loader_format(struct kiosk_loader *loader, const char *format, ...)
{
	char text[PATH_MAX];
	char *copy;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	copy = loader_alloc(loader, strlen(text) + 1);
	return copy ? memcpy(copy, text, strlen(text) + 1) : "";
}

const char *loader_expand_home(struct kiosk_loader *loader, const char *path)
{
	int length = (int)strcspn(path, "/");
	const char *home = length == 1 ? getenv("HOME") : NULL;
	const struct passwd *user;

	if (*path != '~')
		return path;
	if (!home || !*home) {
		user = length == 1 ? getpwuid(geteuid())
				   : getpwnam(loader_format(loader, "%.*s", length - 1, path + 1));
		home = user ? user->pw_dir : NULL;
	}
	return home ? loader_format(loader, "%s%s", home, path + length) : path;
}

bool loader_require(struct kiosk_loader *loader, const struct ini_section *section, const char *key)
{
	const struct ini_entry *entry = ini_find(section, key);

	if (entry && *entry->value)
		return true;
	loader->line = ini_line(section, key);
	return loader_fail(loader, "[%s] needs a value for %s", section->name, key);
}

char *take_word(char **text)
{
	char *word = trim_blanks(*text);
	char *rest = word + strcspn(word, BLANKS);

	if (*rest)
		*rest++ = '\0';
	*text = trim_blanks(rest);
	return word;
}
