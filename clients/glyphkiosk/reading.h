/* reading.h - one look at the system by a built-in source, and the functions that take it. */
#pragma once

#include <limits.h>
#include <net/if.h>
#include <stdint.h>

#include "base/clock.h"
#include "clients/glyphkiosk/value.h"

/* What a source that reads counters keeps from one look to the next. Starts zeroed. */
struct counters {
	bool valid;
	uint64_t part;
	uint64_t whole; /* what `part` is measured against: all CPU time, or the clock */
	char interface[IF_NAMESIZE];
};

/* The facts that one function can give. */
enum aspect {
	ASPECT_PERCENT,
	ASPECT_USED,
	ASPECT_FREE,
	ASPECT_TOTAL,
	ASPECT_LOAD_1,
	ASPECT_LOAD_5,
	ASPECT_LOAD_15,
	ASPECT_CELSIUS,
	ASPECT_FAHRENHEIT,
	ASPECT_IPV4,
	ASPECT_IPV6,
	ASPECT_RECEIVED,
	ASPECT_SENT,
};

struct reading {
	const char *root;
	const char *argument; /* "" if there is none */
	enum aspect aspect;
	nsec_t now, wall;
	struct counters *counters;

	double number;
	char text[16384]; /* the result if that is text, and room to work in */
	char problem[PATH_MAX];
};

/* Words the problem, and returns VALUE_FAILED. */
enum value_state reading_fail(struct reading *reading, const char *format, ...) PRINTF_LIKE(2, 3);

/* Puts the start of a file beneath the root into `text`. Words the problem if it returns false. */
bool reading_load(struct reading *reading, const char *path_format, ...) PRINTF_LIKE(2, 3);

/* Sets `number` to the wanted aspect of some room, such as a disk's, from sizes in bytes. */
enum value_state reading_set_usage(struct reading *reading, double used, double free, double total);

/* Each sets `number` or `text`, or needs a second look, or fails. */

/* reading.c */
enum value_state read_file(struct reading *reading);

/* read_system.c */
enum value_state read_time(struct reading *reading);
enum value_state read_host_name(struct reading *reading);
enum value_state read_uptime(struct reading *reading);
enum value_state read_load(struct reading *reading);
enum value_state read_cpu(struct reading *reading);
enum value_state read_memory(struct reading *reading);
enum value_state read_swap(struct reading *reading);

/* read_disk.c */
enum value_state read_disk(struct reading *reading);
enum value_state read_disk_name(struct reading *reading);

/* read_temperature.c */
enum value_state read_temperature(struct reading *reading);

/* read_network.c */
enum value_state read_interface_name(struct reading *reading);
enum value_state read_address(struct reading *reading);
enum value_state read_traffic(struct reading *reading);
