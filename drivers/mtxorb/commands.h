/* commands.h - Matrix Orbital's commands, and those that Adafruit's backpack adds. */
#pragma once

#include "drivers/link/serial_line.h"

#define MTXORB_PREFIX 0xfe

/* Those marked "stored" write the backpack's EEPROM, and never a Matrix Orbital's. */
enum mtxorb_command {
	MTXORB_ASK_TYPE = 0x37,
	MTXORB_LIGHT_ON = 0x42, /* for so many minutes, or 0 for good */
	MTXORB_WRAP_ON = 0x43,
	MTXORB_LIGHT_OFF = 0x46, /* blanks a VFD */
	MTXORB_GO_TO = 0x47,	 /* column and row, from 1 */
	MTXORB_UNDERLINE_ON = 0x4a,
	MTXORB_UNDERLINE_OFF = 0x4b,
	MTXORB_GLYPH = 0x4e,	  /* a slot and eight rows */
	MTXORB_CONTRAST = 0x50,	  /* stored if it differs */
	MTXORB_SCROLL_OFF = 0x52, /* stored each time */
	MTXORB_BLOCK_ON = 0x53,
	MTXORB_BLOCK_OFF = 0x54,
	MTXORB_OUTPUT_OFF = 0x56, /* a number from 1, unless there is only one */
	MTXORB_OUTPUT_ON = 0x57,
	MTXORB_CLEAR = 0x58,
	MTXORB_VFD_BRIGHTNESS = 0x59, /* 0 to 3 */
	MTXORB_BRIGHTNESS = 0x99,     /* stored if it differs */
	MTXORB_COLOR = 0xd0,	      /* the same; the backpack's own */
	MTXORB_SIZE = 0xd1,	      /* the same */
};

/* Queues a command and its arguments. */
#define MTXORB_SEND(line, ...) SERIAL_LINE_PUT(line, MTXORB_PREFIX, __VA_ARGS__)

/* An EEPROM cell bears 100,000 writes, which is 27 a day for ten years. */
#define MTXORB_WRITE_PERIOD  (2 * 60 * 60 * SECOND)
#define MTXORB_WRITE_ADVANCE 12
