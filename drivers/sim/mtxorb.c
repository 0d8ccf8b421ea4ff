/*
 * mtxorb.c - a simulated Matrix Orbital module, or Adafruit's backpack.
 *
 * It follows the makers' manuals and the backpack's firmware. Where modules differ it is the
 * hardest on a driver: scrolling starts on, and a backpack that is booting drops what it gets.
 */
#include "drivers/sim/mtxorb.h"

#include <string.h>

#include "base/macros.h"
#include "drivers/sim/firmware.h"

#define PREFIX		   0xfe
#define BACKPACK_BOOT_TIME (1250 * MILLISECOND)

enum sim_mtxorb_maker {
	ORBITAL = 1 << 0,
	ADAFRUIT = 1 << 1,
	BOTH = ORBITAL | ADAFRUIT,
};

/* Any other takes no arguments, so that those that were meant for it are printed. */
static const struct sim_mtxorb_command {
	uint8_t code, arguments, makers;
} commands[] = {
	{ 0x35, 0, ORBITAL },  { 0x36, 0, ORBITAL }, { 0x37, 0, ORBITAL }, { 0x42, 1, BOTH },
	{ 0x43, 0, BOTH },     { 0x46, 0, BOTH },    { 0x47, 2, BOTH },	   { 0x48, 0, BOTH },
	{ 0x4a, 0, BOTH },     { 0x4b, 0, BOTH },    { 0x4e, 9, BOTH },	   { 0x50, 1, BOTH },
	{ 0x51, 0, BOTH },     { 0x52, 0, BOTH },    { 0x53, 0, BOTH },	   { 0x54, 0, BOTH },
	{ 0x56, 1, BOTH },     { 0x57, 1, BOTH },    { 0x58, 0, BOTH },	   { 0x59, 1, ORBITAL },
	{ 0x91, 1, BOTH },     { 0x98, 1, BOTH },    { 0x99, 1, BOTH },	   { 0xd0, 3, ADAFRUIT },
	{ 0xd1, 2, ADAFRUIT },
};

static const uint8_t type_replies[] = {
	[SIM_LCD2041] = 0x05, [SIM_LK204] = 0x09, [SIM_VFD2041] = 0x0c, [SIM_VK204] = 0x0f
};

static bool is_backpack(const struct sim_mtxorb *mtxorb)
{
	return mtxorb->model == SIM_BACKPACK;
}

static bool has_one_output(const struct sim_mtxorb *mtxorb)
{
	return mtxorb->model == SIM_LCD2041 || mtxorb->model == SIM_VFD2041;
}

void sim_mtxorb_init(struct sim_mtxorb *mtxorb, enum sim_mtxorb_model model,
		     const struct sim_module *module)
{
	*mtxorb = (struct sim_mtxorb){
		model,
		.stored = { true, 200, 255, 255, 255, 255, (uint8_t)module->geometry.cols,
			    (uint8_t)module->geometry.rows },
	};
}

void sim_mtxorb_power_on(struct sim_mtxorb *mtxorb, struct sim_module *module, nsec_t now)
{
	memcpy(mtxorb->settings, mtxorb->stored, sizeof(mtxorb->settings));
	mtxorb->outputs = 0;
	mtxorb->col = mtxorb->row = 0;
	mtxorb->underline = mtxorb->block = false;
	mtxorb->length = 0;
	mtxorb->deaf_until = is_backpack(mtxorb) ? now + BACKPACK_BOOT_TIME : 0;
	sim_firmware_start(module, now, false);
}

unsigned sim_mtxorb_wear(const struct sim_mtxorb *mtxorb)
{
	unsigned most = 0;

	for (int setting = 0; setting < SIM_MTXORB_SETTINGS; setting++)
		most = MAX(most, mtxorb->eeprom_writes[setting]);
	return most;
}

/* Text */

static void scroll_up(struct sim_module *module)
{
	for (int row = 0; row < module->geometry.rows; row++)
		for (int col = 0; col < module->geometry.cols; col++)
			sim_firmware_put(module, col, row,
					 row + 1 < module->geometry.rows
						 ? sim_module_code(module, col, row + 1)
						 : ' ');
}

static void print(struct sim_mtxorb *mtxorb, struct sim_module *module, uint8_t code)
{
	/* These are control characters, and each model has its own. */
	if (code >= 0x08 && code < 0x10) {
		mtxorb->unknown_commands++;
		return;
	}
	sim_firmware_put(module, mtxorb->col, mtxorb->row, code);
	if (++mtxorb->col < mtxorb->settings[SIM_MTXORB_COLS])
		return;
	mtxorb->col = 0;
	if (++mtxorb->row < mtxorb->settings[SIM_MTXORB_ROWS])
		return;
	mtxorb->row = mtxorb->settings[SIM_MTXORB_SCROLL] ? mtxorb->row - 1 : 0;
	if (mtxorb->settings[SIM_MTXORB_SCROLL])
		scroll_up(module);
}

/* Settings */

static void store(struct sim_mtxorb *mtxorb, enum sim_mtxorb_setting setting)
{
	mtxorb->stored[setting] = mtxorb->settings[setting];
	mtxorb->eeprom_writes[setting]++;
}

/* Sets so many from the arguments. A backpack stores each that differs. */
static void set(struct sim_mtxorb *mtxorb, enum sim_mtxorb_setting first, int count, bool saves)
{
	for (int i = 0; i < count; i++) {
		mtxorb->settings[first + i] = mtxorb->command[2 + i];
		if (is_backpack(mtxorb) ? mtxorb->settings[first + i] != mtxorb->stored[first + i]
					: saves)
			store(mtxorb, first + i);
	}
}

static void switch_light(struct sim_mtxorb *mtxorb, struct sim_module *module, nsec_t now, bool on)
{
	bool is_vfd = mtxorb->model == SIM_VFD2041 || mtxorb->model == SIM_VK204;

	sim_firmware_set_light(module, now, on);
	for (int i = 0; i < sim_module_controller_count(module) && is_vfd; i++)
		module->controllers[i].modes.display_on = on;
}

static void switch_output(struct sim_mtxorb *mtxorb, bool on)
{
	unsigned index = has_one_output(mtxorb) ? 0 : mtxorb->command[2] - 1U;

	if (index < (is_backpack(mtxorb) ? 4 : 6))
		mtxorb->outputs = (mtxorb->outputs & ~(1U << index)) | (unsigned)on << index;
}

/* Commands */

static void run(struct sim_mtxorb *mtxorb, struct sim_module *module, nsec_t now)
{
	const uint8_t code = mtxorb->command[1], *arguments = mtxorb->command + 2;

	switch (code) {
	case 0x42:
	case 0x46:
		switch_light(mtxorb, module, now, code == 0x42);
		break;
	case 0x47:
		mtxorb->col = arguments[0] - 1;
		mtxorb->row = arguments[1] - 1;
		break;
	case 0x58:
		sim_firmware_clear(module);
		__attribute__((fallthrough));
	case 0x48:
		mtxorb->col = mtxorb->row = 0;
		break;
	case 0x4a:
	case 0x4b:
		mtxorb->underline = code == 0x4a;
		mtxorb->block &= mtxorb->underline || !is_backpack(mtxorb);
		break;
	case 0x53:
	case 0x54:
		mtxorb->block = code == 0x53;
		mtxorb->underline &= mtxorb->block || !is_backpack(mtxorb);
		break;
	case 0x4e:
		for (int i = 0; i < sim_module_controller_count(module); i++)
			memcpy(&module->controllers[i]
					.cgram[(size_t)(arguments[0] % 8) * CELL_HEIGHT],
			       arguments + 1, CELL_HEIGHT);
		break;
	case 0x51:
	case 0x52:
		mtxorb->settings[SIM_MTXORB_SCROLL] = code == 0x51;
		if (is_backpack(mtxorb))
			store(mtxorb, SIM_MTXORB_SCROLL);
		break;
	case 0x56:
	case 0x57:
		switch_output(mtxorb, code == 0x57);
		break;
	case 0x50:
	case 0x91:
		set(mtxorb, SIM_MTXORB_CONTRAST, 1, code == 0x91);
		break;
	case 0x59:
	case 0x98:
	case 0x99:
		set(mtxorb, SIM_MTXORB_BRIGHTNESS, 1, code == 0x98);
		break;
	case 0xd0:
		set(mtxorb, SIM_MTXORB_RED, 3, true);
		break;
	case 0xd1:
		set(mtxorb, SIM_MTXORB_COLS, 2, true);
		break;
	default:
		break;
	}
	if (is_backpack(mtxorb) && (code == 0x98 || code == 0x99 || code == 0xd0))
		switch_light(mtxorb, module, now, true);
}

/* Returns -1 if this model lacks the command. */
static int argument_count(const struct sim_mtxorb *mtxorb, uint8_t code)
{
	if (has_one_output(mtxorb) && (code == 0x56 || code == 0x57))
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (commands[i].code == code &&
		    commands[i].makers & (is_backpack(mtxorb) ? ADAFRUIT : ORBITAL))
			return commands[i].arguments;
	return -1;
}

/* Takes a command's next byte. Returns the length of the reply. */
static size_t take_command(struct sim_mtxorb *mtxorb, struct sim_module *module, nsec_t now,
			   uint8_t byte, uint8_t *reply)
{
	uint8_t code;
	int arguments;

	mtxorb->command[mtxorb->length++] = byte;
	code = mtxorb->command[1];
	arguments = argument_count(mtxorb, code);
	if (mtxorb->length < 2 + (size_t)MAX(arguments, 0))
		return 0;
	mtxorb->length = 0;
	if (arguments < 0) {
		mtxorb->unknown_commands += code != 0x37;
		return 0;
	}
	run(mtxorb, module, now);
	reply[0] = reply[1] = code == 0x37 ? type_replies[mtxorb->model] : 0x10;
	return code == 0x35 ? 2 : code == 0x36 || code == 0x37;
}

size_t sim_mtxorb_receive(struct sim_mtxorb *mtxorb, struct sim_module *module, nsec_t now,
			  uint8_t byte, uint8_t reply[SIM_MTXORB_REPLY_SIZE])
{
	size_t length = 0;

	if (now < mtxorb->deaf_until)
		return 0;
	if (mtxorb->length || byte == PREFIX)
		length = take_command(mtxorb, module, now, byte, reply);
	else
		print(mtxorb, module, byte);
	sim_firmware_show_cursor(module, mtxorb->col, mtxorb->row, mtxorb->underline,
				 mtxorb->block);
	sim_module_watch(module, now);
	return length;
}
