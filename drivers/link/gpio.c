/*
 * gpio.c - a 4- or 8-bit panel bus made of GPIO lines.
 *
 * Lines of one chip are claimed as a group and set in one system call. Data may
 * change as E rises, so a pulse is two calls, and a change of RS one more.
 */
#include "drivers/link/gpio.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "drivers/kernel/sysfs_gpio.h"

/* Half of the slowest E cycle in the sheets, which covers every set-up and hold time too. */
#define SETTLE_TIME 600

/* How much longer than its sheet says a controller may stay busy. */
#define BUSY_PATIENCE (10 * MILLISECOND)
#define BUSY_FLAG     0x80

#define BIT(signal)  (1U << (signal))
#define DATA_SIGNALS (0xffU << SIGNAL_D0)

struct group {
	struct gpio_lines *lines;
	unsigned signals; /* as a mask; the request has their lines in the same order */
};

struct parallel {
	struct bus bus;
	struct parallel_settings settings;
	struct group groups[SIGNALS];
	size_t group_count;
	bool lit;

	unsigned levels; /* a bit a signal */
	struct bus_word last;
	nsec_t ready_at; /* when the last word will have been executed */
};

static struct parallel *parallel_of(struct bus *bus)
{
	return container_of(bus, struct parallel, bus);
}

static void release(struct parallel *parallel)
{
	while (parallel->group_count)
		gpio_release(parallel->groups[--parallel->group_count].lines);
}

/* A number that sysfs does not know was most likely written for a Pi, before they moved. */
static struct gpio_place place_of(const struct parallel_settings *settings, int signal)
{
	struct gpio_place place = { .offset = (unsigned)settings->pins[signal] };

	if (settings->sysfs)
		sysfs_gpio_find(settings->sysfs, settings->pins[signal], &place);
	return place;
}

/* Claims those of the signals that share the first one's chip, and takes them off the mask. */
static int claim_group(struct parallel *parallel, unsigned *signals, struct fault *fault)
{
	const struct parallel_settings *settings = &parallel->settings;
	const int first = __builtin_ctz(*signals);
	const struct gpio_place leader = place_of(settings, first);
	struct gpio_request request = {
		.chip = leader.chip_label[0] ? leader.chip_label : settings->chip,
		.use = GPIO_OUTPUT,
	};
	struct group group = { 0 };
	int error;

	for (int signal = first; signal < SIGNALS; signal++) {
		struct gpio_place place;

		if (!(*signals & BIT(signal)))
			continue;
		place = place_of(settings, signal);
		if (strcmp(place.chip_label, leader.chip_label) != 0)
			continue;
		request.offsets[request.count++] = place.offset;
		group.signals |= BIT(signal);
	}
	error = gpio_claim(&request, &group.lines, fault);
	if (error == -ENOENT && settings->sysfs && !request.chip)
		return fault_set(fault, error,
				 "no chip in %s/class/gpio has GPIO number %u, as kernels renumber "
				 "them; set gpiochip, and give each pin as the line that "
				 "gpioinfo lists",
				 settings->sysfs, leader.offset);
	if (error)
		return error;
	parallel->groups[parallel->group_count++] = group;
	*signals &= ~group.signals;
	return 0;
}

static int claim(struct parallel *parallel, unsigned signals, struct fault *fault)
{
	int error = 0;

	for (int signal = 0; signal < SIGNALS; signal++)
		if (parallel->settings.pins[signal] == PIN_UNWIRED)
			signals &= ~BIT(signal);
	while (signals && !error)
		error = claim_group(parallel, &signals, fault);
	return error;
}

static void parallel_open(struct bus *bus)
{
	struct parallel *parallel = parallel_of(bus);
	/* libgpiod 1 can turn only a whole request round. */
	unsigned apart = parallel->settings.may_read ? DATA_SIGNALS : 0;
	struct fault light_fault;

	bus->error = 0;
	if (parallel->group_count)
		return;
	parallel->levels = 0;
	bus->error = claim(parallel, (BIT(SIGNAL_BL) - 1) & ~apart, &bus->fault);
	if (!bus->error)
		bus->error = claim(parallel, apart, &bus->fault);
	if (bus->error)
		release(parallel);
	else if (claim(parallel, BIT(SIGNAL_BL), &light_fault))
		log_warning("the backlight will not be switched: %s", light_fault.text);
}

/* Lines that have failed are given up, to be claimed afresh. */
static void note_outcome(struct parallel *parallel, int error)
{
	struct bus *bus = &parallel->bus;

	if (!error)
		return;
	bus->error = fault_set(&bus->fault, error,
			       "%s: the lines have stopped working (%s); check that the chip "
			       "is still there",
			       bus->name, strerror(-error));
	release(parallel);
}

static void settle(struct parallel *parallel)
{
	struct clock *clock = parallel->bus.clock;

	clock->sleep_until(clock,
			   clock->now(clock) + SETTLE_TIME * parallel->settings.delay_factor);
}

static unsigned to_lines(const struct group *group, unsigned levels)
{
	unsigned lines = 0, line = 0;

	for (int signal = 0; signal < SIGNALS; signal++)
		if (group->signals & BIT(signal))
			lines |= (levels >> signal & 1) << line++;
	return lines;
}

static unsigned to_signals(const struct group *group, unsigned lines)
{
	unsigned levels = 0, line = 0;

	for (int signal = 0; signal < SIGNALS; signal++)
		if (group->signals & BIT(signal))
			levels |= (lines >> line++ & 1) << signal;
	return levels;
}

/* Sets the signals in `mask` to their bits in `levels`, and lets them settle. */
static void drive(struct parallel *parallel, unsigned mask, unsigned levels)
{
	unsigned changed = (parallel->levels ^ levels) & mask;

	if (!changed)
		return;
	parallel->levels ^= changed;
	for (size_t i = 0; i < parallel->group_count; i++) {
		const struct group *group = &parallel->groups[i];

		if (group->signals & changed)
			note_outcome(parallel,
				     gpio_set(group->lines, to_lines(group, parallel->levels)));
	}
	parallel->bus.rs = parallel->levels & BIT(SIGNAL_RS);
	settle(parallel);
}

static void turn_data(struct parallel *parallel, bool to_input)
{
	parallel->levels &= ~DATA_SIGNALS;
	for (size_t i = 0; i < parallel->group_count; i++)
		if (parallel->groups[i].signals & DATA_SIGNALS)
			note_outcome(parallel, gpio_turn(parallel->groups[i].lines, to_input));
}

static void write_pulse(struct parallel *parallel, unsigned enable, uint8_t value)
{
	drive(parallel, enable | DATA_SIGNALS, enable | (unsigned)value << SIGNAL_D0);
	drive(parallel, enable, 0);
}

static uint8_t read_pulse(struct parallel *parallel, unsigned enable)
{
	unsigned levels = 0;

	drive(parallel, enable, enable);
	for (size_t i = 0; i < parallel->group_count; i++) {
		const struct group *group = &parallel->groups[i];
		unsigned lines = 0;

		if (group->signals & DATA_SIGNALS)
			note_outcome(parallel, gpio_get(group->lines, &lines));
		levels |= to_signals(group, lines);
	}
	drive(parallel, enable, 0);
	return (uint8_t)(levels >> SIGNAL_D0);
}

static void begin_reading(struct parallel *parallel, bool is_data)
{
	turn_data(parallel, true);
	drive(parallel, BIT(SIGNAL_RS) | BIT(SIGNAL_RW),
	      (is_data ? BIT(SIGNAL_RS) : 0) | BIT(SIGNAL_RW));
}

static uint8_t read_byte(struct parallel *parallel, uint8_t controller)
{
	unsigned enable = BIT(SIGNAL_EN + controller);
	uint8_t value = read_pulse(parallel, enable);

	parallel->bus.bytes++;
	return parallel->bus.eight_bit ? value : value | read_pulse(parallel, enable) >> 4;
}

static void end_reading(struct parallel *parallel)
{
	drive(parallel, BIT(SIGNAL_RW), 0);
	turn_data(parallel, false);
}

static void poll_busy_flag(struct parallel *parallel, nsec_t deadline)
{
	struct bus *bus = &parallel->bus;
	bool busy, late;

	begin_reading(parallel, false);
	do {
		/* Asked first, so that being scheduled out cannot look like a time-out. */
		late = bus->clock->now(bus->clock) > deadline;
		busy = read_byte(parallel, parallel->last.controller) & BUSY_FLAG;
	} while (busy && !late);
	end_reading(parallel);
	if (busy && !bus->error)
		bus->error = fault_set(&bus->fault, -ETIMEDOUT,
				       "%s: the panel stays busy; check its power and the wires "
				       "to RW and D7",
				       bus->name);
}

static void await_controller(struct parallel *parallel)
{
	struct bus *bus = &parallel->bus;
	nsec_t deadline = parallel->ready_at + BUSY_PATIENCE;

	if (!bus->busy_flag_works)
		bus->clock->sleep_until(bus->clock, parallel->ready_at);
	else if (bus->clock->now(bus->clock) < deadline)
		poll_busy_flag(parallel, deadline);
}

static void note_word(struct parallel *parallel, struct bus_word word)
{
	struct clock *clock = parallel->bus.clock;

	parallel->last = word;
	parallel->ready_at = clock->now(clock) + word.wait;
}

static void parallel_write(struct bus *bus, struct bus_word word)
{
	struct parallel *parallel = parallel_of(bus);
	unsigned enable = BIT(SIGNAL_EN + word.controller);

	if (!bus->error)
		await_controller(parallel);
	if (bus->error)
		return;
	drive(parallel, BIT(SIGNAL_RS), word.is_data ? BIT(SIGNAL_RS) : 0);
	write_pulse(parallel, enable, word.value);
	if (!bus->eight_bit && !word.one_pulse)
		write_pulse(parallel, enable, (uint8_t)(word.value << 4));
	bus->bytes++;
	note_word(parallel, word);
}

static uint8_t parallel_read(struct bus *bus, struct bus_word word)
{
	struct parallel *parallel = parallel_of(bus);
	uint8_t value;

	if (!bus->error)
		await_controller(parallel);
	if (bus->error)
		return 0;
	begin_reading(parallel, word.is_data);
	value = read_byte(parallel, word.controller);
	end_reading(parallel);
	note_word(parallel, word);
	return value;
}

static void parallel_set_light(struct bus *bus, bool lit)
{
	struct parallel *parallel = parallel_of(bus);

	parallel->lit = lit;
	if (!bus->error)
		drive(parallel, BIT(SIGNAL_BL),
		      lit != parallel->settings.light_active_low ? BIT(SIGNAL_BL) : 0);
}

/* Lines that have just been claimed are at rest, and every word leaves them so. */
static void parallel_reset(struct bus *bus)
{
	parallel_open(bus);
	parallel_set_light(bus, parallel_of(bus)->lit);
}

static void parallel_flush(struct bus *bus)
{
}

/* In microseconds. The controller's own time far outweighs a system call's. */
static struct bus_costs parallel_costs(const struct bus *bus, nsec_t wait)
{
	return (struct bus_costs){ .word = (unsigned)(wait / MICROSECOND), .rs_change = 1 };
}

static void parallel_free(struct bus *bus)
{
	release(parallel_of(bus));
	free(parallel_of(bus));
}

static const struct bus_ops parallel_ops = {
	.open = parallel_open,
	.reset = parallel_reset,
	.write = parallel_write,
	.set_light = parallel_set_light,
	.flush = parallel_flush,
	.read = parallel_read,
	.costs = parallel_costs,
	.free = parallel_free,
};

struct bus *parallel_new(const struct parallel_settings *settings, struct clock *clock)
{
	struct parallel *parallel = malloc(sizeof(*parallel));

	if (!parallel)
		return NULL;
	*parallel = (struct parallel){
		.bus = { .ops = &parallel_ops,
			 .clock = clock,
			 .eight_bit = settings->pins[SIGNAL_D0] != PIN_UNWIRED,
			 .can_read = settings->may_read },
		.settings = *settings,
		.lit = true,
	};
	snprintf(parallel->bus.name, sizeof(parallel->bus.name), "%s",
		 settings->chip ? settings->chip : "GPIO");
	return &parallel->bus;
}
