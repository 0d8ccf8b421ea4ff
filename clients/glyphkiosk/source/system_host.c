/* system_host.c - the time, the host's name, its load, its CPUs and its memory. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "clients/glyphkiosk/data/timestamp.h"
#include "clients/glyphkiosk/source/system_reading.h"

/* The columns of a line in /proc/stat. Guests' time, after these, is counted in the first two. */
enum {
	CPU_IDLE = 3,
	CPU_IOWAIT = 4,
	CPU_COLUMNS = 8
};

enum kiosk_value_state read_time(struct system_reading *reading)
{
	time_t seconds = (time_t)(reading->wall / SECOND);

	tzset();
	if (!timestamp_format((double)seconds, reading->argument, reading->text,
			      sizeof(reading->text)))
		return reading_fail(reading, "the clock is out of range");
	return VALUE_KNOWN;
}

enum kiosk_value_state read_host_name(struct system_reading *reading)
{
	return reading_load(reading, "/proc/sys/kernel/hostname") ? VALUE_KNOWN : VALUE_FAILED;
}

/* Reads the numbers with which a file begins, one for each name up to a NULL. */
static enum kiosk_value_state read_numbers(struct system_reading *reading, const char *path,
					   const char *const *names)
{
	const char *rest = reading->text;
	double number;
	int count = 0;

	if (!reading_load(reading, "%s", path))
		return VALUE_FAILED;
	for (; names[count] && (rest = field_read_number(rest, &number)); count++)
		reading_add_number(reading, names[count], number);
	return count > 0 ? VALUE_KNOWN : reading_fail(reading, "%s lacks a number", path);
}

enum kiosk_value_state read_uptime(struct system_reading *reading)
{
	return read_numbers(reading, "/proc/uptime", (const char *[]){ "", NULL });
}

enum kiosk_value_state read_load(struct system_reading *reading)
{
	return read_numbers(reading, "/proc/loadavg", (const char *[]){ "", "5", "15", NULL });
}

/* What follows the label on the line that begins with it, or NULL. */
static char *after_label(char *text, const char *label)
{
	size_t length = strlen(label);

	while (strncmp(text, label, length) != 0) {
		text = strchr(text, '\n');
		if (!text)
			return NULL;
		text++;
	}
	return text + length;
}

static struct system_counters parse_cpu_times(char *columns)
{
	struct system_counters times = { .valid = true };

	for (int i = 0; i < CPU_COLUMNS; i++) {
		uint64_t ticks = strtoull(columns, &columns, 10);

		times.whole += ticks;
		if (i != CPU_IDLE && i != CPU_IOWAIT)
			times.part += ticks;
	}
	return times;
}

enum kiosk_value_state read_cpu(struct system_reading *reading)
{
	struct system_counters before = *reading->counters;
	struct system_counters after;
	char label[32];
	char *columns;
	double busy;

	if (!reading_load(reading, "/proc/stat"))
		return VALUE_FAILED;
	snprintf(label, sizeof(label), "cpu%s ", reading->argument);
	columns = after_label(reading->text, label);
	if (!columns)
		return reading_fail(reading, "there is no such CPU; they are numbered from 0");

	*reading->counters = after = parse_cpu_times(columns);
	/* Counts can step back when a CPU goes offline, and iowait at any time. */
	if (!before.valid || after.whole <= before.whole || after.part < before.part)
		return VALUE_PENDING;
	busy = (double)(after.part - before.part) / (double)(after.whole - before.whole);
	return reading_set_number(reading, MIN(100 * busy, 100));
}

static enum kiosk_value_state read_meminfo(struct system_reading *reading, const char *total_label,
					   const char *free_label)
{
	const char *labels[] = { total_label, free_label };
	double bytes[ARRAY_SIZE(labels)];

	if (!reading_load(reading, "/proc/meminfo"))
		return VALUE_FAILED;
	for (size_t i = 0; i < ARRAY_SIZE(labels); i++) {
		const char *kibibytes = after_label(reading->text, labels[i]);

		if (!kibibytes || !field_read_number(kibibytes, &bytes[i]))
			return reading_fail(reading, "/proc/meminfo lacks \"%s\"", labels[i]);
		bytes[i] *= 1024;
	}
	return reading_set_usage(reading, MAX(bytes[0] - bytes[1], 0), bytes[1], bytes[0]);
}

enum kiosk_value_state read_memory(struct system_reading *reading)
{
	return read_meminfo(reading, "MemTotal:", "MemAvailable:");
}

enum kiosk_value_state read_swap(struct system_reading *reading)
{
	return read_meminfo(reading, "SwapTotal:", "SwapFree:");
}
