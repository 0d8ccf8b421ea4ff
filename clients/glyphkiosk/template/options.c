/* options.c - reads what follows the source in a placeholder. */
#include "clients/glyphkiosk/template/options.h"

#include <string.h>

#define LINE_NUMBER_MAX	  9999
#define SYMBOL_LENGTH_MAX 16

/* The forms to which an option applies. */
#define FOR(form)  (1U << (form))
#define FOR_TEXT   (FOR(FORM_TEXT) | FOR(FORM_BIG))
#define FOR_GAUGES (FOR(FORM_BAR) | FOR(FORM_GRAPH))
#define FOR_ALL	   (FOR_TEXT | FOR_GAUGES)

struct placeholder_option {
	const char *name;
	/* Returns false if the value is wrong. */
	bool (*parse)(const struct placeholder_option *option, const char *value,
		      struct placeholder_draft *draft);
	const char *allowed; /* finishes the sentence "it takes ..." */
	unsigned forms;
	size_t offset;
	int min, max;
	int meaning; /* for options that share a parser: the form, or the direction */
};

static void *member_of(const struct placeholder_option *option, struct placeholder_draft *draft)
{
	return (char *)&draft->placeholder + option->offset;
}

static bool parse_form(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	draft->placeholder.form = (enum kiosk_form)option->meaning;
	return !*value;
}

static bool parse_bar(const struct placeholder_option *option, const char *value,
		      struct placeholder_draft *draft)
{
	struct lcd_cells track = { 0 };

	draft->placeholder.form = FORM_BAR;
	draft->placeholder.track = lcd_cells_append_string(&track, value) ? track.at[0] : ' ';
	return track.count <= 1;
}

static bool parse_background(const struct placeholder_option *option, const char *value,
			     struct placeholder_draft *draft)
{
	draft->placeholder.background = true;
	return !*value;
}

static bool parse_count(const struct placeholder_option *option, const char *value,
			struct placeholder_draft *draft)
{
	int count = number_loose(value);

	*(int *)member_of(option, draft) = count;
	return *value && !value[strspn(value, "0123456789")] && count >= option->min &&
	       count <= option->max;
}

static bool parse_limit(const struct placeholder_option *option, const char *value,
			struct placeholder_draft *draft)
{
	*(option->meaning < 0 ? &draft->min : &draft->max) = value;
	return true;
}

static bool parse_real(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	double *number = member_of(option, draft);
	const char *rest;

	return number_read(value, NUMBER_MARK_UNKNOWN, number, &rest) == 0 && !*rest &&
	       *number > -FIELD_NUMBER_MAX && *number < FIELD_NUMBER_MAX;
}

static bool parse_mark(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	static const struct text_choice marks[] = {
		{ "point", NUMBER_MARK_POINT },
		{ ".", NUMBER_MARK_POINT },
		{ "comma", NUMBER_MARK_COMMA },
		{ ",", NUMBER_MARK_COMMA },
		{ NULL },
	};
	const struct text_choice *choice = text_choice_find(marks, value);

	if (choice)
		draft->placeholder.mark = (enum number_mark)choice->value;
	return choice;
}

static bool parse_column(const struct placeholder_option *option, const char *value,
			 struct placeholder_draft *draft)
{
	const char *separator = value + strspn(value, "0123456789");

	separator += strspn(separator, " \t");
	draft->placeholder.column = number_loose(value);
	if (strcasecmp(separator, "tab") == 0)
		separator = "\t";
	draft->placeholder.separator = *separator;
	return draft->placeholder.column >= 1 && draft->placeholder.column <= LINE_NUMBER_MAX &&
	       strlen(separator) <= 1;
}

static bool parse_span(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	static const struct text_choice steps[] = {
		{ "", 0 },
		{ "seconds", 1 },
		{ "minutes", 60 },
		{ "hours", 60 * 60 },
		{ "days", 24 * 60 * 60 },
		{ NULL },
	};
	const struct text_choice *choice = text_choice_find(steps, value);

	draft->placeholder.direction = option->meaning;
	if (choice)
		draft->placeholder.step = choice->value;
	return choice;
}

static bool parse_time(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	draft->placeholder.time_format = *value ? value : "%H:%M";
	return true;
}

static bool parse_when(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	if (draft->case_count == OPTIONS_CASES_MAX)
		return false;
	draft->cases[draft->case_count++] = value;
	return strchr(value, ':');
}

static bool parse_unit(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	const struct text_choice *choice = scan_choice(&value, unit_choices);

	scan_blanks(&value);
	draft->has_unit = true;
	draft->placeholder.style.symbol = value;
	if (choice)
		draft->placeholder.unit = (enum kiosk_unit)choice->value;
	return choice && strlen(value) <= (choice->value == UNIT_SI ? SYMBOL_LENGTH_MAX : 0);
}

static bool parse_thousands(const struct placeholder_option *option, const char *value,
			    struct placeholder_draft *draft)
{
	if (!*value || strcasecmp(value, "space") == 0)
		value = *value ? " " : ",";
	draft->placeholder.style.thousands = value;
	return !value[1] && strchr(",.'_ ", *value);
}

static bool parse_sign(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	draft->placeholder.style.has_plus = true;
	return !*value;
}

static bool parse_align(const struct placeholder_option *option, const char *value,
			struct placeholder_draft *draft)
{
	const struct text_choice *choice = text_choice_find(lcd_align_choices, value);

	draft->has_align = true;
	if (choice)
		draft->placeholder.align = (enum lcd_align)choice->value;
	return choice;
}

static bool parse_else(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	draft->placeholder.missing = value;
	return true;
}

static bool parse_every(const struct placeholder_option *option, const char *value,
			struct placeholder_draft *draft)
{
	return number_duration(value, &draft->interval) == 0 &&
	       draft->interval >= SOURCE_INTERVAL_MIN;
}

#define AT(member) offsetof(struct kiosk_placeholder, member)

static const struct placeholder_option options[] = {
	{ "big", parse_form, "no value", FOR(FORM_BIG), .meaning = FORM_BIG },
	{ "bar", parse_bar, "no value, or one character for its empty part", FOR(FORM_BAR) },
	{ "graph", parse_form, "no value", FOR(FORM_GRAPH), .meaning = FORM_GRAPH },
	{ "width", parse_count, "a number of cells from 0 to 256", FOR_ALL & ~FOR(FORM_BIG),
	  AT(width), 0, LCD_SERVER_SIZE_MAX },
	{ "height", parse_count, "a number of rows from 1 to 256", FOR(FORM_GRAPH), AT(height), 1,
	  LCD_SERVER_SIZE_MAX },
	{ "align", parse_align, "left, center or right", FOR(FORM_TEXT) },
	{ "min", parse_limit, NULL, FOR_GAUGES, .meaning = -1 },
	{ "max", parse_limit, NULL, FOR_GAUGES, .meaning = 1 },
	{ "background", parse_background, "no value", FOR(FORM_GRAPH) },
	{ "line", parse_count, "a line's number, from 1", FOR_ALL, AT(line), 1, LINE_NUMBER_MAX },
	{ "column", parse_column,
	  "a column's number, from 1, and perhaps a separator: one character, or tab", FOR_ALL },
	{ "time", parse_time, "a format such as %H:%M", FOR_TEXT },
	{ "until", parse_span, "no value, or seconds, minutes, hours or days", FOR_ALL,
	  .meaning = 1 },
	{ "since", parse_span, "no value, or seconds, minutes, hours or days", FOR_ALL,
	  .meaning = -1 },
	{ "decimal-mark", parse_mark, "point or comma", FOR_ALL },
	{ "scale", parse_real, "a factor such as 0.001", FOR_ALL, AT(scale) },
	{ "offset", parse_real, "a number such as -273.15", FOR_ALL, AT(offset) },
	{ "when", parse_when,
	  "a test, a colon and a text, as in \"when < 20: low\", up to 32 times", FOR(FORM_TEXT) },
	{ "decimals", parse_count, "a number from 0 to 6", FOR_TEXT, AT(decimals), 0,
	  DECIMALS_MAX },
	{ "unit", parse_unit,
	  "number, percent, bytes, rate, celsius, fahrenheit, duration, clock, or si and a symbol",
	  FOR_ALL },
	{ "thousands", parse_thousands, "a comma, a point, an apostrophe or the word space",
	  FOR(FORM_TEXT) },
	{ "sign", parse_sign, "no value", FOR(FORM_TEXT) },
	{ "else", parse_else, "any text without braces", FOR_ALL & ~FOR(FORM_GRAPH) },
	{ "every", parse_every, "a time such as 5 or 2m, from 0.25", FOR_ALL },
};

static const char *const form_names[] = {
	[FORM_TEXT] = "plain text",
	[FORM_BIG] = "big digits",
	[FORM_BAR] = "a bar",
	[FORM_GRAPH] = "a graph",
};

/* Returns the option, or NULL after a report. */
static const struct placeholder_option *parse_option(struct kiosk_loader *loader, char *text,
						     struct placeholder_draft *draft)
{
	char *name = trim_blanks(text);
	/* The test of a `when` needs no blank before it. */
	int length = (int)strcspn(name, strncasecmp(name, "when", strlen("when")) == 0 ? " \t:<=>!"
										       : " \t");
	struct spelling spelling = { .word = loader_format(loader, "%.*s", length, name) };

	text = trim_blanks(name + length);

	for (const struct placeholder_option *option = options;
	     option < options + ARRAY_SIZE(options); option++) {
		spelling_offer(&spelling, option->name);
		if (strcasecmp(option->name, spelling.word) != 0)
			continue;
		if ((!strchr(text, '{') || option->parse == parse_limit ||
		     option->parse == parse_when) &&
		    option->parse(option, text, draft))
			return option;
		loader_fail(loader, "%s cannot be \"%s\": it takes %s", option->name, text,
			    option->allowed);
		return NULL;
	}
	if (text_choice_find(unit_choices, spelling.word))
		loader_fail(loader, "there is no option \"%s\"; write \"unit %s\"", spelling.word,
			    spelling.word);
	else
		loader_fail_unknown(loader, "option", &spelling);
	return NULL;
}

char *options_take(char **text)
{
	char *start = *text;
	char *end = start;

	while (*(end += strcspn(end, "|{")) == '{')
		end += strcspn(end, "}");
	*text = *end ? end + 1 : NULL;
	*end = '\0';
	return start;
}

bool options_parse(struct kiosk_loader *loader, char *text, struct placeholder_draft *draft)
{
	bool given[ARRAY_SIZE(options)] = { false };

	while (text) {
		const struct placeholder_option *option =
			parse_option(loader, options_take(&text), draft);

		if (!option)
			return false;
		given[option - options] = true;
	}
	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		if (given[i] && !(options[i].forms & FOR(draft->placeholder.form)))
			return loader_fail(loader, "the option %s does not go with %s",
					   options[i].name, form_names[draft->placeholder.form]);
	return true;
}
