/* placeholder_parse.c - reads a placeholder, and finds its source. */
#include "clients/glyphkiosk/template/placeholder_parse.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "clients/glyphkiosk/data/timestamp.h"
#include "clients/glyphkiosk/source/file.h"
#include "clients/glyphkiosk/source/system.h"
#include "clients/glyphkiosk/template/options.h"

static bool is_item(const char *name)
{
	return strcasecmp(name, "item") == 0 || strcasecmp(name, "item.name") == 0;
}

static void report_unknown_source(struct template_scope *scope, const char *name)
{
	struct spelling spelling = { .word = name };

	if (strcasecmp(name, "secret") == 0) {
		loader_fail(
			scope->loader,
			"a secret is never shown; it belongs in an [http], [mqtt] or [mpd] section");
		return;
	}
	if (is_item(name)) {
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

/* Without a %, the argument of {date} or {time} is a date that is written in the file. */
static bool check_written_date(struct kiosk_loader *loader, const char *argument,
			       const struct kiosk_placeholder *placeholder)
{
	double seconds;
	const char *problem;

	if (!(placeholder->direction || placeholder->time_format) || !*argument ||
	    strchr(argument, '%'))
		return true;
	problem = timestamp_read(argument, strlen(argument), 0, 0, &seconds);
	return !problem || loader_fail(loader, "the date \"%s\" %s", argument, problem);
}

static struct kiosk_source *use_builtin(struct template_scope *scope, const char *name,
					const char *argument, struct placeholder_draft *draft)
{
	struct kiosk_loader *loader = scope->loader;
	const struct system_field *field;
	const struct system_builtin *builtin = system_find(name, &field);
	bool is_file = strcasecmp(name, file_source_kind.name) == 0;

	if (builtin && builtin->read == read_time &&
	    !check_written_date(loader, argument, &draft->placeholder))
		return NULL;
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

	placeholder->is_item = !source && scope->list && is_item(name);
	placeholder->is_item_name = placeholder->is_item && strchr(name, '.');
	if (placeholder->is_item_name && *argument)
		return loader_fail(scope->loader,
				   "{%s} takes no argument; an option needs a | before it", name);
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

/* Reads the placeholder that is all of the text, as one that `owner` refers to. */
static struct kiosk_placeholder *parse_operand(struct template_scope *scope,
					       struct kiosk_placeholder *owner, const char *text,
					       bool needs_number)
{
	size_t length = strcspn(text, "}");
	char *copy = loader_copy(scope->loader, text + 1, length - 1);
	struct kiosk_placeholder *operand;

	if (!text[length] || text[length + 1]) {
		loader_fail(scope->loader, "\"%s\" must be one placeholder, and nothing more",
			    text);
		return NULL;
	}
	operand = copy ? placeholder_parse(scope, copy) : NULL;
	if (!operand)
		return NULL;
	if (!placeholder_is_plain(operand)) {
		loader_fail(scope->loader, "%s cannot have big, bar, graph or when here", text);
		return NULL;
	}
	if (needs_number && operand->unit == UNIT_TEXT)
		operand->unit = UNIT_NUMBER;
	operand->next_operand = owner->next_operand;
	owner->next_operand = operand;
	return operand;
}

/* Other text in braces stays a literal, such as the {} with which a file may compare JSON. */
static bool is_operand(struct template_scope *scope, const char *text)
{
	const char *start = text + strspn(text, "{ \t");
	const struct system_field *field;
	const char *name;

	if (*text != '{' || !isalnum((unsigned char)*start))
		return false;
	name = loader_format(scope->loader, "%.*s", (int)strcspn(start, " \t|}"), start);
	if (strcspn(text + 1, "{}") + 2 == strlen(text) && text[strlen(text) - 1] == '}' &&
	    (source_find_section(scope->sources, name) || system_find(name, &field) ||
	     strcasecmp(name, file_source_kind.name) == 0 || (scope->list && is_item(name))))
		return true;
	ini_report(
		scope->loader->file, scope->loader->line, INI_WARNING,
		"\"%s\" is compared as plain text, since it is not just one source's placeholder",
		text);
	return false;
}

bool placeholder_parse_test(struct template_scope *scope, struct kiosk_placeholder *placeholder,
			    char *text, bool in_when, struct kiosk_comparison *test)
{
	text = comparison_parse_operator(scope->loader, text, placeholder->unit, in_when, test);
	if (!text)
		return false;
	/* No file of an earlier release has braces where a number is needed, or in a `when`. */
	if (*text != '{' || test->form == COMPARISON_LIST ||
	    (test->form == COMPARISON_ONE && !test->needs_number && !in_when &&
	     !is_operand(scope, text)))
		return comparison_parse_operands(scope->loader, text, placeholder_kind(placeholder),
						 test);
	test->other = parse_operand(scope, placeholder, text, test->needs_number);
	if (!test->other || test->other->unit == UNIT_TEXT)
		return test->other;
	test->needs_number = true;
	return test->form != COMPARISON_PART ||
	       loader_fail(scope->loader, "contains is for text, but %s is a number", text);
}

/* Reads "TEST: TEXT" or "TEST: icon NAME". A colon within the test must be quoted. */
static bool parse_case(struct template_scope *scope, struct kiosk_placeholder *placeholder,
		       const char *option, struct placeholder_case *result)
{
	struct kiosk_loader *loader = scope->loader;
	char *test = loader_copy(loader, option, strlen(option));
	char *text = test ? strchr(test + comparison_length(test), ':') : NULL;

	if (!text)
		return test &&
		       loader_fail(loader, "\"when %s\" lacks the colon after its test", option);
	*text = '\0';
	text = trim_blanks(text + 1);
	if (strchr(text, '{'))
		return loader_fail(loader, "the text of \"when %s\" cannot hold a placeholder",
				   option);
	result->text = strip_quotes(loader, text);
	if (strncasecmp(text, "icon ", strlen("icon ")) == 0) {
		result->icon =
			icon_find(loader, &scope->glyphs, trim_blanks(text + strlen("icon ")));
		if (!result->icon)
			return false;
	}
	return placeholder_parse_test(scope, placeholder, trim_blanks(test), true, &result->test);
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

static bool parse_limit(struct template_scope *scope, struct kiosk_placeholder *gauge,
			const char *name, const char *text, double *limit,
			struct kiosk_placeholder **from)
{
	struct quantity_kind kind = { gauge->unit, gauge->style.symbol };
	struct quantity quantity;

	if (!text)
		return true;
	if (*text == '{') {
		*from = parse_operand(scope, gauge, text, true);
		return *from;
	}
	if (quantity_read_limit(text, kind, &quantity))
		return loader_fail(
			scope->loader,
			"%s cannot be \"%s\": it takes a number such as 20 or 1.5M, or a placeholder",
			name, text);
	*limit = quantity.number;
	return true;
}

static bool parse_limits(struct template_scope *scope, struct placeholder_draft *draft)
{
	struct kiosk_placeholder *gauge = &draft->placeholder;

	return parse_limit(scope, gauge, "min", draft->min, &gauge->min, &gauge->min_from) &&
	       parse_limit(scope, gauge, "max", draft->max, &gauge->max, &gauge->max_from);
}

static bool is_gauge(const struct kiosk_placeholder *placeholder)
{
	return placeholder->form == FORM_BAR || placeholder->form == FORM_GRAPH;
}

/* Fills in what depends on the source, or on several options together. */
static bool complete(struct kiosk_loader *loader, struct placeholder_draft *draft)
{
	struct kiosk_placeholder *placeholder = &draft->placeholder;
	bool needs_number = is_gauge(placeholder) || placeholder->scale != 1 ||
			    placeholder->offset != 0 || placeholder->decimals != DECIMALS_AUTO ||
			    placeholder->style.thousands || placeholder->style.has_plus;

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
	if (placeholder_uses_item(placeholder) && placeholder->form == FORM_GRAPH)
		return loader_fail(loader, "an item has no history for a graph");
	if (is_gauge(placeholder) && !placeholder->min_from && !placeholder->max_from &&
	    placeholder->max <= placeholder->min)
		return loader_fail(loader, "max (%g) must be more than min (%g)", placeholder->max,
				   placeholder->min);
	if (placeholder->separator && !(placeholder->unescaped = loader_alloc(loader, COLUMN_SIZE)))
		return false;
	if (placeholder->form != FORM_GRAPH)
		return true;
	placeholder->history = loader_alloc(loader, sizeof(*placeholder->history));
	if (placeholder->history)
		placeholder->history->pool = &loader->pool;
	return placeholder->history;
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
	char *argument = options_take(&text);
	const char *name = take_word(&argument);
	struct kiosk_placeholder *placeholder;

	if (!options_parse(loader, text, &draft) || !find_source(scope, name, argument, &draft) ||
	    !parse_limits(scope, &draft) || !complete(loader, &draft) ||
	    !parse_cases(scope, &draft))
		return NULL;
	placeholder = loader_alloc(loader, sizeof(*placeholder));
	if (placeholder)
		*placeholder = draft.placeholder;
	return placeholder;
}
