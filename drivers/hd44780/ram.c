/* ram.c - a controller's two memories and its address counter. */
#include "drivers/hd44780/ram.h"

#define DDRAM_ADDRESSES (RAM_LOCATIONS - RAM_DDRAM)

static const struct ram_line_shape {
	int length, stride;
} shapes[] = {
	[DDRAM_ONE_LINE] = { 80, 0x80 },
	[DDRAM_TWO_LINES] = { 40, 0x40 },
	[DDRAM_UNBROKEN] = { 0x80, 0x80 },
	[DDRAM_UNMEASURED] = { 40, 0x40 },
};

void ram_fill(struct ram *ram, int first, int16_t value)
{
	for (int location = first; location < RAM_LOCATIONS; location++)
		ram->at[location] = value;
}

bool ram_exists(enum ddram_lines lines, uint8_t location)
{
	if (location < RAM_DDRAM)
		return location >= RAM_CGRAM;
	return location % shapes[lines].stride < shapes[lines].length;
}

uint8_t ram_next(enum ddram_lines lines, uint8_t location)
{
	const struct ram_line_shape *shape = &shapes[lines];
	int offset = location % shape->stride;

	if (!ram_exists(lines, location) || location == RAM_DDRAM - 1)
		return RAM_NOWHERE;
	if (location < RAM_DDRAM || offset < shape->length - 1)
		return location + 1;
	if (lines == DDRAM_UNMEASURED)
		return RAM_NOWHERE;
	return RAM_DDRAM + (location - offset + shape->stride) % DDRAM_ADDRESSES;
}

void ram_shadow_apply(struct ram_shadow *shadow, enum ddram_lines lines, struct ram_step step)
{
	if (step.is_data) {
		shadow->ram.at[shadow->counter] = step.value;
		shadow->counter = ram_next(lines, shadow->counter);
	} else {
		shadow->counter = step.value;
	}
}
