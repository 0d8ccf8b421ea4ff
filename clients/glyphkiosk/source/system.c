/* system.c - the built-in sources: the clock, /proc, /sys and files. */
#include "clients/glyphkiosk/source/system.h"

#include <string.h>

/* The shortest time over which counters give a usable rate. */
#define RATE_INTERVAL_MIN (250 * MILLISECOND)

#define USAGE_FIELDS                                                                               \
	{ "", UNIT_PERCENT }, { "used", UNIT_BYTES }, { "free", UNIT_BYTES },                      \
	{                                                                                          \
		"total", UNIT_BYTES                                                                \
	}

struct system_source {
	struct kiosk_source source;
	const struct system_builtin *builtin;
	nsec_t interval;
	struct system_counters counters;
};

const struct system_builtin system_builtins[] = {
	{ "time", read_time, 1, "%H:%M", { { "", UNIT_TEXT } } },
	{ "date", read_time, 1, "%Y-%m-%d", { { "", UNIT_TEXT } } },
	{ "hostname", read_host_name, 10, NULL, { { "", UNIT_TEXT } } },
	{ "uptime", read_uptime, 1, NULL, { { "", UNIT_DURATION } } },
	{ "load",
	  read_load,
	  5,
	  NULL,
	  { { "", UNIT_LOAD }, { "5", UNIT_LOAD }, { "15", UNIT_LOAD } } },
	{ "cpu", read_cpu, 1, "", { { "", UNIT_PERCENT } } },
	{ "memory", read_memory, 2, NULL, { USAGE_FIELDS } },
	{ "swap", read_swap, 2, NULL, { USAGE_FIELDS } },
	{ "disk", read_disk, 10, "/", { USAGE_FIELDS } },
	{ "disk.name", read_disk_name, 10, "/", { { "", UNIT_TEXT } } },
	{ "temperature",
	  read_temperature,
	  2,
	  "",
	  { { "", UNIT_CELSIUS }, { "f", UNIT_FAHRENHEIT } } },
	{ "net.name", read_interface_name, 5, "", { { "", UNIT_TEXT } } },
	{ "net.address", read_ipv4_address, 5, "", { { "", UNIT_TEXT } } },
	{ "net.address6", read_ipv6_address, 5, "", { { "", UNIT_TEXT } } },
	{ "net.rx", read_rx_rate, 1, "", { { "", UNIT_RATE } } },
	{ "net.tx", read_tx_rate, 1, "", { { "", UNIT_RATE } } },
	{ "file", read_file, 1, "", { { "", UNIT_TEXT } }, .needs_argument = true },
	{ NULL },
};

const struct system_builtin *system_find(const char *name, const struct system_field **field)
{
	for (const struct system_builtin *builtin = system_builtins; builtin->name; builtin++) {
		size_t length = strlen(builtin->name);

		if (strncasecmp(builtin->name, name, length) != 0)
			continue;
		*field = builtin->fields;
		if (!name[length])
			return builtin;
		while (name[length] == '.' && (++*field)->name)
			if (strcasecmp((*field)->name, name + length + 1) == 0)
				return builtin;
	}
	return NULL;
}

/* Aligned to the wall clock: seconds change on time, and sources share their wake-ups. */
static nsec_t next_sample(const struct system_source *self, const struct kiosk_tick *tick)
{
	nsec_t due = tick_next_multiple(tick, self->interval);

	if (self->counters.valid && self->source.state != VALUE_KNOWN)
		return tick->now + RATE_INTERVAL_MIN;
	if (self->counters.valid && due - tick->now < RATE_INTERVAL_MIN)
		return due + self->interval;
	return due;
}

static void sample(struct kiosk_source *source, const struct kiosk_tick *tick)
{
	struct system_source *self = container_of(source, struct system_source, source);
	struct system_reading reading = {
		.root = tick->root,
		.argument = source->argument,
		.now = tick->now,
		.wall = tick->wall,
		.counters = &self->counters,
	};
	enum kiosk_value_state state = self->builtin->read(&reading);

	if (state == VALUE_KNOWN && self->builtin->fields[0].unit == UNIT_TEXT)
		field_set_text(&reading.fields, reading.text, strlen(reading.text));
	if (state == VALUE_KNOWN)
		source_set_fields(source, &reading.fields, tick->now);
	else
		pool_release(&reading.fields.pool);
	if (state == VALUE_FAILED) {
		self->counters.valid = false;
		source_fail(source, reading.problem, tick->now);
	}
	source->due = next_sample(self, tick);
}

static const struct source_kind system_source_kind = { .name = "system", .sample = sample };

struct kiosk_source *system_source(struct kiosk_loader *loader, struct kiosk_source **list,
				   const struct system_builtin *builtin, const char *argument,
				   nsec_t interval)
{
	struct system_source *self;

	for (; *list; list = &(*list)->next)
		if ((*list)->name == builtin->name && strcmp((*list)->argument, argument) == 0 &&
		    container_of(*list, struct system_source, source)->interval == interval)
			return *list;

	self = loader_alloc(loader, sizeof(*self));
	if (!self)
		return NULL;
	*self = (struct system_source){ { &system_source_kind, builtin->name, argument },
					builtin,
					interval };
	*list = &self->source;
	return *list;
}
