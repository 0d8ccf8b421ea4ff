/* action.c - something that a key or a menu entry does. */
#include "clients/glyphkiosk/action/action.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "base/text/encoding.h"

/* More presses than a hand can make ahead of a quick command. */
#define QUEUE_MAX 100

void actions_open(struct kiosk_action *list, struct source_host *host)
{
	for (struct kiosk_action *action = list; action; action = action->next) {
		if (action->host)
			continue;
		action->host = host;
		if (action->kind->open)
			action->kind->open(action);
	}
}

void actions_close(struct kiosk_action *list)
{
	for (struct kiosk_action *action = list; action; action = action->next)
		action->kind->close(action);
}

void action_inherit(struct kiosk_action *action, struct kiosk_action *old)
{
	if (action->kind != old->kind || (old->state.is_running && !action->kind->inherit))
		return;
	action->state = old->state;
	action->state.is_unreported &= action->label != NULL;
	if (old->state.is_running)
		action->kind->inherit(action, old);
}

void action_start(struct kiosk_action *action)
{
	if (action->state.is_running) {
		action->state.waiting += action->queues && action->state.waiting < QUEUE_MAX;
		return;
	}
	action->state.is_running = true;
	action->state.is_unreported = false;
	action->kind->start(action);
}

char *action_expand(const struct kiosk_action *action, const char *text)
{
	char *expanded = NULL;
	size_t size;
	FILE *stream = open_memstream(&expanded, &size);
	const char *mark;

	if (!stream)
		return NULL;
	while (action->range.start && (mark = strstr(text, ACTION_NUMBER_MARK))) {
		fprintf(stream, "%.*s%s", (int)(mark - text), text, action->state.number);
		text = mark + strlen(ACTION_NUMBER_MARK);
	}
	fputs(text, stream);
	if (fclose(stream) == 0)
		return expanded;
	free(expanded);
	return NULL;
}

static void keep_outcome(struct action_state *state, const char *failure, const char *output)
{
	char *clean = output ? encoding_clean_data(output, strlen(output), NULL) : NULL;
	const char *line = clean ? clean + strspn(clean, " \t\n") : "";
	size_t length;

	if (!*line && failure)
		line = failure;
	length = MIN(strcspn(line, "\n"), sizeof(state->outcome) - 1);
	snprintf(state->outcome, sizeof(state->outcome), "%.*s",
		 (int)encoding_whole_length(line, length), line);
	state->has_failed = failure;
	state->is_unreported = true;
	free(clean);
}

void action_finish(struct kiosk_action *action, const char *failure, const char *output)
{
	struct action_state *state = &action->state;

	state->is_running = false;
	/* The presses that wait would fail too, perhaps each after its whole Timeout. */
	if (failure) {
		log_warning("[action %s]: %s", action->name, failure);
		state->waiting = 0;
	}
	if (action->started_on)
		kiosk_screen_invalidate(action->started_on);
	if (action->range.start)
		source_invalidate(action->range.start->source);
	if (action->label) {
		keep_outcome(state, failure, output);
		action->host->changed(action->host->context);
	}
	if (state->waiting > 0) {
		state->waiting--;
		action_start(action);
	}
}
