/* command.c - [command]: all that a shell command prints, run at an interval. */
#include <string.h>

#include "clients/glyphkiosk/io/process.h"
#include "clients/glyphkiosk/io/status_list.h"
#include "clients/glyphkiosk/source/source.h"

#define OUTPUT_BYTES_MAX (1024 * 1024)

struct command_source {
	struct kiosk_source source;
	struct process_job job;
	const char *good_statuses; /* besides 0 */
	int max_output;
	char *output;
	size_t length;
};

#define AT(member) offsetof(struct command_source, member)

static const struct schema_key keys[] = {
	{ "Run", KEY_STRING, AT(job.command) },
	{ "Interval", KEY_SECONDS, AT(source.interval), "10", 0, KIOSK_SECONDS_MAX },
	{ "Timeout", KEY_SECONDS, AT(source.timeout), "10", 0, KIOSK_SECONDS_MAX },
	{ "AllowStatus", KEY_STRING, AT(good_statuses), "" },
	{ "MaxOutput", KEY_INT, AT(max_output), "4096", 1, OUTPUT_BYTES_MAX },
	{ NULL },
};

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	struct command_source *command = container_of(source, struct command_source, source);

	command->length = 0;
	process_start(tick->host->runner, &command->job);
}

static void stop(struct kiosk_source *source)
{
	process_detach(&container_of(source, struct command_source, source)->job);
}

static const char *on_output(void *context, const char *bytes, size_t length)
{
	struct command_source *command = context;

	if (length > (size_t)command->max_output - command->length)
		return "killed for printing more than its MaxOutput";
	memcpy(command->output + command->length, bytes, length);
	command->length += length;
	return NULL;
}

static void on_ended(void *context, const char *failure)
{
	struct command_source *command = context;

	if (failure && !status_list_has(command->good_statuses, command->job.exit_status))
		source_fail(&command->source, "%s", failure);
	else
		source_set_data(&command->source, command->output, command->length);
	source_schedule(&command->source, command->source.started + command->source.interval);
}

static bool set_up(struct kiosk_source *source, struct kiosk_loader *loader,
		   struct kiosk_source *earlier)
{
	struct command_source *command = container_of(source, struct command_source, source);

	command->job.output = on_output;
	command->job.ended = on_ended;
	command->job.context = command;
	command->job.timeout = source->timeout;
	status_list_check(loader, &source->section, "AllowStatus", 0, UINT8_MAX);
	source_check_interval(source);
	loader_require(loader, &source->section, "Run");
	command->output = loader_alloc(loader, (size_t)command->max_output);
	return command->output;
}

const struct source_kind command_source_kind = {
	"command", sizeof(struct command_source), keys, set_up, sample, stop,
};
