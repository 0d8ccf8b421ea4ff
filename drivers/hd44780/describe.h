/*
 * describe.h - works out, from the keys, what panel there is and how it is connected.
 *
 * Problems go to ini_report(), so ask ini_problems() before using the results.
 * Defaults that come to light are written back to the settings.
 */
#pragma once

#include "drivers/hd44780/panel.h"
#include "drivers/hd44780/settings.h"
#include "drivers/link/expander.h"
#include "drivers/link/gpio.h"

struct connection {
	bool is_i2c;
	struct i2c_settings i2c;
	struct expander_settings expander;
	struct parallel_settings parallel; /* if it is not */
};

/* All but the ROM, and what the connection decides. */
void describe_panel(struct hd44780_settings *settings, const struct ini_section *section,
		    struct panel_settings *panel);

/* Completes the panel: its keys, and how far it is read or taken on trust. */
void describe_connection(struct hd44780_settings *settings, const struct ini_section *section,
			 struct panel_settings *panel, struct connection *connection);
