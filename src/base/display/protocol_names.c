/* protocol_names.c - the priorities and icons that the server and its clients both know. */
#include "base/display/protocol_names.h"

#include <string.h>

const struct text_choice priority_choices[] = {
	{ "hidden", PRIORITY_HIDDEN }, { "background", PRIORITY_BACKGROUND },
	{ "info", PRIORITY_INFO },     { "foreground", PRIORITY_FOREGROUND },
	{ "alert", PRIORITY_ALERT },   { NULL },
};

const char *priority_name(enum screen_priority priority)
{
	return priority == PRIORITY_INPUT ? "input" : priority_choices[priority].name;
}

int priority_find(const char *name)
{
	for (int priority = 0; priority < PRIORITIES; priority++)
		if (strcmp(priority_name(priority), name) == 0)
			return priority;
	return -1;
}

const struct builtin_icon builtin_icons[] = {
	[ICON_BLOCK] = { "block_filled", "#" },
	[ICON_HEART_OPEN] = { "heart_open", "-" },
	[ICON_HEART_FILLED] = { "heart_filled", "#" },
	[ICON_ARROW_UP] = { "arrow_up", "^" },
	[ICON_ARROW_DOWN] = { "arrow_down", "v" },
	[ICON_ARROW_LEFT] = { "arrow_left", "<" },
	[ICON_ARROW_RIGHT] = { "arrow_right", ">" },
	[ICON_CHECKBOX_OFF] = { "checkbox_off", "N" },
	[ICON_CHECKBOX_ON] = { "checkbox_on", "Y" },
	[ICON_CHECKBOX_GRAY] = { "checkbox_gray", "o" },
	{ "selector_at_left", ">" },
	{ "selector_at_right", "<" },
	{ "ellipsis", "_" },
	{ "stop", "[]" },
	{ "pause", "||" },
	{ "play", "> " },
	{ "playr", "< " },
	{ "ff", ">>" },
	{ "fr", "<<" },
	{ "next", ">|" },
	{ "prev", "|<" },
	{ "rec", "()" },
	{ NULL },
};

int builtin_icon_find(const char *name)
{
	for (int i = 0; builtin_icons[i].name; i++)
		if (strcasecmp(builtin_icons[i].name, name) == 0)
			return i;
	return -1;
}
