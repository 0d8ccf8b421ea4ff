/* sample.c - --sample: prints each source's fields once. */
#include "clients/glyphkiosk/sample.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/runtime.h"
#include "clients/glyphkiosk/source/mqtt_topics.h"
#include "clients/glyphkiosk/source/system.h"
#include "clients/lib/cli.h"

/* How long a stream or a topic is given for its first value. Other sources have a Timeout. */
#define WAIT_SECONDS 12

#define PATH_SIZE  1024
#define SHOWN_SIZE 200

/* Some fields, and what their placeholders begin with. */
struct listing {
	struct kiosk_source *source;
	const char *indent;
	const char *name; /* the source's, or "item" */
	char path[PATH_SIZE];
};

static void PRINTF_LIKE(1, 2) print_escaped(const char *format, ...)
{
	char line[PATH_SIZE + 2 * SHOWN_SIZE];
	char escaped[4 * sizeof(line)];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	puts(text_escape(escaped, sizeof(escaped), line));
}

/* Prints a line that begins with the placeholder for the field. */
static void print_value(const struct listing *listing, const char *option,
			const struct kiosk_field *field)
{
	struct kiosk_source *source = listing->source;
	const char *path = listing->path;
	/* A built-in source's field is joined to its name: {disk.free /srv}. */
	const char *joint = source->section.line || *path == '[' ? " " : ".";
	char value[SHOWN_SIZE];

	if (field->type == FIELD_NULL)
		snprintf(value, sizeof(value), "(%s)", field->text ? field->text : "null");
	else if (field->text)
		snprintf(value, sizeof(value), "%.*s", (int)field->length, field->text);
	else if (field->type == FIELD_NUMBER)
		format_number(value, field->number,
			      system_field_unit(source, field->name ? field->name : ""),
			      DECIMALS_AUTO, &(struct format_style){ 0 });
	else
		snprintf(value, sizeof(value), "(empty)");
	print_escaped("%s{%s%s%s%s%s%s} = %s%s", listing->indent, listing->name, *path ? joint : "",
		      path, *source->argument ? " " : "", source->argument, option, value,
		      field->length >= sizeof(value) ? "..." : "");
}

static void print_children(struct listing *listing, const struct kiosk_field *parent)
{
	size_t length = strlen(listing->path);
	char *end = listing->path + length;
	int index = 0;

	for (const struct kiosk_field *field = parent->children; field; field = field->next) {
		if (field->name)
			snprintf(end, PATH_SIZE - length, "%s%s", length ? "." : "", field->name);
		else
			snprintf(end, PATH_SIZE - length, "[%d]", index++);
		if (field->type != FIELD_GROUP || !field->children)
			print_value(listing, "", field);
		print_children(listing, field);
	}
	*end = '\0';
}

static void print_lines(const struct listing *listing, struct kiosk_field rest)
{
	struct kiosk_field line;
	char option[32];

	for (int number = 1; field_take_line(&rest, &line); number++) {
		snprintf(option, sizeof(option), " | line %d", number);
		print_value(listing, option, &line);
	}
}

/* Returns false, after logging why, if its text gives no fields although it should. */
static bool print_tree(struct listing listing, struct field_tree *tree)
{
	const struct kiosk_field *root = &tree->root;
	bool is_plain;

	/* Only a section's fields can be picked by a path. */
	if (listing.source->section.line)
		field_parse_text(tree);
	if (tree->problem) {
		log_warning("%s: %s", listing.source->label, tree->problem);
		return false;
	}
	if (tree->doubt && !listing.source->filter)
		log_warning("%s: %s", listing.source->label, tree->doubt);
	is_plain = !tree->is_structured && root->text;
	if (is_plain && strchr(root->text, '\n'))
		print_lines(&listing, *root);
	else if (is_plain || !root->children || root->type == FIELD_NUMBER)
		print_value(&listing, "", root);
	print_children(&listing, root);
	return true;
}

/* Several JSON values in a row are good input for a filter, though they give no fields. */
static void print_unfiltered(struct listing listing, const char *text)
{
	struct field_tree tree = { 0 };

	field_set_text(&tree, &tree.root, text, strlen(text));
	field_parse_text(&tree);
	if (tree.problem)
		tree = (struct field_tree){ tree.root, tree.pool, .is_parsed = true };
	print_tree(listing, &tree);
	pool_release(&tree.pool);
}

/* Prints a source or one of its topics. A failure has been logged when it happened. */
static bool print_sample(struct listing listing, struct kiosk_source *sampled)
{
	listing.indent = sampled->unfiltered || sampled->parent ? "  " : "";
	if (sampled->unfiltered) {
		print_escaped("%s before its Filter:", sampled->label);
		print_unfiltered(listing, sampled->unfiltered);
	}
	if (sampled->state != VALUE_KNOWN)
		return false;
	if (*listing.indent)
		print_escaped("%s%s:", sampled->label,
			      sampled->unfiltered ? " after its Filter" : "");
	return print_tree(listing, &sampled->fields);
}

/* Returns false if something is missing. */
static bool print_source(struct kiosk_source *source)
{
	bool complete;

	if (source->state == VALUE_PENDING)
		log_warning("%s: nothing came%s within %d s", source->label,
			    source->filter ? " through its Filter" : "", WAIT_SECONDS);
	complete = print_sample((struct listing){ source, "", source->name }, source);
	for (struct kiosk_field *item = source->topics ? source->topics->children : NULL; item;
	     item = item->next)
		print_sample((struct listing){ source, "", "item" },
			     &container_of(item, struct mqtt_topic, item)->source);
	return complete;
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
	struct source_host host = { .changed = on_changed, .keeps_unfiltered = true };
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
