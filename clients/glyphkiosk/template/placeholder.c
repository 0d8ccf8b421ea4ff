/* placeholder.c - reads a source's place in a line, with its options. */
#include "clients/glyphkiosk/template/placeholder.h"

#include <math.h>
#include <string.h>

#include "clients/glyphkiosk/source/file.h"
#include "clients/glyphkiosk/source/system.h"

#define LINE_NUMBER_MAX 9999
#define CASES_MAX	32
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
	/* These are read last, since they depend on other options. */
	const char *cases[CASES_MAX];
	int case_count;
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
	return format_read_limit(value, NUMBER_MARK_UNKNOWN, member_of(option, draft)) == 0;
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
	static const struct choice marks[] = {
		{ "point", NUMBER_MARK_POINT },
		{ ".", NUMBER_MARK_POINT },
		{ "comma", NUMBER_MARK_COMMA },
		{ ",", NUMBER_MARK_COMMA },
		{ NULL },
	};
	const struct choice *choice = choice_find(marks, value);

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
	static const struct choice steps[] = {
		{ "", 0 },
		{ "seconds", 1 },
		{ "minutes", 60 },
		{ "hours", 60 * 60 },
		{ "days", 24 * 60 * 60 },
		{ NULL },
	};
	const struct choice *choice = choice_find(steps, value);

	draft->placeholder.direction = option->min;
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
	if (draft->case_count == CASES_MAX)
		return false;
	draft->cases[draft->case_count++] = value;
	return strchr(value, ':');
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
	return number_duration(value, &draft->interval) == 0 && draft->interval >= INTERVAL_MIN;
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
	{ "column", parse_column,
	  "a column's number, from 1, and perhaps a separator: one character, or tab", FOR_ALL },
	{ "time", parse_time, "a format such as %H:%M", FOR_TEXT },
	{ "until", parse_span, "no value, or seconds, minutes, hours or days", FOR_ALL, .min = 1 },
	{ "since", parse_span, "no value, or seconds, minutes, hours or days", FOR_ALL, .min = -1 },
	{ "decimal-mark", parse_mark, "point or comma", FOR_ALL },
	{ "scale", parse_real, "a factor such as 0.001", FOR_ALL, AT(scale) },
	{ "offset", parse_real, "a number such as -273.15", FOR_ALL, AT(offset) },
	{ "when", parse_when,
	  "a test, a colon and a text, as in \"when < 20: low\", up to 32 times", FOR(FORM_TEXT) },
	{ "decimals", parse_count, "a number from 0 to 6", FOR_TEXT, AT(decimals), 0,
	  DECIMALS_MAX },
	{ "unit", parse_unit, "number, percent, bytes, rate, celsius, fahrenheit or duration",
	  FOR_ALL },
	{ "else", parse_else, "any text", FOR_ALL & ~FOR(FORM_GRAPH) },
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

	if (strcasecmp(name, "secret") == 0) {
		loader_fail(scope->loader,
			    "a secret is never shown; it belongs in an [http] or [mqtt] section");
		return;
	}
	if (strcasecmp(name, "item") == 0) {
		loader_fail(scope->loader,
			    "{item} needs a RowPerItem or a ScreenPerItem in its screen");
		return;
	}
	for (const struct kiosk_source *source = scope->sources; source; source = source->next)
		spelling_offer(&spelling, source->name);
	for (const struct system_builtin *builtin = system_builtins; builtin->name; builtin++) {
		spelling_offer(&spelling, builtin->name);
		for (const struct system_field *field = builtin->fields + 1;
		     field->name && !builtin->is_list; field++)
			spelling_offer(&spelling, loader_format(scope->loader, "%s.%s",
								builtin->name, field->name));
	}
	if (scope->list)
		spelling_offer(&spelling, "item");
	spelling_offer(&spelling, file_source_kind.name);
	spelling_offer(&spelling, "fill");
	spelling_offer(&spelling, "icon");
	loader_fail_unknown(scope->loader, "source", &spelling);
}

bool placeholder_name_is_taken(const char *name)
{
	const struct system_field *field;
	const struct system_builtin *builtin = system_find(name, &field);

	return (builtin && !builtin->is_list) || strcasecmp(name, file_source_kind.name) == 0 ||
	       strcasecmp(name, "fill") == 0 || strcasecmp(name, "icon") == 0;
}

static struct kiosk_source *use_builtin(struct template_scope *scope, const char *name,
					const char *argument, struct placeholder_draft *draft)
{
	struct kiosk_loader *loader = scope->loader;
	const struct system_field *field;
	const struct system_builtin *builtin = system_find(name, &field);
	bool is_file = strcasecmp(name, file_source_kind.name) == 0;

	if (is_file && *argument)
		return file_source(loader, &scope->sources, argument,
				   draft->interval ? draft->interval : SECOND);
	if (builtin && (!*argument || builtin->argument)) {
		draft->placeholder.path = field->name;
		return system_source(loader, &scope->sources, builtin,
				     *argument || !builtin->argument ? argument : builtin->argument,
				     draft->interval ? draft->interval
						     : builtin->interval * SECOND);
	}
	if (is_file)
		loader_fail(loader, "{file} needs a path after its name");
	else if (builtin)
		loader_fail(loader, "{%s} takes no argument; an option needs a | before it", name);
	else
		report_unknown_source(scope, name);
	return NULL;
}

static bool find_source(struct template_scope *scope, const char *name, const char *argument,
			struct placeholder_draft *draft)
{
	struct kiosk_placeholder *placeholder = &draft->placeholder;
	struct kiosk_source *source = source_find_section(scope->sources, name);

	placeholder->is_item = !source && scope->list && strcasecmp(name, "item") == 0;
	if (placeholder->is_item)
		source = scope->list;
	if (source && draft->interval)
		return loader_fail(
			scope->loader,
			"every is for built-in sources; a command has Interval, as other sections do");
	if (source)
		placeholder->path = argument + (strncmp(argument, "$.", 2) == 0);
	else
		source = use_builtin(scope, name, argument, draft);
	if (!source)
		return false;
	placeholder->source = source;
	placeholder->label =
		loader_format(scope->loader, "{%s%s%s}", name, *argument ? " " : "", argument);
	draft->source_unit = system_field_unit(source, placeholder->path);
	return true;
}

/* Reads "TEST: TEXT" or "TEST: icon NAME". A colon within the test must be quoted. */
static bool parse_case(struct template_scope *scope, const struct kiosk_placeholder *placeholder,
		       const char *option, struct placeholder_case *result)
{
	struct kiosk_loader *loader = scope->loader;
	char *test = loader_copy(loader, option, strlen(option));
	char *operand = test ? test + strspn(test, "<=>! \t") : NULL;
	char *text = operand ? strchr(operand + quoted_length(operand), ':') : NULL;

	if (!text)
		return test &&
		       loader_fail(loader, "\"when %s\" lacks the colon after its test", option);
	*text = '\0';
	text = trim_blanks(text + 1);
	result->text = strip_quotes(loader, text);
	if (strncasecmp(text, "icon ", strlen("icon ")) == 0) {
		result->icon =
			icon_find(loader, scope->glyphs, trim_blanks(text + strlen("icon ")));
		if (!result->icon)
			return false;
	}
	return comparison_parse(loader, trim_blanks(test), placeholder->unit, placeholder->mark,
				true, &result->test);
}

static bool parse_cases(struct template_scope *scope, struct placeholder_draft *draft)
{
	struct placeholder_case **end = &draft->placeholder.cases;

	for (int i = 0; i < draft->case_count; i++, end = &(*end)->next) {
		*end = loader_alloc(scope->loader, sizeof(**end));
		if (!*end || !parse_case(scope, &draft->placeholder, draft->cases[i], *end))
			return false;
	}
	return true;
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
			    placeholder->offset != 0 || placeholder->decimals != DECIMALS_AUTO;

	placeholder->source->used = true;
	if (!draft->has_unit)
		placeholder->unit = draft->source_unit;
	if (!draft->has_unit && placeholder->direction)
		placeholder->unit = placeholder->step ? UNIT_NUMBER : UNIT_DURATION;
	if (placeholder->unit == UNIT_TEXT && needs_number)
		placeholder->unit = UNIT_NUMBER;
	if (!draft->has_align)
		placeholder->align =
			placeholder->unit == UNIT_TEXT ? LCD_ALIGN_LEFT : LCD_ALIGN_RIGHT;
	if (isnan(placeholder->max) &&
	    (placeholder->form == FORM_BAR || placeholder->unit == UNIT_PERCENT))
		placeholder->max = 100;

	if ((placeholder->line || placeholder->column) && draft->source_unit != UNIT_TEXT)
		return loader_fail(loader, "%s is a number, and has no lines or columns",
				   placeholder->label);
	if ((placeholder->time_format || placeholder->direction) && draft->source_unit != UNIT_TEXT)
		return loader_fail(loader, "%s is not a date or a time", placeholder->label);
	if (placeholder->time_format && placeholder->direction)
		return loader_fail(loader, "the option time does not go with until or since");
	if (placeholder->is_item && placeholder->form == FORM_GRAPH)
		return loader_fail(loader, "an item has no history for a graph");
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
	    !complete(loader, &draft) || !parse_cases(scope, &draft))
		return NULL;
	placeholder = loader_alloc(loader, sizeof(*placeholder));
	if (placeholder)
		*placeholder = draft.placeholder;
	return placeholder;
}
