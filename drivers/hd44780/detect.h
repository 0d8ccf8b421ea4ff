/* detect.h - looks for backpacks, and for modules that speak I2C themselves. */
#pragma once

#include "drivers/driver.h"

int hd44780_detect(struct driver_search *search);
