/* mtxorb.c - the driver for Matrix Orbital's modules, and for Adafruit's imitation of them. */
#include "drivers/mtxorb/mtxorb.h"

#include <stdlib.h>
#include <string.h>

#include "drivers/hd44780/pattern.h"
#include "drivers/mtxorb/backlight.h"
#include "drivers/mtxorb/cells.h"
#include "drivers/mtxorb/commands.h"

#define REPLY_TIME	   (100 * MILLISECOND)
#define BACKPACK_BOOT_TIME (1300 * MILLISECOND)

/* The longest command, a glyph, takes so many bytes after its code. */
#define MOST_ARGUMENTS 9

struct mtxorb_picture {
	struct glyph_fitting fitting;
	struct canvas_cursor cursor;
	color_t color; /* as sent, since the one wanted may be held back */
	bool is_blank; /* a VFD with its light off */
};

struct mtxorb {
	struct serial_panel panel;
	struct mtxorb_settings settings;
	struct mtxorb_backlight backlight;
	struct mtxorb_cells cells;

	struct mtxorb_picture picture;
	int levels[DISPLAY_LEVELS];
	unsigned outputs;

	int sent_contrast; /* or -1 */
	unsigned sent_outputs;
	nsec_t next_scroll_off;
	int reply_length; /* -1 unless it has been asked for its type */
};

static struct mtxorb *mtxorb_of(const struct panel_device *device)
{
	return container_of(device, struct mtxorb, panel.device);
}

/* The picture */

static void draw(struct panel_device *device, const struct canvas *canvas,
		 const int levels[DISPLAY_LEVELS])
{
	struct mtxorb *mtxorb = mtxorb_of(device);
	bool is_vfd = mtxorb->settings.type->is_vfd;

	fit_glyphs(&mtxorb->picture.fitting, mtxorb->panel.rom, true, canvas->cells,
		   serial_panel_cells(device));
	mtxorb->picture.cursor = canvas->cursor;
	mtxorb->picture.is_blank = is_vfd && (canvas->asleep || canvas->brightness == 0 ||
					      (!canvas->backlight && !mtxorb->settings.dims));
	mtxorb->outputs = canvas->outputs;
	/* Only a person at the menu changes these, and must see each step. */
	if (memcmp(levels, mtxorb->levels, sizeof(mtxorb->levels)) != 0)
		mtxorb->backlight.level.used_until = 0;
	memcpy(mtxorb->levels, levels, sizeof(mtxorb->levels));
}

static void snapshot(const struct panel_device *device, const void *copy,
		     struct display_snapshot *snapshot)
{
	const struct mtxorb_picture *picture = copy;

	snapshot->display_on = !picture->is_blank;
	snapshot->cursor = picture->cursor;
	snapshot->color = picture->color;
	fit_snapshot(&picture->fitting, mtxorb_of(device)->panel.rom, serial_panel_cells(device),
		     snapshot->cells);
}

/* Sends each that has changed, and those in the mask too. A lone one is on for any bit. */
static void send_outputs(struct mtxorb *mtxorb, unsigned also)
{
	int count = mtxorb->settings.type->outputs;
	unsigned wanted = count == 1 ? mtxorb->outputs != 0 : mtxorb->outputs;

	for (int output = 0; output < count; output++) {
		if (!(((wanted ^ mtxorb->sent_outputs) | also) >> output & 1))
			continue;
		MTXORB_SEND(&mtxorb->panel.line,
			    wanted >> output & 1 ? MTXORB_OUTPUT_ON : MTXORB_OUTPUT_OFF);
		if (count > 1)
			SERIAL_LINE_PUT(&mtxorb->panel.line, (uint8_t)(output + 1));
	}
	mtxorb->sent_outputs = wanted;
}

static int show(struct panel_device *device)
{
	struct mtxorb *mtxorb = mtxorb_of(device);
	int contrast = mtxorb->levels[DISPLAY_CONTRAST] * UINT8_MAX / 1000;

	mtxorb_cells_show(&mtxorb->cells, &mtxorb->picture.fitting, mtxorb->picture.cursor);
	if (device->has_levels[DISPLAY_CONTRAST] && contrast != mtxorb->sent_contrast)
		MTXORB_SEND(&mtxorb->panel.line, MTXORB_CONTRAST, (uint8_t)contrast);
	mtxorb->sent_contrast = contrast;
	send_outputs(mtxorb, 0);
	return 0;
}

static int flush(struct panel_device *device)
{
	struct mtxorb *mtxorb = mtxorb_of(device);
	nsec_t deadline = mtxorb_backlight_send(&mtxorb->backlight, mtxorb->picture.is_blank);

	mtxorb->picture.color = (color_t)MAX(mtxorb->backlight.color.sent, COLOR_DEFAULT);
	return serial_panel_flush(&mtxorb->panel, deadline);
}

/* Modes */

/* Harmless bytes, for a command that still waits for arguments. The odd one may be printed. */
static void complete_any_command(struct serial_line *line, int bytes)
{
	for (int sent = 0; sent < bytes; sent += 2)
		MTXORB_SEND(line, MTXORB_WRAP_ON);
}

/* A backpack answers nothing, though it may be sending its banner. */
static bool answers_as_matrix_orbital(struct mtxorb *mtxorb)
{
	struct serial_line *line = &mtxorb->panel.line;
	int length;

	if (mtxorb->settings.type->is_backpack)
		return false;
	mtxorb->reply_length = 0;
	MTXORB_SEND(line, MTXORB_ASK_TYPE);
	serial_line_flush(line);
	line->clock->sleep_until(line->clock, serial_line_now(line) + REPLY_TIME);
	serial_line_receive(line);
	length = mtxorb->reply_length;
	mtxorb->reply_length = -1;
	return length == 1;
}

/* With scrolling on, a character in the last cell would move every row up. */
static void set_modes(struct mtxorb *mtxorb)
{
	struct serial_line *line = &mtxorb->panel.line;
	struct canvas_size size = mtxorb->panel.device.size;
	nsec_t now = serial_line_now(line);

	complete_any_command(line, 1);
	if (!mtxorb->backlight.is_rationed || now >= mtxorb->next_scroll_off) {
		MTXORB_SEND(line, MTXORB_SCROLL_OFF);
		if (serial_line_flush(line) == 0)
			mtxorb->next_scroll_off = now + MTXORB_WRITE_PERIOD;
	}
	if (mtxorb->settings.type->is_backpack)
		MTXORB_SEND(line, MTXORB_SIZE, (uint8_t)size.cols, (uint8_t)size.rows);
	mtxorb->sent_contrast = -1;
}

static int start(struct panel_device *device)
{
	struct mtxorb *mtxorb = mtxorb_of(device);
	struct serial_line *line = &mtxorb->panel.line;

	if (serial_panel_open(device) < 0)
		return line->error;
	complete_any_command(line, MOST_ARGUMENTS);
	mtxorb->backlight.is_rationed = !answers_as_matrix_orbital(mtxorb);
	if (mtxorb->backlight.is_rationed)
		line->ready_at = line->opened_at + BACKPACK_BOOT_TIME;
	/* A module that numbers its outputs may be taken for one that does not, and eat a byte. */
	send_outputs(mtxorb, ~0U);
	set_modes(mtxorb);
	mtxorb_cells_clear(&mtxorb->cells);
	return 0;
}

/* Outputs are off after a loss of power, so only those that are on are repeated. */
static int refresh(struct panel_device *device, int part)
{
	struct mtxorb *mtxorb = mtxorb_of(device);
	int error = serial_panel_open(device);

	set_modes(mtxorb);
	mtxorb_cells_forget(&mtxorb->cells);
	send_outputs(mtxorb, mtxorb->sent_outputs);
	return error;
}

/* The light that stays is the last one wanted. */
static int stop(struct panel_device *device)
{
	mtxorb_of(device)->backlight.is_rationed = false;
	return 0;
}

/* Keys */

static int decode(struct serial_line *line, uint8_t byte)
{
	struct mtxorb *mtxorb = container_of(line, struct mtxorb, panel.line);
	const struct mtxorb_settings *settings = &mtxorb->settings;
	int key = byte - 'A';

	if (mtxorb->reply_length >= 0) {
		mtxorb->reply_length++;
		return -1;
	}
	if (key < 0 || key >= MTXORB_KEYS)
		return -1;
	if (settings->key_names[key] && !settings->tests_keys)
		return key;
	log_write(settings->tests_keys ? LEVEL_WARNING : LEVEL_DEBUG,
		  "%s: key %c was pressed; KeyMap_%c names it", line->device, byte, byte);
	return -1;
}

static int poll_keys(struct panel_device *device, const char **key)
{
	struct mtxorb *mtxorb = mtxorb_of(device);
	int press;

	serial_line_receive(&mtxorb->panel.line);
	press = serial_line_next_key(&mtxorb->panel.line);
	if (press >= 0)
		*key = mtxorb->settings.key_names[press];
	return 0;
}

/* The driver */

static void assemble(struct mtxorb *mtxorb)
{
	static const struct panel_device_ops ops = {
		.open = serial_panel_open,
		.start = start,
		.draw = draw,
		.show = show,
		.snapshot = snapshot,
		.refresh = refresh,
		.poll = poll_keys,
		.flush = flush,
		.stop = stop,
	};
	const struct mtxorb_settings *settings = &mtxorb->settings;
	struct canvas_size size = settings->panel.size;
	struct serial_panel *panel = &mtxorb->panel;

	*panel = (struct serial_panel){
		.base.driver = { &mtxorb_driver, { .info = "Matrix Orbital" } },
		.device = { .ops = &ops,
			    .picture = &mtxorb->picture,
			    .picture_size = sizeof(mtxorb->picture),
			    .light = &mtxorb->backlight.light,
			    .has_levels[DISPLAY_CONTRAST] = !settings->type->is_vfd },
		.line = { .baud = settings->speed, .decode = decode },
	};
	memcpy(panel->device.levels, settings->levels, sizeof(settings->levels));
	panel->base.driver.traits.frame_time =
		serial_line_byte_time(&panel->line) * size.cols * size.rows;
	mtxorb->cells = (struct mtxorb_cells){ &panel->line, size };
	mtxorb->reply_length = -1;
	mtxorb_backlight_init(&mtxorb->backlight, settings, &panel->line);
}

static struct driver *create(const struct ini_section *section)
{
	unsigned errors = ini_problems(section->file, INI_ERROR);
	struct mtxorb *mtxorb = calloc(1, sizeof(*mtxorb));
	bool is_usable;

	if (!mtxorb) {
		log_error("[%s]: out of memory", section->name);
		return NULL;
	}
	mtxorb_settings_read(&mtxorb->settings, section);
	assemble(mtxorb);
	is_usable = serial_panel_init(&mtxorb->panel, &mtxorb->settings.panel, section) &&
		    ini_problems(section->file, INI_ERROR) == errors;
	if (is_usable)
		rom_exclude_code(mtxorb->panel.rom, MTXORB_PREFIX);
	return serial_panel_finish(&mtxorb->panel, is_usable);
}

static void print(const struct driver *driver, FILE *out)
{
	mtxorb_settings_print(
		&container_of(driver, const struct mtxorb, panel.base.driver)->settings, out);
}

static void test_pattern(struct driver *driver, struct canvas *canvas, FILE *out)
{
	static const char symptoms[] =
		"  what it showed before      Device is another port.\n"
		"  nothing, or only blocks    Contrast is too low, or too high.\n"
		"  junk                       Speed is not the module's, or Type is wrong.\n"
		"  rows shifted or missing    Size is wrong. A backpack takes a new one at power-on.\n";
	struct serial_panel *panel = container_of(driver, struct serial_panel, base.driver);

	pattern_draw(panel->rom, symptoms, canvas, out);
}

const struct driver_ops mtxorb_driver = {
	.create = create,
	.print = print,
	.destroy = serial_panel_destroy,
	WRITER_DRIVER_OPS,
	.test_pattern = test_pattern,
};
