/* ini.c - the one reader of INI files. */
#include "base/config/ini.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef HAVE_INIPARSER_INIPARSER_H
#include <iniparser/iniparser.h>
#else
#include <iniparser.h>
#endif

#include "base/config/ini_dialect.h"
#include "base/os/log.h"
#include "base/text/encoding.h"

struct ini_mistake {
	struct ini_mistake *next;
	char text[];
};

struct ini {
	char *path;
	struct ini_section *sections;
	size_t count;
	unsigned problems[INI_SEVERITIES];
	struct ini_mistake *mistakes; /* the latest first */
	const char *(*section_of)(const char *key);
};

static char *restored_copy(const char *string, size_t length)
{
	char *copy = strndup(string, length);

	return copy ? ini_dialect_restore(copy) : NULL;
}

/* Takes in iniparser's "section:key.line". Returns false if memory is short. */
static bool add_entry(struct ini_section *section, struct ini_entry *entries, const char *full_key,
		      const char *value)
{
	const char *key = strchr(full_key, ':') + 1;
	const char *dot = strchr(key, '.');
	unsigned line = (unsigned)strtoul(dot + 1, NULL, 10);
	struct ini_entry *entry;

	if (dot == key) {
		if (!section->line)
			section->line = line;
		else if (!section->repeat_line)
			section->repeat_line = line;
		return true;
	}
	entry = &entries[section->count++];
	entry->key = restored_copy(key, (size_t)(dot - key));
	entry->value = restored_copy(value, strlen(value));
	entry->line = line;
	entry->ends_at_semicolon = strchr(dot, 's') != NULL;
	entry->maybe_cut = strchr(dot, 'c') != NULL;
	return entry->key && entry->value;
}

static bool add_section(struct ini *ini, const dictionary *parsed, const char *name)
{
	struct ini_section *section = &ini->sections[ini->count++];
	size_t count = (size_t)iniparser_getsecnkeys(parsed, name);
	const char **keys = calloc(count, sizeof(*keys));
	struct ini_entry *entries = calloc(count, sizeof(*entries));
	bool complete;

	section->file = ini;
	section->name = restored_copy(name, strlen(name));
	section->entries = entries;
	complete = section->name && entries && keys && iniparser_getseckeys(parsed, name, keys);
	for (size_t i = 0; complete && i < count; i++)
		complete = add_entry(section, entries, keys[i],
				     iniparser_getstring(parsed, keys[i], ""));
	free(keys);
	return complete;
}

static struct ini *from_dictionary(const char *path, const dictionary *parsed)
{
	int count = iniparser_getnsec(parsed);
	struct ini *ini = calloc(1, sizeof(*ini));
	bool complete;

	if (!ini)
		return NULL;
	ini->path = strdup(path);
	ini->sections = calloc((size_t)count + 1, sizeof(*ini->sections));
	complete = ini->path && ini->sections;
	for (int i = 0; complete && i < count; i++)
		complete = add_section(ini, parsed, iniparser_getsecname(parsed, i));
	if (!complete) {
		ini_free(ini);
		return NULL;
	}
	return ini;
}

static dictionary *parse_memfd(FILE *scratch)
{
	if (fflush(scratch) == EOF || fseek(scratch, 0, SEEK_SET) < 0)
		return NULL;
#ifdef HAVE_INIPARSER_LOAD_FILE
	return iniparser_load_file(scratch, "config");
#else
	/* iniparser 4.1 reads only from a path. */
	char path[sizeof("/proc/self/fd/2147483647")];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(scratch));
	return iniparser_load(path);
#endif
}

/* A file in memory, since a small board may have nowhere to write. */
static FILE *open_memfd(void)
{
	int fd = memfd_create("ini", MFD_CLOEXEC);
	FILE *scratch = fd < 0 ? NULL : fdopen(fd, "w+");

	if (!scratch && fd >= 0)
		close(fd);
	return scratch;
}

static struct ini *parse_text(const char *path, char *text, enum ini_dialect dialect)
{
	FILE *scratch = open_memfd();
	struct ini *ini = NULL;

	if (!scratch) {
		log_error("%s: cannot be read: %s", path, strerror(errno));
		return NULL;
	}
	if (ini_dialect_rewrite(text, dialect, path, scratch)) {
		dictionary *parsed = parse_memfd(scratch);

		if (parsed) {
			ini = from_dictionary(path, parsed);
			iniparser_freedict(parsed);
		}
		if (!ini)
			log_error("%s: cannot be read: %s%s", path, strerror(errno),
				  errno == ENOENT ? "; /proc must be mounted" : "");
	}
	fclose(scratch);
	return ini;
}

/* Takes the result of an encoding function, and frees it. */
static struct ini *parse_decoded(const char *path, char *text, unsigned foreign_line,
				 enum ini_dialect dialect)
{
	struct ini *ini;

	if (!text) {
		log_error("%s: cannot be read: %s", path, encoding_strerror(errno));
		return NULL;
	}
	ini = parse_text(path, text, dialect);
	free(text);
	/* Not in glyphd.conf, where CharMap may say what the bytes of Hello mean. */
	if (ini && foreign_line && dialect == INI_PROSE)
		ini_report(
			ini, foreign_line, INI_WARNING,
			"this line is not UTF-8, and was read as Windows-1252; save the file as UTF-8");
	return ini;
}

struct ini *ini_load(const char *path, enum ini_dialect dialect)
{
	unsigned foreign_line = 0;
	char *text = encoding_read_file(path, &foreign_line);

	return parse_decoded(path, text, foreign_line, dialect);
}

struct ini *ini_parse(const char *path, const char *bytes, size_t length, enum ini_dialect dialect)
{
	unsigned foreign_line = 0;
	char *text = encoding_normalise(bytes, length, &foreign_line);

	return parse_decoded(path, text, foreign_line, dialect);
}

void ini_free(struct ini *ini)
{
	if (!ini)
		return;
	for (size_t i = 0; i < ini->count; i++) {
		struct ini_section *section = &ini->sections[i];

		for (size_t j = 0; j < section->count; j++) {
			free((void *)section->entries[j].key);
			free((void *)section->entries[j].value);
		}
		free((void *)section->entries);
		free((void *)section->name);
	}
	while (ini->mistakes) {
		struct ini_mistake *next = ini->mistakes->next;

		free(ini->mistakes);
		ini->mistakes = next;
	}
	free(ini->sections);
	free(ini->path);
	free(ini);
}

const char *ini_path(const struct ini *ini)
{
	return ini->path;
}

char *ini_resolve_path(const struct ini *ini, const char *name)
{
	const char *slash = *name == '/' ? NULL : strrchr(ini->path, '/');
	int folder_length = slash ? (int)(slash + 1 - ini->path) : 0;
	char *path;

	return asprintf(&path, "%.*s%s", folder_length, ini->path, name) < 0 ? NULL : path;
}

size_t ini_section_count(const struct ini *ini)
{
	return ini->count;
}

struct ini_section ini_section_at(struct ini *ini, size_t index)
{
	return ini->sections[index];
}

struct ini_section ini_section(struct ini *ini, const char *name)
{
	for (size_t i = 0; i < ini->count; i++)
		if (strcasecmp(ini->sections[i].name, name) == 0)
			return ini->sections[i];
	return (struct ini_section){ .file = ini, .name = name };
}

const struct ini_entry *ini_find(const struct ini_section *section, const char *key)
{
	for (size_t i = 0; i < section->count; i++)
		if (strcasecmp(section->entries[i].key, key) == 0)
			return &section->entries[i];
	return NULL;
}

unsigned ini_line(const struct ini_section *section, const char *key)
{
	const struct ini_entry *entry = ini_find(section, key);

	return entry ? entry->line : section->line;
}

void ini_set_key_finder(struct ini *ini, const char *(*section_of)(const char *key))
{
	ini->section_of = section_of;
}

const char *ini_section_of(const struct ini *ini, const char *key)
{
	return ini->section_of ? ini->section_of(key) : NULL;
}

static void record_mistake(struct ini *ini, const char *text)
{
	size_t size = strlen(text) + 1;
	struct ini_mistake *mistake = malloc(sizeof(*mistake) + size);

	if (!mistake) {
		log_error("out of memory");
		ini->problems[INI_ERROR]++;
		return;
	}
	memcpy(mistake->text, text, size);
	mistake->next = ini->mistakes;
	ini->mistakes = mistake;
}

void ini_report(struct ini *ini, unsigned line, enum ini_severity severity, const char *format, ...)
{
	enum log_level level = severity == INI_ERROR ? LEVEL_ERROR : LEVEL_WARNING;
	const char *label = severity == INI_ERROR ? "" : "warning: ";
	char message[768];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);

	ini->problems[severity]++;
	if (severity == INI_MISTAKE)
		record_mistake(ini, message);
	if (line)
		log_write(level, "%s:%u: %s%s", ini->path, line, label, message);
	else
		log_write(level, "%s: %s%s", ini->path, label, message);
}

unsigned ini_problems(const struct ini *ini, enum ini_severity severity)
{
	return ini->problems[severity];
}

static unsigned count_mistakes(const struct ini_mistake *list, const char *text)
{
	unsigned count = 0;

	for (; list; list = list->next)
		count += strcmp(list->text, text) == 0;
	return count;
}

const char *ini_new_mistake(const struct ini *fresh, const struct ini *old)
{
	const char *first = NULL;

	for (const struct ini_mistake *each = fresh->mistakes; each; each = each->next)
		if (count_mistakes(each, each->text) > count_mistakes(old->mistakes, each->text))
			first = each->text;
	return first;
}
