/* detect.h - looks for an OLED, without disturbing the modules that share its addresses. */
#pragma once

#include "drivers/driver.h"

/* Runs after the search for backpacks, whose findings it reads. */
int oled_detect(struct driver_search *search);
