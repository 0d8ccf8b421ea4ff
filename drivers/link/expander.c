/*
 * expander.c - a 4-bit link made of an I2C port expander's pins.
 *
 * Each byte of a write reaches the pins at its acknowledge, so a whole frame is
 * queued as port states and sent in one transfer, and the bus clock does the
 * timing. A word is four states: E high with a nibble, then E low, twice.
 */
#include "drivers/link/expander.h"

#include <errno.h>
#include <stdlib.h>

#include "drivers/link/keypad.h"

#define QUEUE_SIZE	1024 /* ample for a frame of 80 cells at 400 kHz */
#define BITS_PER_BYTE	9    /* with its acknowledge */
#define STATES_PER_WORD 4

/* A longer wait is slept through, which leaves the bus to others. */
#define LONGEST_PADDING MILLISECOND

/* The registers of an MCP23017's other port. */
#define PORT_A_DIRECTION 0x00
#define PORT_A_PULL_UPS	 0x0c
#define PORT_A_PINS	 0x12

struct expander_write {
	uint8_t address, value;
};

/* The registers of the panel's port. In `direction`, a set bit is an input. */
struct expander_chip {
	bool has_registers;
	uint8_t input, output, direction;
	/* Its register pointer alternates between the ports, so that a state takes two bytes. */
	bool paired;
	struct expander_write set_up[4];
	size_t set_up_count;
};

static const struct expander_chip parts[] = {
	[EXPANDER_PCF8574] = { .has_registers = false },
	[EXPANDER_PCA9554] = {
		.has_registers = true, .input = 0x00, .output = 0x01, .direction = 0x03,
		.set_up_count = 1,
		.set_up = { { 0x02, 0x00 } }, /* inputs not inverted */
	},
	[EXPANDER_MCP23008] = {
		.has_registers = true, .input = 0x09, .output = 0x09, .direction = 0x00,
		.set_up_count = 2,
		.set_up = {
			{ 0x05, 0x20 }, /* IOCON: the pointer stays put */
			{ 0x01, 0x00 }, /* IPOL: inputs not inverted */
		},
	},
	[EXPANDER_MCP23017] = {
		.has_registers = true, .input = 0x13, .output = 0x13, .direction = 0x01,
		.paired = true,
		.set_up_count = 4,
		.set_up = {
			{ 0x05, 0x00 }, /* IOCON, had it been left with BANK set; else harmless */
			{ 0x0a, 0x20 }, /* IOCON: the pointer stays on its pair */
			{ 0x02, 0x00 }, /* IPOLA */
			{ 0x03, 0x00 }, /* IPOLB */
		},
	},
};

struct expander {
	struct link link;
	struct i2c_device *device;
	const struct expander_chip *part;
	struct backpack_wiring wiring;
	size_t states_per_write;
	bool may_read;
	unsigned lit_channels;
	struct keypad keypad;
	char read_advice[200];

	uint8_t pins;	 /* as the last state queued leaves them */
	nsec_t busy_ns;	 /* for how long after that state the controller is busy */
	nsec_t ready_at; /* the same as a moment, once the queue has been sent */
	size_t queued;
	uint8_t queue[QUEUE_SIZE];
};

static struct expander *expander_of(const struct link *link)
{
	return container_of(link, struct expander, link);
}

static nsec_t byte_time(const struct expander *expander)
{
	return BITS_PER_BYTE * SECOND / expander->device->hz;
}

static nsec_t state_time(const struct expander *expander)
{
	return byte_time(expander) * (expander->part->paired ? 2 : 1);
}

static uint8_t all_data_pins(const struct expander *expander)
{
	return backpack_data_pins(&expander->wiring, 0xff);
}

/* The pin of one LED, if it is to be high. */
static uint8_t led_pin(const struct expander *expander, enum link_channel channel, uint8_t pin)
{
	bool lit = expander->lit_channels & channel;

	return lit != expander->wiring.light_active_low ? pin : 0;
}

static uint8_t with_light(const struct expander *expander, uint8_t pins)
{
	return (pins & ~expander->wiring.light) |
	       led_pin(expander, LINK_BLUE, expander->wiring.light);
}

static uint8_t port_a(const struct expander *expander)
{
	return led_pin(expander, LINK_RED, expander->wiring.red) |
	       led_pin(expander, LINK_GREEN, expander->wiring.green);
}

static uint8_t all_key_pins(const struct expander *expander)
{
	uint8_t pins = 0;

	for (int key = 0; key < LINK_KEY_COLUMNS; key++)
		pins |= expander->wiring.keys[key];
	return pins;
}

/* Returns false only if it is worth sending again in smaller pieces. */
static bool transfer(struct expander *expander, const uint8_t *bytes, size_t length)
{
	struct link *link = &expander->link;
	int error;

	if (link->error)
		return true;
	error = expander->device->ops->write(expander->device, bytes, length, &link->fault);
	if (error == -EMSGSIZE)
		return false;
	link->error = error;
	link->bytes += error ? 0 : length;
	return true;
}

/* Sends as many of the states as fit in one write, and returns how many that was. */
static size_t send_states(struct expander *expander, const uint8_t *states, size_t count)
{
	const struct expander_chip *part = expander->part;
	uint8_t bytes[QUEUE_SIZE];
	size_t length = 0, taken = 0;

	if (part->has_registers)
		bytes[length++] = part->output;
	bytes[length++] = states[taken++];
	while (taken < MIN(count, expander->states_per_write) &&
	       length + part->paired < MIN(expander->device->max_write, sizeof(bytes))) {
		if (part->paired)
			bytes[length++] = port_a(expander);
		bytes[length++] = states[taken++];
	}
	return transfer(expander, bytes, length) ? taken : 0;
}

static void expander_flush(struct link *link)
{
	struct expander *expander = expander_of(link);

	if (expander->queued == 0)
		return;
	for (size_t sent = 0; sent < expander->queued;)
		sent += send_states(expander, expander->queue + sent, expander->queued - sent);
	expander->queued = 0;
	expander->ready_at = link_now(link) + expander->busy_ns;
}

static void queue(struct expander *expander, uint8_t pins)
{
	if (expander->queued == QUEUE_SIZE)
		expander_flush(&expander->link);
	expander->pins = expander->queue[expander->queued++] = with_light(expander, pins);
	expander->busy_ns -= state_time(expander);
	expander->link.rs = pins & expander->wiring.rs;
}

/* While the queue is empty, the clock tells how much busy time is left. */
static void update_busy_time(struct expander *expander)
{
	if (expander->queued == 0)
		expander->busy_ns =
			expander->ready_at - link_now(&expander->link) - byte_time(expander);
}

static void write_register(struct expander *expander, uint8_t address, uint8_t value)
{
	expander_flush(&expander->link);
	transfer(expander, (const uint8_t[]){ address, value }, 2);
}

static uint8_t read_register(struct expander *expander, uint8_t address)
{
	struct link *link = &expander->link;
	uint8_t value = 0xff;

	expander_flush(link);
	if (expander->part->has_registers)
		transfer(expander, &address, 1);
	if (!link->error)
		link->error = expander->device->ops->read(expander->device, &value, &link->fault);
	link->bytes += !link->error;
	return value;
}

/* A PCF8574 has no directions: a pin that is written high is an input. */
static void set_inputs(struct expander *expander, uint8_t inputs)
{
	if (expander->part->has_registers)
		write_register(expander, expander->part->direction, inputs);
}

/* Sets RS and RW, and waits out the busy time, so that E may rise with the next state. */
static void prepare_pulse(struct expander *expander, uint8_t pins)
{
	const struct backpack_wiring *wiring = &expander->wiring;

	update_busy_time(expander);
	if (expander->busy_ns > LONGEST_PADDING) {
		expander_flush(&expander->link);
		link_sleep_until(&expander->link, expander->ready_at);
		update_busy_time(expander);
	}
	if ((pins ^ expander->pins) & (wiring->rs | wiring->rw))
		queue(expander, pins);
	while (expander->busy_ns > state_time(expander))
		queue(expander, expander->pins);
}

static void expander_write(struct link *link, struct link_word word)
{
	struct expander *expander = expander_of(link);
	const struct backpack_wiring *wiring = &expander->wiring;
	uint8_t enable = wiring->enable[word.controller];
	uint8_t rs = word.is_data ? wiring->rs : 0;
	uint8_t high = rs | backpack_data_pins(wiring, word.value);
	uint8_t low = rs | backpack_data_pins(wiring, (uint8_t)(word.value << 4));

	if (link->error)
		return;
	prepare_pulse(expander, high);
	queue(expander, high | enable);
	queue(expander, high);
	if (!word.one_pulse) {
		queue(expander, low | enable);
		queue(expander, low);
	}
	expander->busy_ns = word.wait;
}

static uint8_t expander_read(struct link *link, struct link_word word)
{
	struct expander *expander = expander_of(link);
	const struct backpack_wiring *wiring = &expander->wiring;
	uint8_t pins = wiring->rw | (word.is_data ? wiring->rs : 0) | all_data_pins(expander);
	uint8_t value = 0;

	if (link->error)
		return 0;
	set_inputs(expander, all_data_pins(expander));
	prepare_pulse(expander, pins);
	for (int half = 0; half < 2; half++) {
		queue(expander, pins | wiring->enable[word.controller]);
		value = (uint8_t)(value << 4) |
			backpack_nibble(wiring, read_register(expander, expander->part->input));
		queue(expander, pins);
	}
	expander->busy_ns = word.wait;
	queue(expander, pins & ~wiring->rw);
	set_inputs(expander, 0);
	return value;
}

static void expander_set_light(struct link *link, int level, unsigned channels)
{
	struct expander *expander = expander_of(link);

	if (!level)
		channels = 0;
	if (channels == expander->lit_channels)
		return;
	expander->lit_channels = channels;
	if (link->error)
		return;
	if (expander->part->paired)
		write_register(expander, PORT_A_PINS, port_a(expander));
	update_busy_time(expander);
	queue(expander, expander->pins);
}

static int expander_poll(struct link *link)
{
	struct expander *expander = expander_of(link);
	uint8_t pins = read_register(expander, PORT_A_PINS);
	unsigned down = 0;

	link->next_poll = link_now(link) + KEYPAD_POLL_INTERVAL;
	if (link->error)
		return LINK_NO_KEY;
	for (int key = 0; key < LINK_KEY_COLUMNS; key++)
		if (~pins & expander->wiring.keys[key])
			down |= 1U << key;
	return keypad_update(&expander->keypad, down, link_now(link));
}

static void expander_open(struct link *link)
{
	struct i2c_device *device = expander_of(link)->device;

	link->error = device->ops->open(device, &link->fault);
}

/* Some adapters cannot read. The pins are then assumed high, as after power-on. */
static uint8_t read_pin_levels(struct expander *expander)
{
	struct link *link = &expander->link;
	uint8_t pins = read_register(expander, expander->part->input);

	link->can_read = expander->may_read && expander->wiring.rw && !link->error;
	if (link->error) {
		pins = 0xff;
		expander_open(link);
	}
	return pins & expander->wiring.rw ? pins | all_data_pins(expander) : pins;
}

/* E may be high, after power-on or a kill in mid-byte, and must fall first. */
static void expander_reset(struct link *link)
{
	struct expander *expander = expander_of(link);
	const struct expander_chip *part = expander->part;
	const struct backpack_wiring *wiring = &expander->wiring;
	uint8_t pins;

	expander_flush(link);
	expander_open(link);
	for (size_t i = 0; i < part->set_up_count; i++)
		write_register(expander, part->set_up[i].address, part->set_up[i].value);
	if (part->paired) {
		write_register(expander, PORT_A_PULL_UPS, all_key_pins(expander));
		write_register(expander, PORT_A_DIRECTION, all_key_pins(expander));
	}
	if (link->error)
		return;
	pins = read_pin_levels(expander);
	if (link->error)
		return;
	update_busy_time(expander);
	queue(expander, pins & ~(wiring->enable[0] | wiring->enable[1]));
	set_inputs(expander, all_data_pins(expander));
	queue(expander, 0);
	set_inputs(expander, 0);
	if (part->paired)
		write_register(expander, PORT_A_PINS, port_a(expander));
	expander_flush(link);
}

/* In port states. */
static struct link_costs expander_costs(const struct link *link, nsec_t wait)
{
	return (struct link_costs){
		.word = STATES_PER_WORD,
		.rs_change = 1,
		.pause = (unsigned)((wait - 1) / state_time(expander_of(link))),
	};
}

static void expander_free(struct link *link)
{
	struct expander *expander = expander_of(link);

	expander->device->ops->free(expander->device);
	free(expander);
}

static const struct link_ops expander_ops = {
	.open = expander_open,
	.reset = expander_reset,
	.write = expander_write,
	.set_light = expander_set_light,
	.flush = expander_flush,
	.read = expander_read,
	.poll = expander_poll,
	.costs = expander_costs,
	.free = expander_free,
};

struct link *expander_new(const struct expander_setup *setup, struct i2c_device *device,
			  struct clock *clock)
{
	struct expander *expander = device ? calloc(1, sizeof(*expander)) : NULL;

	if (!expander) {
		if (device)
			device->ops->free(device);
		return NULL;
	}
	link_init(&expander->link, &expander_ops, clock, device->name);
	expander->link.light = setup->wiring.red ? LINK_LIGHT_RGB : LINK_LIGHT_SWITCH;
	expander->link.i2c = &device->settings;
	expander->device = device;
	expander->part = &parts[setup->part];
	expander->wiring = setup->wiring;
	expander->states_per_write = setup->states_per_write ? setup->states_per_write : QUEUE_SIZE;
	expander->may_read = setup->may_read;
	expander->lit_channels = LINK_WHITE;
	expander->keypad = KEYPAD_OF_LINK;
	return &expander->link;
}

/* The config */

/* LCDd's Port holds an address and a flag, and by default a parallel port's number. */
#define PORT_ADDRESS 0x7f
#define PORT_PCA9554 0x80
#define PORT_DEFAULT 0x378

enum {
	TYPE_I2C,
	TYPE_PIPLATE
};

struct expander_settings {
	const char *device;
	int port, backpack, expander, bus_speed, bytes_per_write, backlight_invert, read_back;
	int lines[I2C_LINES];
};

#define AT(member) offsetof(struct expander_settings, member)
#define LINE(line) KEY_INT, AT(lines[line]), NULL, 0, UINT8_MAX, .flags = KEY_HEX

static const struct schema_key keys[] = {
	{ "Device", KEY_STRING, AT(device) },
	{ "Port", KEY_INT, AT(port), NULL, 0, UINT16_MAX, .flags = KEY_HEX | KEY_LENIENT },
	{ "Backpack", KEY_CHOICE, AT(backpack), .choices = backpack_names },
	{ "Expander", KEY_CHOICE, AT(expander), .choices = expander_names },
	{ "BusSpeed", KEY_INT, AT(bus_speed), NULL, 1000, 3400000 },
	{ "BytesPerWrite", KEY_INT, AT(bytes_per_write), NULL, 1, 4096 },
	{ "ReadBack", KEY_CHOICE, AT(read_back), "yes", .choices = link_no_or_yes,
	  .flags = KEY_OR_BOOL },
	{ "BacklightInvert", KEY_CHOICE, AT(backlight_invert), .choices = link_no_or_yes,
	  .flags = KEY_OR_BOOL | KEY_LENIENT },
	{ "i2c_line_RS", LINE(I2C_LINE_RS) | KEY_LENIENT },
	{ "i2c_line_RW", LINE(I2C_LINE_RW) | KEY_LENIENT },
	{ "i2c_line_EN", LINE(I2C_LINE_EN) | KEY_LENIENT },
	{ "i2c_line_EN2", LINE(I2C_LINE_EN2) },
	{ "i2c_line_BL", LINE(I2C_LINE_BL) | KEY_LENIENT },
	{ "i2c_line_D4", LINE(I2C_LINE_D4) | KEY_LENIENT },
	{ "i2c_line_D5", LINE(I2C_LINE_D4 + 1) | KEY_LENIENT },
	{ "i2c_line_D6", LINE(I2C_LINE_D4 + 2) | KEY_LENIENT },
	{ "i2c_line_D7", LINE(I2C_LINE_D4 + 3) | KEY_LENIENT },
	{ NULL },
};

static struct expander_setup set_up_backpack(struct expander_settings *settings,
					     const struct link_request *request)
{
	bool is_named = settings->backpack != UNSET;
	const struct backpack *board = &backpacks[is_named ? settings->backpack : BACKPACK_LCDPROC];
	/* LCDd holds the pin of an unswitched backlight high, and files rely on that. */
	bool is_held_high = !request->switches_light && !is_named;
	struct backpack_wiring wiring = board->wiring;

	if (!settings->device)
		settings->device = "/dev/i2c-0";
	default_to(&settings->port, is_named ? board->address : PORT_DEFAULT);
	if (board->part == EXPANDER_PCF8574 && settings->port & PORT_PCA9554)
		default_to(&settings->expander, EXPANDER_PCA9554);
	default_to(&settings->expander, board->part);
	default_to(&settings->backlight_invert, !wiring.light_active_low);
	backpack_rewire(&wiring, settings->lines, request);
	wiring.light_active_low = !settings->backlight_invert && !is_held_high;
	return (struct expander_setup){ settings->expander, wiring };
}

/* Its wiring is fixed, so LCDd ignores the keys for that, and so do we. */
static struct expander_setup set_up_plate(struct expander_settings *settings,
					  const struct link_request *request)
{
	const struct backpack *plate = &backpacks[BACKPACK_PIPLATE];

	if (!settings->device)
		settings->device = "/dev/i2c-1";
	default_to(&settings->port, plate->address);
	link_check_one_controller(request, "the plate");
	return (struct expander_setup){ plate->part, plate->wiring };
}

static void advise_on_reading(struct expander *expander, const struct expander_settings *settings)
{
	bool is_common = expander->wiring.rw == backpacks[BACKPACK_COMMON].wiring.rw;

	snprintf(expander->read_advice, sizeof(expander->read_advice),
		 "if it is blank, run glyphd --detect %s%s; if its RW is grounded, set ReadBack=no",
		 settings->device,
		 is_common || expander->part->paired ? "" : ", or try Backpack=common");
	expander->link.read_advice = expander->read_advice;
}

static struct link *expander_create(void *values, const struct link_request *request)
{
	struct expander_settings *settings = values;
	bool is_plate = request->variant == TYPE_PIPLATE || settings->backpack == BACKPACK_PIPLATE;
	struct expander_setup setup =
		(is_plate ? set_up_plate : set_up_backpack)(settings, request);
	const struct ini_entry *port = ini_find(request->section, "port");
	const struct i2c_settings i2c = {
		.device = settings->device,
		.address = settings->port & PORT_ADDRESS,
		.address_was_decimal = port && port->value[0] != '0',
		.hz = (unsigned)MAX(settings->bus_speed, 0),
	};
	struct link *link;

	link_advise_key(
		request->section, "BacklightActiveLow", "BacklightInvert",
		"on I2C, write BacklightInvert=no for a backlight that is lit when its pin is low");
	setup.may_read = settings->read_back;
	setup.states_per_write = (size_t)MAX(settings->bytes_per_write, 0);
	link = expander_new(&setup, i2c_device_new(&i2c), request->clock);
	if (link && is_plate && request->has_keypad)
		link->next_poll = 0;
	if (link && setup.may_read && setup.wiring.rw)
		advise_on_reading(expander_of(link), settings);
	return link;
}

const struct link_type expander_link_type = {
	.names = (const struct text_choice[]){ { "i2c", TYPE_I2C },
					       { "piplate", TYPE_PIPLATE },
					       { NULL } },
	.keys = keys,
	.settings_size = sizeof(struct expander_settings),
	.create = expander_create,
};
