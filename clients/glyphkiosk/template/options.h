/* options.h - reads what follows the source in a placeholder: | OPTION VALUE | ... */
#pragma once

#include "clients/glyphkiosk/template/placeholder.h"

#define OPTIONS_CASES_MAX 32

/* A placeholder while its options are read. */
struct placeholder_draft {
	struct kiosk_placeholder placeholder;
	nsec_t interval; /* 0 if not given */
	enum kiosk_unit source_unit;
	bool has_unit, has_align;
	/* These are read last, since they depend on other options. */
	const char *cases[OPTIONS_CASES_MAX];
	int case_count;
	const char *min, *max; /* NULL if not given */
};

/* Cuts off what stands before the first | outside braces, as strsep() does. */
char *options_take(char **text);

/* The text, which may be NULL, is cut up and borrowed. Returns false after a report. */
bool options_parse(struct kiosk_loader *loader, char *text, struct placeholder_draft *draft);
