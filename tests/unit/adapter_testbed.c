/* adapter_testbed.c - the kernel's serial, USB and parallel ports, played on the testbed's clock.
 */
#include "tests/unit/adapter_testbed.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "drivers/icp/icp.h"
#include "drivers/kernel/ppdev.h"
#include "drivers/kernel/tty.h"
#include "drivers/kernel/usb.h"
#include "drivers/panel/serial_panel.h"

#define ANY_DESCRIPTOR 1000
#define EZIO_NO_KEY    0xbf

/* How long an Arduino's boot loader has the line after the port is opened. */
#define BOOT_LOADER_TIME (1600 * MILLISECOND)

static const struct text_choice serial_types[] = {
	{ "ezio", SIM_EZIO },
	{ "los-panel", SIM_LOS_PANEL },
	{ "lcdserializer", SIM_LCDSERIALIZER },
	{ "pertelian", SIM_PERTELIAN },
	{ "vdr-lcd", SIM_VDR_LCD },
	{ "picanlcd", SIM_PICANLCD },
	{ NULL },
};

/* By the connector's pin numbers: RS, RW, the two enables, and the light. */
static const struct {
	const char *name;
	int rs, rw, enable, enable2, light;
} parport_wirings[] = {
	{ "4bit", 6, SIM_UNWIRED, 8, 9, 7 },
	{ "winamp", 16, 14, 1, 17, 17 },
	{ "8bit", 1, 14, 16, SIM_UNWIRED, 17 },
	{ "lcm162", 17, 16, 14, SIM_UNWIRED, SIM_UNWIRED },
};

struct test_adapter adapter;

static struct testbed *testbed;
static const char *type_name;

static struct {
	nsec_t byte_time, free_at, deaf_until;
	uint8_t input[64];
	size_t input_length;
	nsec_t input_arrives;
	unsigned keys_reported;
} line;

static int open_device(struct fault *fault)
{
	adapter.opens++;
	return testbed->unplugged ? fault_set(fault, -ENOENT, "no device") : ANY_DESCRIPTOR;
}

/* Serial */

bool tty_has_speed(int baud)
{
	return true;
}

int tty_open(struct tty *tty, const char *path, int baud, struct fault *fault)
{
	line.byte_time = 10 * SECOND / baud;
	line.input_length = 0;
	if (strstr("los-panel lcdserializer picanlcd", type_name))
		line.deaf_until = testbed->sim.now + BOOT_LOADER_TIME;
	tty->fd = open_device(fault);
	return MIN(tty->fd, 0);
}

int tty_reset(struct tty *tty)
{
	return testbed->unplugged ? -EIO : 0;
}

void adapter_send(const char *bytes, size_t length)
{
	assert_in_range(line.input_length + length, 0, sizeof(line.input));
	memcpy(line.input + line.input_length, bytes, length);
	line.input_length += length;
}

static bool is_pressed(nsec_t now)
{
	return now >= adapter.pressed_at && now < adapter.released_at;
}

static bool is_icp(void)
{
	return adapter.driver && adapter.driver->ops == &icp_driver;
}

static void report_icp_keys(void)
{
	uint8_t report[SIM_ICP_REPLY_SIZE];
	unsigned down = is_pressed(testbed->sim.now) ? adapter.key_status : 0;

	if (down == line.keys_reported)
		return;
	line.keys_reported = down;
	sim_icp_report_keys(down, report);
	adapter_send((const char *)report, sizeof(report));
}

static void deliver(uint8_t byte, nsec_t now)
{
	uint8_t reply[SIM_ICP_REPLY_SIZE];
	unsigned writes = sim_module_counts(testbed->module).ddram_writes;
	size_t length;

	adapter.serial.key_status = is_pressed(now) ? adapter.key_status : EZIO_NO_KEY;
	if (is_icp())
		length = sim_icp_receive(&adapter.icp, testbed->module, now, byte, reply);
	else if (adapter.driver)
		length = sim_mtxorb_receive(&adapter.mtxorb, testbed->module, now, byte, reply);
	else
		length = sim_serial_receive(&adapter.serial, testbed->module, now, byte, reply);
	if (sim_module_counts(testbed->module).ddram_writes != writes) {
		adapter.first_character_at = MIN(adapter.first_character_at, now);
		adapter.last_character_at = now;
	}
	if (length && !adapter.is_mute) {
		adapter_send((const char *)reply, length);
		line.input_arrives = now + (nsec_t)length * line.byte_time;
	}
}

int tty_write(struct tty *tty, const uint8_t *bytes, size_t length)
{
	if (testbed->unplugged)
		return -EIO;
	/* Nothing may queue behind bytes that have yet to leave. */
	assert_true(testbed->sim.now >= line.free_at);
	line.free_at = testbed->sim.now;
	for (size_t i = 0; i < length && !adapter.is_stalled; i++) {
		line.free_at += line.byte_time;
		if (++adapter.transfers != adapter.lost_byte && line.free_at >= line.deaf_until)
			deliver(bytes[i], line.free_at);
		adapter.busy_time +=
			MAX(line.byte_time, adapter.serial.paused_until - line.free_at);
	}
	return 0;
}

int tty_read(struct tty *tty, uint8_t *bytes, size_t size)
{
	size_t length;

	if (testbed->unplugged)
		return -EIO;
	if (is_icp())
		report_icp_keys();
	length = testbed->sim.now < line.input_arrives ? 0 : MIN(size, line.input_length);
	memcpy(bytes, line.input, length);
	line.input_length -= length;
	memmove(line.input, line.input + length, line.input_length);
	return (int)length;
}

int tty_unsent(struct tty *tty)
{
	return adapter.is_stalled;
}

void tty_close(struct tty *tty)
{
	tty->fd = -1;
}

/* USB */

int usb_open(const char *sysfs, const struct usb_id *id, struct usb_device **device,
	     struct fault *fault)
{
	if (!testbed->unplugged)
		*device = (struct usb_device *)(void *)&adapter;
	return open_device(fault) < 0 ? -ENOENT : 0;
}

static int run_request(uint8_t request, uint16_t value, uint16_t index, uint8_t *reply)
{
	nsec_t start = testbed->sim.now;

	if (testbed->unplugged)
		return -ENODEV;
	if (adapter.is_stalled)
		return -ETIMEDOUT;
	testbed->sim.now = sim_lcd2usb_request(&adapter.lcd2usb, testbed->module, start, request,
					       value, index, reply);
	adapter.transfers++;
	adapter.busy_time += testbed->sim.now - start;
	return 0;
}

int usb_send(struct usb_device *device, uint8_t request, uint16_t value, uint16_t index)
{
	return run_request(request, value, index, (uint8_t[SIM_LCD2USB_REPLY_SIZE]){ 0 });
}

int usb_receive(struct usb_device *device, uint8_t request, uint8_t *reply, uint16_t length)
{
	assert_int_equal(length, SIM_LCD2USB_REPLY_SIZE);
	return adapter.is_mute ? -EPIPE : run_request(request, 0, 0, reply);
}

void usb_close(struct usb_device *device)
{
}

/* The parallel port */

static void write_port(enum sim_parport_register which, uint8_t value)
{
	testbed->sim.now = sim_parport_write(&adapter.parport, testbed->module, testbed->sim.now,
					     which, value);
	adapter.transfers++;
}

int ppdev_find(const char *sysfs, unsigned address, char path[PPDEV_PATH_SIZE], struct fault *fault)
{
	path[0] = '\0';
	return 0;
}

/* What the kernel's claim does to the panel is not the driver's fault. */
int ppdev_open(const char *path, unsigned lowered, struct fault *fault)
{
	write_port(SIM_PARPORT_CONTROL, SIM_PARPORT_CLAIMED);
	testbed->sim.now += 10 * MICROSECOND;
	for (int i = 0; i < LINK_CONTROLLERS; i++)
		testbed->module->controllers[i].violations = (struct sim_violations){ 0 };
	write_port(SIM_PARPORT_CONTROL,
		   (uint8_t)(((SIM_PARPORT_CLAIMED ^ 0x0b) & ~(lowered >> 8)) ^ 0x0b));
	testbed->sim.now += MICROSECOND;
	return open_device(fault);
}

int ppdev_get(int fd, unsigned *high)
{
	const uint8_t *registers = adapter.parport.registers;

	*high = registers[SIM_PARPORT_DATA] | (registers[SIM_PARPORT_CONTROL] ^ 0x0bU) << 8;
	return 0;
}

int ppdev_set(int fd, unsigned high, unsigned changed)
{
	if (testbed->unplugged)
		return -ENODEV;
	if (changed & PPDEV_DATA_PINS)
		write_port(SIM_PARPORT_DATA, (uint8_t)high);
	if (changed & PPDEV_CONTROL_PINS)
		write_port(SIM_PARPORT_CONTROL, (uint8_t)(high >> 8 ^ 0x0b));
	return 0;
}

void ppdev_close(int fd)
{
}

/* Setting up */

static void wire_to_parport(struct board *board, size_t index)
{
	bool has_two = board->geometry.cols * board->geometry.rows > 80;
	bool eight_bit = index > 0;

	board->wiring = sim_wiring(parport_wirings[index].rs, parport_wirings[index].rw,
				   parport_wirings[index].enable, parport_wirings[index].light,
				   eight_bit ? 6 : 2);
	board->wiring.light_active_low = true;
	board->wiring.enable[1] = parport_wirings[index].enable2;
	if (has_two && board->wiring.light == board->wiring.enable[1])
		board->wiring.light = SIM_UNWIRED;
	for (int pin = 0; pin < 4 && eight_bit; pin++)
		board->wiring.data[pin] = 2 + pin;
}

void adapter_power_on(void)
{
	if (is_icp())
		sim_icp_power_on(&adapter.icp, testbed->module, testbed->sim.now);
	else if (adapter.driver)
		sim_mtxorb_power_on(&adapter.mtxorb, testbed->module, testbed->sim.now);
	else if (text_choice_find(serial_types, type_name))
		sim_serial_power_on(&adapter.serial, testbed->module, testbed->sim.now);
	else if (strcmp(type_name, "lcd2usb") == 0)
		sim_lcd2usb_power_on(&adapter.lcd2usb, testbed->module, testbed->sim.now);
	else
		sim_module_power_on(testbed->module, testbed->sim.now);
}

struct testbed *adapter_testbed_new(const char *type, int cols, int rows, const char *keys)
{
	const struct text_choice *serial_type = text_choice_find(serial_types, type);
	struct board board = board_pi(cols, rows);

	for (size_t i = 0; i < ARRAY_SIZE(parport_wirings); i++)
		if (strcmp(type, parport_wirings[i].name) == 0)
			wire_to_parport(&board, i);
	testbed = testbed_new(board, "ConnectionType=%s\nSize=%dx%d\n%s", type, cols, rows, keys);
	type_name = type;
	adapter = (struct test_adapter){ .serial.type = serial_type ? serial_type->value : 0,
					 .serial.eight_bit = strcmp(type, "pertelian") == 0,
					 .lcd2usb = { .contrast = 255, .brightness = 255 } };
	memset(&line, 0, sizeof(line));
	adapter_power_on();
	return testbed;
}

/* The parallel port's panel, which takes any size, gives way to the driver's. */
struct testbed *serial_testbed_new(const struct driver_ops *ops, enum sim_mtxorb_model model,
				   int cols, int rows, const char *keys)
{
	struct ini_section section;
	struct serial_panel *panel;
	char text[256];

	adapter_testbed_new("4bit", cols, rows, "");
	snprintf(text, sizeof(text), "[panel]\nSize=%dx%d\n%s", cols, rows, keys);
	adapter.file = ini_parse("test.conf", text, strlen(text), INI_SETTINGS);
	section = ini_section(adapter.file, "panel");
	adapter.driver = ops->create(&section);
	assert_non_null(adapter.driver);

	panel = container_of(adapter.driver, struct serial_panel, base.driver);
	panel->device.clock = panel->line.clock = &testbed->sim.clock;
	panel_free(testbed->panel);
	testbed->panel = panel_new(&panel->device);
	sim_mtxorb_init(&adapter.mtxorb, model, testbed->module);
	adapter_power_on();
	return testbed;
}

void serial_testbed_free(struct testbed *ended)
{
	panel_stop(ended->panel);
	testbed_free(ended);
	adapter.driver->ops->destroy(adapter.driver);
	ini_free(adapter.file);
}
