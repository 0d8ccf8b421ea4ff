/* sysfs_gpio.c - turns the numbers of the old /sys/class/gpio into chips and lines. */
#include "drivers/kernel/sysfs_gpio.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"

/* An attribute that cannot be read is empty. Returns `text`. */
static char *read_attribute(const char *chip, const char *name, char text[GPIO_NAME_SIZE])
{
	char path[PATH_MAX + GPIO_NAME_SIZE];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", chip, name);
	file = fopen(path, "re");
	if (!file || !fgets(text, GPIO_NAME_SIZE, file))
		text[0] = '\0';
	if (file)
		fclose(file);
	text[strcspn(text, "\n")] = '\0';
	return text;
}

static bool chip_has(const char *chip, int number, struct gpio_place *place)
{
	char text[GPIO_NAME_SIZE];
	int base = number_loose(read_attribute(chip, "base", text));
	int lines = number_loose(read_attribute(chip, "ngpio", text));

	if (base < 0 || number < base || number - base >= lines)
		return false;
	read_attribute(chip, "label", place->chip_label);
	place->offset = (unsigned)(number - base);
	return true;
}

bool sysfs_gpio_find(const char *sysfs, int number, struct gpio_place *place)
{
	char path[PATH_MAX];
	bool found = false;
	DIR *folder;

	snprintf(path, sizeof(path), "%s/class/gpio", sysfs);
	folder = opendir(path);
	if (!folder)
		return false;
	/* Entries that are not chips have no lines. */
	for (const struct dirent *entry; !found && (entry = readdir(folder));) {
		snprintf(path, sizeof(path), "%s/class/gpio/%s", sysfs, entry->d_name);
		found = chip_has(path, number, place);
	}
	closedir(folder);
	return found;
}
