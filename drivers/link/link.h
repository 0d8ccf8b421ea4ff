/*
 * link.h - carries bytes to a panel's pins, and knows nothing of what they mean.
 *
 * The first failure sticks, as on a stdio stream: `error` and `fault` are set,
 * and nothing more is sent until reset(). Nothing is ever sent twice, since
 * nobody knows how much of a failed transfer arrived. One thread at a time.
 */
#pragma once

#include <stdbool.h>

#include "base/clock.h"
#include "drivers/kernel/fault.h"

#define BUS_CONTROLLERS 2
#define BUS_KEYS	5

struct bus_word {
	uint8_t value;
	uint8_t controller; /* whose enable line to pulse */
	bool is_data;	    /* the level of RS */
	bool one_pulse;	    /* even on a 4-bit bus, which then carries only the high nibble */
	nsec_t wait;	    /* for how long the controller is busy afterwards */
};

/* In any one unit. A word costs `word`, plus the greater of the other two that apply. */
struct bus_costs {
	unsigned word;
	unsigned rs_change; /* if RS was at the other level */
	unsigned pause;	    /* if another word went just before it */
};

/* The first member of each bus's own structure. */
struct bus {
	const struct bus_ops *ops;
	struct clock *clock;
	char name[64]; /* for messages */
	bool eight_bit;
	bool can_read;	      /* as far as the wiring and the last reset() tell */
	bool busy_flag_works; /* so the bus may poll it; for the caller to say */
	bool rs;	      /* where that line stands */
	uint64_t bytes;	      /* sent and received so far */
	int error;	      /* 0 or a negative errno */
	struct fault fault;
};

struct bus_ops {
	/* Takes hold of the device, but leaves the panel alone. */
	void (*open)(struct bus *bus);

	/*
	 * Forgets any failure, opens the device if need be, and brings the pins
	 * to rest from whatever state they are in. A working panel is not disturbed.
	 */
	void (*reset)(struct bus *bus);

	/* These two may wait in a queue until flush(). The backlight starts lit. */
	void (*write)(struct bus *bus, struct bus_word word);
	void (*set_light)(struct bus *bus, bool lit);
	void (*flush)(struct bus *bus);

	/* Reads the status or, if the word is data, RAM. Only if the bus can_read. */
	uint8_t (*read)(struct bus *bus, struct bus_word word);

	/* Optional. The keys that are down: bit n is KeyDirect_(n + 1). */
	unsigned (*read_keys)(struct bus *bus);

	/* The price of words that each keep the controller busy for `wait`. */
	struct bus_costs (*costs)(const struct bus *bus, nsec_t wait);

	void (*free)(struct bus *bus);
};
