/*
 * icp.c - ICP's A106, and the A125 on the front of QNAP's NAS boxes.
 *
 * It takes whole rows at 1200 baud, and has no glyph slots and no cursor.
 */
#include "drivers/icp/icp.h"

#include <stdlib.h>
#include <string.h>

#include "drivers/charset/slots.h"
#include "drivers/hd44780/pattern.h"
#include "drivers/panel/serial_panel.h"

#define BAUD	 1200
#define MAX_COLS 20
#define MAX_ROWS 2

/* An overrun garbles it, and how much it bears is not known, so this is LCDd's pace. */
#define FRAME_TIME (625 * MILLISECOND)

#define PREFIX 0x4d

enum icp_command {
	ICP_ROW = 0x0c,
	ICP_CLEAR = 0x0d,
	ICP_STOP_CLOCK = 0x28, /* an A106 shows a clock of its own until then */
	ICP_LIGHT = 0x5e,
};

/* What comes before the mask of the keys that are down. Some panels send the second. */
#define KEY_REPORT	 0x530500
#define OTHER_KEY_REPORT 0x830500

#define KEYS	   2
#define LONG_PRESS (300 * MILLISECOND)

/* ENTER and SELECT, and then the same when held. */
static const char *const key_names[2 * KEYS] = { "Enter", "Down", "Escape", "Up" };

#define AT(member) offsetof(struct serial_panel_settings, member)

static const struct schema_key keys[] = {
	{ "Device", KEY_STRING, AT(device), "/dev/lcd" },
	{ "Size", KEY_SIZE, AT(size), "20x2", .flags = KEY_LENIENT,
	  .largest = &(const struct canvas_size){ MAX_COLS, MAX_ROWS } },
	{ "CharMap", KEY_STRING, AT(charmap), "a00" },
	{ "SelfHeal", KEY_BOOL, AT(self_heal), "yes" },
	{ "File", KEY_UNUSED },
	{ NULL },
};

struct icp {
	struct serial_panel panel;
	struct serial_panel_settings settings;
	struct light light;
	struct glyph_fitting picture;

	uint8_t shown[MAX_ROWS][MAX_COLS];
	unsigned unknown_rows; /* a mask */
	nsec_t next_frame;

	uint32_t received; /* the last four bytes */
	unsigned keys_down;
	nsec_t pressed_at[KEYS];
};

static struct icp *icp_of(const struct panel_device *device)
{
	return container_of(device, struct icp, panel.device);
}

/* The picture */

static void draw(struct panel_device *device, const struct canvas *canvas,
		 const int levels[DISPLAY_LEVELS])
{
	static const struct canvas_cell block = { .kind = CELL_ICON,
						  .stand_in = '#',
						  .bitmap = { { 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f,
								0x1f, 0x1f } } };
	const struct canvas_cursor *cursor = &canvas->cursor;
	struct canvas_cell cells[MAX_ROWS * MAX_COLS];

	memcpy(cells, canvas->cells, serial_panel_cells(device) * sizeof(cells[0]));
	if (cursor->style != CURSOR_OFF && canvas->cursor_lit)
		cells[cursor->row * canvas->cols + cursor->col] =
			cursor->style == CURSOR_BLOCK ? block : cell_character('_');
	fit_glyphs(&icp_of(device)->picture, icp_of(device)->panel.rom, true, cells,
		   serial_panel_cells(device));
}

static void snapshot(const struct panel_device *device, const void *picture,
		     struct display_snapshot *snapshot)
{
	snapshot->display_on = true;
	fit_snapshot(picture, icp_of(device)->panel.rom, serial_panel_cells(device),
		     snapshot->cells);
}

static const uint8_t *wanted_row(const struct icp *icp, int row)
{
	return &icp->picture.codes[(ptrdiff_t)row * icp->settings.size.cols];
}

static unsigned stale_rows(const struct icp *icp)
{
	unsigned rows = 0;

	for (int row = 0; row < icp->settings.size.rows; row++)
		if (icp->unknown_rows >> row & 1 || memcmp(icp->shown[row], wanted_row(icp, row),
							   (size_t)icp->settings.size.cols) != 0)
			rows |= 1U << row;
	return rows;
}

/* It is not known what a shorter row does to the rest. */
static void send_stale_rows(struct icp *icp)
{
	uint8_t cols = (uint8_t)icp->settings.size.cols;
	unsigned rows = stale_rows(icp);

	for (uint8_t row = 0; row < MAX_ROWS; row++) {
		if (!(rows >> row & 1))
			continue;
		memcpy(icp->shown[row], wanted_row(icp, row), cols);
		SERIAL_LINE_PUT(&icp->panel.line, PREFIX, ICP_ROW, row, cols);
		serial_line_put_all(&icp->panel.line, icp->shown[row], cols);
	}
	icp->unknown_rows = 0;
}

/* A rest earns one frame in advance, so that a key is answered at once. The light never waits. */
static int show(struct panel_device *device)
{
	struct icp *icp = icp_of(device);
	nsec_t now = serial_line_now(&icp->panel.line);

	if (stale_rows(icp) && now >= icp->next_frame) {
		icp->next_frame = MAX(icp->next_frame, now - FRAME_TIME) + FRAME_TIME;
		send_stale_rows(icp);
	}
	return 0;
}

static int set_light(struct light *light, struct light_state state, struct fault *fault)
{
	SERIAL_LINE_PUT(&container_of(light, struct icp, light)->panel.line, PREFIX, ICP_LIGHT,
			state.level > 0);
	return 0;
}

static int flush(struct panel_device *device)
{
	struct icp *icp = icp_of(device);

	return serial_panel_flush(&icp->panel, stale_rows(icp) ? icp->next_frame : NEVER);
}

static int start(struct panel_device *device)
{
	struct icp *icp = icp_of(device);
	int error = serial_panel_open(device);

	SERIAL_LINE_PUT(&icp->panel.line, PREFIX, ICP_STOP_CLOCK, PREFIX, ICP_CLEAR);
	memset(icp->shown, ' ', sizeof(icp->shown));
	icp->keys_down = 0;
	return error;
}

/* If a byte has been lost, the first command makes up for it. */
static int refresh(struct panel_device *device, int part)
{
	struct icp *icp = icp_of(device);
	int error = serial_panel_open(device);

	SERIAL_LINE_PUT(&icp->panel.line, PREFIX, ICP_STOP_CLOCK);
	icp->unknown_rows = ~0U;
	return error;
}

static int stop(struct panel_device *device)
{
	send_stale_rows(icp_of(device));
	return 0;
}

/* Keys */

/* A key counts as it is released, since only then is its length known. */
static int decode(struct serial_line *line, uint8_t byte)
{
	struct icp *icp = container_of(line, struct icp, panel.line);
	nsec_t now = serial_line_now(line);
	int press = -1;

	icp->received = icp->received << 8 | byte;
	if (icp->received >> 8 != KEY_REPORT && icp->received >> 8 != OTHER_KEY_REPORT)
		return -1;
	for (int key = 0; key < KEYS; key++) {
		if (!(icp->keys_down >> key & 1))
			icp->pressed_at[key] = now;
		else if (!(byte >> key & 1))
			press = now - icp->pressed_at[key] < LONG_PRESS ? key : KEYS + key;
	}
	icp->keys_down = byte;
	return press;
}

static int poll_keys(struct panel_device *device, const char **key)
{
	struct serial_line *line = &icp_of(device)->panel.line;
	int press;

	serial_line_receive(line);
	press = serial_line_next_key(line);
	if (press < 0)
		return show(device);
	*key = key_names[press];
	return 0;
}

/* The driver */

static struct driver *create(const struct ini_section *section)
{
	static const struct light_ops light_ops = { .set = set_light };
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
	struct icp *icp = calloc(1, sizeof(*icp));
	bool is_usable;

	if (!icp) {
		log_error("[%s]: out of memory", section->name);
		return NULL;
	}
	schema_read(keys, section, &icp->settings);
	icp->light.ops = &light_ops;
	icp->panel = (struct serial_panel){
		.base.driver = { &icp_driver,
				 { .info = "", .frame_time = FRAME_TIME, .draws_cursor = true } },
		.device = { .ops = &ops,
			    .picture = &icp->picture,
			    .picture_size = sizeof(icp->picture),
			    .light = &icp->light },
		.line = { .baud = BAUD, .decode = decode, .times_keys = true },
	};
	is_usable = serial_panel_init(&icp->panel, &icp->settings, section);
	if (is_usable)
		rom_set_slot_count(icp->panel.rom, 0);
	return serial_panel_finish(&icp->panel, is_usable);
}

static void print(const struct driver *driver, FILE *out)
{
	schema_print(keys, &container_of(driver, const struct icp, panel.base.driver)->settings,
		     out);
}

static void test_pattern(struct driver *driver, struct canvas *canvas, FILE *out)
{
	static const char symptoms[] =
		"  what it showed before      Device is another port; on a QNAP, try /dev/ttyS1.\n"
		"  junk, or no right corners  Size has too many columns: an A125 is 16x2.\n";
	struct serial_panel *panel = container_of(driver, struct serial_panel, base.driver);

	pattern_draw(panel->rom, symptoms, canvas, out);
}

const struct driver_ops icp_driver = {
	.create = create,
	.print = print,
	.destroy = serial_panel_destroy,
	WRITER_DRIVER_OPS,
	.test_pattern = test_pattern,
};
