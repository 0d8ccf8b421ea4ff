/* builtin.c - the sources that are read without starting a process. */
#include "clients/glyphkiosk/builtin.h"

#include <string.h>

/* The least time over which counters give a fair rate. */
#define SECOND_LOOK (250 * MILLISECOND)

struct builtin_source {
	struct source source;
	const struct builtin *builtin;
	nsec_t interval;
	struct counters counters;
};

const struct builtin builtins[] = {
	{ "time", read_time, UNIT_TEXT, 1, "%H:%M" },
	{ "date", read_time, UNIT_TEXT, 1, "%Y-%m-%d" },
	{ "hostname", read_host_name, UNIT_TEXT, 10 },
	{ "uptime", read_uptime, UNIT_DURATION, 1 },
	{ "load", read_load, UNIT_LOAD, 5, NULL, ASPECT_LOAD_1 },
	{ "load.5", read_load, UNIT_LOAD, 5, NULL, ASPECT_LOAD_5 },
	{ "load.15", read_load, UNIT_LOAD, 5, NULL, ASPECT_LOAD_15 },
	{ "cpu", read_cpu, UNIT_PERCENT, 1, "" },
	{ "memory", read_memory, UNIT_PERCENT, 2, NULL, ASPECT_PERCENT },
	{ "memory.used", read_memory, UNIT_BYTES, 2, NULL, ASPECT_USED },
	{ "memory.free", read_memory, UNIT_BYTES, 2, NULL, ASPECT_FREE },
	{ "memory.total", read_memory, UNIT_BYTES, 2, NULL, ASPECT_TOTAL },
	{ "swap", read_swap, UNIT_PERCENT, 2, NULL, ASPECT_PERCENT },
	{ "swap.used", read_swap, UNIT_BYTES, 2, NULL, ASPECT_USED },
	{ "swap.free", read_swap, UNIT_BYTES, 2, NULL, ASPECT_FREE },
	{ "swap.total", read_swap, UNIT_BYTES, 2, NULL, ASPECT_TOTAL },
	{ "disk", read_disk, UNIT_PERCENT, 10, "/", ASPECT_PERCENT },
	{ "disk.used", read_disk, UNIT_BYTES, 10, "/", ASPECT_USED },
	{ "disk.free", read_disk, UNIT_BYTES, 10, "/", ASPECT_FREE },
	{ "disk.total", read_disk, UNIT_BYTES, 10, "/", ASPECT_TOTAL },
	{ "disk.name", read_disk_name, UNIT_TEXT, 10, "/" },
	{ "temperature", read_temperature, UNIT_CELSIUS, 2, "", ASPECT_CELSIUS },
	{ "temperature.f", read_temperature, UNIT_FAHRENHEIT, 2, "", ASPECT_FAHRENHEIT },
	{ "net.name", read_interface_name, UNIT_TEXT, 5, "" },
	{ "net.address", read_address, UNIT_TEXT, 5, "", ASPECT_IPV4 },
	{ "net.address6", read_address, UNIT_TEXT, 5, "", ASPECT_IPV6 },
	{ "net.rx", read_traffic, UNIT_RATE, 1, "", ASPECT_RECEIVED },
	{ "net.tx", read_traffic, UNIT_RATE, 1, "", ASPECT_SENT },
	{ "file", read_file, UNIT_TEXT, 1, "", .needs_argument = true },
	{ NULL },
};

const struct builtin *builtin_find(const char *name)
{
	for (const struct builtin *builtin = builtins; builtin->name; builtin++)
		if (strcasecmp(builtin->name, name) == 0)
			return builtin;
	return NULL;
}

/* In step with the wall clock: seconds turn on time, and sources share their wake-ups. */
static nsec_t next_look(const struct builtin_source *self, const struct tick *tick)
{
	nsec_t due = tick_next_multiple(tick, self->interval);

	if (self->counters.valid && self->source.value.state != VALUE_KNOWN)
		return tick->now + SECOND_LOOK;
	if (self->counters.valid && due - tick->now < SECOND_LOOK)
		return due + self->interval;
	return due;
}

static void sample(struct source *source, const struct tick *tick)
{
	struct builtin_source *self = container_of(source, struct builtin_source, source);
	struct reading reading = {
		.root = tick->root,
		.argument = source->argument,
		.aspect = self->builtin->aspect,
		.now = tick->now,
		.wall = tick->wall,
		.counters = &self->counters,
	};
	enum value_state state = self->builtin->read(&reading);

	if (state == VALUE_FAILED) {
		self->counters.valid = false;
		source_fail(source, reading.problem, tick->now);
	} else if (state == VALUE_KNOWN && source->unit == UNIT_TEXT) {
		source_set_text(source, reading.text, strlen(reading.text), tick->now);
	} else if (state == VALUE_KNOWN) {
		source_set_number(source, reading.number);
	}
	source->due = next_look(self, tick);
}

static bool reads_the_same(struct source *source, const struct builtin *builtin,
			   const char *argument, nsec_t interval)
{
	return source->name == builtin->name && strcmp(source->argument, argument) == 0 &&
	       container_of(source, struct builtin_source, source)->interval == interval;
}

struct source *builtin_source(struct source **list, struct pool *pool,
			      const struct builtin *builtin, const char *argument, nsec_t interval)
{
	struct builtin_source *self;

	for (; *list; list = &(*list)->next)
		if (reads_the_same(*list, builtin, argument, interval))
			return *list;

	self = pool_alloc(pool, sizeof(*self));
	if (!self)
		return NULL;
	*self = (struct builtin_source){
		.source = { builtin->name, argument, builtin->unit, sample },
		.builtin = builtin,
		.interval = interval,
	};
	*list = &self->source;
	return *list;
}
