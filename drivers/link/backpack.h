/* backpack.h - the I2C boards that are sold with panels, and how each is wired. */
#pragma once

#include "base/schema.h"
#include "drivers/link/link.h"

enum expander_part {
	EXPANDER_PCF8574,
	EXPANDER_PCA9554,
	EXPANDER_MCP23008,
	EXPANDER_MCP23017, /* as on Adafruit's plate: the panel on port B, keys and light on A */
};

/* Each is a mask of the expander's pins, and 0 where there is no wire. */
struct wiring {
	uint8_t rs, rw, enable[BUS_CONTROLLERS], light;
	uint8_t data[4]; /* D4 to D7 */
	bool light_active_low;
};

struct backpack {
	enum expander_part part;
	uint8_t address; /* as it leaves the factory */
	struct wiring wiring;
};

enum backpack_id {
	BACKPACK_COMMON,
	BACKPACK_LCM1602,
	BACKPACK_MJKDZ,
	BACKPACK_LCDPROC,
	BACKPACK_ADAFRUIT,
	BACKPACK_WIDEHK,
	BACKPACK_JEELABS,
	BACKPACK_PIPLATE,
	BACKPACKS,
};

extern const struct backpack backpacks[BACKPACKS];
extern const struct choice backpack_names[];
extern const struct choice expander_names[];

/* The pins that carry the high nibble of `value`. */
uint8_t wiring_data_pins(const struct wiring *wiring, uint8_t value);

/* The nibble that those pins carry, as the low bits of the result. */
uint8_t wiring_nibble(const struct wiring *wiring, uint8_t pins);
