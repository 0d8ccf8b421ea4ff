/*
 * link.h - carries instructions and data to a panel's controllers.
 *
 * A link is one file that exports a struct link_type, listed in link.c.
 *
 * The first failure sticks, as on a stdio stream: `error` and `fault` are set,
 * and nothing more is sent until reset(). Nothing is ever sent twice, since
 * nobody knows how much of a failed transfer arrived. Calls may block, and tell
 * the time by the link's clock. One thread at a time.
 */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

#include "base/config/schema.h"
#include "base/os/clock.h"
#include "drivers/kernel/fault.h"

struct i2c_settings;

#define LINK_CONTROLLERS 2

/* The value of a KEY_INT or KEY_CHOICE key that has no default and is not in the file. */
#define UNSET (-1)

/* Keys are numbered after LCDd's KeyDirect_x and KeyMatrix_x_y, which count from 1. */
#define LINK_KEY_COLUMNS      5
#define LINK_KEY_ROWS	      11
#define LINK_KEY_DIRECT(x)    ((x)-1)
#define LINK_KEY_MATRIX(x, y) (LINK_KEY_COLUMNS * (y) + (x)-1)
#define LINK_KEYS	      (LINK_KEY_COLUMNS * (LINK_KEY_ROWS + 1))
#define LINK_NO_KEY	      (-1)

struct link_word {
	uint8_t value;
	uint8_t controller; /* whose enable line to pulse */
	bool is_data;	    /* the level of RS */
	bool one_pulse;	    /* LINK_START_PULSES only: a 4-bit link sends just the high nibble */
	nsec_t wait;	    /* for how long the controller is busy afterwards */
};

/* In any one unit. A word costs all that apply, but of the last two only the greater. */
struct link_costs {
	unsigned word;
	unsigned instruction;  /* if it is not data */
	unsigned packet;       /* if it is data, and follows an instruction or a full packet */
	unsigned packet_words; /* 0 if data does not travel in packets */
	unsigned packet_end;   /* if it is an instruction that ends a packet of several words */
	unsigned rs_change;    /* if the word before was of the other kind */
	unsigned pause;	       /* if another word went just before it */
};

/* How the controller is brought to the link's width. */
enum link_start {
	LINK_START_PULSES, /* the link drives E itself, so single pulses can restore nibble sync */
	LINK_START_FUNCTION_SET, /* whole bytes only: an adapter makes any nibbles */
	LINK_START_FIRMWARE,	 /* the same, but the adapter has done it, for its own wiring */
};

/* What set_light() can do. */
enum link_light {
	LINK_LIGHT_NONE,
	LINK_LIGHT_UNWIRED, /* nothing, until the config gives it a pin */
	LINK_LIGHT_SWITCH,  /* any level but 0 is on */
	LINK_LIGHT_RGB,	    /* three such switches */
	LINK_LIGHT_DIMMER,
};

enum link_channel {
	LINK_RED = 1 << 0,
	LINK_GREEN = 1 << 1,
	LINK_BLUE = 1 << 2,
	LINK_WHITE = LINK_RED | LINK_GREEN | LINK_BLUE,
};

/* The first member of each link's own structure. Begin with link_init(). */
struct link {
	const struct link_ops *ops;
	struct clock *clock;
	char name[128]; /* for messages */

	/* Fixed from creation on. */
	enum link_start start;
	bool eight_bit; /* the DL bit of each function set */
	enum link_light light;
	bool needs_process;		/* exit releases its lines, which may then float */
	const struct i2c_settings *i2c; /* if it is on I2C, a bus that others need too */
	const char *read_advice; /* if the config says that RW is wired: what to do if reads fail */
	const char *lost_codes;	 /* data bytes that it cannot carry, as a string; or NULL */
	int row_length;		 /* if each row must be addressed, and written in one pass; or 0 */
	nsec_t refresh_interval; /* between rewrites, on a link too slow for the usual; or 0 */

	/* Kept up to date by the link. */
	bool can_read;	  /* as far as the config and the last reset() tell */
	bool rs;	  /* whether the last word was data */
	nsec_t next_poll; /* when poll() is due, or NEVER */
	int poll_fd;	  /* poll() is due too while this is readable; or -1 */
	int error;	  /* 0 or a negative errno */
	struct fault fault;
	/* Sent and received. A call during which this stands still for 6 s counts as stuck. */
	atomic_ulong bytes;

	bool busy_flag_works; /* set by the caller: the link may poll it instead of waiting */
};

struct link_ops {
	/* Opens the device, perhaps while glyphd is still root, but leaves the panel alone. */
	void (*open)(struct link *link);

	/*
	 * Forgets any failure, opens the device if need be, and makes the link
	 * idle from whatever state it is in, with the light and contrast as last
	 * set. Begins every start and every refresh, so must not disturb a working panel.
	 */
	void (*reset)(struct link *link);

	/* What is written or set may be queued until flush(), which returns once it is sent. */
	void (*write)(struct link *link, struct link_word word);
	void (*flush)(struct link *link);

	/* The price of words that each keep the controller busy for `wait`. */
	struct link_costs (*costs)(const struct link *link, nsec_t wait);

	void (*free)(struct link *link);

	/* The rest is optional. */

	/* Reads the status or, if the word is data, RAM. Only if the link can_read. */
	uint8_t (*read)(struct link *link, struct link_word word);

	/*
	 * Levels run from 0 to 1000. These are called with every frame, so send only
	 * changes. The light starts lit. `channels` is a mask of enum link_channel.
	 */
	void (*set_light)(struct link *link, int level, unsigned channels);
	void (*set_contrast)(struct link *link, int level);

	/*
	 * Reads the keys, or does other work that the link has put off, and sets
	 * next_poll anew. Returns a key that was pressed, or LINK_NO_KEY. Called only
	 * while the panel is up, between frames; flush() follows.
	 */
	int (*poll)(struct link *link);
};

/* What the rest of the section asks of a link. Its clock and sysfs outlive the link. */
struct link_request {
	const struct ini_section *section; /* for ini_report() */
	int variant;			   /* the value of the ConnectionType's name */
	int cols, controllers;
	bool switches_light; /* Backlight=yes */
	bool has_keypad;     /* Keypad=yes */
	int delay_factor;    /* DelayMult, which is in each word's wait already */
	struct clock *clock;
	const char *sysfs; /* "/sys", except in tests */
};

struct link_type {
	const struct text_choice *names; /* for ConnectionType */

	/* Its keys in [hd44780], and what they fill. Those of the other links are ignored. */
	const struct schema_key *keys;
	size_t settings_size;

	/*
	 * Makes a link, and touches no device. The settings have been read, and
	 * outlive the link; defaults written to them show in --check. Problems go to
	 * ini_report(). After an INI_ERROR it may return NULL, or a link that will only
	 * be freed. Otherwise NULL means that memory is short.
	 */
	struct link *(*create)(void *settings, const struct link_request *request);

	bool is_native; /* it is for the controllers that speak I2C themselves, and no others */
};

/* Ends with NULL. */
extern const struct link_type *const link_types[];

/* For a yes-or-no key that may be UNSET: a KEY_CHOICE of these, with KEY_OR_BOOL. */
extern const struct text_choice link_no_or_yes[];

/* The type with that ConnectionType, and its row of names. Returns NULL after reporting it. */
const struct link_type *link_type_find(const char *name, const struct ini_section *section,
				       const struct text_choice **variant);

/* Makes it a 4-bit link that starts by pulses, with no light, no reading and nothing to poll. */
void link_init(struct link *link, const struct link_ops *ops, struct clock *clock,
	       const char *name);

/* For links that set pins: the controller's own time, in microseconds, outweighs all else. */
struct link_costs link_costs_of_pins(const struct link *link, nsec_t wait);
void link_flush_nothing(struct link *link);

/* Reports it, and returns false, if the panel needs two. */
bool link_check_one_controller(const struct link_request *request, const char *name);

/* Warns of another link's key, which has no effect, unless this link's `own` is there too. */
static inline void link_advise_key(const struct ini_section *section, const char *foreign,
				   const char *own, const char *advice)
{
	if (ini_find(section, foreign) && !ini_find(section, own))
		ini_report(section->file, ini_line(section, foreign), INI_WARNING,
			   "%s has no effect here: %s", foreign, advice);
}

static inline nsec_t link_now(const struct link *link)
{
	return link->clock->now(link->clock);
}

static inline void link_sleep_until(const struct link *link, nsec_t deadline)
{
	link->clock->sleep_until(link->clock, deadline);
}

static inline void default_to(int *setting, int value)
{
	if (*setting == UNSET)
		*setting = value;
}
