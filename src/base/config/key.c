/* key.c - how a value of each type is read and written. */
#include "base/config/key.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"

/* How the keys of one type behave. */
struct key_type_ops {
	size_t member_size;
	bool (*parse)(const struct schema_key *key, const char *value, void *member);
	void (*describe)(const struct schema_key *key, char allowed[KEY_TEXT_SIZE]);
	void (*print)(const struct schema_key *key, const void *member, FILE *out);
};

static bool parse_bool(const struct schema_key *key, const char *value, void *member)
{
	return text_choice_bool(value, member);
}

static void describe_bool(const struct schema_key *key, char allowed[KEY_TEXT_SIZE])
{
	snprintf(allowed, KEY_TEXT_SIZE, "yes or no");
}

static void print_bool(const struct schema_key *key, const void *member, FILE *out)
{
	fprintf(out, "%s=%s\n", key->name, *(const bool *)member ? "yes" : "no");
}

static bool parse_int(const struct schema_key *key, const char *value, void *member)
{
	int64_t number;

	if (number_strict(value, &number) < 0 || number < key->min || number > key->max)
		return false;
	*(int *)member = (int)number;
	return true;
}

static void describe_int(const struct schema_key *key, char allowed[KEY_TEXT_SIZE])
{
	if (key->flags & KEY_HEX)
		snprintf(allowed, KEY_TEXT_SIZE, "a number from 0x%02x to 0x%02x", key->min,
			 key->max);
	else
		snprintf(allowed, KEY_TEXT_SIZE, "a whole number from %d to %d", key->min,
			 key->max);
}

static void print_int(const struct schema_key *key, const void *member, FILE *out)
{
	int number = *(const int *)member;

	if (number >= key->min && number <= key->max)
		fprintf(out, key->flags & KEY_HEX ? "%s=0x%02x\n" : "%s=%d\n", key->name, number);
}

static bool seconds_allowed(const struct schema_key *key, nsec_t span)
{
	return span >= key->min * SECOND && span <= key->max * SECOND;
}

static bool parse_seconds(const struct schema_key *key, const char *value, void *member)
{
	nsec_t span;

	if (number_duration(value, &span) < 0 || !seconds_allowed(key, span))
		return false;
	*(nsec_t *)member = span;
	return true;
}

static void describe_seconds(const struct schema_key *key, char allowed[KEY_TEXT_SIZE])
{
	snprintf(allowed, KEY_TEXT_SIZE,
		 "a number of seconds from %d to %d, such as 2.5, 30s or 2m", key->min, key->max);
}

static void print_seconds(const struct schema_key *key, const void *member, FILE *out)
{
	nsec_t span = *(const nsec_t *)member;
	int64_t fraction = span % SECOND;
	int digits = 9;

	if (!seconds_allowed(key, span))
		return;
	fprintf(out, "%s=%" PRId64, key->name, span / SECOND);
	if (fraction) {
		for (; fraction % 10 == 0; fraction /= 10)
			digits--;
		fprintf(out, ".%0*" PRId64, digits, fraction);
	}
	fputc('\n', out);
}

static bool parse_choice(const struct schema_key *key, const char *value, void *member)
{
	const struct text_choice *choice = text_choice_find(key->choices, value);
	bool flag;

	if (choice)
		*(int *)member = choice->value;
	else if (key->flags & KEY_OR_BOOL && text_choice_bool(value, &flag))
		*(int *)member = flag;
	else
		return false;
	return true;
}

static void describe_choice(const struct schema_key *key, char allowed[KEY_TEXT_SIZE])
{
	const char *separator = " ";

	snprintf(allowed, KEY_TEXT_SIZE, "one of");
	for (const struct text_choice *choice = key->choices; choice->name; choice++) {
		size_t used = strlen(allowed);

		/* Other spellings of the same value would only lengthen the list. */
		if (text_choice_name(key->choices, choice->value) != choice->name)
			continue;
		snprintf(allowed + used, KEY_TEXT_SIZE - used, "%s%s", separator, choice->name);
		separator = ", ";
	}
}

static void print_choice(const struct schema_key *key, const void *member, FILE *out)
{
	const char *name = text_choice_name(key->choices, *(const int *)member);

	if (name)
		fprintf(out, "%s=%s\n", key->name, name);
}

static struct canvas_size largest_size(const struct schema_key *key)
{
	return key->largest ? *key->largest : (struct canvas_size){ 40, 4 };
}

static bool parse_size(const struct schema_key *key, const char *value, void *member)
{
	static const char times_sign[] = "\xc3\x97";
	char *rest;
	long cols = strtol(value, &rest, 10);
	long rows;

	rest += strspn(rest, " \t");
	if (*rest == 'x' || *rest == 'X')
		rest++;
	else if (strncmp(rest, times_sign, strlen(times_sign)) == 0)
		rest += strlen(times_sign);
	else
		return false;
	rows = strtol(rest, &rest, 10);
	if (*rest || cols < 1 || cols > largest_size(key).cols || rows < 1 ||
	    rows > largest_size(key).rows)
		return false;
	*(struct canvas_size *)member = (struct canvas_size){ (int)cols, (int)rows };
	return true;
}

static void describe_size(const struct schema_key *key, char allowed[KEY_TEXT_SIZE])
{
	snprintf(allowed, KEY_TEXT_SIZE, "columns x rows, such as 20x4, and at most %dx%d",
		 largest_size(key).cols, largest_size(key).rows);
}

static void print_size(const struct schema_key *key, const void *member, FILE *out)
{
	const struct canvas_size *size = member;

	if (size->cols)
		fprintf(out, "%s=%dx%d\n", key->name, size->cols, size->rows);
}

static bool parse_string(const struct schema_key *key, const char *value, void *member)
{
	*(const char **)member = value;
	return true;
}

static void print_string(const struct schema_key *key, const void *member, FILE *out)
{
	static const char special[] = "\a\b\f\n\r\t\v\"\\";
	const char *text = *(const char *const *)member;

	if (!text)
		return;
	if (key->flags & KEY_SECRET) {
		fprintf(out, "# %s is set, and not shown\n", key->name);
		return;
	}
	fprintf(out, "%s=\"", key->name);
	for (; *text; text++) {
		const char *found = strchr(special, *text);

		if (found)
			fprintf(out, "\\%c", "abfnrtv\"\\"[found - special]);
		else
			fputc((unsigned char)*text < ' ' ? '?' : *text, out);
	}
	fputs("\"\n", out);
}

const struct ini_entry *key_list_next(const struct key_list *list, const struct ini_entry *entry)
{
	if (!entry)
		return list->first;
	while (entry < list->last)
		if (strcmp((++entry)->key, list->first->key) == 0)
			return entry;
	return NULL;
}

static void print_list(const struct schema_key *key, const void *member, FILE *out)
{
	for (const struct ini_entry *entry = NULL; (entry = key_list_next(member, entry));)
		print_string(key, &entry->value, out);
}

static bool parse_custom(const struct schema_key *key, const char *value, void *member)
{
	return key->syntax->parse(value, member);
}

static void describe_custom(const struct schema_key *key, char allowed[KEY_TEXT_SIZE])
{
	snprintf(allowed, KEY_TEXT_SIZE, "%s", key->syntax->allowed);
}

static void print_custom(const struct schema_key *key, const void *member, FILE *out)
{
	char text[KEY_TEXT_SIZE] = "";

	key->syntax->format(member, text);
	if (*text)
		fprintf(out, strpbrk(text, "#;") ? "%s=\"%s\"\n" : "%s=%s\n", key->name, text);
}

static const struct key_type_ops types[] = {
	[KEY_UNUSED] = { 0 },
	[KEY_BOOL] = { sizeof(bool), parse_bool, describe_bool, print_bool },
	[KEY_INT] = { sizeof(int), parse_int, describe_int, print_int },
	[KEY_SECONDS] = { sizeof(nsec_t), parse_seconds, describe_seconds, print_seconds },
	[KEY_CHOICE] = { sizeof(int), parse_choice, describe_choice, print_choice },
	[KEY_SIZE] = { sizeof(struct canvas_size), parse_size, describe_size, print_size },
	[KEY_STRING] = { .parse = parse_string, .print = print_string },
	[KEY_LIST] = { .print = print_list },
	[KEY_CUSTOM] = { 0, parse_custom, describe_custom, print_custom },
};

bool key_parse(const struct schema_key *key, const char *value, void *member)
{
	return types[key->type].parse(key, value, member);
}

void key_describe(const struct schema_key *key, char allowed[KEY_TEXT_SIZE])
{
	types[key->type].describe(key, allowed);
}

void key_print(const struct schema_key *key, const void *member, FILE *out)
{
	if (types[key->type].print)
		types[key->type].print(key, member, out);
}

static bool same_strings(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool same_lists(const struct key_list *a, const struct key_list *b)
{
	const struct ini_entry *in_a = a->first;
	const struct ini_entry *in_b = b->first;

	while (in_a && in_b && same_strings(in_a->value, in_b->value)) {
		in_a = key_list_next(a, in_a);
		in_b = key_list_next(b, in_b);
	}
	return !in_a && !in_b;
}

bool key_same(const struct schema_key *key, const void *a, const void *b)
{
	if (key->type == KEY_STRING)
		return same_strings(*(const char *const *)a, *(const char *const *)b);
	if (key->type == KEY_LIST)
		return same_lists(a, b);
	if (key->type == KEY_CUSTOM)
		return memcmp(a, b, key->syntax->size) == 0;
	return memcmp(a, b, types[key->type].member_size) == 0;
}
