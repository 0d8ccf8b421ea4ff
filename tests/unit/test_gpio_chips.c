/* test_gpio_chips.c - finding a chip by its label, among made-up nodes in place of libgpiod's. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "drivers/kernel/gpio.h"
#include "tests/unit/unit.h"

/* A Raspberry Pi 5, whose system keeps the header's old number as a link, and two like adapters. */
static const struct {
	const char *path;
	struct gpio_chip_info info;
} nodes[] = {
	{ "/dev/gpiochip0", { .name = "gpiochip0", .label = "pinctrl-rp1", .lines = 54 } },
	{ "/dev/gpiochip4", { .name = "gpiochip0", .label = "pinctrl-rp1", .lines = 54 } },
	{ "/dev/gpiochip14", { .name = "gpiochip14", .label = "ftdi-cbus", .lines = 4 } },
	{ "/dev/gpiochip15", { .name = "gpiochip15", .label = "ftdi-cbus", .lines = 4 } },
};

static char requested[64];

int gpio_chip_describe(const char *path, struct gpio_chip_info *info)
{
	for (size_t i = 0; i < ARRAY_SIZE(nodes); i++) {
		if (strcmp(nodes[i].path, path) == 0) {
			*info = nodes[i].info;
			return 0;
		}
	}
	return -ENOENT;
}

bool gpio_chip_line_is_held(const char *path, unsigned offset, char holder[GPIO_NAME_SIZE])
{
	holder[0] = '\0';
	return false;
}

int gpio_chip_request(const char *path, const struct gpio_request *request,
		      struct gpio_lines **lines)
{
	snprintf(requested, sizeof(requested), "%s", path);
	return 0;
}

int gpio_edge_fd(struct gpio_lines *line)
{
	return -1;
}

static int claim(const char *chip, struct fault *fault)
{
	const struct gpio_request request = { .chip = chip, .count = 1 };
	struct gpio_lines *lines;

	requested[0] = '\0';
	return gpio_claim(&request, &lines, fault);
}

static void link_to_a_chip_is_not_a_second_chip(void **state)
{
	struct fault fault;

	assert_int_equal(claim("pinctrl-rp1", &fault), 0);
	assert_string_equal(requested, "/dev/gpiochip0");
}

static void label_of_two_chips_is_refused(void **state)
{
	struct fault fault;

	assert_int_equal(claim("ftdi-cbus", &fault), -ENOTUNIQ);
	assert_contains(fault.text, "set gpiochip to a path");
	assert_string_equal(requested, "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(link_to_a_chip_is_not_a_second_chip),
		cmocka_unit_test(label_of_two_chips_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
