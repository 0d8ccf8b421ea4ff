/* sysfs_gpio.c - turns the numbers of the old /sys/class/gpio into chips and lines. */
#include "drivers/bus/sysfs_gpio.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"

/* An attribute that cannot be read is empty. Returns `text`. */
static char *read_attribute(const char *chip, const char *name, char text[GPIO_NAME_SIZE])
{
	char path[PATH_MAX];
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
	char pattern[PATH_MAX];
	bool found = false;
	glob_t chips;

	snprintf(pattern, sizeof(pattern), "%s/class/gpio/gpiochip*", sysfs);
	if (glob(pattern, 0, NULL, &chips) == 0)
		for (size_t i = 0; i < chips.gl_pathc && !found; i++)
			found = chip_has(chips.gl_pathv[i], number, place);
	globfree(&chips);
	return found;
}
