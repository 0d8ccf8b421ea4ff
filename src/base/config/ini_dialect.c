/* ini_dialect.c - rewrites an INI file into the subset that every iniparser reads alike. */
#include "base/config/ini_dialect.h"

#include <string.h>

#define NAME_BYTES_MAX	200
#define VALUE_BYTES_MAX 8192

#define NO_BREAK_SPACE "\xc2\xa0"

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

static bool is_single_quoted(const char *value)
{
	const char *closing_quote = *value == '\'' ? strchr(value + 1, '\'') : NULL;

	return closing_quote && !closing_quote[1];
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

static const char *write_entry(struct ini_rewriter *rewriter, const char *key,
			       struct ini_entry entry, FILE *out)
{
	size_t reference = rewriter->count++;

	if (strlen(key) > NAME_BYTES_MAX)
		return "the key is longer than 200 bytes";
	if (entry.value && strlen(entry.value) > VALUE_BYTES_MAX)
		return "the value is longer than 8192 bytes";
	entry.line = rewriter->line;
	rewriter->batch[reference] = entry;
	fprintf(out, "[%s]\n%zu]%s=%zu\n", rewriter->section, reference, key, reference);
	return NULL;
}

static const char *rewrite_heading(struct ini_rewriter *rewriter, char *line, FILE *out)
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
	if (strlen(name) > NAME_BYTES_MAX)
		return "the section's name is longer than 200 bytes";
	rewriter->section = name;
	return write_entry(rewriter, "", (struct ini_entry){ 0 }, out);
}

static const char *rewrite_assignment(struct ini_rewriter *rewriter, char *line, FILE *out)
{
	char *equals = line + strcspn(line, "=#;");
	struct ini_entry entry = { 0 };
	char *value, *comment;

	if (*equals != '=' || equals == line)
		return "expected key=value, [section] or a # comment";
	if (!rewriter->section)
		return "the key is outside any section; put a [section] line above it";
	*equals = '\0';

	value = skip_blanks(equals + 1);
	if (*value == '"') {
		char *closing_quote = find_closing_quote(value);

		if (!closing_quote)
			return "the closing quote is missing";
		if (only_comment_follows(closing_quote + 1)) {
			entry.lost_backslash =
				memmem(value, (size_t)(closing_quote - value), "\\(", 2);
			unquote(value, closing_quote);
			entry.value = value;
			return write_entry(rewriter, trim(line), entry, out);
		}
		if (rewriter->dialect == INI_SETTINGS)
			return "text follows the closing quote; quote the whole value, and write \\\" within it";
	}
	comment = find_comment(equals + 1, rewriter->dialect);
	entry.ends_at_semicolon = *comment == ';';
	entry.maybe_cut = *comment && looks_like_text(comment, rewriter->dialect);
	*comment = '\0';
	entry.value = trim(equals + 1);
	entry.in_single_quotes = is_single_quoted(entry.value);
	return write_entry(rewriter, trim(line), entry, out);
}

const char *ini_dialect_rewrite(struct ini_rewriter *rewriter, FILE *out)
{
	const char *problem = NULL;

	rewriter->count = 0;
	while (!problem && rewriter->text && rewriter->count < INI_BATCH_MAX) {
		char *line = skip_blanks(strsep(&rewriter->text, "\n"));

		rewriter->line++;
		if (*line == '[')
			problem = rewrite_heading(rewriter, line, out);
		else if (!only_comment_follows(line))
			problem = rewrite_assignment(rewriter, line, out);
	}
	return problem;
}
