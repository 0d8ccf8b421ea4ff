/* ini_dialect.c - rewrites an INI file into the subset that every iniparser reads alike. */
#include "base/config/ini_dialect.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"

/* iniparser refuses a line over 1022 bytes, and searches its keys one by one. */
#define WRITTEN_NAME_MAX  200
#define WRITTEN_VALUE_MAX 800
#define ENTRIES_MAX	  10000

#define NO_BREAK_SPACE "\xc2\xa0"

struct ini_rewriter {
	enum ini_dialect dialect;
	FILE *out;
	unsigned line;
	unsigned entries;
	bool in_section;
};

/* The length of the blank at `text`, or 0. No-break spaces come with text pasted from the web. */
static size_t blank_length(const char *text)
{
	if (*text == ' ' || *text == '\t' || *text == '\f' || *text == '\v')
		return 1;
	return strncmp(text, NO_BREAK_SPACE, 2) == 0 ? 2 : 0;
}

static char *skip_blanks(char *text)
{
	while (blank_length(text))
		text += blank_length(text);
	return text;
}

static char *trim(char *text)
{
	char *start = skip_blanks(text);
	char *end = start;

	for (char *at = start; *at; at = skip_blanks(at))
		end = ++at;
	*end = '\0';
	return start;
}

static bool is_comment_mark(char character)
{
	return character == '#' || character == ';';
}

static bool only_comment_follows(char *text)
{
	text = skip_blanks(text);
	return !*text || is_comment_mark(*text);
}

/* Where an unquoted value ends: at its comment, or at the end of the line. */
static char *find_comment(char *value, enum ini_dialect dialect)
{
	bool after_blank = false;

	while (*value) {
		if (is_comment_mark(*value) &&
		    (dialect == INI_SETTINGS ||
		     (after_blank && (!value[1] || blank_length(value + 1)))))
			break;
		after_blank = blank_length(value) > 0;
		value += after_blank ? blank_length(value) : 1;
	}
	return value;
}

/* Whether the comment at `mark`, which has the '=' somewhere before it, may be meant as text. */
static bool looks_like_text(char *mark, enum ini_dialect dialect)
{
	char *rest = skip_blanks(mark + 1);
	size_t first_word = strcspn(rest, " \t");
	bool has_figure = strcspn(rest, "0123456789{") < first_word;

	/* C#, #ff8000 and "Hi; there", but not "value;" or "value;note". */
	if (mark[-1] != ' ' && mark[-1] != '\t')
		return *mark == '#' || has_figure || (*rest && rest > mark + 1);
	/* A comment that is set off by more than one space is meant as one. */
	if (mark[-1] == '\t' || mark[-2] == ' ' || !*rest)
		return false;
	/* Order # 12, Order # {number}, Mon ; Wed, Room #A */
	return has_figure ||
	       (*mark == ';' ? dialect == INI_PROSE : rest == mark + 1 && !rest[first_word]);
}

static char unescape(char letter)
{
	static const char letters[] = "abfnrtv";
	const char *found = strchr(letters, letter);

	if (!found)
		return letter;
	return "\a\b\f\n\r\t\v"[found - letters];
}

/* The quote that closes the one at `value`, or NULL. */
static char *find_closing_quote(char *value)
{
	for (value++; *value && *value != '"'; value++)
		value += *value == '\\' && value[1];
	return *value ? value : NULL;
}

/* Removes the quotes and resolves the escapes, in place. */
static void unquote(char *value, const char *closing_quote)
{
	for (const char *from = value + 1; from < closing_quote; from++) {
		if (*from == '\\')
			*value++ = unescape(*++from);
		else
			*value++ = *from;
	}
	*value = '\0';
}

/* Returns the number of bytes written. */
static size_t write_escaped(FILE *out, const char *text, const char *special)
{
	size_t written = 0;

	for (; *text; text++) {
		unsigned char byte = (unsigned char)*text;

		if (byte < ' ' || strchr(special, byte))
			written += (size_t)fprintf(out, "%%%02x", byte);
		else
			written += fputc(byte, out) != EOF;
	}
	return written;
}

/* iniparser folds letter case by the locale, so it is given no byte beyond ASCII. */
static bool write_name(FILE *out, const char *name)
{
	size_t written = 0;

	for (; *name; name++) {
		unsigned char byte = (unsigned char)*name;

		if (byte >= 'A' && byte <= 'Z')
			byte += 'a' - 'A';
		if (strchr("abcdefghijklmnopqrstuvwxyz0123456789_-", byte))
			written += fputc(byte, out) != EOF;
		else
			written += (size_t)fprintf(out, "%%%02x", byte);
	}
	return written <= WRITTEN_NAME_MAX;
}

static const char *write_entry(struct ini_rewriter *rewriter, const char *key, const char *value,
			       const char *flags)
{
	if (++rewriter->entries > ENTRIES_MAX)
		return "the file has more than 10000 keys";
	if (!write_name(rewriter->out, key))
		return "the key is too long";
	fprintf(rewriter->out, ".%u%s=\"", rewriter->line, flags);
	if (write_escaped(rewriter->out, value, "\"'\\%") > WRITTEN_VALUE_MAX)
		return "the value is longer than 800 bytes (a quote, backslash or % counts as 3)";
	fputs("\"\n", rewriter->out);
	return NULL;
}

static const char *rewrite_heading(struct ini_rewriter *rewriter, char *line)
{
	char *close = strchr(line, ']');
	char *name;

	if (!close)
		return "the section's name lacks its closing ]";
	if (!only_comment_follows(close + 1))
		return "text follows the section's name; put each key on a line of its own";
	*close = '\0';
	name = trim(line + 1);
	if (!*name)
		return "the section has no name";

	fputc('[', rewriter->out);
	if (!write_name(rewriter->out, name))
		return "the section's name is too long";
	fputs("]\n", rewriter->out);
	rewriter->in_section = true;
	return write_entry(rewriter, "", "", "");
}

static const char *rewrite_assignment(struct ini_rewriter *rewriter, char *line)
{
	char *equals = line + strcspn(line, "=#;");
	char flags[sizeof("sc")];
	char *value, *comment;

	if (*equals != '=' || equals == line)
		return "expected key=value, [section] or a # comment";
	if (!rewriter->in_section)
		return "the key is outside any section; put a [section] line above it";
	*equals = '\0';

	value = skip_blanks(equals + 1);
	if (*value == '"') {
		char *closing_quote = find_closing_quote(value);

		if (!closing_quote)
			return "the closing quote is missing";
		if (only_comment_follows(closing_quote + 1)) {
			unquote(value, closing_quote);
			return write_entry(rewriter, trim(line), value, "");
		}
		if (rewriter->dialect == INI_SETTINGS)
			return "text follows the closing quote; quote the whole value, and write \\\" within it";
	}
	comment = find_comment(equals + 1, rewriter->dialect);
	snprintf(flags, sizeof(flags), "%s%s", *comment == ';' ? "s" : "",
		 *comment && looks_like_text(comment, rewriter->dialect) ? "c" : "");
	*comment = '\0';
	return write_entry(rewriter, trim(line), trim(equals + 1), flags);
}

bool ini_dialect_rewrite(char *text, enum ini_dialect dialect, const char *path, FILE *out)
{
	struct ini_rewriter rewriter = { .dialect = dialect, .out = out };

	while (text) {
		char *line = skip_blanks(strsep(&text, "\n"));
		const char *problem = NULL;

		rewriter.line++;
		if (*line == '[')
			problem = rewrite_heading(&rewriter, line);
		else if (!only_comment_follows(line))
			problem = rewrite_assignment(&rewriter, line);
		if (problem) {
			log_error("%s:%u: %s", path, rewriter.line, problem);
			return false;
		}
	}
	return true;
}

char *ini_dialect_restore(char *string)
{
	char *to = string;

	for (const char *from = string; *from; from++) {
		if (*from == '%' && from[1] && from[2]) {
			const char digits[] = { from[1], from[2], '\0' };

			*to++ = (char)strtoul(digits, NULL, 16);
			from += 2;
		} else {
			*to++ = *from;
		}
	}
	*to = '\0';
	return string;
}
