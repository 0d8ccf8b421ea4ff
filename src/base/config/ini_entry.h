/* ini_entry.h - one key=value line of an INI file, and the ways to read one. */
#pragma once

#include <stdbool.h>

enum ini_dialect {
	/* LCDd's: any '#' or ';' ends an unquoted value, and nothing may follow a closing quote. */
	INI_SETTINGS,
	/*
	 * A comment begins only at a '#' or ';' between blanks, so Order #5 is text,
	 * and quotes are text unless they enclose the whole value: "Fresh" and "hot".
	 */
	INI_PROSE,
};

struct ini_entry {
	const char *key;
	const char *value; /* without its quotes, escapes resolved */
	unsigned line;
	bool ends_at_semicolon; /* it is unquoted, and a comment that begins with ';' follows */
	bool maybe_cut;		/* its comment looks like more of the value, as in Order # 12 */
	bool in_single_quotes;	/* which are part of the value */
	bool lost_backslash;	/* it is quoted, and had a \( in it */
};
