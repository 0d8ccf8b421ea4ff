/* report.h - the state of the rig, as one line of JSON. */
#pragma once

#include "tests/rigs/rig.h"

/* The cells, cursor and backlight, as a panel with that ROM would show them. */
void report_snapshot(const struct rig *rig, const struct rom *rom);

/* Counters, violations, the levels of the lines, and when DDRAM last changed. */
void report_oled(const struct sim_oled *oled);
void report_state(const struct rig *rig);
