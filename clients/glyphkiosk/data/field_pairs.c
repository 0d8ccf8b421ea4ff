/* field_pairs.c - makes fields of lines that each give a name and a value. */
#include "clients/glyphkiosk/data/field_pairs.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* Longer ones are sentences. With labels, a metric's name may fill NAME_SIZE. */
#define KEY_LENGTH_MAX 100
#define NAME_SIZE      1024

/* The milliseconds since 1970 that may follow a metric's value have this many digits. */
#define METRIC_TIME_DIGITS 13

/* A part of a line. */
struct piece {
	const char *start, *end;
};

static size_t length_of(struct piece piece)
{
	return (size_t)(piece.end - piece.start);
}

static struct piece trimmed(const char *start, const char *end)
{
	while (start < end && isblank((unsigned char)*start))
		start++;
	while (start < end && isblank((unsigned char)end[-1]))
		end--;
	return (struct piece){ start, end };
}

static const char *find_blank(struct piece piece)
{
	while (piece.start < piece.end && !isblank((unsigned char)*piece.start))
		piece.start++;
	return piece.start;
}

static struct kiosk_field *add_field(struct field_tree *tree, struct piece name)
{
	char text[NAME_SIZE];
	char *brace;

	snprintf(text, sizeof(text), "%.*s", (int)length_of(name), name.start);
	brace = strchr(text, '{');
	if (brace && text[length_of(name) - 1] == '}') {
		*brace = '[';
		text[length_of(name) - 1] = ']';
	}
	return field_add(tree, &tree->root, text);
}

/* Where the labels of free_bytes{disk="sda"} end, or its name if it has none; else NULL. */
static const char *end_of_metric_name(struct piece line)
{
	const char *at = line.start;
	bool is_quoted = false;

	while (at < line.end && (isalnum((unsigned char)*at) || strchr("_.:/-", *at)))
		at++;
	if (at == line.start || isdigit((unsigned char)*line.start) || strchr(":-", at[-1]))
		return NULL;
	if (at == line.end || *at != '{')
		return at;
	for (; at < line.end && (is_quoted || *at != '}'); at++) {
		is_quoted ^= *at == '"';
		at += *at == '\\' && at + 1 < line.end;
	}
	return at < line.end ? at + 1 : NULL;
}

/* A # begins a comment where it stands between blanks, as in our own files, or after quotes. */
static struct piece bare_value(const char *start, const char *end)
{
	struct piece value = trimmed(start, end);
	bool opens = length_of(value) >= 2 && (*value.start == '"' || *value.start == '\'');
	const char *close =
		opens ? memchr(value.start + 1, *value.start, length_of(value) - 1) : NULL;
	struct piece after = trimmed(close ? close + 1 : end, end);

	if (close && length_of(after) && *after.start == '#')
		return (struct piece){ value.start + 1, close };
	if (opens && value.end[-1] == *value.start)
		return (struct piece){ value.start + 1, value.end - 1 };
	for (const char *at = value.start; at + 1 < value.end; at++)
		if (*at == '#' && isblank((unsigned char)at[-1]) && isblank((unsigned char)at[1]))
			return trimmed(start, at);
	return value;
}

/* This and the next return whether the line has their form. */
static bool add_assignment(struct field_tree *tree, struct piece line)
{
	const char *mark = line.start + strcspn(line.start, "=:\n");
	const char *metric_end = end_of_metric_name(line);
	struct piece key, value;

	if (mark >= line.end || (metric_end && metric_end > mark && metric_end[-1] == '}'))
		return false;
	key = trimmed(line.start, mark);
	value = bare_value(mark + 1, line.end);
	if (length_of(key) == 0 || *key.start == '#' || length_of(key) > KEY_LENGTH_MAX)
		return false;
	field_set_text(tree, add_field(tree, key), value.start, length_of(value));
	return true;
}

/* The value is one word, or begins with a number; otherwise every sentence would be a field. */
static bool add_metric(struct field_tree *tree, struct piece line)
{
	struct piece name = { line.start, end_of_metric_name(line) };
	struct piece value, rest;
	char *number_end;
	double number;

	if (!name.end || name.end == line.end || !isblank((unsigned char)*name.end) ||
	    length_of(name) >= NAME_SIZE)
		return false;
	value = trimmed(name.end, line.end);
	rest = trimmed(find_blank(value), value.end);
	number = strtod(value.start, &number_end);
	if (strchr("=:", *value.start) || (length_of(rest) && number_end != find_blank(value)))
		return false;
	if (length_of(rest) == METRIC_TIME_DIGITS && strspn(rest.start, DIGITS) == length_of(rest))
		value.end = number_end;
	/* Exporters write 1.6777216e+07 for what a panel should show as 16777216. */
	if (number_end == value.end && (memmem(value.start, length_of(value), "e+", 2) ||
					memmem(value.start, length_of(value), "e-", 2)))
		field_set_decimal(tree, add_field(tree, name), number);
	else
		field_set_text(tree, add_field(tree, name), value.start, length_of(value));
	return true;
}

void field_pairs_add(struct field_tree *tree)
{
	/* Of two fields with one name the first is found, and that is to be the assignment. */
	static bool (*const forms[])(struct field_tree * tree, struct piece line) = {
		add_assignment,
		add_metric,
	};
	int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		struct kiosk_field rest = tree->root;
		struct kiosk_field line;

		while (count < FIELD_COUNT_MAX && field_take_line(&rest, &line))
			count += forms[i](tree, trimmed(line.text, line.text + line.length));
	}
}
