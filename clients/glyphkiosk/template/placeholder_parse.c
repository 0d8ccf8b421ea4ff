/* placeholder_parse.c - reads a placeholder, and finds its source. */
#include "clients/glyphkiosk/template/placeholder_parse.h"

#include <math.h>
#include <string.h>

#include "clients/glyphkiosk/data/timestamp.h"
#include "clients/glyphkiosk/source/file.h"
#include "clients/glyphkiosk/source/system.h"
#include "clients/glyphkiosk/template/options.h"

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

/* Without a %, the argument of {date} or {time} is a date that is written in the file. */
static bool check_written_date(struct kiosk_loader *loader, const char *argument,
			       const struct kiosk_placeholder *placeholder)
{
	double seconds;

	return !(placeholder->direction || placeholder->time_format) || !*argument ||
	       strchr(argument, '%') ||
	       !timestamp_read(argument, strlen(argument), 0, 0, &seconds) ||
	       loader_fail(
		       loader,
		       "cannot read the date \"%s\"; write 2026-12-24, 12-24, 18:00 or 2026-12-24 18:00",
		       argument);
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
	return placeholder->form == FORM_BAR || placeholder->form == FORM_GRAPH;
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

	if (!options_parse(loader, text, &draft) || !find_source(scope, name, argument, &draft) ||
	    !complete(loader, &draft) || !parse_cases(scope, &draft))
		return NULL;
	placeholder = loader_alloc(loader, sizeof(*placeholder));
	if (placeholder)
		*placeholder = draft.placeholder;
	return placeholder;
}
