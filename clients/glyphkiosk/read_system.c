/* read_system.c - the time, the host's name, its load, its CPUs and its memory. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "clients/glyphkiosk/reading.h"

/* The columns of a line in /proc/stat. Guests' time, after these, is counted in the first two. */
enum {
	CPU_IDLE = 3,
	CPU_IOWAIT = 4,
	CPU_COLUMNS = 8
};

enum value_state read_time(struct reading *reading)
{
	time_t seconds = (time_t)(reading->wall / SECOND);
	struct tm local;
	size_t length;

	tzset();
	if (!localtime_r(&seconds, &local))
		return reading_fail(reading, "the clock is out of range");
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* no format can harm strftime() */
	length = strftime(reading->text, sizeof(reading->text), reading->argument, &local);
#pragma GCC diagnostic pop
	reading->text[length] = '\0';
	return VALUE_KNOWN;
}

enum value_state read_host_name(struct reading *reading)
{
	return reading_load(reading, "/proc/sys/kernel/hostname") ? VALUE_KNOWN : VALUE_FAILED;
}

static enum value_state read_nth_number(struct reading *reading, const char *path, int index)
{
	const char *rest = reading->text;

	if (!reading_load(reading, "%s", path))
		return VALUE_FAILED;
	for (int i = 0; rest && i <= index; i++)
		rest = value_read_number(rest, &reading->number);
	return rest ? VALUE_KNOWN : reading_fail(reading, "%s lacks a number", path);
}

enum value_state read_uptime(struct reading *reading)
{
	return read_nth_number(reading, "/proc/uptime", 0);
}

enum value_state read_load(struct reading *reading)
{
	return read_nth_number(reading, "/proc/loadavg", (int)reading->aspect - ASPECT_LOAD_1);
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

static struct counters parse_cpu_times(char *columns)
{
	struct counters times = { .valid = true };

	for (int i = 0; i < CPU_COLUMNS; i++) {
		uint64_t ticks = strtoull(columns, &columns, 10);

		times.whole += ticks;
		if (i != CPU_IDLE && i != CPU_IOWAIT)
			times.part += ticks;
	}
	return times;
}

enum value_state read_cpu(struct reading *reading)
{
	struct counters before = *reading->counters;
	struct counters after;
	char label[32];
	char *columns;

	if (!reading_load(reading, "/proc/stat"))
		return VALUE_FAILED;
	snprintf(label, sizeof(label), "cpu%s ", reading->argument);
	columns = after_label(reading->text, label);
	if (!columns)
		return reading_fail(reading, "there is no such CPU; they are numbered from 0");

	*reading->counters = after = parse_cpu_times(columns);
	/* Counts can step back when a CPU goes offline, and the count of waiting at any time. */
	if (!before.valid || after.whole <= before.whole || after.part < before.part)
		return VALUE_PENDING;
	reading->number =
		100 * (double)(after.part - before.part) / (double)(after.whole - before.whole);
	reading->number = MIN(reading->number, 100);
	return VALUE_KNOWN;
}

static enum value_state read_meminfo(struct reading *reading, const char *total_label,
				     const char *free_label)
{
	const char *labels[] = { total_label, free_label };
	double bytes[ARRAY_SIZE(labels)];

	if (!reading_load(reading, "/proc/meminfo"))
		return VALUE_FAILED;
	for (size_t i = 0; i < ARRAY_SIZE(labels); i++) {
		const char *kibibytes = after_label(reading->text, labels[i]);

		if (!kibibytes || !value_read_number(kibibytes, &bytes[i]))
			return reading_fail(reading, "/proc/meminfo lacks \"%s\"", labels[i]);
		bytes[i] *= 1024;
	}
	return reading_set_usage(reading, MAX(bytes[0] - bytes[1], 0), bytes[1], bytes[0]);
}

enum value_state read_memory(struct reading *reading)
{
	return read_meminfo(reading, "MemTotal:", "MemAvailable:");
}

enum value_state read_swap(struct reading *reading)
{
	return read_meminfo(reading, "SwapTotal:", "SwapFree:");
}
