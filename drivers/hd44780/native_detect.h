/* native_detect.h - names the modules that may be at an I2C address, without reading it. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* Known modules have these addresses, and a read can jam one until its power is cycled. */
static inline bool native_forbids_reading(unsigned address)
{
	return address == 0x3c || address == 0x3e;
}

/*
 * For an address at which no expander was found. If a controller that speaks I2C
 * may be there, prints a config with the candidates and returns true. Unless
 * `is_first`, all of it is comments. Sends no payload to any chip.
 */
bool native_detect(const char *device, unsigned address, bool is_first, FILE *out);
