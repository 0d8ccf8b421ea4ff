/* command.c - the sources that run a shell command. */
#include "clients/glyphkiosk/command.h"

#include <errno.h>
#include <string.h>

#include "base/line_reader.h"
#include "clients/glyphkiosk/config.h"
#include "clients/glyphkiosk/process.h"

#define OUTPUT_BYTES_MAX (1024 * 1024)

struct command {
	struct source source;
	struct job job;
	nsec_t interval; /* from one start to the next */
	struct process *process;
	nsec_t started;

	/* For a command that runs to its end. */
	int max_output;
	char *output;
	size_t length;

	/* For a stream. */
	struct line_reader *lines;
};

#define AT(member) offsetof(struct command, member)

static const struct key command_keys[] = {
	{ "Run", KEY_STRING, AT(job.command) },
	{ "Interval", KEY_SECONDS, AT(interval), "10", 0, CONFIG_SECONDS_MAX },
	{ "Timeout", KEY_SECONDS, AT(job.timeout), "10", 0, CONFIG_SECONDS_MAX },
	{ "MaxOutput", KEY_INT, AT(max_output), "4096", 1, OUTPUT_BYTES_MAX },
	{ NULL },
};

static const struct key stream_keys[] = {
	{ "Run", KEY_STRING, AT(job.command) },
	{ "Restart", KEY_SECONDS, AT(interval), "5", 0, CONFIG_SECONDS_MAX },
	{ "Timeout", KEY_SECONDS, AT(job.timeout), "0", 0, CONFIG_SECONDS_MAX },
	{ NULL },
};

static void end_run(struct command *command, const char *failure)
{
	command->process = NULL;
	command->source.due = command->started + command->interval;
	if (failure)
		source_fail(&command->source, failure, clock_now());
}

static void start(struct source *source, const struct tick *tick)
{
	struct command *command = container_of(source, struct command, source);

	source->due = NEVER;
	command->length = 0;
	command->started = tick->now;
	command->process = process_start(tick->runner, &command->job);
	if (!command->process)
		end_run(command, strerror(errno));
}

static void stop(struct source *source)
{
	process_drop(container_of(source, struct command, source)->process);
}

static const char *collect_output(void *context, const char *bytes, size_t length)
{
	struct command *command = context;

	if (length > (size_t)command->max_output - command->length)
		return "killed for printing more than its MaxOutput";
	memcpy(command->output + command->length, bytes, length);
	command->length += length;
	return NULL;
}

static void command_ended(void *context, const char *failure)
{
	struct command *command = context;

	end_run(command, failure);
	if (!failure)
		source_set_text(&command->source, command->output, command->length, clock_now());
}

static void take_line(void *context, const char *line)
{
	struct command *stream = context;

	source_set_text(&stream->source, line, strlen(line), clock_now());
}

static const char *split_output(void *context, const char *bytes, size_t length)
{
	struct command *stream = context;

	process_extend(stream->process);
	line_reader_feed(stream->lines, bytes, length);
	return NULL;
}

/* Its last line will be out of date from here on, however it ended. */
static void stream_ended(void *context, const char *failure)
{
	struct command *stream = context;

	*stream->lines = (struct line_reader){ take_line, stream };
	end_run(stream, failure ? failure : "ended, though a stream should keep running");
}

static struct command *read_keys(struct loader *loader, const struct ini_section *section,
				 const char *name, const struct key *keys)
{
	struct command *command = loader_alloc(loader, sizeof(*command));

	if (!command)
		return NULL;
	command->source = (struct source){ name, "", UNIT_TEXT, start, stop };
	command->job.context = command;
	schema_read(keys, section, command);
	loader_require_command(loader, section);
	return command;
}

struct source *command_read(struct loader *loader, const struct ini_section *section,
			    const char *name)
{
	struct command *command = read_keys(loader, section, name, command_keys);

	if (!command)
		return NULL;
	command->job.output = collect_output;
	command->job.ended = command_ended;
	command->output = loader_alloc(loader, (size_t)command->max_output);
	return command->output ? &command->source : NULL;
}

struct source *stream_read(struct loader *loader, const struct ini_section *section,
			   const char *name)
{
	struct command *stream = read_keys(loader, section, name, stream_keys);

	if (!stream)
		return NULL;
	stream->source.continuous = true;
	stream->job.output = split_output;
	stream->job.ended = stream_ended;
	stream->lines = loader_alloc(loader, sizeof(*stream->lines));
	if (!stream->lines)
		return NULL;
	*stream->lines = (struct line_reader){ take_line, stream };
	return &stream->source;
}
