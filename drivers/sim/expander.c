/* expander.c - the registers and pins of simulated I2C port expanders. */
#include "drivers/sim/expander.h"

#include <string.h>

#define BITS_PER_BYTE 9 /* with its acknowledge */

/* An MCP23008's registers. The other parts have some of these, or two of each. */
enum {
	IODIR = 0x00, /* a set bit is an input */
	IPOL = 0x01,
	IOCON = 0x05,
	GPPU = 0x06,
	GPIO = 0x09,
	OLAT = 0x0a,
};

#define IOCON_BANK  0x80 /* each port's registers lie together, and not in pairs */
#define IOCON_SEQOP 0x20 /* the pointer does not advance */

#define BANK_SIZE 0x10

/* A register as the pointer names it. Its index may be of one that does not exist. */
struct sim_register {
	int port, index;
};

static uint16_t both_ports(const struct sim_expander *expander, int index)
{
	return expander->registers[0][index] | expander->registers[1][index] << 8;
}

static struct sim_lines lines_of(const struct sim_expander *expander)
{
	uint16_t latch = both_ports(expander, OLAT);
	uint16_t inputs = both_ports(expander, IODIR);

	/* A PCF8574 drives its zeros, and only pulls up its ones. */
	if (expander->part == SIM_PCF8574)
		inputs |= latch;
	return (struct sim_lines){
		.driven = (uint16_t)~inputs,
		.high = (latch & ~inputs) | (both_ports(expander, GPPU) & inputs),
	};
}

static void reset_registers(struct sim_expander *expander)
{
	uint8_t *port = expander->registers[0];

	memset(expander->registers, 0, sizeof(expander->registers));
	expander->registers[1][IODIR] = 0xff;
	if (expander->part != SIM_PCF8574)
		port[IODIR] = 0xff;
	if (expander->part == SIM_PCF8574 || expander->part == SIM_PCA9554)
		port[OLAT] = port[GPPU] = 0xff;
}

void sim_expander_init(struct sim_expander *expander, nsec_t now, enum sim_expander_part part,
		       const struct sim_module *module)
{
	*expander = (struct sim_expander){ .part = part, .module = *module };
	sim_expander_power_on(expander, now);
}

void sim_expander_power_on(struct sim_expander *expander, nsec_t now)
{
	reset_registers(expander);
	expander->pointer = 0;
	expander->awaits_pointer = false;
	expander->module.lines = lines_of(expander);
	sim_module_power_on(&expander->module, now);
}

static bool registers_are_paired(const struct sim_expander *expander)
{
	return expander->part == SIM_MCP23017 && !(expander->registers[0][IOCON] & IOCON_BANK);
}

static struct sim_register pointed_register(const struct sim_expander *expander)
{
	static const int pca9554_registers[] = { GPIO, OLAT, IPOL, IODIR };
	int pointer = expander->pointer;

	if (expander->part == SIM_PCF8574)
		return (struct sim_register){ 0, GPIO };
	if (expander->part == SIM_PCA9554)
		return (struct sim_register){ 0, pca9554_registers[pointer % 4] };
	if (registers_are_paired(expander))
		return (struct sim_register){ pointer % 2, pointer / 2 };
	if (expander->part == SIM_MCP23017 && pointer >= BANK_SIZE)
		return (struct sim_register){ 1, pointer - BANK_SIZE };
	return (struct sim_register){ 0, pointer };
}

static uint8_t next_pointer(const struct sim_expander *expander)
{
	struct sim_register reg = pointed_register(expander);
	bool paired = registers_are_paired(expander);

	if (expander->part == SIM_PCF8574 || expander->part == SIM_PCA9554)
		return expander->pointer;
	if (expander->registers[0][IOCON] & IOCON_SEQOP)
		return paired ? expander->pointer ^ 1 : expander->pointer;
	if (reg.index != OLAT || (paired && reg.port == 0))
		return expander->pointer + 1;
	return expander->part == SIM_MCP23017 && reg.port == 0 ? BANK_SIZE : 0;
}

static void write_register(struct sim_expander *expander, struct sim_register reg, uint8_t byte)
{
	if (reg.index == GPIO) {
		/* A PCA9554's input register ignores writes; the others' pass them on. */
		if (expander->part != SIM_PCA9554)
			expander->registers[reg.port][OLAT] = byte;
	} else if (reg.index == IOCON) {
		expander->registers[0][IOCON] = expander->registers[1][IOCON] = byte;
	} else if (reg.index < SIM_EXPANDER_REGISTERS) {
		expander->registers[reg.port][reg.index] = byte;
	}
}

static uint8_t read_register(struct sim_expander *expander, nsec_t now, struct sim_register reg)
{
	const uint8_t *port = expander->registers[reg.port];
	uint64_t levels;

	if (reg.index != GPIO)
		return reg.index < SIM_EXPANDER_REGISTERS ? port[reg.index] : 0;
	levels = sim_module_sample(&expander->module, now) & ~expander->grounded;
	return (uint8_t)(levels >> 8 * reg.port) ^ (port[IPOL] & port[IODIR]);
}

void sim_expander_begin_write(struct sim_expander *expander)
{
	expander->awaits_pointer = expander->part != SIM_PCF8574;
}

void sim_expander_write_byte(struct sim_expander *expander, nsec_t now, uint8_t byte)
{
	if (expander->awaits_pointer) {
		expander->awaits_pointer = false;
		expander->pointer = byte;
		return;
	}
	write_register(expander, pointed_register(expander), byte);
	expander->pointer = next_pointer(expander);
	sim_module_drive(&expander->module, now, lines_of(expander));
}

/* The bit times from a start condition to the acknowledge of the `count`th byte of data. */
static unsigned bits_through(size_t count)
{
	return 1 + BITS_PER_BYTE * (1 + (unsigned)count);
}

unsigned sim_transfer_bits(size_t length)
{
	return bits_through(length) + 1;
}

nsec_t sim_expander_write(struct sim_expander *expander, nsec_t now, unsigned hz,
			  const uint8_t *bytes, size_t length)
{
	sim_expander_begin_write(expander);
	for (size_t i = 0; i < length; i++)
		sim_expander_write_byte(expander, now + bits_through(i + 1) * SECOND / hz,
					bytes[i]);
	return now + sim_transfer_bits(length) * SECOND / hz;
}

/* The pins are sampled at the acknowledge before each byte. */
nsec_t sim_expander_read(struct sim_expander *expander, nsec_t now, unsigned hz, uint8_t *bytes,
			 size_t length)
{
	for (size_t i = 0; i < length; i++) {
		bytes[i] = read_register(expander, now + bits_through(i) * SECOND / hz,
					 pointed_register(expander));
		expander->pointer = next_pointer(expander);
	}
	return now + sim_transfer_bits(length) * SECOND / hz;
}
