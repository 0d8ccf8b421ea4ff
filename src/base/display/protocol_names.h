/* protocol_names.h - the priorities and icons that the server and its clients both know. */
#pragma once

#include "base/text/choice.h"

enum screen_priority {
	PRIORITY_HIDDEN,
	PRIORITY_BACKGROUND,
	PRIORITY_INFO,
	PRIORITY_FOREGROUND,
	PRIORITY_ALERT,
	PRIORITY_INPUT,
	PRIORITIES,
};

/* Those that users may choose: all but input, which is for menus. */
extern const struct text_choice priority_choices[];

const char *priority_name(enum screen_priority priority);

/* The priority of exactly that name, or -1. */
int priority_find(const char *name);

enum icon_id {
	ICON_BLOCK,
	ICON_HEART_OPEN,
	ICON_HEART_FILLED,
	ICON_ARROW_UP,
	ICON_ARROW_DOWN,
	ICON_ARROW_LEFT,
	ICON_ARROW_RIGHT,
	ICON_CHECKBOX_OFF,
	ICON_CHECKBOX_ON,
	ICON_CHECKBOX_GRAY,
	/* Those after these have no bitmap, and are known only by their names. */
};

struct builtin_icon {
	const char *name;
	const char *text; /* its stand-in, which is as wide as the icon */
};

/* In the order of enum icon_id. Ends with a NULL name. */
extern const struct builtin_icon builtin_icons[];

/* The index of the icon of that name, in any letter case, or -1. */
int builtin_icon_find(const char *name);
