/* device.c - an HD44780 panel on its link: its start, its checks of nibble sync, its refresh. */
#include "drivers/hd44780/device.h"

#include <errno.h>

#include "base/os/log.h"
#include "drivers/hd44780/models.h"

/*
 * The cursor is off while RAM is rewritten, so while one shows, that is done in short
 * slices. On a 100 kHz bus it is then gone for less than 20 ms at a time.
 */
#define SLICE_LOCATIONS 8

static struct hd44780_device *device_of(const struct panel_device *base)
{
	return container_of(base, struct hd44780_device, base);
}

static int flush(struct panel_device *base)
{
	struct link *link = device_of(base)->link;

	link->ops->flush(link);
	base->next_poll = link->next_poll;
	base->poll_fd = link->poll_fd;
	if (link->error)
		base->fault = link->fault;
	return link->error;
}

static int open_link(struct panel_device *base)
{
	device_of(base)->link->ops->open(device_of(base)->link);
	return 0;
}

static void draw(struct panel_device *base, const struct canvas *canvas,
		 const int levels[DISPLAY_LEVELS])
{
	struct hd44780_device *device = device_of(base);
	struct picture *picture = &device->picture;
	bool dimmed;

	picture_update(picture, &device->format, canvas);
	if (controller_light_blanks(&device->controller, picture->lit))
		picture->display_on = false;
	dimmed = device->dims_when_off && !picture->lit;
	for (int i = 0; i < device->controller_count; i++) {
		device->controllers[i].brightness =
			levels[dimmed ? DISPLAY_OFF_BRIGHTNESS : DISPLAY_BRIGHTNESS] *
			canvas->brightness / BRIGHTNESS_FULL;
		device->controllers[i].contrast = levels[DISPLAY_CONTRAST];
	}
}

static int show(struct panel_device *base)
{
	struct hd44780_device *device = device_of(base);
	struct link *link = device->link;

	for (int i = 0; i < device->controller_count && !link->error; i++) {
		struct controller_contents contents;

		picture_contents(&device->picture, &device->format, i, &contents);
		controller_show(&device->controllers[i], &contents);
	}
	if (link->ops->set_contrast)
		link->ops->set_contrast(link, device->controllers[0].contrast);
	return 0;
}

static void snapshot(const struct panel_device *base, const void *copy,
		     struct display_snapshot *snapshot)
{
	const struct hd44780_device *device = device_of(base);
	const struct picture *picture = copy;
	bool is_internal = device->dims_when_off || device->controller.light_instructions[true];

	picture_snapshot(picture, &device->format, snapshot);
	if (!base->light && is_internal && !picture->lit) {
		snapshot->backlight = false;
		snapshot->brightness = 0;
	}
}

static bool all_pass(struct hd44780_device *device, bool (*check)(struct controller *controller))
{
	for (int i = 0; i < device->controller_count; i++)
		if (!check(&device->controllers[i]))
			return false;
	return true;
}

static int report_lost_sync(struct panel_device *base)
{
	return fault_set(&base->fault, -EIO,
			 "%s: the panel reads back wrongly, as after noise or a power dip; if this "
			 "recurs, check its supply and wires",
			 base->name);
}

static int check(struct panel_device *base)
{
	return all_pass(device_of(base), controller_check) ? 0 : report_lost_sync(base);
}

/* First waits for the longest that a controller can be busy: its power-on reset, or a Clear. */
static void set_modes(struct hd44780_device *device, enum controller_state state)
{
	const struct controller_timing *timing = &device->controller.timing;
	nsec_t busy_time = state == CONTROLLER_COLD ? timing->power_on : timing->clear;
	struct link *link = device->link;

	link->busy_flag_works = false;
	link->ops->reset(link);
	if (link->error)
		return;
	link->clock->sleep_until(link->clock, link_now(link) + busy_time);
	for (int i = 0; i < device->controller_count; i++)
		controller_set_modes(&device->controllers[i], state);
}

/* Configs from before LCDd had a Model key call a Winstar OLED a standard panel. */
static void treat_as_winstar(struct hd44780_device *device)
{
	const struct controller_timing *least = &controller_models[MODEL_WINSTAR_OLED]->timing;
	struct controller_timing *timing = &device->controller.timing;

	log_warning("%s: the controller's memory is laid out as a Winstar OLED's, so it is driven "
		    "as one; for its brightness and fonts, set Model=winstar_oled",
		    device->link->name);
	timing->power_on = MAX(timing->power_on, least->power_on);
	timing->clear = MAX(timing->clear, least->clear);
	for (int i = 0; i < device->controller_count; i++) {
		device->controllers[i].is_ws0010 = true;
		controller_set_modes(&device->controllers[i], CONTROLLER_COLD);
	}
}

static void measure_lines(struct hd44780_device *device)
{
	enum ddram_lines lines = controller_measure_lines(&device->controllers[0]);

	for (int i = 0; i < device->controller_count; i++)
		device->controllers[i].lines = lines;
	if (lines == DDRAM_UNBROKEN)
		treat_as_winstar(device);
}

/* Finds out whether reading works. Returns false if it once did, and now does not. */
static bool try_reading(struct hd44780_device *device)
{
	bool in_sync = device->link->can_read && all_pass(device, controller_check);

	if (in_sync && device->controllers[0].lines == DDRAM_UNMEASURED) {
		measure_lines(device);
		in_sync = all_pass(device, controller_check);
	}
	device->base.reads_back |= in_sync;
	device->link->busy_flag_works = in_sync;
	return in_sync || !device->base.reads_back;
}

/* The panel may have been given power just now. Only the first start clears it. */
static int start(struct panel_device *base)
{
	struct hd44780_device *device = device_of(base);

	set_modes(device, CONTROLLER_COLD);
	for (int i = 0; i < device->controller_count && !base->has_started; i++)
		controller_clear(&device->controllers[i]);
	if (!try_reading(device)) {
		show(base); /* it may be only the reading that has failed */
		return report_lost_sync(base);
	}
	device->tries_reading_again = !base->reads_back && base->is_down;
	return device->link->error;
}

static int refresh_modes(struct hd44780_device *device)
{
	struct panel_device *base = &device->base;
	bool is_checked = base->heals && base->reads_back;

	/* Only the start waits out a power dip, so look for one first. */
	if (is_checked) {
		if (check(base) || !all_pass(device, controller_check_lines))
			return report_lost_sync(base);
		show(base); /* puts the cursor back meanwhile */
		if (flush(base))
			return device->link->error;
	}
	set_modes(device, is_checked ? CONTROLLER_IN_SYNC : CONTROLLER_UNCHECKED);
	if (device->tries_reading_again)
		try_reading(device);
	device->tries_reading_again = false;
	device->link->busy_flag_works = base->reads_back;
	return device->link->error;
}

/* In slices, the modes are the first, and hold no location. A slow link takes all at once. */
static int refresh(struct panel_device *base, int part)
{
	struct hd44780_device *device = device_of(base);
	bool is_sliced =
		device->picture.cursor.style != CURSOR_OFF && !device->link->refresh_interval;
	int first = RAM_CGRAM + (part - 1) * SLICE_LOCATIONS;
	int end = is_sliced ? first + SLICE_LOCATIONS : RAM_LOCATIONS;
	int error = part == 0 ? refresh_modes(device) : 0;

	for (int i = 0; i < device->controller_count; i++)
		controller_forget(&device->controllers[i], first, end);
	return error || end == RAM_LOCATIONS ? error : PANEL_MORE_PARTS;
}

static int poll_link(struct panel_device *base, const char **name)
{
	struct hd44780_device *device = device_of(base);
	int key = device->link->ops->poll(device->link);

	*name = key == LINK_NO_KEY ? NULL : device->key_names[key];
	return 0;
}

static enum ddram_lines initial_lines(const struct hd44780_device *device)
{
	enum ddram_lines lines = geometry_lines(&device->format.geometry);

	if (lines != DDRAM_TWO_LINES)
		return lines;
	return device->controller.model->is_ws0010 ? DDRAM_UNBROKEN : DDRAM_UNMEASURED;
}

void hd44780_device_init(struct hd44780_device *device)
{
	static const struct panel_device_ops ops = {
		.open = open_link,
		.start = start,
		.draw = draw,
		.show = show,
		.snapshot = snapshot,
		.check = check,
		.refresh = refresh,
		.poll = poll_link,
		.flush = flush,
	};
	const struct controller_model *model = device->controller.model;
	struct panel_device *base = &device->base;
	struct link *link = device->link;
	nsec_t longest = MAX(PANEL_REFRESH_INTERVAL, link->refresh_interval);

	base->ops = &ops;
	base->name = link->name;
	base->clock = link->clock;
	base->bytes = &link->bytes;
	base->picture = &device->picture;
	base->picture_size = picture_size(&device->format);
	base->size = device->format.geometry.size;
	base->has_levels[DISPLAY_BRIGHTNESS] = model->dims;
	base->has_levels[DISPLAY_OFF_BRIGHTNESS] = model->dims && device->dims_when_off;
	base->has_levels[DISPLAY_CONTRAST] = model->default_contrast || link->ops->set_contrast;
	base->shares_bus = link->i2c;
	base->read_advice = link->read_advice;
	if (base->heals && (!base->refresh_interval || base->refresh_interval > longest))
		base->refresh_interval = longest;

	device->controller_count = geometry_controllers(&device->format.geometry);
	for (int i = 0; i < device->controller_count; i++)
		device->controllers[i] = (struct controller){
			.settings = &device->controller,
			.link = link,
			.index = (uint8_t)i,
			.lines = initial_lines(device),
			.is_ws0010 = model->is_ws0010,
			.heals = base->refresh_interval,
		};
}
