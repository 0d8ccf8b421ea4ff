/* commands.h - what each of glyphctl's commands runs. */
#pragma once

#include "clients/glyphctl/request.h"
#include "clients/glyphctl/session.h"

/* show.c */
void ctl_command_show(struct ctl_session *session, const struct ctl_request *request);
void ctl_command_tail(struct ctl_session *session, const struct ctl_request *request);
void ctl_command_progress(struct ctl_session *session, const struct ctl_request *request);

/* clear.c */
void ctl_command_clear(struct ctl_session *session, const struct ctl_request *request);

/* inspect.c */
void ctl_command_snapshot(struct ctl_session *session, const struct ctl_request *request);
void ctl_command_status(struct ctl_session *session, const struct ctl_request *request);
