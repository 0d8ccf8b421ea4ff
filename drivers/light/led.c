/* led.c - a backlight that the kernel drives, in /sys/class/leds or /sys/class/backlight. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/kernel/sysfs.h"
#include "drivers/light/config.h"

/* The values of a backlight device's bl_power. */
#define POWER_ON  0
#define POWER_OFF 4

/* The kernel has fewer colours than this. */
#define MAX_COLORS 16

/* An LED of a multicolour device that is not red, green or blue. */
#define OTHER_COLOR (-1)

struct led_light {
	struct light light;
	char class[SYSFS_PATH_SIZE], folder[SYSFS_PATH_SIZE];
	struct sysfs_attribute brightness, intensities, power;
	unsigned max;
	bool has_own_curve;
	int channels[MAX_COLORS]; /* in the order of multi_index */
	int channel_count;
};

static struct led_light *led_of(struct light *light)
{
	return container_of(light, struct led_light, light);
}

static void read_colors(struct led_light *led)
{
	static const struct text_choice names[] = { { "red", CHANNEL_RED },
						    { "green", CHANNEL_GREEN },
						    { "blue", CHANNEL_BLUE },
						    { NULL } };
	char index[128], *rest = sysfs_read(led->folder, "multi_index", index, sizeof(index));
	unsigned found = 0;

	led->channel_count = 0;
	for (char *name; led->channel_count < MAX_COLORS && (name = strtok_r(rest, " ", &rest));) {
		const struct text_choice *channel = text_choice_find(names, name);

		led->channels[led->channel_count++] = channel ? channel->value : OTHER_COLOR;
		found |= channel ? 1U << channel->value : 0;
	}
	led->light.has_colors = found == (1U << COLOR_CHANNELS) - 1;
}

static int led_open(struct light *light, struct fault *fault)
{
	struct led_light *led = led_of(light);
	int max = sysfs_read_number(led->folder, "max_brightness");
	char text[100];
	int error;

	if (max <= 0)
		return fault_set(
			fault, -ENOENT, "there is no device %s (%s has %s); check LightDevice",
			led->folder, led->class, sysfs_list(led->class, text, sizeof(text)));
	led->max = (unsigned)max;
	light->dims = max > 1;
	sysfs_read(led->folder, "scale", text, sizeof(text));
	led->has_own_curve = strcmp(text, "non-linear") == 0;
	read_colors(led);

	error = sysfs_open(&led->brightness, led->folder, "brightness", fault);
	if (!error && light->has_colors)
		error = sysfs_open(&led->intensities, led->folder, "multi_intensity", fault);
	if (!error && sysfs_read_number(led->folder, "bl_power") >= 0)
		error = sysfs_open(&led->power, led->folder, "bl_power", fault);
	return error;
}

/* Writing 0 removes a trigger, which would otherwise go on blinking the LED. */
static int led_set_up(struct light *light, struct fault *fault)
{
	struct led_light *led = led_of(light);
	int error = led_open(light, fault);
	char trigger[8];

	sysfs_read(led->folder, "trigger", trigger, sizeof(trigger));
	if (!error && trigger[0] && !strstr(trigger, "[none]"))
		error = sysfs_write(&led->brightness, fault, "0");
	return error;
}

/* The kernel would round a dim colour down to nothing, so the level goes in here too. */
static int write_intensities(struct led_light *led, struct light_state state, struct fault *fault)
{
	char list[MAX_COLORS * sizeof(" 2147483647")];
	int used = 0;

	for (int i = 0; i < led->channel_count; i++) {
		unsigned intensity = 0;

		if (led->channels[i] != OTHER_COLOR)
			intensity = light_channel_output(state, led->channels[i], led->max);
		used += snprintf(list + used, sizeof(list) - (size_t)used, " %u", intensity);
	}
	return sysfs_write(&led->intensities, fault, "%s", list + 1);
}

static int led_set(struct light *light, struct light_state state, struct fault *fault)
{
	struct led_light *led = led_of(light);
	unsigned output = light_output(state.level, led->max);
	int error = 0;

	if (led->has_own_curve)
		output = (unsigned)howmany((int64_t)state.level * led->max, BRIGHTNESS_FULL);
	if (light->has_colors) {
		error = write_intensities(led, state, fault);
		output = state.level ? led->max : 0;
	}
	if (!error)
		error = sysfs_write(&led->brightness, fault, "%u", output);
	/* A backlight device is not always dark at 0. */
	if (!error && led->power.is_open)
		error = sysfs_write(&led->power, fault, "%d", output ? POWER_ON : POWER_OFF);
	return error;
}

static void led_free(struct light *light)
{
	struct led_light *led = led_of(light);

	sysfs_close(&led->brightness);
	sysfs_close(&led->intensities);
	sysfs_close(&led->power);
	free(led);
}

struct light *led_light_new(struct light_settings *settings, const struct light_request *request)
{
	static const struct light_ops ops = { led_open, led_set_up, led_set, led_free };
	const char *class = settings->type == LIGHT_LED ? "class/leds" : "class/backlight";
	struct led_light *led;

	if (!settings->device || !settings->device[0]) {
		ini_report(request->section->file, ini_line(request->section, "light"), INI_ERROR,
			   "this Light needs LightDevice: one of the names in /sys/%s", class);
		return NULL;
	}
	led = calloc(1, sizeof(*led));
	if (!led)
		return NULL;
	led->light.ops = &ops;
	led->light.dims = true;
	sysfs_join(led->class, request->sysfs, class);
	if (settings->device[0] == '/')
		snprintf(led->folder, sizeof(led->folder), "%s", settings->device);
	else
		sysfs_join(led->folder, led->class, settings->device);
	return &led->light;
}
