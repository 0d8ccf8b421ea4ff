/* buttons.h - keys from buttons and rotary encoders on GPIO lines. */
#pragma once

#include "drivers/driver.h"

extern const struct driver_ops buttons_driver;
