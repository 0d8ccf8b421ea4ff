/* stream.c - [stream]: the latest line from a shell command that keeps running. */
#include "base/os/line_reader.h"
#include "base/os/log.h"
#include "clients/glyphkiosk/io/process.h"
#include "clients/glyphkiosk/source/source.h"

/* A command that has given no line after this long is probably buffering its output. */
#define SILENCE_WARNING_SECONDS 15

#define RESTART_MIN SECOND

struct stream_source {
	struct kiosk_source source;
	struct process_job job;
	nsec_t restart; /* the least time from one start to the next */
	nsec_t started;
	struct line_reader lines;
	bool is_silent; /* so far, and that has not been logged */
};

#define AT(member) offsetof(struct stream_source, member)

static const struct schema_key keys[] = {
	{ "Run", KEY_STRING, AT(job.command) },
	{ "Restart", KEY_SECONDS, AT(restart), "5", 0, KIOSK_SECONDS_MAX },
	{ "Timeout", KEY_SECONDS, AT(job.timeout), "0", 0, KIOSK_SECONDS_MAX },
	{ NULL },
};

static void on_line(void *context, const char *line)
{
	struct stream_source *stream = context;

	stream->is_silent = false;
	stream->source.due = NEVER;
	source_set_text(&stream->source, line);
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	struct stream_source *stream = container_of(source, struct stream_source, source);

	if (stream->job.process) {
		log_warning(
			"%s: no line after %d s; if the command buffers its output, put \"stdbuf -oL\" before it",
			source->label, SILENCE_WARNING_SECONDS);
		stream->is_silent = false;
		return;
	}
	if (stream->is_silent)
		source->due = tick->now + SILENCE_WARNING_SECONDS * SECOND;
	stream->lines = (struct line_reader){ on_line, stream, source->encoding };
	stream->started = tick->now;
	process_start(tick->host->runner, &stream->job);
}

static void stop(struct kiosk_source *source)
{
	process_detach(&container_of(source, struct stream_source, source)->job);
}

static const char *on_output(void *context, const char *bytes, size_t length)
{
	struct stream_source *stream = context;

	process_restart_timeout(&stream->job);
	line_reader_feed(&stream->lines, bytes, length);
	return NULL;
}

/* Its last line will be out of date from here on, however it ended. */
static void on_ended(void *context, const char *failure)
{
	struct stream_source *stream = context;

	stream->source.due = stream->started + MAX(stream->restart, RESTART_MIN);
	source_fail(&stream->source, "%s",
		    failure ? failure : "ended, though a stream should keep running");
}

static bool set_up(struct kiosk_source *source, struct kiosk_loader *loader,
		   struct kiosk_source *earlier)
{
	struct stream_source *stream = container_of(source, struct stream_source, source);

	stream->job.output = on_output;
	stream->job.ended = on_ended;
	stream->job.context = stream;
	stream->is_silent = true;
	loader_require(loader, &source->section, "Run");
	return true;
}

const struct source_kind stream_source_kind = {
	.name = "stream",
	.size = sizeof(struct stream_source),
	.keys = keys,
	.set_up = set_up,
	.sample = sample,
	.stop = stop,
	.continuous = true,
};
