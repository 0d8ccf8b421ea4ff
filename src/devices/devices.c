/* devices.c - the drivers that a config names, run as one. */
#include "devices/devices.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"

struct devices {
	struct devices_display all[DRIVERS_MAX]; /* key sources too */
	size_t count;
	struct ini *file;
	const struct devices_display *displays[DRIVERS_MAX];
	size_t display_count;
	struct display_traits traits;
	int watchers;
};

/* A section may have any name if its File= names LCDd's module, as in File=hd44780.so. */
static const struct driver_ops *find_ops(const struct ini_section *section)
{
	const struct ini_entry *module = ini_find(section, "File");
	const char *path = module ? module->value : section->name;
	const char *name = module && strchr(path, '/') ? strrchr(path, '/') + 1 : path;
	size_t length = module ? strcspn(name, ".") : strlen(name);

	for (const struct driver_name *each = driver_names; each->name; each++)
		if (strlen(each->name) == length && strncasecmp(each->name, name, length) == 0)
			return each->ops;
	return NULL;
}

static void report_absent(const struct ini_section *section, const struct ini_entry *driver)
{
	const struct ini_entry *module = ini_find(section, "File");
	const struct ini_entry *entry = module ? module : driver;
	char known[160] = "";

	for (const struct driver_name *each = driver_names; each->name; each++) {
		size_t used = strlen(known);

		snprintf(known + used, sizeof(known) - used, "%s%s", used ? ", " : "", each->name);
	}
	ini_report(section->file, entry->line, INI_MISTAKE,
		   "glyphd has no driver \"%s\"; %s must be one of %s", entry->value,
		   module ? "File" : "Driver", known);
}

static void add_display(struct devices *devices, const struct devices_display *display)
{
	const struct display_traits *traits = &display->driver->traits;

	if (devices->display_count == 0)
		devices->traits = *traits;
	devices->traits.frame_time = MAX(devices->traits.frame_time, traits->frame_time);
	devices->traits.is_virtual &= traits->is_virtual;
	devices->traits.draws_cursor |= traits->draws_cursor;
	devices->traits.needs_terminal |= traits->needs_terminal;
	devices->displays[devices->display_count++] = display;
}

static bool is_named_already(const struct devices *devices, const char *name)
{
	for (size_t i = 0; i < devices->count; i++)
		if (strcasecmp(devices->all[i].name, name) == 0)
			return true;
	return false;
}

/* Returns false if the driver exists but cannot be created. */
static bool add_driver(struct devices *devices, struct ini *file, const struct ini_entry *entry)
{
	struct ini_section section = ini_section(file, entry->value);
	const struct driver_ops *ops = find_ops(&section);
	struct devices_display *slot = &devices->all[devices->count];

	if (!ops) {
		report_absent(&section, entry);
		return true;
	}
	/* Two drivers on one set of wires would garble each other. */
	if (is_named_already(devices, entry->value)) {
		ini_report(file, entry->line, INI_WARNING, "the driver \"%s\" is named twice",
			   entry->value);
		return true;
	}
	*slot = (struct devices_display){ .name = entry->value, .driver = ops->create(&section) };
	if (!slot->driver)
		return false;
	devices->count++;
	if (ops->show)
		add_display(devices, slot);
	return true;
}

struct devices *devices_new(const struct server_settings *settings, struct ini *file)
{
	struct devices *devices = calloc(1, sizeof(*devices));
	const struct ini_entry *entry = NULL;
	bool usable = true;

	if (!devices) {
		log_error("out of memory");
		return NULL;
	}
	devices->file = file;
	while ((entry = key_list_next(&settings->drivers, entry)))
		usable &= add_driver(devices, file, entry);
	if (usable && devices->display_count == 0) {
		ini_report(
			file, 0, INI_ERROR,
			"there is no display to show screens on; set Driver=hd44780 in [server], "
			"or Driver=virtual to try glyphd without a panel");
		usable = false;
	}
	if (!usable) {
		devices_free(devices);
		return NULL;
	}
	return devices;
}

void devices_free(struct devices *devices)
{
	if (!devices)
		return;
	while (devices->count) {
		struct driver *driver = devices->all[--devices->count].driver;

		driver->ops->destroy(driver);
	}
	free(devices);
}

void devices_print(const struct devices *devices, FILE *out)
{
	static const struct schema_key module_key[] = { { "File", KEY_STRING }, { NULL } };

	for (size_t i = 0; i < devices->count; i++) {
		const struct driver *driver = devices->all[i].driver;
		struct ini_section section = ini_section(devices->file, devices->all[i].name);
		const struct ini_entry *module = ini_find(&section, "File");

		fprintf(out, "\n[%s]\n", devices->all[i].name);
		if (module)
			schema_print(module_key, &module->value, out);
		driver->ops->print(driver, out);
	}
}

bool devices_open(struct devices *devices, const struct driver_host *host)
{
	for (size_t i = 0; i < devices->count; i++) {
		struct driver *driver = devices->all[i].driver;

		if (driver->ops->open(driver, host) < 0)
			return false;
		devices->traits.light_switches |= driver->traits.light_switches;
		devices->traits.light_dims |= driver->traits.light_dims;
		devices->traits.light_has_color |= driver->traits.light_has_color;
	}
	return true;
}

bool devices_start(struct devices *devices)
{
	for (size_t i = 0; i < devices->count; i++) {
		struct driver *driver = devices->all[i].driver;

		if (driver->ops->start && driver->ops->start(driver) < 0)
			return false;
	}
	return true;
}

const struct display_traits *devices_traits(const struct devices *devices)
{
	return &devices->traits;
}

void devices_show(struct devices *devices, const struct canvas *canvas)
{
	for (size_t i = 0; i < devices->display_count; i++) {
		struct driver *driver = devices->displays[i]->driver;
		struct canvas fitted;

		canvas_crop(&fitted, driver->traits.size.cols, driver->traits.size.rows, canvas);
		driver->ops->show(driver, &fitted);
	}
}

void devices_watch(struct devices *devices, bool on)
{
	devices->watchers += on ? 1 : -1;
	for (size_t i = 0; i < devices->display_count; i++)
		devices->displays[i]->driver->ops->watch(devices->displays[i]->driver,
							 devices->watchers > 0);
}

size_t devices_display_count(const struct devices *devices)
{
	return devices->display_count;
}

const struct devices_display *devices_display(const struct devices *devices, size_t index)
{
	return devices->displays[index];
}

struct display_status devices_status(const struct devices *devices, size_t index)
{
	struct driver *driver = devices->displays[index]->driver;
	struct display_status status;

	driver->ops->get_status(driver, &status);
	return status;
}

void devices_snapshot(const struct devices *devices, struct display_snapshot *snapshot)
{
	struct driver *driver = devices->displays[0]->driver;

	driver->ops->get_snapshot(driver, snapshot);
}

const char *display_health_name(enum display_health health)
{
	static const char *const names[] = {
		[DISPLAY_STARTING] = "starting",
		[DISPLAY_UP] = "up",
		[DISPLAY_DOWN] = "down",
	};

	return names[health];
}
