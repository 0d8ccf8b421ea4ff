/* mtxorb.h - the driver for Matrix Orbital's modules, and for Adafruit's imitation of them. */
#pragma once

#include "drivers/driver.h"

extern const struct driver_ops mtxorb_driver;
