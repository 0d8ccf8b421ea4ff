/* loader.c - error reports, memory and word splitting for all that reads a kiosk file. */
#include "clients/glyphkiosk/loader.h"

#include <limits.h>
#include <stdarg.h>
#include <string.h>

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

bool loader_fail_unknown(struct kiosk_loader *loader, const char *what,
			 const struct spelling *spelling)
{
	return loader_fail(loader, "there is no %s \"%s\"%s%s", what, spelling->word,
			   spelling->nearest ? "; the nearest is " : "",
			   spelling->nearest ? spelling->nearest : "");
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
	const char *copy;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	copy = loader_copy(loader, text, strlen(text));
	return copy ? copy : "";
}

bool loader_require(struct kiosk_loader *loader, const struct ini_section *section, const char *key)
{
	const struct ini_entry *entry = ini_find(section, key);

	if (entry && *entry->value)
		return true;
	loader->line = ini_line(section, key);
	return loader_fail(loader, "[%s] needs a value for %s", section->name, key);
}

void loader_require_command(struct kiosk_loader *loader, const struct ini_section *section)
{
	const struct ini_entry *run = ini_find(section, "Run");

	if (loader_require(loader, section, "Run") && run->ends_at_semicolon)
		ini_report(
			section->file, run->line, INI_WARNING,
			"Run ends at \" ; \", and the rest is a comment; to run that too, take out "
			"the blank before the ; or quote the value");
}

bool loader_choose(struct kiosk_loader *loader, const char *what, const struct choice *choices,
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
	return loader_fail_unknown(loader, what, &spelling);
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
