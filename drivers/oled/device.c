/*
 * device.c - a small graphic OLED as a character display.
 *
 * A power dip leaves the chip off, which is all that its status can tell. So one
 * that is off on purpose is taken to hold nothing, and gets everything as it comes on.
 */
#include "drivers/oled/device.h"

#include <errno.h>
#include <string.h>

#include "drivers/charset/fallback.h"
#include "drivers/charset/font.h"

#define UNKNOWN (-1)

static struct oled_device *device_of(const struct panel_device *base)
{
	return container_of(base, struct oled_device, base);
}

static int page_count(const struct oled_device *device)
{
	return device->picture.matrix.height / 8;
}

/* The picture */

static struct snapshot_cell look_up(const struct rom *rom, const struct canvas_cell *cell)
{
	struct snapshot_cell seen = { cell->bitmap,
				      cell->code_point ? cell->code_point : cell->stand_in };

	if (cell->kind == CELL_CHARACTER && !font_draw(seen.code_point, &seen.dots)) {
		seen.code_point = fit_cell(rom, true, cell).code_reads_as;
		font_draw(seen.code_point, &seen.dots);
	}
	return seen;
}

static void draw_cells(struct oled_device *device)
{
	const struct canvas *canvas = device->canvas;
	const struct raster raster = raster_moved(device->raster, device->shifts);
	struct display_snapshot *picture = &device->picture;

	for (int i = 0; i < canvas->cols * canvas->rows; i++)
		picture->cells[i] = look_up(device->rom, &canvas->cells[i]);
	raster_draw(&raster, canvas, picture);
	if (device->has_border)
		raster_draw_border(&picture->matrix);
}

/* The least contrast still glows, so a level of 0 turns it off. */
static void draw(struct panel_device *base, const struct canvas *canvas,
		 const int levels[DISPLAY_LEVELS])
{
	struct oled_device *device = device_of(base);
	struct display_snapshot *picture = &device->picture;
	int level = levels[canvas->backlight ? DISPLAY_BRIGHTNESS : DISPLAY_OFF_BRIGHTNESS];

	picture->brightness =
		canvas->asleep ? 0 : howmany(level * canvas->brightness, BRIGHTNESS_FULL);
	picture->display_on = picture->brightness > 0;
	picture->backlight = canvas->backlight && picture->display_on;
	picture->cursor = canvas->cursor;
	device->canvas = canvas;
	draw_cells(device);
}

static void snapshot(const struct panel_device *base, const void *picture,
		     struct display_snapshot *snapshot)
{
	*snapshot = *(const struct display_snapshot *)picture;
}

/* The chip */

/* A bus on which nothing answers reads the same all the time, so both states must be seen. */
static int check(struct panel_device *base)
{
	struct oled_device *device = device_of(base);
	int status = device->chip.settings->read_back ? oled_chip_read_status(&device->chip) : -1;
	bool agrees = status >= 0 && ((status & OLED_STATUS_OFF) == 0) == device->is_on;

	if (device->chip.error)
		return device->chip.error;
	if (base->reads_back && !agrees)
		return fault_set(
			&base->fault, -EIO,
			"%s: the OLED reads back wrongly, as after noise or a power dip; if "
			"this recurs, check its supply and wires",
			base->name);
	device->has_read_as[device->is_on] |= agrees;
	base->reads_back = device->has_read_as[false] && device->has_read_as[true];
	return 0;
}

static int switch_to(struct oled_device *device, bool on)
{
	if (device->is_on == on)
		return device->chip.error;
	device->is_on = on;
	oled_chip_switch(&device->chip, on);
	return check(&device->base);
}

static void forget_all(struct oled_device *device)
{
	device->known_pages = 0;
	device->contrast = UNKNOWN;
}

/* It comes on last, so that nobody sees what RAM held before. */
static int show(struct panel_device *base)
{
	struct oled_device *device = device_of(base);
	const struct display_snapshot *picture = &device->picture;
	int contrast = (int)light_output(picture->brightness, UINT8_MAX);

	if (!picture->display_on) {
		forget_all(device);
		return switch_to(device, false);
	}
	if (device->contrast == UNKNOWN)
		oled_chip_set_modes(&device->chip);
	if (device->contrast != contrast)
		oled_chip_set_contrast(&device->chip, (uint8_t)contrast);
	device->contrast = contrast;
	for (int page = 0; page < page_count(device); page++)
		oled_chip_write_page(&device->chip, page, picture->matrix.pages[page],
				     device->known_pages >> page & 1 ? device->shown.pages[page]
								     : NULL);
	device->shown = picture->matrix;
	device->known_pages = ~0U;
	return switch_to(device, true);
}

static int open_bus(struct panel_device *base)
{
	oled_chip_open(&device_of(base)->chip);
	return device_of(base)->chip.error;
}

static void schedule_shift(struct oled_device *device)
{
	struct clock *clock = device->base.clock;
	nsec_t interval = device->chip.settings->shift_interval;

	device->base.next_poll = interval ? clock->now(clock) + MAX(interval, SECOND) : NEVER;
}

/* Only the first start turns it off, since a later one may follow a mere glitch on the bus. */
static int start(struct panel_device *base)
{
	struct oled_device *device = device_of(base);

	oled_chip_open(&device->chip);
	oled_chip_set_modes(&device->chip);
	forget_all(device);
	device->is_on = UNKNOWN;
	schedule_shift(device);
	if (!base->has_started) {
		switch_to(device, false);
		oled_chip_power_up(&device->chip, base->clock);
	}
	return device->chip.error;
}

/* The modes, and then a page at a time, so that frames and other chips get their turn. */
static int refresh(struct panel_device *base, int part)
{
	struct oled_device *device = device_of(base);

	if (part == 0 && base->reads_back && check(base) < 0)
		return -EIO;
	if (part > 0)
		device->known_pages &= ~(1U << (part - 1));
	else if (device->picture.display_on)
		device->contrast = UNKNOWN;
	else
		oled_chip_set_modes(&device->chip);
	if (part < page_count(device) && device->picture.display_on)
		return PANEL_MORE_PARTS;
	/* To turn it on here would hide a power dip from the checks. */
	if (!base->reads_back)
		device->is_on = UNKNOWN;
	return 0;
}

/* Dots that always glow grow dim, and leave their picture on the glass. */
static int shift(struct panel_device *base, const char **key)
{
	struct oled_device *device = device_of(base);

	schedule_shift(device);
	device->shifts++;
	draw_cells(device);
	return show(base);
}

void oled_device_init(struct oled_device *device, const struct oled_settings *settings,
		      struct i2c_device *i2c, const struct rom *rom, struct clock *clock)
{
	static const struct panel_device_ops ops = {
		.open = open_bus,
		.start = start,
		.draw = draw,
		.show = show,
		.snapshot = snapshot,
		.check = check,
		.refresh = refresh,
		.poll = shift,
	};
	const struct oled_glass *glass = &oled_glasses[settings->glass];

	*device = (struct oled_device){
		.base = { .ops = &ops,
			  .name = i2c->name,
			  .clock = clock,
			  .bytes = &device->chip.bytes,
			  .picture = &device->picture,
			  .picture_size = sizeof(device->picture),
			  .size = settings->size,
			  .has_levels = { [DISPLAY_BRIGHTNESS] = true,
					  [DISPLAY_OFF_BRIGHTNESS] = true },
			  .frame_rate = settings->max_frame_rate,
			  .shares_bus = true,
			  .heals = settings->self_heal,
			  .refresh_interval = settings->self_heal ? PANEL_REFRESH_INTERVAL : 0 },
		.chip = { settings, i2c, &device->base.fault },
		.rom = rom,
		.raster = raster_new(glass->width, glass->height, settings->size),
		.picture = { settings->size.cols, settings->size.rows,
			     .matrix = { glass->width, glass->height } },
	};
	memcpy(device->base.levels, settings->levels, sizeof(settings->levels));
}

struct display_traits oled_device_traits(const struct oled_device *device)
{
	return (struct display_traits){ .size = device->base.size,
					.info = "OLED driver",
					.decoder = rom_decoder(device->rom),
					.draws_cursor = true };
}
