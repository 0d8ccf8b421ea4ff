/* ini.c - the one reader of INI files. */
#include "base/config/ini.h"

#include <errno.h>
#include <locale.h>
#include <search.h>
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
	struct ini_section **sections;
	size_t count;
	void *by_name; /* the same sections, as a tree for tsearch() */
	unsigned problems[INI_SEVERITIES];
	struct ini_mistake *mistakes; /* the latest first */
	const char *(*section_of)(const char *key);
};

static int compare_names(const void *a, const void *b)
{
	return strcasecmp(((const struct ini_section *)a)->name,
			  ((const struct ini_section *)b)->name);
}

static struct ini_section *find_section(const struct ini *ini, const char *name)
{
	struct ini_section **found =
		tfind(&(struct ini_section){ .name = name }, &ini->by_name, compare_names);

	return found ? *found : NULL;
}

/* Makes room for one more item, doubling the array whenever it is full. NULL on failure. */
static void *grow(void *array, size_t count, size_t item_size)
{
	return count & (count - 1) ? array : realloc(array, MAX(2 * count, 1) * item_size);
}

static struct ini_section *add_section(struct ini *ini, const char *name)
{
	struct ini_section **sections = grow(ini->sections, ini->count, sizeof(void *));
	struct ini_section *section = sections ? calloc(1, sizeof(*section)) : NULL;

	if (sections)
		ini->sections = sections;
	if (!section)
		return NULL;
	sections[ini->count++] = section;
	*section = (struct ini_section){ .file = ini, .name = strdup(name) };
	return section->name && tsearch(section, &ini->by_name, compare_names) ? section : NULL;
}

/* Takes iniparser's "section:reference]key", and cuts it up. Returns false if memory is short. */
static bool add_entry(struct ini *ini, char *name, struct ini_entry entry)
{
	char *key = name;
	struct ini_section *section;
	struct ini_entry *entries;

	*strrchr(strsep(&key, "]"), ':') = '\0';
	section = find_section(ini, name);
	if (!section && !(section = add_section(ini, name)))
		return false;
	if (!entry.value) {
		if (!section->line)
			section->line = entry.line;
		else if (!section->repeat_line)
			section->repeat_line = entry.line;
		return true;
	}
	entries = grow((void *)section->entries, section->count, sizeof(*entries));
	if (!entries)
		return false;
	entry.key = strdup(key);
	entry.value = strdup(entry.value);
	entries[section->count++] = entry;
	section->entries = entries;
	return entry.key && entry.value;
}

static dictionary *parse_memfd(FILE *scratch)
{
	/* It folds letter case by the locale. */
	locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
	locale_t before = uselocale(plain);
	dictionary *parsed;

#ifdef HAVE_INIPARSER_LOAD_FILE
	parsed = iniparser_load_file(scratch, "config");
#else
	/* iniparser 4.1 reads only from a path. */
	char path[sizeof("/proc/self/fd/2147483647")];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(scratch));
	parsed = iniparser_load(path);
#endif
	uselocale(before);
	if (plain)
		freelocale(plain);
	return parsed;
}

/* Returns false with errno set. */
static bool add_batch(struct ini *ini, FILE *scratch, const struct ini_entry *batch)
{
	dictionary *parsed = fseek(scratch, 0, SEEK_SET) == 0 ? parse_memfd(scratch) : NULL;
	bool complete = parsed != NULL;

	/* Its entries are in the file's order. Those without a value are the sections. */
	for (int i = 0; complete && i < (int)parsed->n; i++)
		if (parsed->val[i])
			complete = add_entry(ini, parsed->key[i],
					     batch[strtoul(parsed->val[i], NULL, 10)]);
	iniparser_freedict(parsed);
	return complete;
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

static bool read_batch(struct ini *ini, struct ini_rewriter *rewriter)
{
	FILE *scratch = open_memfd();
	const char *problem = scratch ? ini_dialect_rewrite(rewriter, scratch) : NULL;
	bool read = scratch && !problem && add_batch(ini, scratch, rewriter->batch);

	if (problem)
		log_error("%s:%u: %s", ini->path, rewriter->line, problem);
	else if (!read)
		log_error("%s: cannot be read: %s%s", ini->path, strerror(errno),
			  errno == ENOENT ? "; /proc must be mounted" : "");
	if (scratch)
		fclose(scratch);
	return read;
}

static struct ini *parse_text(const char *path, char *text, enum ini_dialect dialect)
{
	struct ini_rewriter rewriter = { .dialect = dialect, .text = text };
	struct ini *ini = calloc(1, sizeof(*ini));
	bool read = ini && (ini->path = strdup(path));

	if (!read)
		log_error("out of memory");
	while (read && rewriter.text)
		read = read_batch(ini, &rewriter);
	if (read)
		return ini;
	ini_free(ini);
	return NULL;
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
		struct ini_section *section = ini->sections[i];

		if (section->name)
			tdelete(section, &ini->by_name, compare_names);
		for (size_t j = 0; j < section->count; j++) {
			free((void *)section->entries[j].key);
			free((void *)section->entries[j].value);
		}
		free((void *)section->entries);
		free((void *)section->name);
		free(section);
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
	return *ini->sections[index];
}

struct ini_section ini_section(struct ini *ini, const char *name)
{
	const struct ini_section *found = find_section(ini, name);

	return found ? *found : (struct ini_section){ .file = ini, .name = name };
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
