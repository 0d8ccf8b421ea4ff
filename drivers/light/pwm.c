/* pwm.c - a backlight on a PWM channel, through /sys/class/pwm. */
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "drivers/kernel/sysfs.h"
#include "drivers/light/config.h"

#define DEFAULT_HZ 1000

/* A channel's files belong to root until udev has seen the export. */
#define UDEV_WAIT (500 * MILLISECOND)
#define UDEV_POLL (20 * MILLISECOND)

struct pwm_light {
	struct light light;
	const struct light_settings *settings;
	struct clock *clock;
	char class[SYSFS_PATH_SIZE], chip[SYSFS_PATH_SIZE], channel[SYSFS_PATH_SIZE];
	struct sysfs_attribute export, period, duty_cycle, enable;
	nsec_t exported_at;
	int period_ns;
	bool inverts, is_enabled;
};

static struct pwm_light *pwm_of(struct light *light)
{
	return container_of(light, struct pwm_light, light);
}

/* Chip numbers change between kernels, so the name of the chip's device is taken too. */
static bool chip_is_named(const char *chip, const void *name)
{
	char path[SYSFS_PATH_SIZE], target[SYSFS_PATH_SIZE] = "";

	if (strcmp(sysfs_last_name(chip), name) == 0)
		return true;
	sysfs_join(path, chip, "device");
	return readlink(path, target, sizeof(target) - 1) > 0 &&
	       strcmp(sysfs_last_name(target), name) == 0;
}

static int find_chip(struct pwm_light *pwm, struct fault *fault)
{
	const char *name = pwm->settings->device;
	char others[80];
	int channels = -1;

	if (name[0] == '/')
		snprintf(pwm->chip, sizeof(pwm->chip), "%s", name);
	if (name[0] == '/' || sysfs_find(pwm->chip, pwm->class, chip_is_named, name))
		channels = sysfs_read_number(pwm->chip, "npwm");
	if (channels < 0)
		return fault_set(fault, -ENOENT,
				 "there is no PWM chip %s (%s has %s); check LightDevice, or "
				 "enable PWM with a device tree overlay",
				 name, pwm->class, sysfs_list(pwm->class, others, sizeof(others)));
	if (pwm->settings->channel >= channels)
		return fault_set(fault, -ENODEV, "%s has no channel %d; set LightChannel below %d",
				 pwm->chip, pwm->settings->channel, channels);
	return 0;
}

/* Some BeagleBone kernels call it pwm-CHIP:CHANNEL. */
static bool is_channel(const char *path, const void *number)
{
	char plain[32], pattern[32];

	snprintf(plain, sizeof(plain), "*/pwm%d", *(const int *)number);
	snprintf(pattern, sizeof(pattern), "*/pwm-*:%d", *(const int *)number);
	return fnmatch(plain, path, 0) == 0 || fnmatch(pattern, path, 0) == 0;
}

static bool find_channel(struct pwm_light *pwm)
{
	return sysfs_find(pwm->channel, pwm->chip, is_channel, &pwm->settings->channel);
}

static int export_channel(struct pwm_light *pwm, struct fault *fault)
{
	int channel = pwm->settings->channel;
	int error = sysfs_open(&pwm->export, pwm->chip, "export", fault);

	if (!error)
		error = sysfs_write(&pwm->export, fault, "%d", channel);
	if (find_channel(pwm)) {
		pwm->exported_at = pwm->clock->now(pwm->clock);
		return 0;
	}
	if (error && error != -EBUSY)
		return error;
	return fault_set(fault, -EBUSY,
			 "%s: a kernel driver holds channel %d; check LightChannel, or use that "
			 "driver's device with Light=led or Light=backlight",
			 pwm->chip, channel);
}

static int pwm_open(struct light *light, struct fault *fault)
{
	struct pwm_light *pwm = pwm_of(light);
	int error = find_chip(pwm, fault);

	if (!error && !find_channel(pwm))
		error = export_channel(pwm, fault);
	if (!error)
		error = sysfs_open(&pwm->period, pwm->channel, "period", fault);
	if (!error)
		error = sysfs_open(&pwm->duty_cycle, pwm->channel, "duty_cycle", fault);
	return error ? error : sysfs_open(&pwm->enable, pwm->channel, "enable", fault);
}

static int open_after_udev(struct pwm_light *pwm, struct fault *fault)
{
	struct clock *clock = pwm->clock;

	for (;;) {
		int error = pwm_open(&pwm->light, fault);
		nsec_t now = clock->now(clock);

		if ((error != -EACCES && error != -ENOENT) || now >= pwm->exported_at + UDEV_WAIT)
			return error;
		clock->sleep_until(clock, now + UDEV_POLL);
	}
}

/* The kernel refuses any write that would leave the period at 0, or below the duty cycle. */
static int set_period(struct pwm_light *pwm, struct fault *fault)
{
	int error = 0;

	if (sysfs_read_number(pwm->channel, "period") == pwm->period_ns)
		return 0;
	if (sysfs_read_number(pwm->channel, "duty_cycle") > 0)
		error = sysfs_write(&pwm->duty_cycle, fault, "0");
	if (!error)
		error = sysfs_write(&pwm->period, fault, "%d", pwm->period_ns);
	if (error == -EINVAL || error == -ERANGE)
		fault_set(fault, error, "%s cannot run at %d Hz (%s); try another LightFrequency",
			  pwm->channel, pwm->settings->frequency, strerror(-error));
	return error;
}

static int pwm_set_up(struct light *light, struct fault *fault)
{
	struct pwm_light *pwm = pwm_of(light);
	int error = open_after_udev(pwm, fault);
	char polarity[16];

	if (error)
		return error;
	/* Not every chip can change its polarity, so the duty cycle makes up for it. */
	sysfs_read(pwm->channel, "polarity", polarity, sizeof(polarity));
	pwm->inverts = pwm->settings->invert != (strcmp(polarity, "inversed") == 0);
	pwm->is_enabled = sysfs_read_number(pwm->channel, "enable") == 1;
	return set_period(pwm, fault);
}

/* It stays enabled when dark: what a disabled output does depends on the chip. */
static int pwm_set(struct light *light, struct light_state state, struct fault *fault)
{
	struct pwm_light *pwm = pwm_of(light);
	unsigned period = (unsigned)pwm->period_ns;
	unsigned duty = light_output(state.level, period);
	int error = sysfs_write(&pwm->duty_cycle, fault, "%u", pwm->inverts ? period - duty : duty);

	if (error || pwm->is_enabled)
		return error;
	pwm->is_enabled = true;
	return sysfs_write(&pwm->enable, fault, "1");
}

/* The channel stays exported, so that the light outlasts the daemon. */
static void pwm_free(struct light *light)
{
	struct pwm_light *pwm = pwm_of(light);

	sysfs_close(&pwm->export);
	sysfs_close(&pwm->period);
	sysfs_close(&pwm->duty_cycle);
	sysfs_close(&pwm->enable);
	free(pwm);
}

struct light *pwm_light_new(struct light_settings *settings, const struct light_request *request)
{
	static const struct light_ops ops = { pwm_open, pwm_set_up, pwm_set, pwm_free };
	struct pwm_light *pwm = calloc(1, sizeof(*pwm));

	if (!pwm)
		return NULL;
	if (!settings->device)
		settings->device = "pwmchip0";
	default_to(&settings->channel, 0);
	default_to(&settings->frequency, DEFAULT_HZ);
	default_to(&settings->invert, false);
	pwm->light.ops = &ops;
	pwm->light.dims = true;
	pwm->settings = settings;
	pwm->clock = request->link->clock;
	pwm->exported_at = -UDEV_WAIT;
	pwm->period_ns = (int)(SECOND / settings->frequency);
	sysfs_join(pwm->class, request->sysfs, "class/pwm");
	return &pwm->light;
}
