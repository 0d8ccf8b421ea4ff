/* chip.c - speaks to an SSD1306, SSD1309 or SH1106, in the page mode that they share. */
#include "drivers/oled/chip.h"

#include <errno.h>
#include <string.h>

#define CONTROL_COMMANDS 0x00
#define CONTROL_DATA	 0x40

enum oled_command {
	COLUMN_LOW = 0x00,
	COLUMN_HIGH = 0x10,
	ADDRESSING = 0x20,
	STOP_SCROLLING = 0x2e,
	START_LINE = 0x40,
	CONTRAST = 0x81,
	CHARGE_PUMP = 0x8d,
	COLUMNS_TURNED = 0xa0,
	COLUMNS_UPRIGHT = 0xa1,
	SHOW_RAM = 0xa4,
	NOT_INVERTED = 0xa6,
	LAST_LINE = 0xa8,
	REFERENCE_CURRENT = 0xad,
	SH1106_CONVERTER = 0xad,
	DISPLAY_OFF = 0xae,
	DISPLAY_ON = 0xaf,
	PAGE = 0xb0,
	ROWS_TURNED = 0xc0,
	ROWS_UPRIGHT = 0xc8,
	LINE_OFFSET = 0xd3,
	CLOCK = 0xd5,
	PRECHARGE = 0xd9,
	COM_PINS = 0xda,
	VCOMH = 0xdb,
	NOP = 0xe3,
};

#define PAGE_MODE	 0x02
#define PINS_SEQUENTIAL	 0x02
#define PINS_ALTERNATING 0x12

/* An SH1106 has two more columns on each side. */
#define SH1106_MARGIN	      2
#define SH1106_CONVERTER_ON   0x8b
#define SH1106_CONVERTER_WAIT (100 * MILLISECOND)

/* To skip columns takes two writes, each with an address and a control byte, and two commands. */
#define SKIP_BYTES 6

#define COMMAND(chip, ...)                                                                         \
	send(chip, CONTROL_COMMANDS, (const uint8_t[]){ __VA_ARGS__ },                             \
	     sizeof((const uint8_t[]){ __VA_ARGS__ }))

/* The chip keeps its place from one write to the next, even inside a command. */
static void send(struct oled_chip *chip, uint8_t control, const uint8_t *bytes, size_t length)
{
	uint8_t message[1 + MATRIX_MAX_WIDTH] = { control };
	size_t most = chip->settings->bytes_per_write ? (size_t)chip->settings->bytes_per_write
						      : SIZE_MAX;

	while (length && !chip->error) {
		size_t count = MIN(length, MAX(MIN(chip->i2c->max_write, most), 2) - 1);
		int error;

		memcpy(message + 1, bytes, count);
		error = chip->i2c->ops->write(chip->i2c, message, 1 + count, chip->fault);
		if (error == -EMSGSIZE)
			continue;
		chip->error = error;
		chip->bytes += error ? 0 : 1 + count;
		bytes += count;
		length -= count;
	}
}

void oled_chip_open(struct oled_chip *chip)
{
	chip->error = chip->i2c->ops->open(chip->i2c, chip->fault);
}

void oled_chip_power_up(struct oled_chip *chip, struct clock *clock)
{
	if (chip->settings->model != OLED_SH1106)
		return;
	COMMAND(chip, SH1106_CONVERTER, SH1106_CONVERTER_ON);
	if (!chip->error)
		clock->sleep_until(clock, clock->now(clock) + SH1106_CONVERTER_WAIT);
}

/* The values for the clock and the voltages are those that the makers recommend. */
void oled_chip_set_modes(struct oled_chip *chip)
{
	const struct oled_settings *settings = chip->settings;
	const struct oled_glass *glass = &oled_glasses[settings->glass];

	/* As many as the longest command has arguments. */
	COMMAND(chip, NOP, NOP, NOP, NOP, NOP, NOP, NOP);
	COMMAND(chip, CLOCK, settings->model == OLED_SSD1309 ? 0xa0 : 0x80, LAST_LINE,
		glass->height - 1, COM_PINS,
		glass->height > 32 ? PINS_ALTERNATING : PINS_SEQUENTIAL, LINE_OFFSET, 0, START_LINE,
		SHOW_RAM, NOT_INVERTED, settings->rotation ? COLUMNS_TURNED : COLUMNS_UPRIGHT,
		settings->rotation ? ROWS_TURNED : ROWS_UPRIGHT);
	if (settings->model == OLED_SH1106)
		return;
	COMMAND(chip, ADDRESSING, PAGE_MODE, STOP_SCROLLING);
	if (settings->model == OLED_SSD1309)
		COMMAND(chip, VCOMH, 0x34);
	else
		COMMAND(chip, CHARGE_PUMP, 0x14, PRECHARGE, 0xf1, VCOMH, 0x20);
	if (settings->glass == OLED_72X40)
		COMMAND(chip, REFERENCE_CURRENT, 0x30);
}

void oled_chip_switch(struct oled_chip *chip, bool on)
{
	COMMAND(chip, on ? DISPLAY_ON : DISPLAY_OFF);
}

void oled_chip_set_contrast(struct oled_chip *chip, uint8_t contrast)
{
	COMMAND(chip, CONTRAST, contrast);
}

static int first_column(const struct oled_settings *settings)
{
	const struct oled_glass *glass = &oled_glasses[settings->glass];
	int first = settings->rotation ? MATRIX_MAX_WIDTH - glass->width - glass->first_column
				       : glass->first_column;

	return MAX(first + (settings->model == OLED_SH1106 ? SH1106_MARGIN : 0) +
			   settings->column_offset,
		   0);
}

/* No sheet says what one half of a column's address does alone, so both are always sent. */
void oled_chip_write_page(struct oled_chip *chip, int page, const uint8_t *wanted,
			  const uint8_t *shown)
{
	int width = oled_glasses[chip->settings->glass].width;
	bool is_on_page = false;

	for (int first = 0, end; first < width; first = end) {
		int column = first_column(chip->settings) + first;
		const uint8_t address[] = { PAGE | page, COLUMN_LOW | (column & 0x0f),
					    COLUMN_HIGH | column >> 4 };

		end = first + 1;
		if (shown && shown[first] == wanted[first])
			continue;
		for (int x = end; x < width && x - end <= SKIP_BYTES; x++)
			if (!shown || shown[x] != wanted[x])
				end = x + 1;
		send(chip, CONTROL_COMMANDS, address + is_on_page, sizeof(address) - is_on_page);
		send(chip, CONTROL_DATA, wanted + first, (size_t)(end - first));
		is_on_page = true;
	}
}

/* The write before a read chooses between the status and RAM. */
int oled_chip_read_status(struct oled_chip *chip)
{
	struct fault ignored;
	uint8_t status;

	if (!chip->error)
		chip->error = chip->i2c->ops->write(
			chip->i2c, (const uint8_t[]){ CONTROL_COMMANDS }, 1, chip->fault);
	if (chip->error || chip->i2c->ops->read(chip->i2c, &status, &ignored) < 0)
		return -1;
	chip->bytes += 2;
	return status;
}
