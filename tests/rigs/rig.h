/*
 * rig.h - a simulated board: an I2C adapter, a GPIO chip, and a panel on one of them.
 *
 * It lives in a folder, as a file that processes share: rigctl makes and
 * inspects it, and preload.so works it for the program under test. So it
 * outlasts that program, as hardware does. Lock it around every use.
 */
#pragma once

#include <linux/gpio.h>
#include <pthread.h>

#include "drivers/sim/expander.h"
#include "drivers/sim/light_chip.h"
#include "drivers/sim/native.h"
#include "drivers/sim/oled.h"

#define RIG_LINES 54

/* What a test may change at any time. */
struct rig_settings {
	int open_error; /* the errno with which opening a device fails, or 0 */
	int address;
	int hz;
	int functions;	     /* the reply to I2C_FUNCS */
	int max_length;	     /* of a message; 0 for no limit */
	int length_error;    /* for a longer one, after part has gone out; 0 refuses it unsent */
	int hangs;	     /* an I2C write does not return while this is set */
	int blocking;	     /* whether a transfer takes its time, or the rig's clock skips it */
	int unplugged;	     /* nothing answers at the address */
	int nack_error;	     /* the errno for that */
	int bytes_to_unplug; /* counts down; the panel is pulled out as it reaches 0 */
	int claimed_address; /* held by a kernel driver, or 0 */
	int chip_number;     /* other GPIO chips have no lines */
	int light_address;   /* of the light chip, or 0 */
	int mute;	     /* an OLED does not answer reads */
	int keys;	     /* a mask of the expander's lines that are grounded */
};

struct rig_counts {
	uint64_t transfers; /* system calls that reached the I2C bus */
	uint64_t bytes, bit_times;
	uint64_t i2c_reads;	   /* that were answered */
	uint64_t claimed_messages; /* messages to the claimed address */
	uint64_t gpio_calls;	   /* on requested lines */
	uint64_t gpio_reads;
};

struct rig_line {
	unsigned request; /* the last that took it, numbered from 1 */
	uint64_t flags;	  /* GPIO_V2_LINE_FLAG_* */
	bool old_events;  /* its edges are reported in the first interface's format */
	bool claimed;	  /* by the kernel or some other program */
	char consumer[GPIO_MAX_NAME_SIZE];
};

struct rig {
	pthread_mutex_t lock;
	struct rig_settings settings;
	struct rig_counts counts;

	struct sim_expander expander; /* with the panel on GPIO, only its module is used */
	bool on_gpio;
	bool is_native; /* the module's controller is on I2C itself, in place of the expander */
	struct sim_native native;
	struct sim_oled oled; /* in place of all those, if it has a width */
	struct sim_light_chip light;
	nsec_t time;	/* of the last event */
	nsec_t skipped; /* how far the rig's clock is ahead of the real one */
	uint8_t seen[2][SIM_DDRAM_ADDRESSES];
	nsec_t changed_at; /* when DDRAM last changed */

	char label[GPIO_MAX_NAME_SIZE];
	struct rig_line lines[RIG_LINES];
	unsigned requests;
	struct sim_lines host;	  /* the chip's outputs and pull-ups */
	struct sim_lines outside; /* buttons and encoders */
};

/* Maps the rig in a folder, making it first if `create` is set. Returns NULL with errno set. */
struct rig *rig_map(const char *folder, bool create);

/* Survives the death of a process that held the lock. */
void rig_lock(struct rig *rig);
void rig_unlock(struct rig *rig);

/* Moves the rig's clock on to match a time on the real one, and returns it. */
nsec_t rig_advance(struct rig *rig, nsec_t real_time);

/* Sets changed_at if DDRAM has changed. `now` is on the rig's clock. */
void rig_note_changes(struct rig *rig, nsec_t now);

/* One I2C message at the rig's time, which then moves on. Returns 0 or a negative errno. */
int rig_i2c_message(struct rig *rig, unsigned address, bool is_read, uint8_t *bytes, size_t length);

/* Sets the GPIO chip's outputs and pull-ups, at the rig's time. */
void rig_gpio_drive(struct rig *rig, struct sim_lines host);

/* The levels that the chip reads on the given lines. */
uint64_t rig_gpio_sample(struct rig *rig, uint64_t lines);

/*
 * A line request is a FIFO in the folder, which carries its edge events and
 * has a reader for as long as the request lasts. Opens that FIFO, as open() does.
 */
int rig_open_request(const char *folder, unsigned request, int flags);
