/* serial.c - the simulated serial adapters. None waits for its panel, so the host must. */
#include "drivers/sim/serial.h"

#include <string.h>

#include "drivers/sim/firmware.h"

#define PREFIX		  0xfe
#define LOS_PANEL_LIGHT	  0xfd
#define ARDULCDPP_SETTING 0xfc
#define PICANLCD_PREFIX	  0x11
#define PICANLCD_LITERAL  0x12

#define PERTELIAN_DARK 0x02
#define PERTELIAN_LIT  0x03

#define EZIO_BEGIN 0x28
#define EZIO_END   0x37
#define EZIO_POLL  0x06
#define EZIO_REPLY 0xfd

/* What it needs is not known. It gets by with two of these from the start of the text before. */
#define EZIO_PAUSE	(40 * MILLISECOND)
#define EZIO_BYTE_TIME	(4200 * MICROSECOND)
#define EZIO_REPLY_TIME (8 * MILLISECOND)

void sim_serial_power_on(struct sim_serial *serial, struct sim_module *module, nsec_t now)
{
	serial->lead_in = 0;
	serial->in_session = serial->type != SIM_EZIO;
	sim_firmware_start(module, now, serial->eight_bit);
}

static bool is_lead_in(const struct sim_serial *serial, uint8_t byte)
{
	switch (serial->type) {
	case SIM_PICANLCD:
		return byte == PICANLCD_PREFIX || byte == PICANLCD_LITERAL;
	case SIM_ARDULCDPP:
		return byte == PREFIX || byte == LOS_PANEL_LIGHT || byte == ARDULCDPP_SETTING;
	case SIM_LOS_PANEL:
		return byte == PREFIX || byte == LOS_PANEL_LIGHT;
	default:
		return byte == PREFIX;
	}
}

/* The address of the row below the one that ends at this address; else -1. */
static int next_row_start(const struct sim_geometry *geometry, int address)
{
	for (int row = 0; row < geometry->rows; row++)
		if (address == geometry->row_starts[row] + geometry->cols - 1)
			return geometry->row_starts[(row + 1) % geometry->rows];
	return -1;
}

static void pass_on(const struct sim_serial *serial, struct sim_module *module, nsec_t now,
		    bool is_data, uint8_t byte)
{
	struct sim_controller *controller = &module->controllers[0];
	int next_row = next_row_start(&module->geometry, controller->address);

	if (serial->in_session)
		sim_firmware_write(module, now, 0x01, is_data, byte);
	if (serial->type == SIM_ARDULCDPP && is_data && !controller->in_cgram && next_row >= 0)
		controller->address = (uint8_t)next_row;
}

static size_t run_ezio_command(struct sim_serial *serial, struct sim_module *module, nsec_t now,
			       uint8_t command, uint8_t reply[SIM_SERIAL_REPLY_SIZE])
{
	static const uint8_t known[] = { 0x01, 0x02, 0x08, 0x0c, 0x0d, 0x0e,
					 0x10, 0x14, 0x18, 0x1c, 0x28 };

	if (command == EZIO_POLL) {
		serial->paused_until = now + EZIO_REPLY_TIME;
		reply[0] = EZIO_REPLY;
		reply[1] = (uint8_t)serial->key_status;
		return serial->in_session ? 2 : 0;
	}
	serial->paused_until = serial->text_began_at + 2 * EZIO_PAUSE;
	if (command == EZIO_BEGIN || command == EZIO_END)
		serial->in_session = command == EZIO_BEGIN;
	if (command >= 0x40 || memchr(known, command, sizeof(known)))
		pass_on(serial, module, now, false, command);
	else if (command != EZIO_END)
		serial->unknown_instructions++;
	return 0;
}

size_t sim_serial_receive(struct sim_serial *serial, struct sim_module *module, nsec_t now,
			  uint8_t byte, uint8_t reply[SIM_SERIAL_REPLY_SIZE])
{
	uint8_t lead_in = serial->lead_in;

	serial->early_bytes += now < serial->paused_until;
	if (!lead_in && now > serial->last_byte_at + EZIO_BYTE_TIME)
		serial->text_began_at = now;
	serial->last_byte_at = lead_in ? 0 : now;
	serial->lead_in = !lead_in && is_lead_in(serial, byte) ? byte : 0;
	if (serial->lead_in) {
		serial->paused_until =
			serial->type == SIM_EZIO ? serial->text_began_at + EZIO_PAUSE : 0;
	} else if (!lead_in) {
		/* A PIC-an-LCD keeps the control codes for itself. */
		if (serial->type != SIM_PICANLCD || byte >= ' ')
			pass_on(serial, module, now, true, byte);
	} else if (lead_in == PICANLCD_LITERAL) {
		pass_on(serial, module, now, true, byte);
	} else if (lead_in == LOS_PANEL_LIGHT) {
		sim_firmware_set_light(module, now, byte != 0);
	} else if (serial->type == SIM_EZIO) {
		return run_ezio_command(serial, module, now, byte, reply);
	} else if (serial->type == SIM_PERTELIAN &&
		   (byte == PERTELIAN_DARK || byte == PERTELIAN_LIT)) {
		sim_firmware_set_light(module, now, byte == PERTELIAN_LIT);
	} else if (lead_in != ARDULCDPP_SETTING) {
		pass_on(serial, module, now, false, byte);
	}
	return 0;
}
