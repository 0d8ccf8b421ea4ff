/* field.c - a placeholder for a source's value. */
#include "clients/glyphkiosk/field.h"

#include <math.h>
#include <string.h>

#include "base/log.h"
#include "base/number.h"
#include "base/spelling.h"
#include "clients/glyphkiosk/builtin.h"
#include "clients/glyphkiosk/config.h"

#define LINE_NUMBER_MAX 9999
#define INTERVAL_MIN	(SECOND / 4)

/* The forms to which an option applies. */
#define FOR(form)  (1U << (form))
#define FOR_TEXT   (FOR(FORM_TEXT) | FOR(FORM_BIG))
#define FOR_GAUGES (FOR(FORM_BAR) | FOR(FORM_GRAPH))
#define FOR_ALL	   (FOR_TEXT | FOR_GAUGES)

/* A field while its options are read. */
struct draft {
	struct field field;
	nsec_t interval; /* 0 if not given */
	bool has_unit, has_align;
};

struct option {
	const char *name;
	/* Returns false if the value is wrong. */
	bool (*parse)(const struct option *option, const char *value, struct draft *draft);
	const char *allowed; /* finishes the sentence "it takes ..." */
	unsigned forms;
	size_t offset;
	int min, max;
};

static void *member_of(const struct option *option, struct draft *draft)
{
	return (char *)&draft->field + option->offset;
}

static bool parse_big(const struct option *option, const char *value, struct draft *draft)
{
	draft->field.form = FORM_BIG;
	return !*value;
}

static bool parse_bar(const struct option *option, const char *value, struct draft *draft)
{
	struct lcd_cells track = { 0 };

	draft->field.form = FORM_BAR;
	draft->field.track = lcd_cells_append_string(&track, value) ? track.at[0] : ' ';
	return track.count <= 1;
}

static bool parse_graph(const struct option *option, const char *value, struct draft *draft)
{
	draft->field.form = FORM_GRAPH;
	return !*value;
}

static bool parse_background(const struct option *option, const char *value, struct draft *draft)
{
	draft->field.background = true;
	return !*value;
}

static bool parse_count(const struct option *option, const char *value, struct draft *draft)
{
	int count = number_loose(value);

	*(int *)member_of(option, draft) = count;
	return *value && !value[strspn(value, "0123456789")] && count >= option->min &&
	       count <= option->max;
}

static bool parse_limit(const struct option *option, const char *value, struct draft *draft)
{
	return value_read_limit(value, member_of(option, draft));
}

static bool parse_scale(const struct option *option, const char *value, struct draft *draft)
{
	const char *rest = value_read_number(value, &draft->field.scale);

	return rest && !*rest;
}

static bool parse_unit(const struct option *option, const char *value, struct draft *draft)
{
	const struct choice *choice = choice_find(unit_choices, value);

	draft->has_unit = true;
	if (choice)
		draft->field.unit = (enum unit)choice->value;
	return choice;
}

static bool parse_align(const struct option *option, const char *value, struct draft *draft)
{
	const struct choice *choice = choice_find(lcd_align_choices, value);

	draft->has_align = true;
	if (choice)
		draft->field.align = (enum lcd_align)choice->value;
	return choice;
}

static bool parse_else(const struct option *option, const char *value, struct draft *draft)
{
	draft->field.missing = value;
	return true;
}

static bool parse_every(const struct option *option, const char *value, struct draft *draft)
{
	return number_seconds(value, &draft->interval) == 0 && draft->interval >= INTERVAL_MIN;
}

#define AT(member) offsetof(struct field, member)

static const struct option options[] = {
	{ "big", parse_big, "no value", FOR(FORM_BIG) },
	{ "bar", parse_bar, "no value, or one character for its empty part", FOR(FORM_BAR) },
	{ "graph", parse_graph, "no value", FOR(FORM_GRAPH) },
	{ "width", parse_count, "a number of cells from 0 to 256", FOR_ALL & ~FOR(FORM_BIG),
	  AT(width), 0, LCD_SERVER_SIZE_MAX },
	{ "height", parse_count, "a number of rows from 1 to 256", FOR(FORM_GRAPH), AT(height), 1,
	  LCD_SERVER_SIZE_MAX },
	{ "align", parse_align, "left, center or right", FOR(FORM_TEXT) },
	{ "min", parse_limit, "a number such as 20 or 1.5M", FOR_GAUGES, AT(min) },
	{ "max", parse_limit, "a number such as 20 or 1.5M", FOR_GAUGES, AT(max) },
	{ "background", parse_background, "no value", FOR(FORM_GRAPH) },
	{ "line", parse_count, "a line's number, from 1", FOR_ALL, AT(line), 1, LINE_NUMBER_MAX },
	{ "scale", parse_scale, "a factor such as 0.001", FOR_ALL },
	{ "decimals", parse_count, "a number from 0 to 6", FOR_TEXT, AT(decimals), 0,
	  DECIMALS_MAX },
	{ "unit", parse_unit, "number, percent, bytes, rate, celsius, fahrenheit or duration",
	  FOR_ALL },
	{ "else", parse_else, "any text", FOR_ALL & ~FOR(FORM_GRAPH) },
	{ "every", parse_every, "a number of seconds, from 0.25", FOR_ALL },
};

static const char *const form_names[] = {
	[FORM_TEXT] = "plain text",
	[FORM_BIG] = "big digits",
	[FORM_BAR] = "a bar",
	[FORM_GRAPH] = "a graph",
};

/* Returns the option, or NULL after a report. */
static const struct option *parse_option(struct loader *loader, char *text, struct draft *draft)
{
	struct spelling spelling = { .word = take_word(&text) };

	for (const struct option *option = options; option < options + ARRAY_SIZE(options);
	     option++) {
		spelling_offer(&spelling, option->name);
		if (strcasecmp(option->name, spelling.word) != 0)
			continue;
		if (option->parse(option, text, draft))
			return option;
		loader_fail(loader, "%s cannot be \"%s\": it takes %s", option->name, text,
			    option->allowed);
		return NULL;
	}
	loader_fail(loader, "there is no option \"%s\"; the nearest is %s", spelling.word,
		    spelling.nearest);
	return NULL;
}

static bool parse_options(struct loader *loader, char *text, struct draft *draft)
{
	bool given[ARRAY_SIZE(options)] = { false };

	while (text) {
		const struct option *option = parse_option(loader, strsep(&text, "|"), draft);

		if (!option)
			return false;
		given[option - options] = true;
	}
	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		if (given[i] && !(options[i].forms & FOR(draft->field.form)))
			return loader_fail(loader, "the option %s does not go with %s",
					   options[i].name, form_names[draft->field.form]);
	return true;
}

static bool use_builtin(struct loader *loader, const struct builtin *builtin, const char *argument,
			struct draft *draft)
{
	struct config *config = loader->config;

	if (*argument && !builtin->argument)
		return loader_fail(loader, "{%s} takes no argument; an option needs a | before it",
				   builtin->name);
	if (!*argument && builtin->needs_argument)
		return loader_fail(loader, "{%s} needs a path after its name", builtin->name);
	if (!*argument && builtin->argument)
		argument = builtin->argument;
	draft->field.source =
		builtin_source(&config->sources, &config->pool, builtin, argument,
			       draft->interval ? draft->interval : builtin->interval * SECOND);
	return draft->field.source || loader_fail(loader, "out of memory");
}

static bool use_command(struct loader *loader, const char *name, const char *argument,
			struct draft *draft)
{
	struct spelling spelling = { .word = name };

	draft->field.source = config_find_source(loader->config, name);
	if (draft->field.source && *argument)
		return loader_fail(loader, "{%s} takes no argument; an option needs a | before it",
				   name);
	if (draft->field.source && draft->interval)
		return loader_fail(loader, "every is for built-in sources; a command has Interval");
	if (draft->field.source)
		return true;

	for (const struct source *source = loader->config->sources; source; source = source->next)
		spelling_offer(&spelling, source->name);
	for (const struct builtin *builtin = builtins; builtin->name; builtin++)
		spelling_offer(&spelling, builtin->name);
	spelling_offer(&spelling, "fill");
	spelling_offer(&spelling, "icon");
	loader_fail(loader, "there is no source \"%s\"; the nearest is %s", name, spelling.nearest);
	return false;
}

static bool is_gauge(const struct field *field)
{
	return FOR(field->form) & FOR_GAUGES;
}

/* Fills in what depends on the source, or on several options together. */
static bool complete(struct loader *loader, struct draft *draft)
{
	struct field *field = &draft->field;
	bool needs_number =
		is_gauge(field) || field->scale != 1 || field->decimals != DECIMALS_AUTO;

	field->source->used = true;
	if (!draft->has_unit)
		field->unit = field->source->unit;
	if (field->unit == UNIT_TEXT && needs_number)
		field->unit = UNIT_NUMBER;
	if (!draft->has_align)
		field->align = field->unit == UNIT_TEXT ? LCD_ALIGN_LEFT : LCD_ALIGN_RIGHT;
	if (isnan(field->max) && (field->form == FORM_BAR || field->unit == UNIT_PERCENT))
		field->max = 100;

	if (field->line && field->source->unit != UNIT_TEXT)
		return loader_fail(loader, "{%s} is a number, and has no lines",
				   field->source->name);
	if (is_gauge(field) && field->max <= field->min)
		return loader_fail(loader, "max (%g) must be more than min (%g)", field->max,
				   field->min);
	if (field->form == FORM_GRAPH)
		field->history = loader_alloc(loader, sizeof(*field->history));
	return field->form != FORM_GRAPH || field->history;
}

struct field *field_parse(struct loader *loader, char *text)
{
	struct draft draft = { .field = { .scale = 1,
					  .decimals = DECIMALS_AUTO,
					  .missing = loader->config->missing,
					  .width = SIZE_AUTO,
					  .height = SIZE_AUTO,
					  .max = NAN } };
	char *argument = strsep(&text, "|");
	const char *name = take_word(&argument);
	const struct builtin *builtin = builtin_find(name);
	struct field *field;

	if (!parse_options(loader, text, &draft) ||
	    !(builtin ? use_builtin(loader, builtin, argument, &draft)
		      : use_command(loader, name, argument, &draft)) ||
	    !complete(loader, &draft))
		return NULL;
	field = loader_alloc(loader, sizeof(*field));
	if (field)
		*field = draft.field;
	return field;
}

/* A line beyond the last is empty. */
static struct value line_of(struct value value, int number)
{
	const char *end = value.text + value.length;

	for (int line = 1;; line++) {
		const char *newline = memchr(value.text, '\n', (size_t)(end - value.text));

		if (line == number) {
			value.length = (size_t)((newline ? newline : end) - value.text);
			break;
		}
		value.text = newline ? newline + 1 : end;
	}
	if (value.length > 0 && value.text[value.length - 1] == '\r')
		value.length--;
	return value;
}

static struct value as_number(struct field *field, struct value text)
{
	const struct source *source = field->source;
	struct value number = { .state = VALUE_KNOWN };
	const char *end = value_read_number(text.text, &number.number);

	if (end && end <= text.text + text.length)
		return number;
	if (!field->complained)
		log_warning("{%s%s%s}: a number is needed, but it gave \"%.*s\"", source->name,
			    *source->argument ? " " : "", source->argument,
			    (int)MIN(text.length, 40), text.text);
	field->complained = true;
	return (struct value){ .state = VALUE_FAILED };
}

struct value field_value(struct field *field)
{
	struct value value = field->source->value;

	if (value.text && field->line)
		value = line_of(value, field->line);
	if (value.text && field->unit != UNIT_TEXT)
		value = as_number(field, value);
	value.number *= field->scale;
	return value;
}

void field_record(struct field *field)
{
	struct history *history = field->history;
	struct value value;

	if (history->samples_seen == field->source->samples)
		return;
	history->samples_seen = field->source->samples;
	if (history->count == LCD_SERVER_SIZE_MAX)
		memmove(history->numbers, history->numbers + 1,
			(size_t)--history->count * sizeof(*history->numbers));
	value = field_value(field);
	history->numbers[history->count++] = value.state == VALUE_KNOWN ? value.number : NAN;
}
