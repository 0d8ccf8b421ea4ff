/* sysfs_gpio.c - turns the numbers of the old /sys/class/gpio into chips and lines. */
#include "drivers/kernel/sysfs_gpio.h"

#include <dirent.h>

#include "drivers/kernel/sysfs.h"

static bool chip_has(const char *chip, int number, struct gpio_place *place)
{
	int base = sysfs_read_number(chip, "base");
	int lines = sysfs_read_number(chip, "ngpio");

	if (base < 0 || number < base || number - base >= lines)
		return false;
	sysfs_read(chip, "label", place->chip_label, sizeof(place->chip_label));
	place->offset = (unsigned)(number - base);
	return true;
}

bool sysfs_gpio_find(const char *sysfs, int number, struct gpio_place *place)
{
	char class[SYSFS_PATH_SIZE], chip[SYSFS_PATH_SIZE];
	bool found = false;
	DIR *folder;

	sysfs_join(class, sysfs, "class/gpio");
	folder = opendir(class);
	if (!folder)
		return false;
	/* Entries that are not chips have no lines. */
	for (const struct dirent *entry; !found && (entry = readdir(folder));) {
		sysfs_join(chip, class, entry->d_name);
		found = chip_has(chip, number, place);
	}
	closedir(folder);
	return found;
}
