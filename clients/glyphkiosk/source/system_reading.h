/* system_reading.h - one sample of a built-in source, and the functions that take it. */
#pragma once

#include <limits.h>
#include <net/if.h>
#include <stdint.h>

#include "clients/glyphkiosk/source/source.h"

/* What a source that reads counters keeps from one sample to the next. Starts zeroed. */
struct system_counters {
	bool valid;
	uint64_t part;
	uint64_t whole; /* what `part` is measured against: all CPU time, or the clock */
	char interface[IF_NAMESIZE];
};

struct system_reading {
	const char *root;
	const char *argument; /* "" if there is none */
	nsec_t now, wall;
	struct system_counters *counters;

	struct field_tree fields;
	struct kiosk_field *target; /* what is being filled in: the root, or an item of its list */
	char text[16384];	    /* the result if that is text, and a buffer to work in */
	char problem[PATH_MAX];
};

/* Sets `problem`, and returns VALUE_FAILED. */
enum kiosk_value_state reading_fail(struct system_reading *reading, const char *format, ...)
	PRINTF_LIKE(2, 3);

/* Puts the start of a file beneath the root into `text`. Sets `problem` if it returns false. */
bool reading_load(struct system_reading *reading, const char *path_format, ...) PRINTF_LIKE(2, 3);

/* Adds a field to the target. */
void reading_add_number(struct system_reading *reading, const char *name, double number);

/* Both return VALUE_KNOWN. The first sets the main value; the second takes sizes in bytes. */
enum kiosk_value_state reading_set_number(struct system_reading *reading, double number);
enum kiosk_value_state reading_set_usage(struct system_reading *reading, double used, double free,
					 double total);

/* Each sets `fields` or `text`, or fails. VALUE_PENDING means that a rate needs another sample. */

/* system_host.c */
enum kiosk_value_state read_time(struct system_reading *reading);
enum kiosk_value_state read_host_name(struct system_reading *reading);
enum kiosk_value_state read_uptime(struct system_reading *reading);
enum kiosk_value_state read_load(struct system_reading *reading);
enum kiosk_value_state read_cpu(struct system_reading *reading);
enum kiosk_value_state read_memory(struct system_reading *reading);
enum kiosk_value_state read_swap(struct system_reading *reading);

/* system_disk.c */
enum kiosk_value_state read_disk(struct system_reading *reading);
enum kiosk_value_state read_disk_name(struct system_reading *reading);
enum kiosk_value_state read_disks(struct system_reading *reading);

/* system_temperature.c */
enum kiosk_value_state read_temperature(struct system_reading *reading);

/* system_network.c */
enum kiosk_value_state read_interface_name(struct system_reading *reading);
enum kiosk_value_state read_ipv4_address(struct system_reading *reading);
enum kiosk_value_state read_ipv6_address(struct system_reading *reading);
enum kiosk_value_state read_rx_rate(struct system_reading *reading);
enum kiosk_value_state read_tx_rate(struct system_reading *reading);
