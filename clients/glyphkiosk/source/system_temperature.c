/* system_temperature.c - the kernel's thermal zones and hardware monitors. */
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/source/system_reading.h"

/* How well a sensor matches the name that was asked for. */
enum sensor_match {
	MATCH_NONE,
	MATCH_ANY,
	MATCH_BEST,
};

static const struct sensor_class {
	const char *folder;
	const char *name_file;
	const char *value_file; /* in thousandths of a degree Celsius */
} classes[] = {
	{ "/sys/class/thermal", "type", "temp" },
	{ "/sys/class/hwmon", "name", "temp1_input" },
};

/* Parts of the names that processors' sensors have. */
static const char *const processor_names[] = { "cpu", "soc", "x86_pkg_temp", "coretemp",
					       "k10temp" };

static enum sensor_match match_name(const char *wanted, const char *entry, const char *name)
{
	if (*wanted)
		return strcasecmp(wanted, entry) == 0 || strcasecmp(wanted, name) == 0 ? MATCH_BEST
										       : MATCH_NONE;
	for (size_t i = 0; i < ARRAY_SIZE(processor_names); i++)
		if (strcasestr(name, processor_names[i]))
			return MATCH_BEST;
	return MATCH_ANY;
}

/* Reads the sensor if it is a better match than `best`. Returns the best match now. */
static enum sensor_match try_sensor(struct system_reading *reading,
				    const struct sensor_class *class, const char *entry,
				    enum sensor_match best)
{
	enum sensor_match match;

	if (!reading_load(reading, "%s/%s/%s", class->folder, entry, class->name_file))
		return best;
	reading->text[strcspn(reading->text, "\n")] = '\0';
	match = match_name(reading->argument, entry, reading->text);
	if (match > best &&
	    reading_load(reading, "%s/%s/%s", class->folder, entry, class->value_file) &&
	    field_read_number(reading->text, &reading->fields.root.number))
		return match;
	return best;
}

static int is_sensor(const struct dirent *entry)
{
	return entry->d_name[0] != '.' && !strstr(entry->d_name, "cooling_device");
}

static enum sensor_match try_class(struct system_reading *reading, const struct sensor_class *class,
				   enum sensor_match best)
{
	char path[PATH_MAX];
	struct dirent **entries;
	int count;

	snprintf(path, sizeof(path), "%s%s", reading->root, class->folder);
	count = scandir(path, &entries, is_sensor, versionsort);
	if (count < 0)
		return best;
	for (int i = 0; i < count; i++) {
		if (best != MATCH_BEST)
			best = try_sensor(reading, class, entries[i]->d_name, best);
		free(entries[i]);
	}
	free(entries);
	return best;
}

enum kiosk_value_state read_temperature(struct system_reading *reading)
{
	enum sensor_match best = MATCH_NONE;
	double celsius;

	for (size_t i = 0; i < ARRAY_SIZE(classes) && best != MATCH_BEST; i++)
		best = try_class(reading, &classes[i], best);
	if (best == MATCH_NONE)
		return reading_fail(reading, "no %ssensor answers in %s or %s",
				    *reading->argument ? "such " : "", classes[0].folder,
				    classes[1].folder);
	celsius = reading->fields.root.number / 1000;
	reading_add_number(reading, "f", celsius * 9 / 5 + 32);
	return reading_set_number(reading, celsius);
}
