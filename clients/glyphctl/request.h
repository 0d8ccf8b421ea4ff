/* request.h - what the command line asks for, and the commands that carry it out. */
#pragma once

#include "clients/glyphctl/session.h"

struct ctl_request {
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
void ctl_command_show(struct ctl_session *session, const struct ctl_request *request);
void ctl_command_tail(struct ctl_session *session, const struct ctl_request *request);
void ctl_command_progress(struct ctl_session *session, const struct ctl_request *request);
void ctl_command_clear(struct ctl_session *session, const struct ctl_request *request);
void ctl_command_snapshot(struct ctl_session *session, const struct ctl_request *request);
void ctl_command_status(struct ctl_session *session, const struct ctl_request *request);
