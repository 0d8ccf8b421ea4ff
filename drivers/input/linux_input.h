/* linux_input.h - keys from a keyboard, keypad or remote control, through evdev. */
#pragma once

#include "drivers/driver.h"

extern const struct driver_ops linux_input_driver;
