/* run.c - the kind of action that runs a shell command. */
#include "clients/glyphkiosk/action/action.h"
#include "clients/glyphkiosk/io/process.h"

struct run_action {
	struct kiosk_action action;
	struct process_job job;
};

static const struct schema_key keys[] = {
	{ "Run", KEY_STRING, offsetof(struct run_action, job.command) },
	{ NULL },
};

static struct run_action *run_of(struct kiosk_action *action)
{
	return container_of(action, struct run_action, action);
}

static void on_ended(void *context, const char *failure)
{
	action_finish(context, failure);
}

static void set_up(struct kiosk_action *action, struct kiosk_loader *loader,
		   const struct ini_section *section)
{
	struct process_job *job = &run_of(action)->job;

	loader_require(loader, section, "Run");
	job->ended = on_ended;
	job->context = action;
	job->timeout = action->timeout;
}

static void start(struct kiosk_action *action)
{
	process_start(action->host->runner, &run_of(action)->job);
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
	.close = detach,
};
