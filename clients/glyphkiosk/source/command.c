/* command.c - [command]: all that a shell command prints, run at an interval. */
#include <string.h>

#include "clients/glyphkiosk/source/process.h"
#include "clients/glyphkiosk/source/source.h"

#define OUTPUT_BYTES_MAX (1024 * 1024)

struct command_source {
	struct kiosk_source source;
	struct process_job job;
	nsec_t interval; /* from one start to the next */
	int max_output;
	char *output;
	size_t length;
};

#define AT(member) offsetof(struct command_source, member)

static const struct key keys[] = {
	{ "Run", KEY_STRING, AT(job.command) },
	{ "Interval", KEY_SECONDS, AT(interval), "10", 0, KIOSK_SECONDS_MAX },
	{ "Timeout", KEY_SECONDS, AT(job.timeout), "10", 0, KIOSK_SECONDS_MAX },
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

	if (failure)
		source_fail(&command->source, "%s", failure);
	else
		source_set_data(&command->source, command->output, command->length);
	source_schedule(&command->source, command->source.started + command->interval);
}

static struct kiosk_source *read_section(struct kiosk_loader *loader,
					 const struct ini_section *section, const char *name,
					 struct kiosk_source *earlier)
{
	struct command_source *command = loader_alloc(loader, sizeof(*command));

	if (!command)
		return NULL;
	source_init(&command->source, loader, &command_source_kind, name, "");
	command->job = (struct process_job){ on_output, on_ended, command };
	source_read_keys(&command->source, section, keys, command);
	source_check_interval(&command->source, section, command->interval);
	loader_require(loader, section, "Run");
	command->output = loader_alloc(loader, (size_t)command->max_output);
	return command->output ? &command->source : NULL;
}

const struct source_kind command_source_kind = { "command", read_section, sample, stop };
