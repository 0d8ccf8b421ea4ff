/* placeholder.c - a source's value in a line. */
#include "clients/glyphkiosk/template/placeholder.h"

#include <math.h>
#include <string.h>

#include "base/log.h"
#include "base/number.h"
#include "clients/glyphkiosk/source/system.h"

#define LINE_NUMBER_MAX 9999
#define INTERVAL_MIN	(SECOND / 4)

/* The forms to which an option applies. */
#define FOR(form)  (1U << (form))
#define FOR_TEXT   (FOR(FORM_TEXT) | FOR(FORM_BIG))
#define FOR_GAUGES (FOR(FORM_BAR) | FOR(FORM_GRAPH))
#define FOR_ALL	   (FOR_TEXT | FOR_GAUGES)

/* A placeholder while its options are read. */
struct placeholder_draft {
	struct kiosk_placeholder placeholder;
	nsec_t interval; /* 0 if not given */
	enum kiosk_unit source_unit;
	bool has_unit, has_align;
};

struct placeholder_option {
	const char *name;
	/* Returns false if the value is wrong. */
	bool (*parse)(const struct placeholder_option *option, const char *value,
		      struct placeholder_draft *draft);
	const char *allowed; /* finishes the sentence "it takes ..." */
	unsigned forms;
	size_t offset;
	int min, max;
};

static void *member_of(const struct placeholder_option *option, struct placeholder_draft *draft)
{
	return (char *)&draft->placeholder + option->offset;
}

static bool parse_big(const struct placeholder_option *option, const char *value,
		      struct placeholder_draft *draft)
{
	draft->placeholder.form = FORM_BIG;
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

static bool parse_graph(const struct placeholder_option *option, const char *value,
			struct placeholder_draft *draft)
{
	draft->placeholder.form = FORM_GRAPH;
	return !*value;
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
	return format_read_limit(value, member_of(option, draft));
}

static bool parse_scale(const struct placeholder_option *option, const char *value,
			struct placeholder_draft *draft)
{
	const char *rest = field_read_number(value, &draft->placeholder.scale);

	return rest && !*rest;
}

static bool parse_unit(const struct placeholder_option *option, const char *value,
		       struct placeholder_draft *draft)
{
	const struct choice *choice = choice_find(unit_choices, value);

	draft->has_unit = true;
	if (choice)
		draft->placeholder.unit = (enum kiosk_unit)choice->value;
	return choice;
}

static bool parse_align(const struct placeholder_option *option, const char *value,
			struct placeholder_draft *draft)
{
	const struct choice *choice = choice_find(lcd_align_choices, value);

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
	return number_seconds(value, &draft->interval) == 0 && draft->interval >= INTERVAL_MIN;
}

#define AT(member) offsetof(struct kiosk_placeholder, member)

static const struct placeholder_option options[] = {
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
static const struct placeholder_option *parse_option(struct kiosk_loader *loader, char *text,
						     struct placeholder_draft *draft)
{
	struct spelling spelling = { .word = take_word(&text) };

	for (const struct placeholder_option *option = options;
	     option < options + ARRAY_SIZE(options); option++) {
		spelling_offer(&spelling, option->name);
		if (strcasecmp(option->name, spelling.word) != 0)
			continue;
		if (option->parse(option, text, draft))
			return option;
		loader_fail(loader, "%s cannot be \"%s\": it takes %s", option->name, text,
			    option->allowed);
		return NULL;
	}
	loader_fail_unknown(loader, "option", &spelling);
	return NULL;
}

static bool parse_options(struct kiosk_loader *loader, char *text, struct placeholder_draft *draft)
{
	bool given[ARRAY_SIZE(options)] = { false };

	while (text) {
		const struct placeholder_option *option =
			parse_option(loader, strsep(&text, "|"), draft);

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

static void report_unknown_source(struct template_scope *scope, const char *name)
{
	struct spelling spelling = { .word = name };

	for (const struct kiosk_source *source = scope->sources; source; source = source->next)
		spelling_offer(&spelling, source->name);
	for (const struct system_builtin *builtin = system_builtins; builtin->name; builtin++) {
		spelling_offer(&spelling, builtin->name);
		for (const struct system_field *field = builtin->fields + 1; field->name; field++)
			spelling_offer(&spelling, loader_format(scope->loader, "%s.%s",
								builtin->name, field->name));
	}
	spelling_offer(&spelling, "fill");
	spelling_offer(&spelling, "icon");
	loader_fail_unknown(scope->loader, "source", &spelling);
}

static bool find_source(struct template_scope *scope, const char *name, const char *argument,
			struct placeholder_draft *draft)
{
	struct kiosk_loader *loader = scope->loader;
	const struct system_field *field;
	const struct system_builtin *builtin = system_find(name, &field);
	struct kiosk_source **source = &draft->placeholder.source;

	*source = builtin ? NULL : source_find(scope->sources, name);
	if (!builtin && !*source) {
		report_unknown_source(scope, name);
		return false;
	}
	if (*argument && !(builtin && builtin->argument))
		return loader_fail(loader, "{%s} takes no argument; an option needs a | before it",
				   name);
	if (!builtin)
		return !draft->interval ||
		       loader_fail(loader, "every is for built-in sources; a command has Interval");

	if (!*argument && builtin->needs_argument)
		return loader_fail(loader, "{%s} needs a path after its name", builtin->name);
	if (!*argument && builtin->argument)
		argument = builtin->argument;
	draft->placeholder.path = field->name;
	draft->source_unit = field->unit;
	*source = system_source(loader, &scope->sources, builtin, argument,
				draft->interval ? draft->interval : builtin->interval * SECOND);
	return *source;
}

static bool is_gauge(const struct kiosk_placeholder *placeholder)
{
	return FOR(placeholder->form) & FOR_GAUGES;
}

/* Fills in what depends on the source, or on several options together. */
static bool complete(struct kiosk_loader *loader, struct placeholder_draft *draft)
{
	struct kiosk_placeholder *placeholder = &draft->placeholder;
	bool needs_number = is_gauge(placeholder) || placeholder->scale != 1 ||
			    placeholder->decimals != DECIMALS_AUTO;

	placeholder->source->used = true;
	if (!draft->has_unit)
		placeholder->unit = draft->source_unit;
	if (placeholder->unit == UNIT_TEXT && needs_number)
		placeholder->unit = UNIT_NUMBER;
	if (!draft->has_align)
		placeholder->align =
			placeholder->unit == UNIT_TEXT ? LCD_ALIGN_LEFT : LCD_ALIGN_RIGHT;
	if (isnan(placeholder->max) &&
	    (placeholder->form == FORM_BAR || placeholder->unit == UNIT_PERCENT))
		placeholder->max = 100;

	if (placeholder->line && draft->source_unit != UNIT_TEXT)
		return loader_fail(loader, "{%s} is a number, and has no lines",
				   placeholder->source->name);
	if (is_gauge(placeholder) && placeholder->max <= placeholder->min)
		return loader_fail(loader, "max (%g) must be more than min (%g)", placeholder->max,
				   placeholder->min);
	if (placeholder->form == FORM_GRAPH)
		placeholder->history = loader_alloc(loader, sizeof(*placeholder->history));
	return placeholder->form != FORM_GRAPH || placeholder->history;
}

struct kiosk_placeholder *placeholder_parse(struct template_scope *scope, char *text)
{
	struct kiosk_loader *loader = scope->loader;
	struct placeholder_draft draft = { .placeholder = { .path = "",
							    .scale = 1,
							    .decimals = DECIMALS_AUTO,
							    .missing = scope->missing,
							    .width = SIZE_AUTO,
							    .height = SIZE_AUTO,
							    .max = NAN } };
	char *argument = strsep(&text, "|");
	const char *name = take_word(&argument);
	struct kiosk_placeholder *placeholder;

	if (!parse_options(loader, text, &draft) || !find_source(scope, name, argument, &draft) ||
	    !complete(loader, &draft))
		return NULL;
	placeholder = loader_alloc(loader, sizeof(*placeholder));
	if (placeholder)
		*placeholder = draft.placeholder;
	return placeholder;
}

/* A line beyond the last is empty. */
static struct kiosk_value line_of(struct kiosk_value value, int number)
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

static struct kiosk_value as_number(struct kiosk_placeholder *placeholder, struct kiosk_value text)
{
	const struct kiosk_source *source = placeholder->source;
	struct kiosk_value number = { .state = VALUE_KNOWN };
	const char *end = field_read_number(text.text, &number.number);

	if (end && end <= text.text + text.length)
		return number;
	if (!placeholder->warned)
		log_warning("{%s%s%s}: a number is needed, but it gave \"%.*s\"", source->name,
			    *source->argument ? " " : "", source->argument,
			    (int)MIN(text.length, 40), text.text);
	placeholder->warned = true;
	return (struct kiosk_value){ .state = VALUE_FAILED };
}

struct kiosk_value placeholder_value(struct kiosk_placeholder *placeholder)
{
	const struct kiosk_source *source = placeholder->source;
	const struct kiosk_field *field = field_find(&source->fields.root, placeholder->path);
	struct kiosk_value value = { source->state };

	if (value.state == VALUE_KNOWN)
		value = field ? (struct kiosk_value){ VALUE_KNOWN, field->number, field->text,
						      field->length }
			      : (struct kiosk_value){ VALUE_FAILED };
	if (value.text && placeholder->line)
		value = line_of(value, placeholder->line);
	if (value.text && placeholder->unit != UNIT_TEXT)
		value = as_number(placeholder, value);
	value.number *= placeholder->scale;
	return value;
}

void placeholder_record(struct kiosk_placeholder *placeholder)
{
	struct kiosk_history *history = placeholder->history;
	struct kiosk_value value;

	if (history->samples_seen == placeholder->source->samples)
		return;
	history->samples_seen = placeholder->source->samples;
	if (history->count == LCD_SERVER_SIZE_MAX)
		memmove(history->numbers, history->numbers + 1,
			(size_t)--history->count * sizeof(*history->numbers));
	value = placeholder_value(placeholder);
	history->numbers[history->count++] = value.state == VALUE_KNOWN ? value.number : NAN;
}
