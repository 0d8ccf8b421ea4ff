/* text.h - Driver=text: prints each new frame, with stand-ins for all that is not text. */
#pragma once

#include "drivers/driver.h"

extern const struct driver_ops text_driver;
