/* testbed.c - the panel code, set up from a config, on simulated hardware and a simulated clock. */
#include "tests/unit/testbed.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/kernel/gpio.h"

#define GLYPHS 6

struct gpio_lines {
	struct gpio_request request;
};

/* The one that I2C and GPIO calls reach. */
static struct testbed *current;

static void count_down(struct testbed *testbed)
{
	void (*interfere)(struct testbed *) = testbed->interfere;

	if (!interfere || testbed->countdown-- > 0)
		return;
	testbed->interfere = NULL;
	interfere(testbed);
}

/* I2C */

static int device_open(struct i2c_device *device, struct fault *fault)
{
	return 0;
}

static void pass_bits(struct testbed *testbed, unsigned bits)
{
	testbed->traffic.bits += bits;
	testbed->sim.now += bits * SECOND / testbed->device.hz;
}

static int device_write(struct i2c_device *device, const uint8_t *bytes, size_t length,
			struct fault *fault)
{
	struct testbed *testbed = container_of(device, struct testbed, device);

	assert_in_range(length, 1, device->max_write);
	if (testbed->length_limit && length > testbed->length_limit) {
		device->max_write = length / 2;
		return -EMSGSIZE;
	}
	testbed->traffic.writes++;
	pass_bits(testbed, 1 + 9);
	sim_expander_begin_write(&testbed->sim.expander);
	for (size_t i = 0; i < length && !testbed->unplugged; i++) {
		pass_bits(testbed, 9);
		sim_expander_write_byte(&testbed->sim.expander, testbed->sim.now, bytes[i]);
		testbed->traffic.bytes++;
		count_down(testbed);
	}
	pass_bits(testbed, 1);
	return testbed->unplugged ? fault_set(fault, -ENXIO, "no answer") : 0;
}

static int device_read(struct i2c_device *device, uint8_t *byte, struct fault *fault)
{
	struct testbed *testbed = container_of(device, struct testbed, device);

	if (testbed->unplugged)
		return fault_set(fault, -ENXIO, "no answer");
	testbed->traffic.reads++;
	sim_expander_read(&testbed->sim.expander, testbed->sim.now, device->hz, byte, 1);
	pass_bits(testbed, sim_transfer_bits(1));
	return 0;
}

static void device_free(struct i2c_device *device)
{
}

/* Without a testbed, a link can be made and freed, but not used. */
struct i2c_device *i2c_device_new(const struct i2c_settings *settings)
{
	static const struct i2c_device_ops ops = { device_open, device_write, device_read,
						   device_free };
	static struct i2c_device unused;
	struct i2c_device *device = current ? &current->device : &unused;

	device->ops = &ops;
	device->settings = *settings;
	return device;
}

unsigned i2c_bus_hz(const char *node)
{
	return 0;
}

/* GPIO. Calls take no time, which is the worst case for the panel's timings. */

static uint64_t to_board(const struct gpio_lines *lines, unsigned levels)
{
	uint64_t mask = 0;

	for (unsigned i = 0; i < lines->request.count; i++)
		mask |= (uint64_t)(levels >> i & 1) << lines->request.offsets[i];
	return mask;
}

static int drive(const struct gpio_lines *lines, bool driven, unsigned levels)
{
	struct sim_lines board = current->module->lines;
	uint64_t own = to_board(lines, ~0U);

	if (current->unplugged)
		return -ENODEV;
	board.driven = driven ? board.driven | own : board.driven & ~own;
	board.high = (board.high & ~own) | to_board(lines, levels);
	sim_module_drive(current->module, current->sim.now, board);
	current->traffic.gpio_calls++;
	count_down(current);
	return 0;
}

int gpio_claim(const struct gpio_request *request, struct gpio_lines **lines, struct fault *fault)
{
	if (current->unplugged)
		return fault_set(fault, -ENODEV, "no chip");
	*lines = malloc(sizeof(**lines));
	assert_non_null(*lines);
	(*lines)->request = *request;
	if (request->chip && strcmp(request->chip, UPPER_CHIP) == 0)
		for (unsigned i = 0; i < request->count; i++)
			(*lines)->request.offsets[i] += UPPER_CHIP_FIRST;
	return drive(*lines, true, 0);
}

void gpio_release(struct gpio_lines *lines)
{
	free(lines);
}

int gpio_set(struct gpio_lines *lines, unsigned levels)
{
	assert_int_equal(to_board(lines, ~0U) & ~current->module->lines.driven, 0);
	return drive(lines, true, levels);
}

int gpio_set_direction(struct gpio_lines *lines, bool to_input)
{
	return drive(lines, !to_input, 0);
}

int gpio_get(struct gpio_lines *lines, unsigned *levels)
{
	uint64_t board = sim_module_sample(current->module, current->sim.now);

	current->traffic.gpio_calls++;
	current->sim.now += 10 * MICROSECOND; /* or polling the busy flag would take for ever */
	*levels = 0;
	for (unsigned i = 0; i < lines->request.count; i++)
		*levels |= (unsigned)(board >> lines->request.offsets[i] & 1) << i;
	return 0;
}

/* Setting up */

struct board board_common(int cols, int rows)
{
	return (struct board){ SIM_PCF8574, I2C_STANDARD_HZ, SIM_KS0066,
			       sim_geometry(SIM_KS0066, cols, rows), sim_wiring(0, 1, 2, 3, 4) };
}

struct board board_pi(int cols, int rows)
{
	struct board board = board_common(cols, rows);

	board.expander = ON_GPIO;
	board.wiring = sim_wiring(7, SIM_UNWIRED, 8, 17, 0);
	board.wiring.enable[1] = 22;
	memcpy(board.wiring.data + 4, (const int[]){ 25, 24, 23, 18 }, 4 * sizeof(int));
	return board;
}

struct board board_plate(void)
{
	struct board board = board_common(16, 2);

	board.expander = SIM_MCP23017;
	board.wiring = sim_wiring(15, 14, 13, 6, 0);
	board.wiring.light_active_low = true;
	memcpy(board.wiring.data + 4, (const int[]){ 12, 11, 10, 9 }, 4 * sizeof(int));
	return board;
}

struct board board_with_rw(struct board pi)
{
	pi.wiring.rw = 11;
	return pi;
}

struct board board_with_eight_bits(struct board pi)
{
	memcpy(pi.wiring.data, (const int[]){ 5, 6, 12, 13 }, 4 * sizeof(int));
	return pi;
}

static void free_panel(struct testbed *testbed)
{
	panel_free(testbed->panel);
	hd44780_config_free(&testbed->config);
}

void testbed_restart(struct testbed *testbed)
{
	struct ini_section section = ini_section(testbed->file, "hd44780");
	struct hd44780_config *config = &testbed->config;

	free_panel(testbed);
	hd44780_config_read(config, &section, &testbed->sim.clock,
			    testbed->sysfs ? testbed->sysfs : "/nonexistent");
	if (ini_problems(testbed->file, INI_ERROR) || ini_problems(testbed->file, INI_MISTAKE))
		fail_msg("%s", captured_log());

	testbed->panel = panel_new(&config->panel.base);
	assert_non_null(testbed->panel);
	canvas_init(&testbed->canvas, config->settings.size.cols, config->settings.size.rows);
}

struct testbed *testbed_new(struct board board, const char *format, ...)
{
	struct testbed *testbed = calloc(1, sizeof(*testbed));
	char config[1024] = "[hd44780]\n";
	struct sim_module module;
	va_list arguments;

	assert_non_null(testbed);
	va_start(arguments, format);
	vsnprintf(config + strlen(config), sizeof(config) - strlen(config), format, arguments);
	va_end(arguments);
	captured_log_reset();
	testbed->file = ini_parse("test.conf", config, strlen(config), INI_SETTINGS);
	assert_non_null(testbed->file);

	sim_module_init(&module, 0, board.part, board.geometry, board.wiring);
	sim_i2c_init(&testbed->sim, MAX(board.expander, 0), &module);
	testbed->module = &testbed->sim.expander.module;
	if (board.expander == ON_GPIO)
		*testbed->module = module;
	testbed->device = (struct i2c_device){ .name = "the test bus", board.hz, I2C_MAX_WRITE };
	current = testbed;
	testbed_restart(testbed);
	return testbed;
}

void testbed_free(struct testbed *testbed)
{
	free_panel(testbed);
	ini_free(testbed->file);
	if (current == testbed)
		current = NULL;
	free(testbed);
}

/* Running */

void testbed_run(struct testbed *testbed, nsec_t span)
{
	nsec_t end = testbed->sim.now + span;

	while (MAX(panel_deadline(testbed->panel), testbed->sim.now) <= end) {
		size_t used = strlen(testbed->keys);
		const char *key;

		testbed->sim.now = MAX(testbed->sim.now, panel_deadline(testbed->panel));
		testbed->traffic.wake_ups++;
		key = panel_run_timers(testbed->panel);
		snprintf(testbed->keys + used, sizeof(testbed->keys) - used, "%s", key ? key : "");
	}
	testbed->sim.now = MAX(testbed->sim.now, end);
}

struct traffic testbed_show(struct testbed *testbed)
{
	testbed->traffic = (struct traffic){ 0 };
	panel_show(testbed->panel, &testbed->canvas);
	return testbed->traffic;
}

void testbed_scribble(struct testbed *testbed, struct dice *dice, unsigned cells)
{
	struct canvas *canvas = &testbed->canvas;

	while (cells--) {
		struct canvas_cell cell = cell_character(' ' + dice_roll(dice, '[' - ' '));

		if (dice_roll(dice, 8) == 0) {
			unsigned glyph = dice_roll(dice, GLYPHS);

			cell = (struct canvas_cell){ .kind = CELL_ICON, .stand_in = '*' };
			for (unsigned row = 0; row < CELL_HEIGHT; row++)
				cell.bitmap.rows[row] = (uint8_t)((glyph * 11 + row * 5 + 1) % 32);
		}
		canvas->cells[dice_roll(dice, (unsigned)(canvas->cols * canvas->rows))] = cell;
	}
}

struct display_status testbed_status(const struct testbed *testbed)
{
	struct display_status status;

	panel_get_status(testbed->panel, &status);
	return status;
}

/* Judging */

static bool cell_is_right(const struct testbed *testbed, int col, int row)
{
	const struct sim_module *module = testbed->module;
	const struct canvas_cell *cell = &testbed->canvas.cells[row * testbed->canvas.cols + col];
	const uint8_t *cgram = module->controllers[sim_module_controller_of(module, row)].cgram;
	uint8_t code = sim_module_code(module, col, row);

	if (cell->kind == CELL_CHARACTER)
		return code == cell->code_point;
	return code < 2 * CGRAM_SLOTS && memcmp(cgram + code % CGRAM_SLOTS * CELL_HEIGHT,
						cell->bitmap.rows, CELL_HEIGHT) == 0;
}

static bool controller_is_right(const struct testbed *testbed, int index)
{
	const struct sim_controller *controller = &testbed->module->controllers[index];
	const struct sim_modes *modes = &controller->modes;
	struct canvas_cursor cursor = testbed->canvas.cursor;
	/* With two lines, an HD44780 has the small font whatever F is. */
	bool is_tall = modes->tall_font && (!modes->two_lines || controller->part == SIM_WS0010);

	if (sim_module_controller_of(testbed->module, cursor.row) != index)
		cursor.style = CURSOR_OFF;
	if (cursor.style != CURSOR_OFF &&
	    (controller->in_cgram ||
	     controller->address != sim_module_address(testbed->module, cursor.col, cursor.row)))
		return false;
	return modes->display_on && modes->increment && !modes->shift_on_write && !modes->shift &&
	       !is_tall && !modes->extended && !modes->graphic && !modes->power_off &&
	       modes->eight_bit == (testbed->module->wiring.data[0] != SIM_UNWIRED) &&
	       !controller->interface.second_half &&
	       modes->underline == (cursor.style == CURSOR_UNDERLINE) &&
	       modes->blink == (cursor.style == CURSOR_BLOCK);
}

bool testbed_is_right(const struct testbed *testbed)
{
	for (int i = 0; i < sim_module_controller_count(testbed->module); i++)
		if (!controller_is_right(testbed, i))
			return false;
	for (int row = 0; row < testbed->canvas.rows; row++)
		for (int col = 0; col < testbed->canvas.cols; col++)
			if (!cell_is_right(testbed, col, row))
				return false;
	return sim_module_lit(testbed->module) == testbed->canvas.backlight;
}

void testbed_print_config(const struct testbed *testbed)
{
	struct ini_section section = ini_section(testbed->file, "hd44780");

	for (size_t i = 0; i < section.count; i++)
		print_error("%s=%s ", section.entries[i].key, section.entries[i].value);
	print_error("at %u Hz\n", testbed->device.hz);
}

void testbed_assert_right(const struct testbed *testbed)
{
	struct sim_violations seen = sim_module_violations(testbed->module);

	if (testbed_is_right(testbed) && sim_violations_total(&seen) == 0)
		return;
	testbed_print_config(testbed);
	fail_msg("the panel is %s; violations: %u busy, %u set-up, %u hold, %u pulse, "
		 "%u early read, %u contention, %u undefined\n%s",
		 testbed_is_right(testbed) ? "right" : "wrong", seen.busy, seen.setup, seen.hold,
		 seen.pulse, seen.early_read, seen.contention, seen.undefined, captured_log());
}
