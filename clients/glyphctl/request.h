/* request.h - what the command line asks for, and the commands that carry it out. */
#pragma once

#include "clients/glyphctl/session.h"

struct request {
	char **words; /* the arguments that are no options */
	int word_count;
	struct lcd_text_style style;
	enum priority priority;
	enum lcd_backlight backlight;
	nsec_t duration; /* NEVER: until interrupted or cleared */
	const char *keep;
	bool json;
};

/* Each leaves its failure, if any, in the session. */
void command_show(struct session *session, const struct request *request);
void command_tail(struct session *session, const struct request *request);
void command_progress(struct session *session, const struct request *request);
void command_clear(struct session *session, const struct request *request);
void command_snapshot(struct session *session, const struct request *request);
void command_status(struct session *session, const struct request *request);
