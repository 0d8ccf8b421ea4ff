/* i2c_buses.h - lists the machine's I2C buses, and tells which can have a panel. */
#pragma once

#include <stdbool.h>

/* Start with `number` at -1. */
struct i2c_bus_entry {
	int number;
	char device[24];
	char name[64]; /* the kernel's, for the adapter */
	/* It serves a monitor, or a PC's memory modules, which a search could upset. */
	bool is_reserved;
};

/* Moves to the bus with the next higher number. Returns false if there is none. */
bool i2c_bus_next(struct i2c_bus_entry *bus);
