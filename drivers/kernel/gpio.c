/* gpio.c - finds a GPIO chip, and explains why its lines cannot be had. */
#include "drivers/kernel/gpio.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>

#define PATH_SIZE	128
#define MAX_CHIP_NUMBER 63

#define LIST_CHIPS "set gpiochip to a path or label that gpiodetect lists"

/* The header's chip has had several numbers, even on one board, but keeps its label. */
static bool is_pi_header(const char *label)
{
	return strcmp(label, "pinctrl-bcm2835") == 0 || strcmp(label, "pinctrl-bcm2711") == 0 ||
	       strcmp(label, "pinctrl-rp1") == 0;
}

static int find_by_label(const char *label, char path[PATH_SIZE], struct fault *fault)
{
	struct gpio_chip_info first = { 0 };
	int matches = 0;
	int refusal = 0;

	for (int number = 0; number <= MAX_CHIP_NUMBER; number++) {
		struct gpio_chip_info info;
		char candidate[PATH_SIZE];
		int error;

		snprintf(candidate, sizeof(candidate), "/dev/gpiochip%d", number);
		error = gpio_chip_describe(candidate, &info);
		if (!refusal && (error == -EACCES || error == -EPERM))
			refusal = fault_of_open(fault, error, candidate, LIST_CHIPS);
		if (error || !(label ? strcmp(info.label, label) == 0 : is_pi_header(info.label)))
			continue;
		/* A Raspberry Pi 5 has its header under a second name, /dev/gpiochip4. */
		if (strcmp(info.name, first.name) == 0)
			continue;
		if (matches++ == 0) {
			first = info;
			memcpy(path, candidate, PATH_SIZE);
		}
	}
	if (label && matches > 1)
		return fault_set(fault, -ENOTUNIQ,
				 "%d GPIO chips have the label \"%s\"; set gpiochip to a path",
				 matches, label);
	if (matches)
		return 0;
	if (refusal)
		return refusal;
	if (label)
		return fault_set(fault, -ENOENT, "no GPIO chip has the label \"%s\"; " LIST_CHIPS,
				 label);
	return fault_set(fault, -ENOENT,
			 "no GPIO chip is a Raspberry Pi's header; " LIST_CHIPS
			 ", and give each pin as its line on that chip");
}

static int find_chip(const char *name, char path[PATH_SIZE], struct fault *fault)
{
	if (name && name[0] == '/')
		snprintf(path, PATH_SIZE, "%s", name);
	else if (name && name[0] && !name[strspn(name, "0123456789")])
		snprintf(path, PATH_SIZE, "/dev/gpiochip%s", name);
	else if (name && strncmp(name, "gpiochip", strlen("gpiochip")) == 0)
		snprintf(path, PATH_SIZE, "/dev/%s", name);
	else
		return find_by_label(name, path, fault);
	return 0;
}

static int check_offsets(const char *path, const struct gpio_request *request, struct fault *fault)
{
	struct gpio_chip_info info;
	int error = gpio_chip_describe(path, &info);

	if (error)
		return fault_of_open(fault, error, path, LIST_CHIPS);
	for (unsigned i = 0; i < request->count; i++)
		if (request->offsets[i] >= info.lines)
			return fault_set(fault, -EINVAL,
					 "%s: there is no line %u, only 0 to %u; give the line's "
					 "number on its chip, as gpioinfo lists it",
					 path, request->offsets[i], info.lines - 1);
	return 0;
}

static int explain_request(const char *path, const struct gpio_request *request, int error,
			   struct fault *fault)
{
	char holder[GPIO_NAME_SIZE];

	for (unsigned i = 0; error == -EBUSY && i < request->count; i++)
		if (gpio_chip_line_is_held(path, request->offsets[i], holder))
			return fault_set(fault, error,
					 "%s: line %u is held by \"%s\"; stop that program or "
					 "overlay, or use another line",
					 path, request->offsets[i], holder[0] ? holder : "kernel");
	return fault_set(fault, error,
			 "%s: cannot claim line %u%s (%s); see what gpioinfo says of it", path,
			 request->offsets[0], request->count > 1 ? " or one claimed with it" : "",
			 strerror(-error));
}

int gpio_claim(const struct gpio_request *request, struct gpio_lines **lines, struct fault *fault)
{
	char path[PATH_SIZE];
	int error = find_chip(request->chip, path, fault);

	if (!error)
		error = check_offsets(path, request, fault);
	if (error)
		return error;
	error = gpio_chip_request(path, request, lines);
	if (error)
		return explain_request(path, request, error, fault);
	if (request->use == GPIO_EDGES)
		fcntl(gpio_edge_fd(*lines), F_SETFL, O_NONBLOCK);
	return 0;
}
