/* sample.c - --sample: prints each source's fields once. */
#include "clients/glyphkiosk/sample.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/runtime.h"
#include "clients/glyphkiosk/source/system.h"
#include "clients/lib/cli.h"

/* How long a stream or a topic is given for its first value. Other sources have a Timeout. */
#define WAIT_SECONDS 12

#define PATH_SIZE  1024
#define SHOWN_SIZE 200

/* Prints a line that begins with the placeholder for the field. */
static void print_value(struct kiosk_source *source, const char *path,
			const struct kiosk_field *field)
{
	char line[PATH_SIZE + 2 * SHOWN_SIZE];
	char escaped[4 * sizeof(line)];
	char value[SHOWN_SIZE];

	if (field->text)
		snprintf(value, sizeof(value), "%.*s", (int)field->length, field->text);
	else if (field->type == FIELD_NUMBER)
		format_number(value, field->number,
			      system_field_unit(source, field->name ? field->name : ""),
			      DECIMALS_AUTO);
	else
		snprintf(value, sizeof(value), "(%s)",
			 field->type == FIELD_NULL ? "null" : "empty");
	/* A built-in source's field is joined to its name: {disk.free /srv}. */
	snprintf(line, sizeof(line), "{%s%s%s%s%s} = %s%s", source->name,
		 !*path					? ""
		 : source->section.line || *path == '[' ? " "
							: ".",
		 path, *source->argument ? " " : "", source->argument, value,
		 field->length >= sizeof(value) ? "..." : "");
	puts(text_escape(escaped, sizeof(escaped), line));
}

static void print_field(struct kiosk_source *source, char path[PATH_SIZE],
			const struct kiosk_field *field)
{
	size_t length = strlen(path);
	int index = 0;

	if (!field->children || field->type == FIELD_NUMBER)
		print_value(source, path, field);
	for (field = field->children; field; field = field->next) {
		if (field->name)
			snprintf(path + length, PATH_SIZE - length, "%s%s", length ? "." : "",
				 field->name);
		else
			snprintf(path + length, PATH_SIZE - length, "[%d]", index++);
		print_field(source, path, field);
	}
	path[length] = '\0';
}

static void print_lines(const struct kiosk_source *source)
{
	struct kiosk_field rest = source->fields.root;
	struct kiosk_field line;
	char text[SHOWN_SIZE];
	char escaped[4 * SHOWN_SIZE];

	for (int number = 1; field_take_line(&rest, &line); number++) {
		snprintf(text, sizeof(text), "%.*s | line %d} = %.*s",
			 (int)strlen(source->label) - 1, source->label, number, (int)line.length,
			 line.text);
		puts(text_escape(escaped, sizeof(escaped), text));
	}
}

/* Returns false if it has nothing to print. A failure has been logged when it happened. */
static bool print_source(struct kiosk_source *source)
{
	struct field_tree *tree = &source->fields;
	char path[PATH_SIZE] = "";

	if (source->state == VALUE_PENDING)
		log_warning("%s: nothing came within %d s", source->label, WAIT_SECONDS);
	if (source->state != VALUE_KNOWN)
		return false;
	/* Only a section's fields can be picked by a path. */
	if (source->section.line)
		field_parse_text(tree);
	if (tree->problem)
		log_warning("%s: %s", source->label, tree->problem);
	if (!tree->is_json && tree->root.text && strchr(tree->root.text, '\n'))
		print_lines(source);
	else if (!tree->is_json && tree->root.text)
		print_value(source, path, &tree->root);
	if (tree->is_json || !tree->root.text || tree->root.children)
		print_field(source, path, &tree->root);
	return !tree->problem;
}

static void on_changed(void *context)
{
}

/* Returns when each source has given something or failed, or the time is up for those that wait. */
static void run_sources(struct kiosk_source *list, struct source_host *host)
{
	nsec_t deadline = clock_now() + WAIT_SECONDS * SECOND;

	for (;;) {
		struct kiosk_tick tick = runtime_tick(host);
		struct timeval timeout;
		bool waiting = false;

		for (struct kiosk_source *source = list; source; source = source->next) {
			if (source->state == VALUE_PENDING)
				source_refresh(source, &tick);
			waiting |= source->state == VALUE_PENDING &&
				   (tick.now < deadline ||
				    (!source->kind->continuous && source->section.line));
		}
		if (tick.now < deadline)
			tick_wake_by(&tick, deadline);
		timeout = clock_timeval(MIN(tick.next - tick.now, WAIT_SECONDS * SECOND));
		if (!waiting || event_base_loopexit(host->loop, &timeout) < 0 ||
		    event_base_loop(host->loop, EVLOOP_ONCE) < 0)
			return;
	}
}

int sample_run(struct kiosk_config *config, const char *root)
{
	struct source_host host = { .changed = on_changed };
	bool running = runtime_open(&host, root);
	bool complete = running;

	if (running)
		run_sources(config->scope.sources, &host);
	else
		log_error("the event loop failed: %s", strerror(errno));
	for (struct kiosk_source *source = config->scope.sources; running && source;
	     source = source->next)
		complete &= print_source(source) || source->optional;
	kiosk_config_free(config);
	runtime_close(&host);
	return cli_finish_output() == EXIT_SUCCESS && complete ? EXIT_SUCCESS : EXIT_FAILURE;
}
