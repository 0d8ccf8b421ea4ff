/* run.c - the kind of action that runs a shell command. */
#include <string.h>

#include "clients/glyphkiosk/action/action.h"
#include "clients/glyphkiosk/io/process.h"

struct run_action {
	struct kiosk_action action;
	struct process_job job;
	char variable[sizeof("VALUE=") + NUMBER_TEXT_SIZE];
	char output[256]; /* its start */
};

static const struct schema_key keys[] = {
	{ "Run", KEY_STRING, offsetof(struct run_action, job.command) },
	{ NULL },
};

static struct run_action *run_of(struct kiosk_action *action)
{
	return container_of(action, struct run_action, action);
}

static const char *on_output(void *context, const char *bytes, size_t length)
{
	struct run_action *run = run_of(context);
	size_t used = strlen(run->output);

	snprintf(run->output + used, sizeof(run->output) - used, "%.*s", (int)length, bytes);
	return NULL;
}

static void on_ended(void *context, const char *failure)
{
	const struct run_action *run = run_of(context);
	const char *output = failure && *run->job.errors ? run->job.errors : run->output;

	/* What it had printed does not say that it was killed. */
	action_finish(context, failure, run->job.exit_status >= 0 ? output : NULL);
}

static void set_up(struct kiosk_action *action, struct kiosk_loader *loader,
		   const struct ini_section *section, struct kiosk_source *sources)
{
	struct process_job *job = &run_of(action)->job;

	loader_require(loader, section, "Run");
	job->output = action->label ? on_output : NULL;
	job->outlives = true;
	job->ended = on_ended;
	job->context = action;
	job->timeout = action->timeout;
}

static void start(struct kiosk_action *action)
{
	struct run_action *run = run_of(action);

	snprintf(run->variable, sizeof(run->variable), "VALUE=%s", action->state.number);
	run->job.variable = action->range.start ? run->variable : NULL;
	*run->output = '\0';
	process_start(action->host->runner, &run->job);
}

static void inherit(struct kiosk_action *action, struct kiosk_action *old)
{
	memcpy(run_of(action)->output, run_of(old)->output, sizeof(run_of(old)->output));
	process_take_over(&run_of(action)->job, &run_of(old)->job);
}

static void detach(struct kiosk_action *action)
{
	process_detach(&run_of(action)->job);
}

const struct action_kind run_action_kind = {
	.key = "Run",
	.size = sizeof(struct run_action),
	.keys = keys,
	.set_up = set_up,
	.start = start,
	.inherit = inherit,
	.close = detach,
};
