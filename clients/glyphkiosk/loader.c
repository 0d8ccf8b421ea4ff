/* loader.c - what the parts of a kiosk file need while they are being read. */
#include "clients/glyphkiosk/loader.h"

#include <stdarg.h>
#include <string.h>

#include "base/spelling.h"
#include "clients/glyphkiosk/config.h"

#define BLANKS	       " \t"
#define NO_BREAK_SPACE "\xc2\xa0"

bool loader_fail(struct loader *loader, const char *format, ...)
{
	char message[512];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	ini_report(loader->config->file, loader->line, INI_ERROR, "%s", message);
	return false;
}

void *loader_alloc(struct loader *loader, size_t size)
{
	void *memory = pool_alloc(&loader->config->pool, size);

	if (!memory)
		loader_fail(loader, "out of memory");
	return memory;
}

char *loader_copy(struct loader *loader, const char *text, size_t length)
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

bool loader_require(struct loader *loader, const struct ini_section *section, const char *key)
{
	const struct ini_entry *entry = ini_find(section, key);

	if (entry && *entry->value)
		return true;
	loader->line = ini_line(section, key);
	return loader_fail(loader, "[%s] needs a value for %s", section->name, key);
}

void loader_require_command(struct loader *loader, const struct ini_section *section)
{
	const struct ini_entry *run = ini_find(section, "Run");

	if (loader_require(loader, section, "Run") && run->ends_at_semicolon)
		ini_report(
			section->file, run->line, INI_WARNING,
			"Run ends at \" ; \", and the rest is a comment; to run that too, take out "
			"the blank before the ; or quote the value");
}

bool loader_choose(struct loader *loader, const char *what, const struct choice *choices,
		   const char *name, int *value)
{
	const struct choice *found = choice_find(choices, name);
	struct spelling spelling = { .word = name };

	if (found) {
		*value = found->value;
		return true;
	}
	for (; choices->name; choices++)
		spelling_offer(&spelling, choices->name);
	return loader_fail(loader, "there is no %s \"%s\"; the nearest is %s", what, name,
			   spelling.nearest);
}

char *trim_blanks(char *text)
{
	size_t length = strlen(text);

	while (length > 0 && strchr(BLANKS, text[length - 1]))
		text[--length] = '\0';
	return text + strspn(text, BLANKS);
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
