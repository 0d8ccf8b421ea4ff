/* input.h - follows standard input during the session's waits, and copies it for --tee. */
#pragma once

#include "clients/glyphctl/request.h"
#include "clients/glyphctl/session.h"

struct ctl_input;

/* Passes each line to `take`. Returns NULL after recording a failure in the session. */
struct ctl_input *ctl_input_new(struct ctl_session *session, const struct ctl_request *request,
				ctl_line_handler *take, void *context);

bool ctl_input_has_ended(const struct ctl_input *input);

/* With --tee, first copies the rest of the input, whatever has failed. Accepts NULL. */
void ctl_input_free(struct ctl_input *input);
