/*
 * gpio.c - a 4- or 8-bit link made of GPIO lines.
 *
 * Lines of one chip are claimed as a group and set in one system call. Data may
 * change as E rises, so a pulse is two calls, and a change of RS one more.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "drivers/kernel/sysfs_gpio.h"
#include "drivers/link/link.h"

/* Half of the slowest E cycle in the datasheets, which covers every set-up and hold time too. */
#define SETTLE_TIME 600

/* How much longer than its datasheet says a controller may stay busy. */
#define BUSY_TIMEOUT (10 * MILLISECOND)
#define BUSY_FLAG    0x80

/* In the order of claiming: E goes low first, and RW before data lines are driven. */
enum gpio_signal {
	SIGNAL_EN,
	SIGNAL_EN2,
	SIGNAL_RS,
	SIGNAL_RW,
	SIGNAL_D0, /* and so on, to D7 */
	SIGNAL_D4 = SIGNAL_D0 + 4,
	SIGNAL_BL = SIGNAL_D0 + 8,
	SIGNALS,
};

#define BIT(signal)  (1U << (signal))
#define DATA_SIGNALS (0xffU << SIGNAL_D0)

struct gpio_link_settings {
	const char *chip;  /* as struct gpio_request takes it */
	int pins[SIGNALS]; /* UNSET where there is no wire */
	int light_active_low, read_back;
};

struct gpio_group {
	struct gpio_lines *lines;
	unsigned signals; /* as a mask; the request has their lines in the same order */
};

struct gpio_link {
	struct link link;
	struct gpio_link_settings settings;
	const char *sysfs; /* if not NULL, the pins are numbers in its class/gpio */
	nsec_t settle_time;
	struct gpio_group groups[SIGNALS];
	size_t group_count;
	bool lit;

	unsigned levels; /* a bit a signal */
	uint8_t last_controller;
	nsec_t ready_at; /* when the last word will have been executed */
};

static struct gpio_link *gpio_of(struct link *link)
{
	return container_of(link, struct gpio_link, link);
}

static void release(struct gpio_link *gpio)
{
	while (gpio->group_count)
		gpio_release(gpio->groups[--gpio->group_count].lines);
}

/* A number that sysfs lacks is probably a Pi's, from before its kernel renumbered them. */
static struct gpio_place place_of(const struct gpio_link *gpio, int signal)
{
	const struct gpio_link_settings *settings = &gpio->settings;
	struct gpio_place place = { .offset = (unsigned)settings->pins[signal] };

	if (gpio->sysfs)
		sysfs_gpio_find(gpio->sysfs, settings->pins[signal], &place);
	return place;
}

/* Claims those of the signals that share the first one's chip, and takes them off the mask. */
static int claim_group(struct gpio_link *gpio, unsigned *signals, struct fault *fault)
{
	const struct gpio_link_settings *settings = &gpio->settings;
	const int first = __builtin_ctz(*signals);
	const struct gpio_place first_place = place_of(gpio, first);
	struct gpio_request request = {
		.chip = first_place.chip_label[0] ? first_place.chip_label : settings->chip,
		.use = GPIO_OUTPUT,
	};
	struct gpio_group group = { 0 };
	int error;

	for (int signal = first; signal < SIGNALS; signal++) {
		struct gpio_place place;

		if (!(*signals & BIT(signal)))
			continue;
		place = place_of(gpio, signal);
		if (strcmp(place.chip_label, first_place.chip_label) != 0)
			continue;
		request.offsets[request.count++] = place.offset;
		group.signals |= BIT(signal);
	}
	error = gpio_claim(&request, &group.lines, fault);
	if (error == -ENOENT && gpio->sysfs && !request.chip)
		return fault_set(fault, error,
				 "no chip in %s/class/gpio has GPIO number %u, as kernels renumber "
				 "them; set gpiochip, and give each pin as the line that "
				 "gpioinfo lists",
				 gpio->sysfs, first_place.offset);
	if (error)
		return error;
	gpio->groups[gpio->group_count++] = group;
	*signals &= ~group.signals;
	return 0;
}

static int claim(struct gpio_link *gpio, unsigned signals, struct fault *fault)
{
	int error = 0;

	for (int signal = 0; signal < SIGNALS; signal++)
		if (gpio->settings.pins[signal] == UNSET)
			signals &= ~BIT(signal);
	while (signals && !error)
		error = claim_group(gpio, &signals, fault);
	return error;
}

static void gpio_link_open(struct link *link)
{
	struct gpio_link *gpio = gpio_of(link);
	/* libgpiod 1 changes the direction of whole requests only. */
	unsigned separate = gpio->settings.read_back ? DATA_SIGNALS : 0;
	struct fault light_fault;

	link->error = 0;
	if (gpio->group_count)
		return;
	gpio->levels = 0;
	link->error = claim(gpio, (BIT(SIGNAL_BL) - 1) & ~separate, &link->fault);
	if (!link->error)
		link->error = claim(gpio, separate, &link->fault);
	if (link->error)
		release(gpio);
	else if (claim(gpio, BIT(SIGNAL_BL), &light_fault))
		log_warning("the backlight will not be switched: %s", light_fault.text);
}

/* Lines that have failed are released, and claimed again at the next reset. */
static void check_result(struct gpio_link *gpio, int error)
{
	struct link *link = &gpio->link;

	if (!error)
		return;
	link->error = fault_set(&link->fault, error,
				"%s: the lines have stopped working (%s); check that the chip "
				"is still there",
				link->name, strerror(-error));
	release(gpio);
}

static unsigned to_lines(const struct gpio_group *group, unsigned levels)
{
	unsigned lines = 0, line = 0;

	for (int signal = 0; signal < SIGNALS; signal++)
		if (group->signals & BIT(signal))
			lines |= (levels >> signal & 1) << line++;
	return lines;
}

static unsigned to_signals(const struct gpio_group *group, unsigned lines)
{
	unsigned levels = 0, line = 0;

	for (int signal = 0; signal < SIGNALS; signal++)
		if (group->signals & BIT(signal))
			levels |= (lines >> line++ & 1) << signal;
	return levels;
}

/* Sets the signals in `mask` to their bits in `levels`, and lets them settle. */
static void drive(struct gpio_link *gpio, unsigned mask, unsigned levels)
{
	unsigned changed = (gpio->levels ^ levels) & mask;

	if (!changed)
		return;
	gpio->levels ^= changed;
	for (size_t i = 0; i < gpio->group_count; i++) {
		const struct gpio_group *group = &gpio->groups[i];

		if (group->signals & changed)
			check_result(gpio, gpio_set(group->lines, to_lines(group, gpio->levels)));
	}
	gpio->link.rs = gpio->levels & BIT(SIGNAL_RS);
	link_sleep_until(&gpio->link, link_now(&gpio->link) + gpio->settle_time);
}

static void set_data_direction(struct gpio_link *gpio, bool to_input)
{
	gpio->levels &= ~DATA_SIGNALS;
	for (size_t i = 0; i < gpio->group_count; i++)
		if (gpio->groups[i].signals & DATA_SIGNALS)
			check_result(gpio, gpio_set_direction(gpio->groups[i].lines, to_input));
}

static void write_pulse(struct gpio_link *gpio, unsigned enable, uint8_t value)
{
	drive(gpio, enable | DATA_SIGNALS, enable | (unsigned)value << SIGNAL_D0);
	drive(gpio, enable, 0);
}

static uint8_t read_pulse(struct gpio_link *gpio, unsigned enable)
{
	unsigned levels = 0;

	drive(gpio, enable, enable);
	for (size_t i = 0; i < gpio->group_count; i++) {
		const struct gpio_group *group = &gpio->groups[i];
		unsigned lines = 0;

		if (group->signals & DATA_SIGNALS)
			check_result(gpio, gpio_get(group->lines, &lines));
		levels |= to_signals(group, lines);
	}
	drive(gpio, enable, 0);
	return (uint8_t)(levels >> SIGNAL_D0);
}

static void begin_reading(struct gpio_link *gpio, bool is_data)
{
	set_data_direction(gpio, true);
	drive(gpio, BIT(SIGNAL_RS) | BIT(SIGNAL_RW),
	      (is_data ? BIT(SIGNAL_RS) : 0) | BIT(SIGNAL_RW));
}

static uint8_t read_byte(struct gpio_link *gpio, uint8_t controller)
{
	unsigned enable = BIT(SIGNAL_EN + controller);
	uint8_t value = read_pulse(gpio, enable);

	gpio->link.bytes++;
	return gpio->link.eight_bit ? value : value | read_pulse(gpio, enable) >> 4;
}

static void end_reading(struct gpio_link *gpio)
{
	drive(gpio, BIT(SIGNAL_RW), 0);
	set_data_direction(gpio, false);
}

static void poll_busy_flag(struct gpio_link *gpio, nsec_t deadline)
{
	struct link *link = &gpio->link;
	bool busy, late;

	begin_reading(gpio, false);
	do {
		/* Read the time first, so that being preempted cannot look like a time-out. */
		late = link_now(link) > deadline;
		busy = read_byte(gpio, gpio->last_controller) & BUSY_FLAG;
	} while (busy && !late);
	end_reading(gpio);
	if (busy && !link->error)
		link->error = fault_set(&link->fault, -ETIMEDOUT,
					"%s: the panel stays busy; check its power and the wires "
					"to RW and D7",
					link->name);
}

static void wait_until_ready(struct gpio_link *gpio)
{
	struct link *link = &gpio->link;
	nsec_t deadline = gpio->ready_at + BUSY_TIMEOUT;

	if (!link->busy_flag_works)
		link_sleep_until(link, gpio->ready_at);
	else if (link_now(link) < deadline)
		poll_busy_flag(gpio, deadline);
}

static void gpio_link_write(struct link *link, struct link_word word)
{
	struct gpio_link *gpio = gpio_of(link);
	unsigned enable = BIT(SIGNAL_EN + word.controller);

	if (!link->error)
		wait_until_ready(gpio);
	if (link->error)
		return;
	drive(gpio, BIT(SIGNAL_RS), word.is_data ? BIT(SIGNAL_RS) : 0);
	write_pulse(gpio, enable, word.value);
	if (!link->eight_bit && !word.one_pulse)
		write_pulse(gpio, enable, (uint8_t)(word.value << 4));
	link->bytes++;
	gpio->last_controller = word.controller;
	gpio->ready_at = link_now(link) + word.wait;
}

static uint8_t gpio_link_read(struct link *link, struct link_word word)
{
	struct gpio_link *gpio = gpio_of(link);
	uint8_t value;

	if (!link->error)
		wait_until_ready(gpio);
	if (link->error)
		return 0;
	begin_reading(gpio, word.is_data);
	value = read_byte(gpio, word.controller);
	end_reading(gpio);
	gpio->last_controller = word.controller;
	gpio->ready_at = link_now(link) + word.wait;
	return value;
}

static void gpio_link_set_light(struct link *link, int level, unsigned channels)
{
	struct gpio_link *gpio = gpio_of(link);
	bool lit = level > 0;

	gpio->lit = lit;
	if (!link->error)
		drive(gpio, BIT(SIGNAL_BL),
		      lit != gpio->settings.light_active_low ? BIT(SIGNAL_BL) : 0);
}

/* Lines that have just been claimed are idle, and every word leaves them idle. */
static void gpio_link_reset(struct link *link)
{
	gpio_link_open(link);
	gpio_link_set_light(link, gpio_of(link)->lit, LINK_WHITE);
}

static void gpio_link_free(struct link *link)
{
	release(gpio_of(link));
	free(gpio_of(link));
}

static const struct link_ops gpio_link_ops = {
	.open = gpio_link_open,
	.reset = gpio_link_reset,
	.write = gpio_link_write,
	.set_light = gpio_link_set_light,
	.flush = link_flush_nothing,
	.read = gpio_link_read,
	.costs = link_costs_of_pins,
	.free = gpio_link_free,
};

/* The config */

enum {
	TYPE_GPIOD,
	TYPE_SYSFS,
	TYPE_RASPBERRY_PI
};

#define AT(member)  offsetof(struct gpio_link_settings, member)
#define PIN(signal) KEY_INT, AT(pins[signal]), NULL, 0, UINT16_MAX

/* These take -1, for no wire, which is also what UNSET is. */
#define OPTIONAL_PIN(signal) KEY_INT, AT(pins[signal]), NULL, UNSET, UINT16_MAX
#define NOT_LISTED	     (UNSET - 1)

static const struct schema_key keys[] = {
	{ "gpiochip", KEY_STRING, AT(chip) },
	{ "ReadBack", KEY_CHOICE, AT(read_back), "no", .choices = link_no_or_yes,
	  .flags = KEY_OR_BOOL }, /* a 5 V panel that is read drives 5 V into the pins */
	{ "BacklightActiveLow", KEY_CHOICE, AT(light_active_low), "no", .choices = link_no_or_yes,
	  .flags = KEY_OR_BOOL },
	{ "pin_RS", PIN(SIGNAL_RS), .flags = KEY_LENIENT },
	{ "pin_RW", OPTIONAL_PIN(SIGNAL_RW), .flags = KEY_LENIENT },
	{ "pin_EN", PIN(SIGNAL_EN), .flags = KEY_LENIENT },
	{ "pin_EN2", PIN(SIGNAL_EN2), .flags = KEY_LENIENT },
	{ "pin_BL", OPTIONAL_PIN(SIGNAL_BL), .flags = KEY_LENIENT },
	{ "pin_D0", PIN(SIGNAL_D0) },
	{ "pin_D1", PIN(SIGNAL_D0 + 1) },
	{ "pin_D2", PIN(SIGNAL_D0 + 2) },
	{ "pin_D3", PIN(SIGNAL_D0 + 3) },
	{ "pin_D4", PIN(SIGNAL_D4), .flags = KEY_LENIENT },
	{ "pin_D5", PIN(SIGNAL_D4 + 1), .flags = KEY_LENIENT },
	{ "pin_D6", PIN(SIGNAL_D4 + 2), .flags = KEY_LENIENT },
	{ "pin_D7", PIN(SIGNAL_D4 + 3), .flags = KEY_LENIENT },
	{ NULL },
};

static const struct {
	char key[8];
	int on_pi; /* LCDd's default for ConnectionType=raspberrypi */
} pins[SIGNALS] = {
	{ "pin_EN", 8 },     { "pin_EN2", 22 },	  { "pin_RS", 7 },     { "pin_RW", UNSET },
	{ "pin_D0", UNSET }, { "pin_D1", UNSET }, { "pin_D2", UNSET }, { "pin_D3", UNSET },
	{ "pin_D4", 25 },    { "pin_D5", 24 },	  { "pin_D6", 23 },    { "pin_D7", 18 },
	{ "pin_BL", 17 },
};

/* The end of the message about a missing pin, or NULL if the panel can do without it. */
static const char *why_needed(const struct gpio_link_settings *settings,
			      const struct link_request *request, int signal)
{
	const int *low = settings->pins + SIGNAL_D0;

	if (signal >= SIGNAL_D0 && signal < SIGNAL_D4)
		return MAX(MAX(low[0], low[1]), MAX(low[2], low[3])) == UNSET
			       ? NULL
			       : ", since an 8-bit bus needs all of pin_D0 to pin_D3";
	if (signal == SIGNAL_EN2)
		return request->controllers > 1 ? ", since this panel has two controllers" : NULL;
	if (signal == SIGNAL_RW)
		return settings->read_back ? ", since ReadBack is on" : NULL;
	return signal == SIGNAL_BL ? NULL : "";
}

static void check_pins(struct gpio_link_settings *settings, const struct link_request *request)
{
	const struct ini_section *section = request->section;

	for (int signal = 0; signal < SIGNALS; signal++) {
		const char *reason = why_needed(settings, request, signal);
		unsigned line = ini_line(section, pins[signal].key);
		int *pin = &settings->pins[signal];

		if (*pin == UNSET && reason)
			ini_report(section->file, line, INI_ERROR,
				   "%s must be set to a GPIO line%s", pins[signal].key, reason);
		for (int other = 0; other < signal && *pin != UNSET; other++) {
			if (*pin != settings->pins[other])
				continue;
			ini_report(section->file, line,
				   signal == SIGNAL_BL ? INI_MISTAKE : INI_ERROR,
				   "%s and %s are both line %d; each must have its own",
				   pins[other].key, pins[signal].key, *pin);
			*pin = UNSET;
		}
	}
}

static bool is_minus_one(const struct link_request *request, int signal)
{
	const struct ini_entry *entry = ini_find(request->section, pins[signal].key);

	return entry && strcmp(entry->value, "-1") == 0;
}

/* A bare number would make a poor start for a message. */
static const char *link_name(const char *chip)
{
	return chip && chip[strspn(chip, "0123456789")] ? chip : "GPIO";
}

static struct link *gpio_link_create(void *values, const struct link_request *request)
{
	struct gpio_link_settings *settings = values;
	struct gpio_link *gpio = calloc(1, sizeof(*gpio));

	if (!gpio)
		return NULL;
	for (int signal = 0; signal < SIGNALS && request->variant == TYPE_RASPBERRY_PI; signal++)
		if (!is_minus_one(request, signal) || signal != SIGNAL_BL)
			default_to(&settings->pins[signal], pins[signal].on_pi);
	if (request->controllers == 1)
		settings->pins[SIGNAL_EN2] = UNSET;
	if (!request->switches_light)
		settings->pins[SIGNAL_BL] = UNSET;
	check_pins(settings, request);
	link_advise_key(
		request->section, "BacklightInvert", "BacklightActiveLow",
		"on GPIO the backlight is lit when pin_BL is high, unless BacklightActiveLow=yes");

	link_init(&gpio->link, &gpio_link_ops, request->clock, link_name(settings->chip));
	gpio->link.eight_bit = settings->pins[SIGNAL_D0] != UNSET;
	gpio->link.light =
		settings->pins[SIGNAL_BL] == UNSET ? LINK_LIGHT_UNWIRED : LINK_LIGHT_SWITCH;
	gpio->link.needs_process = true;
	gpio->link.can_read = settings->read_back;
	if (settings->read_back)
		gpio->link.read_advice = "check its power and wires, or set ReadBack=no";
	gpio->settings = *settings;
	for (int signal = 0; signal < SIGNALS; signal++)
		if (settings->pins[signal] == UNSET && !is_minus_one(request, signal))
			settings->pins[signal] = NOT_LISTED;
	gpio->sysfs = request->variant == TYPE_SYSFS && !settings->chip ? request->sysfs : NULL;
	gpio->settle_time = (nsec_t)SETTLE_TIME * request->delay_factor;
	gpio->lit = true;
	return &gpio->link;
}

static const struct text_choice names[] = {
	{ "gpiod", TYPE_GPIOD },
	{ "gpio", TYPE_SYSFS },
	{ "ugpio", TYPE_SYSFS },
	{ "raspberrypi", TYPE_RASPBERRY_PI },
	{ NULL },
};

const struct link_type gpio_link_type = {
	.names = names,
	.keys = keys,
	.settings_size = sizeof(struct gpio_link_settings),
	.create = gpio_link_create,
};
