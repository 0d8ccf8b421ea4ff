/* pacer.h - keeps a flood of frames from hogging a shared bus, and delays no other frame. */
#pragma once

#include "base/clock.h"

/* As a config file spells it. */
#define DEFAULT_FRAME_RATE "50"

/* Set the interval, and leave the rest zeroed. */
struct pacer {
	nsec_t interval;   /* between frames, on average; 0 for no limit at all */
	nsec_t next_frame; /* may be sent from then on */
};

/*
 * Charges a frame the interval, or twice its time on the bus if that is more,
 * so that half of the bus stays free. Idle time earns credit for a short burst.
 */
void pacer_charge(struct pacer *pacer, nsec_t began, nsec_t ended);
