/* hd44780.h - the driver for real panels. */
#pragma once

#include "drivers/driver.h"

extern const struct driver_ops hd44780_driver;
