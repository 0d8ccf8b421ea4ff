/* pacer.c - keeps a flood of frames from hogging a shared bus, and delays no other frame. */
#include "drivers/hd44780/pacer.h"

#include "base/macros.h"

#define BURST (100 * MILLISECOND)

/* A frame that took longer was held up by something other than the bus's speed. */
#define LONGEST_CHARGE (500 * MILLISECOND)

void pacer_charge(struct pacer *pacer, nsec_t began, nsec_t ended)
{
	nsec_t charge = MAX(pacer->interval, MIN(2 * (ended - began), LONGEST_CHARGE));

	if (pacer->interval)
		pacer->next_frame = MAX(pacer->next_frame, began - BURST) + charge;
}
