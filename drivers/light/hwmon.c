/* hwmon.c - a backlight on a fan output of a sensor chip, through /sys/class/hwmon. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/kernel/sysfs.h"
#include "drivers/light/config.h"

#define MAX_DUTY 255

/* Higher values of pwmN_enable have the chip set the output by a temperature. */
#define MANUAL_MODE 1

struct hwmon_light {
	struct light light;
	const struct light_settings *settings;
	char class[SYSFS_PATH_SIZE];
	struct sysfs_attribute duty;
};

static struct hwmon_light *hwmon_of(struct light *light)
{
	return container_of(light, struct hwmon_light, light);
}

/* The numbers follow the order in which drivers load, so the chip's own name is taken too. */
static bool chip_is_named(const char *chip, const void *wanted)
{
	char name[64];

	return strcmp(sysfs_last_name(chip), wanted) == 0 ||
	       strcmp(sysfs_read(chip, "name", name, sizeof(name)), wanted) == 0;
}

static int read_channel(const char *chip, const char *kind, int channel, const char *ending)
{
	char name[32];

	snprintf(name, sizeof(name), "%s%d%s", kind, channel, ending);
	return sysfs_read_number(chip, name);
}

/* With a wrong channel, a dark backlight would be a stopped fan. */
static int hwmon_open(struct light *light, struct fault *fault)
{
	struct hwmon_light *hwmon = hwmon_of(light);
	const char *device = hwmon->settings->device;
	int channel = hwmon->settings->channel;
	char chip[SYSFS_PATH_SIZE], name[16];

	if (device[0] == '/')
		snprintf(chip, sizeof(chip), "%s", device);
	else if (!sysfs_find(chip, hwmon->class, chip_is_named, device))
		return fault_set(
			fault, -ENOENT,
			"there is no sensor chip %s; load its driver, and check LightDevice "
			"against %s/*/name",
			device, hwmon->class);
	snprintf(name, sizeof(name), "pwm%d", channel);
	if (sysfs_read_number(chip, name) < 0)
		return fault_set(fault, -ENODEV, "%s has no %s; check LightDevice and LightChannel",
				 chip, name);
	if (read_channel(chip, "fan", channel, "_input") > 0)
		return fault_set(fault, -EBUSY,
				 "%s/%s drives a fan, which is turning; check LightChannel", chip,
				 name);
	if (read_channel(chip, "pwm", channel, "_enable") > MANUAL_MODE)
		return fault_set(
			fault, -EBUSY,
			"%s/%s follows a temperature, as a fan's does; check LightChannel, or "
			"write 1 to %s_enable",
			chip, name, name);
	return sysfs_open(&hwmon->duty, chip, name, fault);
}

static int hwmon_set(struct light *light, struct light_state state, struct fault *fault)
{
	struct hwmon_light *hwmon = hwmon_of(light);
	unsigned duty = light_output(state.level, MAX_DUTY);

	return sysfs_write(&hwmon->duty, fault, "%u",
			   hwmon->settings->invert ? MAX_DUTY - duty : duty);
}

static void hwmon_free(struct light *light)
{
	sysfs_close(&hwmon_of(light)->duty);
	free(hwmon_of(light));
}

struct light *hwmon_light_new(struct light_settings *settings, const struct light_request *request)
{
	static const struct light_ops ops = { hwmon_open, hwmon_open, hwmon_set, hwmon_free };
	struct hwmon_light *hwmon;

	if (!settings->device || !settings->device[0] || settings->channel == UNSET) {
		ini_report(
			request->section->file, ini_line(request->section, "light"), INI_ERROR,
			"Light=hwmon needs LightDevice and LightChannel, such as nct6776 and 3 for "
			"that chip's pwm3");
		return NULL;
	}
	hwmon = calloc(1, sizeof(*hwmon));
	if (!hwmon)
		return NULL;
	default_to(&settings->invert, false);
	hwmon->light.ops = &ops;
	hwmon->light.dims = true;
	hwmon->settings = settings;
	sysfs_join(hwmon->class, request->sysfs, "class/hwmon");
	return &hwmon->light;
}
