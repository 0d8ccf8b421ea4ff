/*
 * expander.c - a 4-bit panel bus made of an I2C port expander's pins.
 *
 * Each byte of a write reaches the pins at its acknowledge, so a whole frame is
 * queued as port states and sent in one transfer, and the bus clock does the
 * timing. A word is four states: E high with a nibble, then E low, twice.
 */
#include "drivers/link/expander.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#define QUEUE_SIZE	(I2C_MAX_WRITE / 2)
#define BITS_PER_BYTE	9 /* with its acknowledge */
#define STATES_PER_WORD 4

/* A longer wait is slept through, which leaves the bus to others. */
#define LONGEST_PADDING MILLISECOND

/* Port A of the plate. */
#define PLATE_PORT	0x12
#define PLATE_KEY_PINS	0x1f
#define PLATE_RED_GREEN 0xc0 /* lit when low; blue is on port B */

struct setting {
	uint8_t address, value;
};

/* The registers of the panel's port. In `direction`, a set bit is an input. */
struct part {
	bool has_registers;
	uint8_t input, output, direction;
	/* Its register pointer alternates between the ports, so that a state takes two bytes. */
	bool paired;
	struct setting settings[6];
	size_t setting_count;
};

static const struct part parts[] = {
	[EXPANDER_PCF8574] = { .has_registers = false },
	[EXPANDER_PCA9554] = {
		.has_registers = true, .input = 0x00, .output = 0x01, .direction = 0x03,
		.setting_count = 1,
		.settings = { { 0x02, 0x00 } }, /* inputs not inverted */
	},
	[EXPANDER_MCP23008] = {
		.has_registers = true, .input = 0x09, .output = 0x09, .direction = 0x00,
		.setting_count = 2,
		.settings = {
			{ 0x05, 0x20 }, /* IOCON: the pointer stays put */
			{ 0x01, 0x00 }, /* IPOL: inputs not inverted */
		},
	},
	[EXPANDER_MCP23017] = {
		.has_registers = true, .input = 0x13, .output = 0x13, .direction = 0x01,
		.paired = true,
		.setting_count = 6,
		.settings = {
			{ 0x05, 0x00 }, /* IOCON, had it been left with BANK set; else harmless */
			{ 0x0a, 0x20 }, /* IOCON: the pointer stays on its pair */
			{ 0x02, 0x00 }, /* IPOLA */
			{ 0x03, 0x00 }, /* IPOLB */
			{ 0x0c, PLATE_KEY_PINS }, /* GPPUA */
			{ 0x00, PLATE_KEY_PINS }, /* IODIRA */
		},
	},
};

struct expander {
	struct bus bus;
	struct i2c_link *link;
	const struct part *part;
	struct wiring wiring;
	size_t states_per_write;
	bool lit;

	uint8_t pins;	 /* as the last state queued leaves them */
	nsec_t owed;	 /* for how long after that state the controller is busy */
	nsec_t ready_at; /* the same as a moment, once the queue has been sent */
	size_t queued;
	uint8_t queue[QUEUE_SIZE];
};

static struct expander *expander_of(const struct bus *bus)
{
	return container_of(bus, struct expander, bus);
}

static nsec_t byte_time(const struct expander *expander)
{
	return BITS_PER_BYTE * SECOND / expander->link->hz;
}

static nsec_t state_time(const struct expander *expander)
{
	return byte_time(expander) * (expander->part->paired ? 2 : 1);
}

static uint8_t all_data_pins(const struct expander *expander)
{
	return wiring_data_pins(&expander->wiring, 0xff);
}

static uint8_t with_light(const struct expander *expander, uint8_t pins)
{
	const struct wiring *wiring = &expander->wiring;

	return expander->lit != wiring->light_active_low ? pins | wiring->light
							 : pins & ~wiring->light;
}

static uint8_t plate_port(const struct expander *expander)
{
	return expander->lit ? 0 : PLATE_RED_GREEN;
}

/* Returns false only if it is worth sending again in smaller pieces. */
static bool transfer(struct expander *expander, const uint8_t *bytes, size_t length)
{
	struct bus *bus = &expander->bus;
	int error;

	if (bus->error)
		return true;
	error = expander->link->ops->write(expander->link, bytes, length, &bus->fault);
	if (error == -EMSGSIZE)
		return false;
	bus->error = error;
	bus->bytes += error ? 0 : length;
	return true;
}

/* Sends as many of the states as fit in one write, and returns how many that was. */
static size_t send_states(struct expander *expander, const uint8_t *states, size_t count)
{
	const struct part *part = expander->part;
	uint8_t bytes[I2C_MAX_WRITE];
	size_t length = 0, taken = 0;

	if (part->has_registers)
		bytes[length++] = part->output;
	bytes[length++] = states[taken++];
	while (taken < MIN(count, expander->states_per_write) &&
	       length + part->paired < expander->link->max_write) {
		if (part->paired)
			bytes[length++] = plate_port(expander);
		bytes[length++] = states[taken++];
	}
	return transfer(expander, bytes, length) ? taken : 0;
}

static void expander_flush(struct bus *bus)
{
	struct expander *expander = expander_of(bus);

	if (expander->queued == 0)
		return;
	for (size_t sent = 0; sent < expander->queued;)
		sent += send_states(expander, expander->queue + sent, expander->queued - sent);
	expander->queued = 0;
	expander->ready_at = bus->clock->now(bus->clock) + expander->owed;
}

static void queue(struct expander *expander, uint8_t pins)
{
	if (expander->queued == QUEUE_SIZE)
		expander_flush(&expander->bus);
	expander->pins = expander->queue[expander->queued++] = with_light(expander, pins);
	expander->owed -= state_time(expander);
	expander->bus.rs = pins & expander->wiring.rs;
}

/* While the queue is empty, it is the clock that tells what is still owed. */
static void catch_up(struct expander *expander)
{
	struct clock *clock = expander->bus.clock;

	if (expander->queued == 0)
		expander->owed = expander->ready_at - clock->now(clock) - byte_time(expander);
}

static void write_register(struct expander *expander, uint8_t address, uint8_t value)
{
	expander_flush(&expander->bus);
	transfer(expander, (const uint8_t[]){ address, value }, 2);
}

static uint8_t read_register(struct expander *expander, uint8_t address)
{
	struct bus *bus = &expander->bus;
	uint8_t value = 0xff;

	expander_flush(bus);
	if (expander->part->has_registers)
		transfer(expander, &address, 1);
	if (!bus->error)
		bus->error = expander->link->ops->read(expander->link, &value, &bus->fault);
	bus->bytes += !bus->error;
	return value;
}

/* A PCF8574 has no directions: a pin that is written high is an input. */
static void set_inputs(struct expander *expander, uint8_t inputs)
{
	if (expander->part->has_registers)
		write_register(expander, expander->part->direction, inputs);
}

/* Readies the pins so that E may rise with the next state, when RS and RW may not change. */
static void prepare_pulse(struct expander *expander, uint8_t pins)
{
	const struct wiring *wiring = &expander->wiring;
	struct clock *clock = expander->bus.clock;

	catch_up(expander);
	if (expander->owed > LONGEST_PADDING) {
		expander_flush(&expander->bus);
		clock->sleep_until(clock, expander->ready_at);
		catch_up(expander);
	}
	if ((pins ^ expander->pins) & (wiring->rs | wiring->rw))
		queue(expander, pins);
	while (expander->owed > state_time(expander))
		queue(expander, expander->pins);
}

static void expander_write(struct bus *bus, struct bus_word word)
{
	struct expander *expander = expander_of(bus);
	const struct wiring *wiring = &expander->wiring;
	uint8_t enable = wiring->enable[word.controller];
	uint8_t rs = word.is_data ? wiring->rs : 0;
	uint8_t high = rs | wiring_data_pins(wiring, word.value);
	uint8_t low = rs | wiring_data_pins(wiring, (uint8_t)(word.value << 4));

	if (bus->error)
		return;
	prepare_pulse(expander, high);
	queue(expander, high | enable);
	queue(expander, high);
	if (!word.one_pulse) {
		queue(expander, low | enable);
		queue(expander, low);
	}
	expander->owed = word.wait;
}

static uint8_t expander_read(struct bus *bus, struct bus_word word)
{
	struct expander *expander = expander_of(bus);
	const struct wiring *wiring = &expander->wiring;
	uint8_t pins = wiring->rw | (word.is_data ? wiring->rs : 0) | all_data_pins(expander);
	uint8_t value = 0;

	if (bus->error)
		return 0;
	set_inputs(expander, all_data_pins(expander));
	prepare_pulse(expander, pins);
	for (int half = 0; half < 2; half++) {
		queue(expander, pins | wiring->enable[word.controller]);
		value = (uint8_t)(value << 4) |
			wiring_nibble(wiring, read_register(expander, expander->part->input));
		queue(expander, pins);
	}
	expander->owed = word.wait;
	queue(expander, pins & ~wiring->rw);
	set_inputs(expander, 0);
	return value;
}

static void expander_set_light(struct bus *bus, bool lit)
{
	struct expander *expander = expander_of(bus);

	if (bus->error || lit == expander->lit)
		return;
	expander->lit = lit;
	if (expander->part->paired)
		write_register(expander, PLATE_PORT, plate_port(expander));
	catch_up(expander);
	queue(expander, expander->pins);
}

static unsigned expander_read_keys(struct bus *bus)
{
	/* Select, up, down, left and right: the order in which LCDd numbers them. */
	static const uint8_t key_pins[BUS_KEYS] = { 0x01, 0x08, 0x04, 0x10, 0x02 };
	struct expander *expander = expander_of(bus);
	uint8_t pins = expander->part->paired ? read_register(expander, PLATE_PORT) : 0xff;
	unsigned keys = 0;

	for (int key = 0; key < BUS_KEYS; key++)
		if (!(pins & key_pins[key]))
			keys |= 1U << key;
	return keys;
}

static void expander_open(struct bus *bus)
{
	struct i2c_link *link = expander_of(bus)->link;

	bus->error = link->ops->open(link, &bus->fault);
}

/* Some adapters cannot read. The pins are then taken to be as power leaves them. */
static uint8_t find_pins(struct expander *expander)
{
	struct bus *bus = &expander->bus;
	uint8_t pins = read_register(expander, expander->part->input);

	bus->can_read = expander->wiring.rw && !bus->error;
	if (bus->error) {
		pins = 0xff;
		expander_open(bus);
	}
	return pins & expander->wiring.rw ? pins | all_data_pins(expander) : pins;
}

/* E may be high, after power-on or a kill in mid-byte, and must fall before all else. */
static void expander_reset(struct bus *bus)
{
	struct expander *expander = expander_of(bus);
	const struct part *part = expander->part;
	const struct wiring *wiring = &expander->wiring;
	uint8_t pins;

	expander_flush(bus);
	expander_open(bus);
	for (size_t i = 0; i < part->setting_count; i++)
		write_register(expander, part->settings[i].address, part->settings[i].value);
	if (bus->error)
		return;
	pins = find_pins(expander);
	if (bus->error)
		return;
	catch_up(expander);
	queue(expander, pins & ~(wiring->enable[0] | wiring->enable[1]));
	set_inputs(expander, all_data_pins(expander));
	queue(expander, 0);
	set_inputs(expander, 0);
	if (part->paired)
		write_register(expander, PLATE_PORT, plate_port(expander));
	expander_flush(bus);
}

/* In port states. */
static struct bus_costs expander_costs(const struct bus *bus, nsec_t wait)
{
	return (struct bus_costs){
		.word = STATES_PER_WORD,
		.rs_change = 1,
		.pause = (unsigned)((wait - 1) / state_time(expander_of(bus))),
	};
}

static void expander_free(struct bus *bus)
{
	struct expander *expander = expander_of(bus);

	expander->link->ops->free(expander->link);
	free(expander);
}

static const struct bus_ops expander_ops = {
	.open = expander_open,
	.reset = expander_reset,
	.write = expander_write,
	.set_light = expander_set_light,
	.flush = expander_flush,
	.read = expander_read,
	.read_keys = expander_read_keys,
	.costs = expander_costs,
	.free = expander_free,
};

struct bus *expander_new(const struct expander_settings *settings, struct i2c_link *link,
			 struct clock *clock)
{
	struct expander *expander = link ? calloc(1, sizeof(*expander)) : NULL;

	if (!expander) {
		if (link)
			link->ops->free(link);
		return NULL;
	}
	expander->bus.ops = &expander_ops;
	expander->bus.clock = clock;
	snprintf(expander->bus.name, sizeof(expander->bus.name), "%s", link->name);
	expander->link = link;
	expander->part = &parts[settings->part];
	expander->wiring = settings->wiring;
	expander->states_per_write =
		settings->states_per_write ? settings->states_per_write : QUEUE_SIZE;
	expander->lit = true;
	return &expander->bus;
}
