/*
 * parport.c - a panel wired to a PC's parallel port, in one of LCDd's four ways.
 *
 * Each write of a register is a system call. The panel takes its data as E falls,
 * so data may change as E rises; RS and RW must have settled before.
 */
#include <stdlib.h>
#include <string.h>

#include "drivers/kernel/ppdev.h"
#include "drivers/link/link.h"

/* Longer than any set-up, hold or pulse time in the sheets, with room for a cable. */
#define SETTLE_TIME MICROSECOND

/* The addresses below this belong to the PC's own chips. */
#define LOWEST_ADDRESS 0x100

enum parport_variant {
	PARPORT_4BIT,
	PARPORT_WINAMP,
	PARPORT_8BIT,
	PARPORT_LCM162,
};

static const struct text_choice names[] = {
	{ "4bit", PARPORT_4BIT },
	{ "winamp", PARPORT_WINAMP },
	{ "8bit", PARPORT_8BIT },
	{ "lcm162", PARPORT_LCM162 },
	{ NULL },
};

/* Data begins at pin 2. A signal without a pin is 0. Other pins, RW among them, stay low. */
static const struct parport_wiring {
	bool eight_bit;
	unsigned rs, enable[LINK_CONTROLLERS];
	unsigned light; /* lit when low */
} wirings[] = {
	[PARPORT_4BIT] = { false, PPDEV_PIN_6, { PPDEV_PIN_8, PPDEV_PIN_9 }, PPDEV_PIN_7 },
	[PARPORT_WINAMP] = { true, PPDEV_PIN_16, { PPDEV_PIN_1, PPDEV_PIN_17 }, PPDEV_PIN_17 },
	[PARPORT_8BIT] = { true, PPDEV_PIN_1, { PPDEV_PIN_16 }, PPDEV_PIN_17 },
	[PARPORT_LCM162] = { true, PPDEV_PIN_17, { PPDEV_PIN_14 } },
};

struct parport_settings {
	const char *device;
	int port;
	bool output_port;
};

#define AT(member) offsetof(struct parport_settings, member)

static const struct schema_key keys[] = {
	{ "Device", KEY_STRING, AT(device) },
	{ "Port", KEY_INT, AT(port), "0x378", 0, UINT16_MAX, .flags = KEY_LENIENT | KEY_HEX },
	{ "OutputPort", KEY_BOOL, AT(output_port), "no", .flags = KEY_LENIENT },
	{ NULL },
};

struct parport {
	struct link link;
	const struct parport_settings *settings;
	const struct parport_wiring *wiring;
	const char *sysfs;
	bool is_default; /* the config names no ConnectionType */
	unsigned enables;
	nsec_t settle_time;

	int fd;
	unsigned high;
	unsigned dark; /* the light's pin while it is off, else 0 */
	nsec_t ready_at;
};

static struct parport *parport_of(struct link *link)
{
	return container_of(link, struct parport, link);
}

static void check_result(struct parport *parport, int error)
{
	struct link *link = &parport->link;

	if (!error)
		return;
	link->error = fault_set(&link->fault, error,
				"%s: the port has stopped working (%s); check that it is still "
				"there",
				link->name, strerror(-error));
	ppdev_close(parport->fd);
	parport->fd = -1;
}

static void write_pins(struct parport *parport, unsigned high, unsigned changed)
{
	struct link *link = &parport->link;

	if (link->error || !changed)
		return;
	parport->high = high;
	check_result(parport, ppdev_set(parport->fd, high, changed));
	link_sleep_until(link, link_now(link) + parport->settle_time);
}

/* Sets the pins in `mask` to their bits in `high`. */
static void drive(struct parport *parport, unsigned mask, unsigned high)
{
	unsigned changed = (parport->high ^ high) & mask;

	write_pins(parport, parport->high ^ changed, changed);
}

/* A resume from suspend may leave anything. E must fall alone, before the other pins move. */
static void bring_to_rest(struct parport *parport)
{
	check_result(parport, ppdev_get(parport->fd, &parport->high));
	drive(parport, parport->enables, 0);
	write_pins(parport, parport->dark, PPDEV_DATA_PINS | PPDEV_CONTROL_PINS);
	parport->link.rs = false;
}

/* The claim raises E and RW together, so the panel drives the data pins until E is lowered. */
static int open_port(struct parport *parport)
{
	const struct parport_settings *settings = parport->settings;
	struct link *link = &parport->link;
	char path[PPDEV_PATH_SIZE];
	struct fault fault;
	int error;

	if (settings->device)
		return ppdev_open(settings->device, parport->enables, &link->fault);
	error = ppdev_find(parport->sysfs, (unsigned)settings->port, path, &fault);
	if (!error)
		return ppdev_open(path, parport->enables, &link->fault);
	return fault_set(&link->fault, error, "%s%s", fault.text,
			 parport->is_default ? ", or set ConnectionType, whose default is 4bit"
					     : "");
}

/* Opening moves the pins, so it must bring them to rest too. */
static void parport_reset(struct link *link)
{
	struct parport *parport = parport_of(link);

	if (parport->fd < 0)
		parport->fd = open_port(parport);
	link->error = MIN(parport->fd, 0);
	if (!link->error)
		bring_to_rest(parport);
}

static void pulse(struct parport *parport, unsigned enable, uint8_t value)
{
	unsigned nibble_pins = parport->wiring->eight_bit ? 0 : 0x0f;

	drive(parport, enable | nibble_pins, enable | value >> 4);
	drive(parport, enable, 0);
}

static void parport_write(struct link *link, struct link_word word)
{
	struct parport *parport = parport_of(link);
	const struct parport_wiring *wiring = parport->wiring;

	if (link->error)
		return;
	drive(parport, wiring->rs, word.is_data ? wiring->rs : 0);
	link->rs = word.is_data;
	/* Here the data takes a write of its own, which may as well overlap the wait. */
	if (wiring->eight_bit)
		drive(parport, PPDEV_DATA_PINS, word.value);
	link_sleep_until(link, parport->ready_at);
	pulse(parport, wiring->enable[word.controller], word.value);
	if (!wiring->eight_bit && !word.one_pulse)
		pulse(parport, wiring->enable[word.controller], (uint8_t)(word.value << 4));
	link->bytes++;
	parport->ready_at = link_now(link) + word.wait;
}

static void parport_set_light(struct link *link, int level, unsigned channels)
{
	struct parport *parport = parport_of(link);

	parport->dark = level ? 0 : parport->wiring->light;
	if (parport->fd >= 0)
		drive(parport, parport->wiring->light, parport->dark);
}

static void parport_free(struct link *link)
{
	if (parport_of(link)->fd >= 0)
		ppdev_close(parport_of(link)->fd);
	free(parport_of(link));
}

static const struct link_ops parport_ops = {
	.open = parport_reset,
	.reset = parport_reset,
	.write = parport_write,
	.flush = link_flush_nothing,
	.costs = link_costs_of_pins,
	.free = parport_free,
	.set_light = parport_set_light,
};

static void check_config(const struct parport_settings *settings,
			 const struct link_request *request)
{
	const struct parport_wiring *wiring = &wirings[request->variant];
	const struct ini_section *section = request->section;
	const char *name = text_choice_name(names, request->variant);

	if (request->controllers > 1 && !wiring->enable[1])
		ini_report(
			section->file, ini_line(section, "size"), INI_ERROR,
			"the %s wiring has one enable line, and this panel needs two; check Size",
			name);
	else if (request->controllers > 1 && request->switches_light &&
		 wiring->light == wiring->enable[1])
		ini_report(section->file, ini_line(section, "backlight"), INI_ERROR,
			   "the %s wiring needs the backlight's pin for this panel's second "
			   "controller; set Backlight=no",
			   name);
	if (!settings->device && settings->port < LOWEST_ADDRESS)
		ini_report(
			section->file, ini_line(section, "port"), INI_ERROR,
			"Port=%#x cannot be a parallel port, such as 0x378; for an I2C backpack, "
			"set ConnectionType=i2c",
			(unsigned)settings->port);
	if (request->has_keypad)
		ini_report(section->file, ini_line(section, "keypad"), INI_WARNING,
			   "glyphd does not read a keypad on the parallel port; set Keypad=no");
	if (settings->output_port)
		ini_report(section->file, ini_line(section, "outputport"), INI_WARNING,
			   "glyphd does not drive an output latch; set OutputPort=no");
}

static struct link *parport_create(void *untyped, const struct link_request *request)
{
	const struct parport_wiring *wiring = &wirings[request->variant];
	struct parport_settings *settings = untyped;
	struct parport *parport = malloc(sizeof(*parport));
	char name[32];

	/* LCDd ignores Device here, and its stock file names a serial port. */
	if (settings->device && strncmp(settings->device, PPDEV_PREFIX, strlen(PPDEV_PREFIX)) != 0)
		settings->device = NULL;
	check_config(settings, request);
	if (!parport)
		return NULL;
	*parport = (struct parport){
		.settings = settings,
		.wiring = wiring,
		.sysfs = request->sysfs,
		.is_default = !ini_find(request->section, "connectiontype"),
		.enables = wiring->enable[0] | (request->controllers > 1 ? wiring->enable[1] : 0),
		.settle_time = SETTLE_TIME * request->delay_factor,
		.fd = -1,
	};
	snprintf(name, sizeof(name), "parallel port %#x", (unsigned)settings->port);
	link_init(&parport->link, &parport_ops, request->clock,
		  settings->device ? settings->device : name);
	parport->link.eight_bit = wiring->eight_bit;
	parport->link.light = wiring->light ? LINK_LIGHT_SWITCH : LINK_LIGHT_NONE;
	return &parport->link;
}

const struct link_type parport_link_type = {
	.names = names,
	.keys = keys,
	.settings_size = sizeof(struct parport_settings),
	.create = parport_create,
};
