/*
 * icp.c - a simulated ICP A106 or A125.
 *
 * It follows the A125's manual. What that leaves open is taken as the hardest on a driver: a
 * short row spoils the rest, a command never times out, and an A106's clock covers a row.
 */
#include "drivers/sim/icp.h"

#include <string.h>

#include "drivers/sim/firmware.h"

#define PREFIX 0x4d
#define REPLY  0x53

#define ROW	    0x0c
#define CLEAR	    0x0d
#define STOP_CLOCK  0x28
#define START_CLOCK 0x29
#define LIGHT	    0x5e

#define KEY_REPORT  0x05
#define UNSUPPORTED 0xfb

static bool has_clock(const struct sim_module *module)
{
	return module->geometry.cols != 16;
}

static void write_row(struct sim_module *module, int row, const uint8_t *text, int length)
{
	for (int col = 0; col < module->geometry.cols; col++)
		sim_firmware_put(module, col, row, col < length ? text[col] : '?');
}

void sim_icp_power_on(struct sim_icp *icp, struct sim_module *module, nsec_t now)
{
	icp->length = 0;
	icp->shows_clock = has_clock(module);
	sim_firmware_start(module, now, false);
	write_row(module, 0, (const uint8_t *)"SYSTEM BOOTING", 14);
}

void sim_icp_report_keys(unsigned down, uint8_t report[SIM_ICP_REPLY_SIZE])
{
	memcpy(report, (const uint8_t[]){ REPLY, KEY_REPORT, 0x00, (uint8_t)down },
	       SIM_ICP_REPLY_SIZE);
}

static bool is_complete(const struct sim_icp *icp)
{
	if (icp->length >= 2 && icp->command[1] == ROW)
		return icp->length >= 4 && icp->length == 4U + icp->command[3];
	return icp->length == (icp->length >= 2 && icp->command[1] == LIGHT ? 3 : 2);
}

/* Returns false if it lacks the command. */
static bool run(struct sim_icp *icp, struct sim_module *module, nsec_t now)
{
	const uint8_t code = icp->command[1], *arguments = icp->command + 2;

	if (code == ROW) {
		bool fits = arguments[1] <= module->geometry.cols;

		icp->garbled += arguments[1] != module->geometry.cols;
		write_row(module, arguments[0], arguments + 2, fits ? arguments[1] : 0);
	} else if (code == CLEAR) {
		sim_firmware_clear(module);
	} else if (code == LIGHT) {
		sim_firmware_set_light(module, now, arguments[0]);
	} else if ((code == STOP_CLOCK || code == START_CLOCK) && has_clock(module)) {
		icp->shows_clock = code == START_CLOCK;
	} else {
		return false;
	}
	if (icp->shows_clock)
		write_row(module, 0, (const uint8_t *)"12:00:00", 8);
	return true;
}

size_t sim_icp_receive(struct sim_icp *icp, struct sim_module *module, nsec_t now, uint8_t byte,
		       uint8_t reply[SIM_ICP_REPLY_SIZE])
{
	if (!icp->length && byte != PREFIX) {
		icp->garbled++;
		return 0;
	}
	icp->command[icp->length++] = byte;
	if (!is_complete(icp))
		return 0;
	icp->length = 0;
	if (run(icp, module, now))
		return 0;
	memcpy(reply, (const uint8_t[]){ REPLY, UNSUPPORTED, icp->command[1] }, 3);
	return 3;
}
