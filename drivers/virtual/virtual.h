/* virtual.h - a simulated panel, driven by the code that drives real ones, shown in a terminal. */
#pragma once

#include "drivers/driver.h"

extern const struct driver_ops virtual_driver;

/* The same, with the colours and the place of LCDd's curses driver. */
extern const struct driver_ops curses_driver;
