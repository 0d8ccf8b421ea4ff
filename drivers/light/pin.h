/* pin.h - the light that a link switches or dims itself. */
#pragma once

#include "drivers/light/light.h"
#include "drivers/link/link.h"

/* Borrows the link, where its failures show. Returns NULL if memory is short. */
struct light *pin_light_new(struct link *link);
