/* system.c - the built-in sources, which read the clock, /proc and /sys, and need no section. */
#include "clients/glyphkiosk/source/system.h"

#include <string.h>

#define USAGE_FIELDS                                                                               \
	{ "", UNIT_PERCENT }, { "used", UNIT_BYTES }, { "free", UNIT_BYTES },                      \
	{                                                                                          \
		"total", UNIT_BYTES                                                                \
	}

struct system_source {
	struct kiosk_source source;
	const struct system_builtin *builtin;
	const char *argument; /* with ~ expanded */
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
	{ "disks", read_disks, 10, NULL, { USAGE_FIELDS, { "name", UNIT_TEXT } }, .is_list = true },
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
		while (name[length] == '.' && !builtin->is_list && (++*field)->name)
			if (strcasecmp((*field)->name, name + length + 1) == 0)
				return builtin;
	}
	return NULL;
}

/* Aligned to the wall clock: seconds change on time, and sources share their wake-ups. */
static nsec_t next_sample(const struct system_source *self, const struct kiosk_tick *tick)
{
	nsec_t due = tick_next_multiple(tick, self->source.interval);

	if (self->counters.valid && self->source.state != VALUE_KNOWN)
		return tick->now + SOURCE_INTERVAL_MIN;
	if (self->counters.valid && due - tick->now < SOURCE_INTERVAL_MIN)
		return due + self->source.interval;
	return due;
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	struct system_source *self = container_of(source, struct system_source, source);
	struct system_reading reading = {
		.root = tick->host->root,
		.argument = self->argument,
		.now = tick->now,
		.wall = tick->wall,
		.counters = &self->counters,
		.fields.root = { .type = FIELD_GROUP, .is_list = self->builtin->is_list },
		.target = &reading.fields.root,
	};
	enum kiosk_value_state state = self->builtin->read(&reading);

	if (state == VALUE_KNOWN && self->builtin->fields[0].unit == UNIT_TEXT)
		source_set_text(source, reading.text);
	else if (state == VALUE_KNOWN)
		source_set_fields(source, &reading.fields);
	else
		pool_release(&reading.fields.pool);
	if (state == VALUE_FAILED) {
		self->counters.valid = false;
		source_fail(source, "%s", reading.problem);
		source->is_absent = true;
	}
	source_schedule(source, next_sample(self, tick));
}

static const struct source_kind system_source_kind = {
	"system",
	sizeof(struct system_source),
	.sample = sample,
	.may_be_absent = true,
};

enum kiosk_unit system_field_unit(struct kiosk_source *source, const char *name)
{
	const struct system_field *field;

	if (source->kind != &system_source_kind)
		return UNIT_TEXT;
	field = container_of(source, struct system_source, source)->builtin->fields;
	while (field->name && strcmp(field->name, name) != 0)
		field++;
	return field->unit;
}

struct kiosk_source *system_source(struct kiosk_loader *loader, struct kiosk_source **list,
				   const struct system_builtin *builtin, const char *argument,
				   nsec_t interval)
{
	struct kiosk_source *source = source_use_builtin(loader, list, &system_source_kind,
							 builtin->name, argument, interval);
	struct system_source *self;

	if (!source)
		return NULL;
	self = container_of(source, struct system_source, source);
	self->builtin = builtin;
	self->argument =
		builtin->read == read_time ? argument : loader_expand_home(loader, argument);
	return source;
}
