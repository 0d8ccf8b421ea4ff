/* faults.h - injects into the simulated panel the faults that real ones suffer. */
#pragma once

#include "drivers/sim/expander.h"

enum fault_kind {
	FAULT_SLIPPED_NIBBLE, /* noise on E: one pulse too many */
	FAULT_POWER_DIP,      /* the controllers reset; an expander does not */
	FAULT_REPLUG,	      /* both reset. The bus's owner refuses transfers while it is out */
	FAULT_FLIPPED_CELL,   /* one bit of a visible cell */
	FAULT_CORRUPT_GLYPH,  /* one dot of CGRAM */
	FAULT_CHANGED_MODE,   /* one of the modes that the part has */
	FAULT_SHIFTED_DISPLAY,
	FAULT_SCRAMBLE, /* any state at all, as a slow supply ramp leaves it */
	FAULTS,
};

/* Such as "slipped-nibble". */
extern const char *const fault_names[FAULTS];

/* `chance` is any number; it picks the controller, cell, dot, mode or distance. */
void fault_module(struct sim_module *module, nsec_t now, enum fault_kind fault, uint32_t chance);
void fault_expander(struct sim_expander *expander, nsec_t now, enum fault_kind fault,
		    uint32_t chance);
