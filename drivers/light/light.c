/* light.c - what all lights share: the brightness curve, writing only changes, and retrying. */
#include "drivers/light/light.h"

#include <string.h>

#define RETRY_INTERVAL SECOND

/* The curve */

/* CIE 1976: the luminance at which a light seems to have this lightness. Both run from 0 to 1. */
static double luminance(double lightness)
{
	double root = (lightness + 0.16) / 1.16;

	return lightness > 0.08 ? root * root * root : lightness / 9.033;
}

static unsigned scale(double share, unsigned max)
{
	return (unsigned)(share * max + 0.5);
}

unsigned light_output(int level, unsigned max)
{
	return level > 0 ? MAX(scale(luminance((double)level / BRIGHTNESS_FULL), max), 1) : 0;
}

/* The curve is close to sRGB's, so it serves for the colour too. */
unsigned light_channel_output(struct light_state state, enum color_channel channel, unsigned max)
{
	unsigned value = color_channel(state.color, channel);
	unsigned output = scale(luminance(value / 255.0), light_output(state.level, max));

	return MAX(output, light_channels_on(state) >> channel & 1);
}

unsigned light_channels_on(struct light_state state)
{
	return state.level ? color_nearest_of_8(state.color) : 0;
}

/* Setting a light */

static void note_failure(struct light *light, const struct fault *fault, nsec_t now)
{
	light->is_set_up = false;
	light->retry_at = now + RETRY_INTERVAL;
	if (strcmp(light->fault.text, fault->text) != 0)
		fault_log_write(&light->log, now, LEVEL_ERROR, "%s", fault->text);
	light->fault = *fault;
}

/* The nearest to what is wanted that this light can give. */
static struct light_state possible_state(const struct light *light)
{
	struct light_state state = light->wanted;

	if (!light->dims)
		state.level = light->switched_on ? BRIGHTNESS_FULL : 0;
	if (!light->has_colors)
		state.color = COLOR_WHITE_LIGHT;
	return state;
}

static void write_state(struct light *light, nsec_t now)
{
	const struct light_ops *ops = light->ops;
	struct fault fault;
	int error = !light->is_set_up && ops->set_up ? ops->set_up(light, &fault) : 0;

	light->written = possible_state(light);
	if (error || ops->set(light, light->written, &fault)) {
		note_failure(light, &fault, now);
		return;
	}
	if (light_fault(light))
		fault_log_write(&light->log, now, LEVEL_WARNING, "the light is working again");
	light->fault.text[0] = '\0';
	light->is_set_up = true;
}

void light_open(struct light *light)
{
	struct fault ignored;

	if (light && light->ops->open)
		light->ops->open(light, &ignored);
}

void light_show(struct light *light, const struct canvas *canvas, int brightness,
		int off_brightness, nsec_t now)
{
	int level = canvas->asleep ? 0 : canvas->backlight ? brightness : off_brightness;
	struct light_state state;

	if (!light)
		return;
	light->switched_on = canvas->backlight && !canvas->asleep && canvas->brightness > 0;
	light->wanted.level = howmany(level * canvas->brightness, BRIGHTNESS_FULL);
	light->wanted.color = canvas->color ? canvas->color : light->default_color;
	state = possible_state(light);
	if (!light_fault(light) && (!light->has_wanted || state.level != light->written.level ||
				    state.color != light->written.color))
		write_state(light, now);
	light->has_wanted = true;
}

void light_refresh(struct light *light, nsec_t now)
{
	if (!light || !light->has_wanted)
		return;
	light->is_set_up = false;
	write_state(light, now);
	fault_log_flush(&light->log, now);
}

nsec_t light_deadline(const struct light *light)
{
	if (!light)
		return NEVER;
	return light_fault(light) ? light->retry_at : fault_log_deadline(&light->log);
}

const char *light_fault(const struct light *light)
{
	return light && light->fault.text[0] ? light->fault.text : NULL;
}

void light_snapshot(const struct light *light, struct display_snapshot *snapshot)
{
	bool is_known = light && light->has_wanted;
	unsigned on;

	snapshot->backlight = !is_known || light->switched_on;
	snapshot->brightness = is_known ? possible_state(light).level : BRIGHTNESS_FULL;
	snapshot->color = is_known && light->has_colors ? light->wanted.color : COLOR_DEFAULT;
	if (!snapshot->color || light->dims)
		return;
	on = color_nearest_of_8(snapshot->color);
	snapshot->color = COLOR_RGB(((on & 1) << 16 | (on & 2) << 7 | on >> 2) * 0xff);
}

void light_free(struct light *light)
{
	if (!light)
		return;
	fault_log_flush(&light->log, NEVER);
	light->ops->free(light);
}
