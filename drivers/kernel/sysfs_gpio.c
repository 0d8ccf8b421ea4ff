/* sysfs_gpio.c - turns the numbers of the old /sys/class/gpio into chips and lines. */
#include "drivers/kernel/sysfs_gpio.h"

#include "drivers/kernel/sysfs.h"

/* Entries that are not chips have no lines. */
static bool chip_has(const char *chip, const void *number)
{
	int base = sysfs_read_number(chip, "base"), offset = *(const int *)number - base;

	return base >= 0 && offset >= 0 && offset < sysfs_read_number(chip, "ngpio");
}

void sysfs_gpio_find(const char *sysfs, int number, struct gpio_place *place)
{
	char class[SYSFS_PATH_SIZE], chip[SYSFS_PATH_SIZE];

	sysfs_join(class, sysfs, "class/gpio");
	if (!sysfs_find(chip, class, chip_has, &number))
		return;
	sysfs_read(chip, "label", place->chip_label, sizeof(place->chip_label));
	place->offset = (unsigned)(number - sysfs_read_number(chip, "base"));
}
