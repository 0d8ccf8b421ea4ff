/* oled.c - a simulated SSD1306, SSD1309 or SH1106 on I2C, and its glass. */
#include "drivers/sim/oled.h"

#include <string.h>

#include "base/macros.h"

#define LINES (8 * SIM_OLED_PAGES)

#define CONTROL_MORE 0x80
#define CONTROL_DATA 0x40

#define STATUS_OFF	 0x40
#define PINS_ALTERNATING 0x10

#define SSD1306 (1 << SIM_SSD1306)
#define SSD	(SSD1306 | 1 << SIM_SSD1309)
#define SH1106	(1 << SIM_SH1106)
#define ALL	(SSD | SH1106)

static const struct sim_oled_command {
	uint8_t first, last, arguments, parts;
} commands[] = {
	{ 0x00, 0x1f, 0, ALL },	    /* column */
	{ 0x20, 0x20, 1, SSD },	    /* addressing */
	{ 0x21, 0x22, 2, SSD },	    /* window */
	{ 0x26, 0x27, 6, SSD },	    /* scrolling */
	{ 0x29, 0x2a, 5, SSD },	    /* scrolling */
	{ 0x2e, 0x2f, 0, SSD },	    /* scrolling off and on */
	{ 0x30, 0x33, 0, SH1106 },  /* pump voltage */
	{ 0x40, 0x7f, 0, ALL },	    /* start line */
	{ 0x81, 0x81, 1, ALL },	    /* contrast */
	{ 0x8d, 0x8d, 1, SSD1306 }, /* charge pump */
	{ 0xa0, 0xa1, 0, ALL },	    /* column order */
	{ 0xa3, 0xa3, 2, SSD },	    /* scrolling area */
	{ 0xa4, 0xa7, 0, ALL },	    /* all lit, inverted */
	{ 0xa8, 0xa8, 1, ALL },	    /* multiplex */
	{ 0xad, 0xad, 1, ALL },	    /* reference current; an SH1106's converter */
	{ 0xae, 0xb7, 0, ALL },	    /* off and on, page */
	{ 0xc0, 0xcf, 0, ALL },	    /* row order */
	{ 0xd3, 0xd3, 1, ALL },	    /* line offset */
	{ 0xd5, 0xd5, 1, ALL },	    /* clock */
	{ 0xd9, 0xdb, 1, ALL },	    /* precharge, COM pins, VCOMH */
	{ 0xe3, 0xe3, 0, ALL },	    /* no operation */
};

static int segments(const struct sim_oled *oled)
{
	return oled->part == SIM_SH1106 ? SIM_OLED_MAX_SEGMENTS : 128;
}

void sim_oled_power_on(struct sim_oled *oled)
{
	uint32_t noise = 1;

	*oled = (struct sim_oled){
		.part = oled->part,
		.width = oled->width,
		.height = oled->height,
		.look = { .has_voltage = oled->part != SIM_SSD1306,
			  .contrast = oled->part == SIM_SH1106 ? 0x80 : 0x7f,
			  .last_line = LINES - 1,
			  .com_pins = PINS_ALTERNATING },
		.addressing = SIM_OLED_PAGED,
		.columns = { 0, 127 },
		.pages = { 0, SIM_OLED_PAGES - 1 },
		.look_changes = oled->look_changes,
		.violations = oled->violations,
	};
	for (int page = 0; page < SIM_OLED_PAGES; page++)
		for (int segment = 0; segment < SIM_OLED_MAX_SEGMENTS; segment++)
			oled->ram[page][segment] = (noise = noise * 1664525 + 1013904223) >> 24;
}

void sim_oled_init(struct sim_oled *oled, enum sim_oled_part part, int width, int height)
{
	*oled = (struct sim_oled){ .part = part, .width = width, .height = height };
	sim_oled_power_on(oled);
}

static void set_address(struct sim_oled *oled, const uint8_t *command)
{
	uint8_t code = command[0];

	if (code < 0x10) {
		oled->column = (oled->column & 0xf0) | code;
	} else if (code < 0x20) {
		oled->column = (uint8_t)(code << 4) | (oled->column & 0x0f);
	} else if (code == 0x20) {
		oled->addressing = command[1] & 3;
	} else if (code == 0x21) {
		oled->column = oled->columns[0] = command[1] & 0x7f;
		oled->columns[1] = command[2] & 0x7f;
	} else if (code == 0x22) {
		oled->page = oled->pages[0] = command[1] & 7;
		oled->pages[1] = command[2] & 7;
	} else if (code == 0xa0 || code == 0xa1) {
		oled->columns_reversed = code & 1;
	} else if ((code & 0xf8) == 0xb0 && oled->addressing == SIM_OLED_PAGED) {
		oled->page = code & 7;
	}
}

static void set_look(struct sim_oled *oled, uint8_t code, uint8_t argument)
{
	struct sim_oled_look *look = &oled->look;

	if ((code & 0xfe) == 0x2e)
		look->scrolls = code & 1;
	else if ((code & 0xc0) == 0x40)
		look->start_line = code % LINES;
	else if (code == 0x81)
		look->contrast = argument;
	else if (code == 0x8d)
		look->has_voltage = argument & 0x04;
	else if ((code & 0xfe) == 0xa4)
		look->all_lit = code & 1;
	else if ((code & 0xfe) == 0xa6)
		look->inverted = code & 1;
	else if (code == 0xa8)
		look->last_line = argument % LINES;
	else if (code == 0xad && oled->part == SIM_SH1106 && look->on)
		oled->violations++;
	else if (code == 0xad && oled->part == SIM_SH1106)
		look->has_voltage = argument & 1;
	else if ((code & 0xfe) == 0xae)
		look->on = code & 1;
	else if ((code & 0xf0) == 0xc0)
		look->rows_reversed = code & 0x08;
	else if (code == 0xd3)
		look->line_offset = argument % LINES;
	else if (code == 0xda)
		look->com_pins = argument & 0x30;
}

static void take_command_byte(struct sim_oled *oled, uint8_t byte)
{
	const struct sim_oled_command *row = commands, *end = commands + ARRAY_SIZE(commands);
	const struct sim_oled_look before = oled->look;

	oled->command[oled->command_length++] = byte;
	while (row < end && row->last < oled->command[0])
		row++;
	if (row == end || row->first > oled->command[0] || !(row->parts >> oled->part & 1)) {
		oled->violations++;
	} else if (oled->command_length <= row->arguments) {
		return;
	} else {
		set_address(oled, oled->command);
		set_look(oled, oled->command[0], oled->command[1]);
	}
	oled->command_length = 0;
	oled->look_changes += before.on && memcmp(&before, &oled->look, sizeof(before)) != 0;
}

/* Returns true as it goes back to the start of its range. */
static bool step(uint8_t *place, const uint8_t range[2], int count)
{
	bool wraps = *place == range[1];

	*place = wraps ? range[0] : (*place + 1) % count;
	return wraps;
}

/* The order of the columns applies as RAM is written, so a change leaves what is there. */
static void take_data(struct sim_oled *oled, uint8_t byte)
{
	int count = segments(oled);

	if (oled->column < count)
		oled->ram[oled->page]
			 [oled->columns_reversed ? oled->column : count - 1 - oled->column] = byte;
	if (oled->addressing == SIM_OLED_HORIZONTAL) {
		if (step(&oled->column, oled->columns, count))
			step(&oled->page, oled->pages, SIM_OLED_PAGES);
	} else if (oled->addressing == SIM_OLED_VERTICAL) {
		if (step(&oled->page, oled->pages, SIM_OLED_PAGES))
			step(&oled->column, oled->columns, count);
	} else {
		oled->column = (oled->column + 1) % count;
	}
}

void sim_oled_write(struct sim_oled *oled, const uint8_t *bytes, size_t length)
{
	bool expects_control = true;

	for (size_t i = 0; i < length; i++) {
		if (expects_control)
			oled->control = bytes[i];
		else if (oled->control & CONTROL_DATA)
			take_data(oled, bytes[i]);
		else
			take_command_byte(oled, bytes[i]);
		expects_control = !expects_control && (oled->control & CONTROL_MORE);
	}
}

/* The low bits are as reported for real parts. A read of RAM gives a dummy byte first. */
uint8_t sim_oled_read(const struct sim_oled *oled)
{
	if (oled->control & CONTROL_DATA)
		return 0xff;
	return (oled->look.on ? 0 : STATUS_OFF) | (oled->part == SIM_SH1106 ? 0x00 : 0x03);
}

static int com_pin(int com, uint8_t com_pins)
{
	int pin = com_pins & PINS_ALTERNATING ? com / 2 + com % 2 * LINES / 2 : com;

	return com_pins & 0x20 ? pin ^ LINES / 2 : pin;
}

/* The line of RAM that a row of the glass shows, or -1. The bottom row is on the first pin. */
static int line_at(const struct sim_oled *oled, int y)
{
	const struct sim_oled_look *look = &oled->look;
	int pin = com_pin(oled->height - 1 - y, oled->height > LINES / 2 ? PINS_ALTERNATING : 0);

	for (int scan = 0; scan <= look->last_line; scan++)
		if (com_pin(look->rows_reversed ? look->last_line - scan : scan, look->com_pins) ==
		    pin)
			return (scan + look->start_line + look->line_offset) % LINES;
	return -1;
}

/* A glass is in the middle of the segments, but for the 96x16. Scrolling shows as a shift. */
void sim_oled_render(const struct sim_oled *oled, struct snapshot_matrix *matrix)
{
	const struct sim_oled_look *look = &oled->look;
	int first = (segments(oled) - (oled->width == 96 ? 128 : oled->width)) / 2 + look->scrolls;

	*matrix = (struct snapshot_matrix){ oled->width, oled->height };
	for (int y = 0; y < oled->height && look->on && look->has_voltage; y++) {
		int line = line_at(oled, y);

		for (int x = 0; x < oled->width && line >= 0; x++)
			if (look->all_lit ||
			    (oled->ram[line / 8][first + x] >> line % 8 & 1) != look->inverted)
				matrix->pages[y / 8][x] |= 1 << y % 8;
	}
}
