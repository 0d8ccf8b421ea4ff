/* hd44780.h - the driver for real panels, on I2C or GPIO. */
#pragma once

#include "drivers/driver.h"

extern const struct driver_ops hd44780_driver;
