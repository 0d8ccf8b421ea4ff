/* sysfs_gpio.h - turns the numbers of the old /sys/class/gpio into chips and lines. */
#pragma once

#include "drivers/kernel/gpio.h"

struct gpio_place {
	char chip_label[GPIO_NAME_SIZE];
	unsigned offset;
};

/* Looks in the sysfs at `sysfs`. Leaves the place alone if no chip has it. */
void sysfs_gpio_find(const char *sysfs, int number, struct gpio_place *place);
