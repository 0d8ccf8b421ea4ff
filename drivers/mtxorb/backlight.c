/*
 * backlight.c - a Matrix Orbital's light, sent so as to spare a backpack's EEPROM.
 *
 * On and off are never stored, so darkness and blinking use those. A level or a colour is stored
 * when it differs, so only changes are rationed, and a refresh may repeat the last.
 *
 * A wrong colour misleads, so the return to the default one needs no ration. It is charged all
 * the same, and the next colour waits the longer.
 */
#include "drivers/mtxorb/backlight.h"

#include "drivers/mtxorb/commands.h"

/* Only red may use the last of the advance, so that other colours cannot crowd it out. */
#define RED_RESERVE 4

/* How long a colour may outlast the wish for it: longer than a round of screens. */
#define COLOR_HOLD_TIME (60 * SECOND)

static struct mtxorb_backlight *backlight_of(struct light *light)
{
	return container_of(light, struct mtxorb_backlight, light);
}

static int forget(struct light *light, struct fault *fault)
{
	backlight_of(light)->sent_on = -1;
	return 0;
}

/* Levels are linear, as under LCDd. A VFD that dims stays readable at 0. */
static int set(struct light *light, struct light_state state, struct fault *fault)
{
	struct mtxorb_backlight *backlight = backlight_of(light);
	const struct mtxorb_type *type = backlight->settings->type;
	int steps = state.level * type->max_brightness / BRIGHTNESS_FULL;
	nsec_t now = serial_line_now(backlight->line);

	backlight->is_lit = state.level > 0 || (type->is_vfd && light->dims);
	if (backlight->is_lit && light->dims)
		eeprom_cell_want(&backlight->level, MAX(steps, !type->is_vfd), now);
	if (backlight->color.wanted == backlight->color.sent)
		backlight->color_last_wanted = now;
	if (backlight->is_lit && light->has_colors)
		eeprom_cell_want(&backlight->color, (int)state.color, now);
	return 0;
}

void mtxorb_backlight_init(struct mtxorb_backlight *backlight,
			   const struct mtxorb_settings *settings, struct serial_line *line)
{
	static const struct light_ops ops = { .set_up = forget, .set = set };

	*backlight = (struct mtxorb_backlight){
		.light = { &ops, settings->color ? settings->color : COLOR_WHITE_LIGHT,
			   settings->dims, settings->type->is_backpack },
		.settings = settings,
		.line = line,
		.level = EEPROM_CELL(MTXORB_WRITE_PERIOD, MTXORB_WRITE_ADVANCE),
		.color = EEPROM_CELL(MTXORB_WRITE_PERIOD, MTXORB_WRITE_ADVANCE - RED_RESERVE),
	};
}

static bool awaits_red(const struct eeprom_cell *color)
{
	return color->wanted == (int)COLOR_ALERT && color->sent != color->wanted;
}

static nsec_t color_deadline(const struct eeprom_cell *color)
{
	return awaits_red(color) ? color->used_until - MTXORB_WRITE_ADVANCE * color->period
				 : eeprom_cell_deadline(color);
}

/* When the default colour must replace one that is no longer wanted; or NEVER. */
static nsec_t return_deadline(const struct mtxorb_backlight *backlight)
{
	const struct eeprom_cell *color = &backlight->color;

	if (color->sent == color->wanted || color->sent == (int)backlight->light.default_color)
		return NEVER;
	return awaits_red(color) ? 0 : backlight->color_last_wanted + COLOR_HOLD_TIME;
}

/* Returns whether it did. */
static bool return_to_default(struct mtxorb_backlight *backlight)
{
	nsec_t now = serial_line_now(backlight->line);

	if (now < return_deadline(backlight))
		return false;
	eeprom_cell_write(&backlight->color, now);
	backlight->color.sent = (int)backlight->light.default_color;
	return true;
}

/* Makes the change if it is due. Returns whether the cell's value is to be sent. */
static bool is_to_send(struct mtxorb_backlight *backlight, struct eeprom_cell *cell,
		       nsec_t deadline)
{
	nsec_t now = serial_line_now(backlight->line);

	if (deadline == NEVER || (backlight->is_rationed && now < deadline))
		return backlight->sent_on != true && cell->sent >= 0;
	cell->sent = backlight->is_rationed ? eeprom_cell_write(cell, now) : cell->wanted;
	return true;
}

static uint8_t led_output(int color, enum color_channel channel)
{
	return (uint8_t)light_channel_output(
		(struct light_state){ BRIGHTNESS_FULL, (color_t)color }, channel, UINT8_MAX);
}

static void send_level_and_color(struct mtxorb_backlight *backlight)
{
	struct eeprom_cell *level = &backlight->level, *color = &backlight->color;
	bool is_due;

	if (is_to_send(backlight, level, eeprom_cell_level_deadline(level)))
		MTXORB_SEND(backlight->line, backlight->settings->type->brightness_command,
			    (uint8_t)level->sent);
	is_due = is_to_send(backlight, color, color_deadline(color));
	if (return_to_default(backlight) || is_due)
		MTXORB_SEND(backlight->line, MTXORB_COLOR, led_output(color->sent, CHANNEL_RED),
			    led_output(color->sent, CHANNEL_GREEN),
			    led_output(color->sent, CHANNEL_BLUE));
}

nsec_t mtxorb_backlight_send(struct mtxorb_backlight *backlight, bool is_blank)
{
	bool is_on = backlight->is_lit && !is_blank;
	nsec_t deadline;

	if (!backlight->light.has_wanted || backlight->line->error)
		return NEVER;
	/* A level or a colour lights a backpack, so they wait while it is dark. */
	if (is_on)
		send_level_and_color(backlight);
	if (is_on && backlight->sent_on != true)
		MTXORB_SEND(backlight->line, MTXORB_LIGHT_ON, 0);
	if (!is_on && backlight->sent_on != false)
		MTXORB_SEND(backlight->line, MTXORB_LIGHT_OFF);
	backlight->sent_on = is_on;

	deadline = MIN(eeprom_cell_level_deadline(&backlight->level),
		       color_deadline(&backlight->color));
	if (!is_on || deadline == NEVER)
		return NEVER;
	if (!backlight->has_warned)
		log_warning(
			"%s: the light changes often enough to wear out a backpack's EEPROM, so "
			"its level and colour will now change less",
			backlight->line->device);
	backlight->has_warned = true;
	return MIN(deadline, return_deadline(backlight));
}
