/* linux_input.c - keys from a keyboard, keypad or remote control, through evdev. */
#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/os/log.h"
#include "drivers/driver.h"
#include "drivers/input/comma_list.h"
#include "drivers/input/device_retry.h"
#include "drivers/kernel/evdev.h"

#define IF_MISSING "plug it in, or set Device to a link in " EVDEV_NODES "/by-id"

struct linux_input_settings {
	const char *device;
	struct key_list keys;
};

struct linux_input_key {
	unsigned code;
	char name[COMMA_LIST_FIELD_SIZE];
};

struct linux_input {
	struct driver driver;
	struct linux_input_settings settings;
	const struct driver_host *host;
	struct device_retry retry;
	struct event *readable; /* owns the device's descriptor; NULL while it is unplugged */
	size_t binding_count;
	struct linux_input_key bindings[];
};

static const struct schema_key keys[] = {
	{ "Device", KEY_STRING, offsetof(struct linux_input_settings, device),
	  EVDEV_NODES "/event0" },
	{ "Key", KEY_LIST, offsetof(struct linux_input_settings, keys) },
	{ "File", KEY_UNUSED },
	{ NULL },
};

static struct linux_input *input_of(struct driver *driver)
{
	return container_of(driver, struct linux_input, driver);
}

/* Reading */

static const char *name_of(const struct linux_input *input, unsigned code)
{
	for (size_t i = 0; i < input->binding_count; i++)
		if (input->bindings[i].code == code)
			return input->bindings[i].name;
	return evdev_standard_name(code);
}

static void press(const struct linux_input *input, unsigned code)
{
	const char *name = name_of(input, code);

	if (name)
		input->host->key_pressed(input->host->context, name);
	else
		log_debug("linux_input: code %u has no name; Key=%u,NAME gives it one", code, code);
}

static void on_readable(evutil_socket_t fd, short events, void *context)
{
	struct linux_input *input = context;
	unsigned codes[EVDEV_BATCH];
	int count = evdev_read_presses(fd, codes);
	struct fault fault;

	for (int i = 0; i < count; i++)
		press(input, codes[i]);
	if (count >= 0)
		return;
	fault_set(&fault, count, "%s has gone (%s); plug it in again", input->settings.device,
		  strerror(-count));
	device_retry_close_reader(&input->readable);
	device_retry_lost(&input->retry, &fault);
}

/* Opening */

static int open_node(struct linux_input *input, const char *path, struct fault *fault)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

	if (fd < 0)
		return fault_of_open(fault, -errno, path, IF_MISSING);
	input->readable =
		event_new(input->host->loop, fd, EV_READ | EV_PERSIST, on_readable, input);
	if (!input->readable) {
		close(fd);
		return fault_set(fault, -ENOMEM, "%s: out of memory", path);
	}
	if (event_add(input->readable, NULL) < 0) {
		device_retry_close_reader(&input->readable);
		return fault_set(fault, -ENOENT, "%s is not an input device; " IF_MISSING, path);
	}
	return 0;
}

static int open_device(struct device_retry *retry, struct fault *fault)
{
	struct linux_input *input = container_of(retry, struct linux_input, retry);
	const char *device = input->settings.device;
	char path[PATH_MAX];

	if (device[0] == '/')
		return open_node(input, device, fault);
	if (evdev_find(device, path))
		return open_node(input, path, fault);
	return fault_set(fault, -ENOENT,
			 "no input device is named \"%s\"; plug it in, or set Device to a name in "
			 "/proc/bus/input/devices",
			 device);
}

/* The driver */

static void add_binding(struct linux_input *input, struct ini *file, const struct ini_entry *entry)
{
	struct linux_input_key *binding = &input->bindings[input->binding_count];
	struct comma_list fields;

	if (!comma_list_split(&fields, entry->value) || fields.count != 2 ||
	    !comma_list_number(&fields, 0, EVDEV_MAX_CODE, &binding->code)) {
		ini_report(
			file, entry->line, INI_MISTAKE,
			"Key: \"%s\" is not a code up to %d and a name, such as 59,F1; it is left out",
			entry->value, EVDEV_MAX_CODE);
		return;
	}
	memcpy(binding->name, fields.text[1], COMMA_LIST_FIELD_SIZE);
	input->binding_count++;
}

static struct driver *create(const struct ini_section *section)
{
	struct linux_input_settings settings = { 0 };
	const struct ini_entry *entry = NULL;
	struct linux_input *input;

	schema_read(keys, section, &settings);
	input = calloc(1, sizeof(*input) + settings.keys.count * sizeof(input->bindings[0]));
	if (!input) {
		log_error("linux_input: out of memory");
		return NULL;
	}
	input->driver.ops = &linux_input_driver;
	input->settings = settings;
	while ((entry = key_list_next(&settings.keys, entry)))
		add_binding(input, section->file, entry);
	return &input->driver;
}

static void print(const struct driver *driver, FILE *out)
{
	schema_print(keys, &container_of(driver, const struct linux_input, driver)->settings, out);
}

static int open_input(struct driver *driver, const struct driver_host *host)
{
	struct linux_input *input = input_of(driver);
	const char *device = input->settings.device;

	input->host = host;
	input->retry = (struct device_retry){ "linux_input", open_device,
					      device[0] == '/' ? device : EVDEV_NODES "/event0" };
	return device_retry_start(&input->retry, host->loop);
}

static void destroy(struct driver *driver)
{
	struct linux_input *input = input_of(driver);

	device_retry_stop(&input->retry);
	device_retry_close_reader(&input->readable);
	free(input);
}

const struct driver_ops linux_input_driver = {
	.create = create,
	.print = print,
	.open = open_input,
	.destroy = destroy,
};
