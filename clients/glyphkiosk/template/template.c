/* template.c - one line of a screen: text, with placeholders in braces. */
#include "clients/glyphkiosk/template/template.h"

#include <string.h>

/* Returns a copy of what stands between the braces, or NULL after a report. */
static char *take_braces(struct kiosk_loader *loader, const char **text)
{
	const char *start = *text + 1;
	size_t length = strcspn(start, "{}");

	/* An option may refer to another placeholder, which can hold no third. */
	while (start[length] == '{' && memchr(start, '|', length)) {
		size_t inner = strcspn(start + length + 1, "{}");

		if (start[length + 1 + inner] != '}')
			break;
		length += inner + 2;
		length += strcspn(start + length, "{}");
	}
	if (start[length] != '}') {
		loader_fail(loader, "\"{%.*s\" lacks its closing }; write {{ for a brace",
			    (int)MIN(length, 40), start);
		*text = start + length;
		return NULL;
	}
	*text = start + length + 1;
	return loader_copy(loader, start, length);
}

struct kiosk_placeholder *template_take_value(struct template_scope *scope, const char **text)
{
	char *placeholder = take_braces(scope->loader, text);

	return placeholder ? placeholder_parse(scope, placeholder) : NULL;
}

static bool is_doubled_brace(const char *text)
{
	return (*text == '{' || *text == '}') && text[1] == *text;
}

/* Reads up to the next placeholder. A lone closing brace can mean nothing else, so it is text. */
static bool parse_text(struct kiosk_loader *loader, const char **text, struct template_part *part)
{
	const char *end = *text;
	char *to;

	while (*end && (*end != '{' || is_doubled_brace(end)))
		end += 1 + is_doubled_brace(end);
	to = loader_alloc(loader, (size_t)(end - *text) + 1);
	*part = (struct template_part){ .kind = PART_TEXT, .text = to };
	for (const char *from = *text; to && from < end; from += 1 + is_doubled_brace(from))
		*to++ = *from;
	*text = end;
	return part->text;
}

static bool parse_fill(struct kiosk_loader *loader, const char *argument,
		       struct template_part *part)
{
	struct lcd_cells cells = { 0 };

	if (lcd_cells_append_string(&cells, argument) > 1)
		return loader_fail(loader, "{fill} takes one character at most, not \"%s\"",
				   argument);
	*part = (struct template_part){ .kind = PART_FILL,
					.filler = cells.count ? cells.at[0] : ' ' };
	return true;
}

/* The argument, if the placeholder begins with that name; else NULL. */
static char *argument_of(const char *name, char *placeholder)
{
	size_t length = strcspn(placeholder, " \t");

	if (length != strlen(name) || strncasecmp(placeholder, name, length) != 0)
		return NULL;
	return trim_blanks(placeholder + length);
}

static bool parse_placeholder(struct template_scope *scope, const char **text,
			      struct template_part *part)
{
	char *placeholder = take_braces(scope->loader, text);
	const char *argument;

	if (!placeholder)
		return false;
	placeholder = trim_blanks(placeholder);
	argument = argument_of("fill", placeholder);
	if (argument)
		return parse_fill(scope->loader, argument, part);
	argument = argument_of("icon", placeholder);
	if (argument) {
		*part = (struct template_part){ .kind = PART_ICON,
						.icon = icon_find(scope->loader, &scope->glyphs,
								  argument) };
		return part->icon;
	}
	*part = (struct template_part){ .kind = PART_VALUE,
					.placeholder = placeholder_parse(scope, placeholder) };
	return part->placeholder;
}

void template_parse(struct template_scope *scope, const char *text, struct template_line *line)
{
	struct kiosk_loader *loader = scope->loader;
	struct template_part parts[TEMPLATE_PARTS_MAX];
	size_t count = 0;

	while (*text && count < TEMPLATE_PARTS_MAX) {
		if (*text == '{' && !is_doubled_brace(text))
			count += parse_placeholder(scope, &text, &parts[count]);
		else
			count += parse_text(loader, &text, &parts[count]);
	}
	if (*text)
		loader_fail(loader,
			    "a line may have %d placeholders and texts between them, at most",
			    TEMPLATE_PARTS_MAX);

	line->parts = loader_alloc(loader, count * sizeof(*parts));
	line->count = line->parts ? (int)count : 0;
	if (line->parts)
		memcpy(line->parts, parts, count * sizeof(*parts));
}
