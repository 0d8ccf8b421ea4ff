/* dimmer.c - dims or darkens the panel when idle, at night, or if told to. */
#include "core/dimmer.h"

/* How long a key lights the panel at night or when off, unless BacklightTimeout says. */
#define NIGHT_WAKE_TIME (30 * SECOND)

void dimmer_init(struct dimmer *dimmer, nsec_t now)
{
	*dimmer = (struct dimmer){ .light.brightness = BRIGHTNESS_FULL,
				   .active_at = now,
				   .key_at = NEVER };
}

void dimmer_note_key(struct dimmer *dimmer, nsec_t now)
{
	dimmer->active_at = dimmer->key_at = now;
}

static bool is_off(const struct dimmer *dimmer)
{
	return dimmer->light.off || dimmer->light.brightness == 0;
}

void dimmer_set_light(struct dimmer *dimmer, struct model *model, struct dimmer_light light,
		      bool switched)
{
	dimmer->light = light;
	if (is_off(dimmer))
		dimmer->key_at = NEVER;
	else if (switched)
		dimmer_note_key(dimmer, model->now);
	model->dirty = true;
}

/* Each screen is compared with itself, or the rotation alone would keep the panel lit. */
void dimmer_note_picture(struct dimmer *dimmer, struct model *model, uint32_t content)
{
	struct screen *visible = model->scheduler.visible;

	if (model->settings.wake_on_change &&
	    (content != visible->content || visible->priority != dimmer->shown_priority))
		dimmer->active_at = model->now;
	visible->content = content;
	dimmer->shown_priority = visible->priority;
}

static nsec_t waking_ends_at(const struct dimmer *dimmer, nsec_t timeout)
{
	if (!(dimmer->night || is_off(dimmer)) || dimmer->alerting)
		return NEVER;
	return dimmer->key_at == NEVER ? 0 : dimmer->key_at + (timeout ? timeout : NIGHT_WAKE_TIME);
}

nsec_t dimmer_update(struct dimmer *dimmer, struct model *model)
{
	const struct scheduler *scheduler = &model->scheduler;
	nsec_t timeout = model->settings.backlight_timeout;
	bool was_alerting = dimmer->alerting;
	nsec_t sleep_at, dim_at;
	bool asleep, dimmed;

	/* An alert keeps it awake; a menu or a client's input screen wakes it only on appearing. */
	dimmer->alerting = scheduler->visible->priority == PRIORITY_ALERT;
	if (dimmer->alerting || was_alerting)
		dimmer->active_at = model->now;
	if (scheduler->visible->priority == PRIORITY_INPUT && scheduler->turns != dimmer->turns)
		dimmer_note_key(dimmer, model->now);
	dimmer->turns = scheduler->turns;

	sleep_at = timeout && !dimmer->alerting ? dimmer->active_at + timeout : NEVER;
	dim_at = waking_ends_at(dimmer, timeout);
	dimmed = model->now >= dim_at;
	asleep = model->now >= sleep_at ||
		 (dimmed && (is_off(dimmer) || model->settings.night_brightness == 0));

	model->dirty |= asleep != dimmer->asleep || dimmed != dimmer->dimmed;
	dimmer->asleep = asleep;
	dimmer->dimmed = dimmed;
	return asleep ? NEVER : MIN(sleep_at, dimmed ? NEVER : dim_at);
}

void dimmer_apply(const struct dimmer *dimmer, const struct server_settings *settings,
		  struct canvas *canvas)
{
	canvas->asleep = dimmer->asleep;
	canvas->backlight &= !dimmer->asleep;
	if (canvas->color == COLOR_DEFAULT)
		canvas->color = dimmer->light.color;
	/* Rounded up, since 0 would switch off a light that was only to be dim. */
	if (dimmer->light.brightness && !dimmer->alerting)
		canvas->brightness =
			howmany(canvas->brightness * dimmer->light.brightness, BRIGHTNESS_FULL);
	if (dimmer->dimmed)
		canvas->brightness = howmany(
			canvas->brightness * (is_off(dimmer) ? 0 : settings->night_brightness),
			BRIGHTNESS_FULL);
}
