/* backpack.h - the I2C boards that are sold with panels, and how each is wired. */
#pragma once

#include "drivers/link/link.h"

enum expander_part {
	EXPANDER_PCF8574,
	EXPANDER_PCA9554,
	EXPANDER_MCP23008,
	EXPANDER_MCP23017, /* with the panel on port B */
};

/* Each is a mask of the expander's pins, and 0 where there is no wire. */
struct backpack_wiring {
	uint8_t rs, rw, enable[LINK_CONTROLLERS], light;
	uint8_t data[4]; /* D4 to D7 */
	bool light_active_low;

	/* On an MCP23017's port A. With these two LEDs, `light` is the blue one. */
	uint8_t red, green;
	uint8_t keys[LINK_KEY_COLUMNS]; /* from KeyDirect_1 on; each pulls its pin low */
};

struct backpack {
	enum expander_part part;
	uint8_t address; /* as it leaves the factory */
	struct backpack_wiring wiring;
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

/* The i2c_line_* keys. Where two have one pin, the earlier keeps it. */
enum backpack_line {
	I2C_LINE_RS,
	I2C_LINE_EN,
	I2C_LINE_EN2,
	I2C_LINE_D4, /* and so on, to D7 */
	I2C_LINE_RW = I2C_LINE_D4 + 4,
	I2C_LINE_BL,
	I2C_LINES,
};

extern const struct backpack backpacks[BACKPACKS];
extern const struct text_choice backpack_names[];
extern const struct text_choice expander_names[];

/*
 * Lays the lines that are not UNSET over a board's wiring, and writes the
 * result back to them. Problems go to ini_report().
 */
void backpack_rewire(struct backpack_wiring *wiring, int lines[I2C_LINES],
		     const struct link_request *request);

/* The pins that carry the high nibble of `value`. */
uint8_t backpack_data_pins(const struct backpack_wiring *wiring, uint8_t value);

/* The nibble that those pins carry, as the low bits of the result. */
uint8_t backpack_nibble(const struct backpack_wiring *wiring, uint8_t pins);
