/* i2c_dev.c - /dev/i2c-N, as Linux's i2c-dev presents it. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>

#include "base/macros.h"
#include "tests/rigs/devices.h"

#define MAX_MESSAGE 8192
#define MAX_ADDRESS 0x7f

static bool supports(const struct rig *rig, unsigned function)
{
	return (unsigned)rig->settings.functions & function;
}

/* The I2C core refuses a message unsent; an MCP2221 fails part of the way through. */
static int fail_long_message(struct rig *rig, const struct i2c_msg *message)
{
	if (!rig->settings.length_error)
		return -EOPNOTSUPP;
	rig_i2c_message(rig, message->addr, false, message->buf, rig->settings.max_length);
	return -rig->settings.length_error;
}

static int send_messages(struct rig *rig, const struct i2c_msg *messages, unsigned count)
{
	int result = 0;

	for (unsigned i = 0; i < count; i++)
		if (rig->settings.max_length && messages[i].len > rig->settings.max_length)
			return fail_long_message(rig, &messages[i]);
	rig->counts.transfers++;
	for (unsigned i = 0; i < count && result == 0; i++)
		result = rig_i2c_message(rig, messages[i].addr, messages[i].flags & I2C_M_RD,
					 messages[i].buf, messages[i].len);
	return result;
}

ssize_t i2c_dev_transfer(struct rig *rig, struct rig_file *file, bool is_read, void *bytes,
			 size_t length)
{
	const struct i2c_msg message = { file->number, is_read ? I2C_M_RD : 0,
					 MIN(length, MAX_MESSAGE), bytes };
	int result = supports(rig, I2C_FUNC_I2C) ? send_messages(rig, &message, 1) : -EOPNOTSUPP;

	return result < 0 ? result : message.len;
}

static int combined_transfer(struct rig *rig, const struct i2c_rdwr_ioctl_data *transfer)
{
	int result;

	if (transfer->nmsgs == 0 || transfer->nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
		return -EINVAL;
	for (unsigned i = 0; i < transfer->nmsgs; i++)
		if (transfer->msgs[i].len > MAX_MESSAGE)
			return -EINVAL;
	if (!supports(rig, I2C_FUNC_I2C))
		return -EOPNOTSUPP;
	result = send_messages(rig, transfer->msgs, transfer->nmsgs);
	return result < 0 ? result : (int)transfer->nmsgs;
}

/* An SMBus transfer as plain messages: perhaps a command byte, then the payload. */
struct smbus_shape {
	unsigned function;
	bool has_command;
	uint8_t *payload;
	size_t length;
};

/* Transfers that no expander takes need a function that no adapter has. */
static struct smbus_shape smbus_shape(const struct i2c_smbus_ioctl_data *transfer)
{
	bool is_read = transfer->read_write == I2C_SMBUS_READ;
	union i2c_smbus_data *data = transfer->data;

	switch (transfer->size) {
	case I2C_SMBUS_QUICK:
		return (struct smbus_shape){ I2C_FUNC_SMBUS_QUICK };
	case I2C_SMBUS_BYTE:
		if (is_read)
			return (struct smbus_shape){ I2C_FUNC_SMBUS_READ_BYTE, false, &data->byte,
						     1 };
		return (struct smbus_shape){ I2C_FUNC_SMBUS_WRITE_BYTE, true };
	case I2C_SMBUS_BYTE_DATA:
		return (struct smbus_shape){ I2C_FUNC_SMBUS_BYTE_DATA, true, &data->byte, 1 };
	case I2C_SMBUS_WORD_DATA: /* on a little-endian machine */
		return (struct smbus_shape){ I2C_FUNC_SMBUS_WORD_DATA, true, data->block, 2 };
	case I2C_SMBUS_I2C_BLOCK_BROKEN:
	case I2C_SMBUS_I2C_BLOCK_DATA:
		return (struct smbus_shape){ I2C_FUNC_SMBUS_I2C_BLOCK, true, data->block + 1,
					     data->block[0] };
	default:
		return (struct smbus_shape){ 0 };
	}
}

static int smbus_transfer(struct rig *rig, unsigned address,
			  const struct i2c_smbus_ioctl_data *transfer)
{
	struct smbus_shape shape = smbus_shape(transfer);
	uint8_t sent[1 + I2C_SMBUS_BLOCK_MAX] = { transfer->command };
	struct i2c_msg messages[] = {
		{ address, 0, shape.has_command, sent },
		{ address, I2C_M_RD, shape.length, shape.payload },
	};

	if (shape.length > I2C_SMBUS_BLOCK_MAX)
		return -EINVAL;
	if (!supports(rig, shape.function))
		return -EOPNOTSUPP;
	if (transfer->read_write == I2C_SMBUS_READ)
		return send_messages(rig, messages + !shape.has_command, 1 + shape.has_command);
	if (shape.payload)
		memcpy(sent + 1, shape.payload, shape.length);
	messages[0].len += shape.length;
	return send_messages(rig, messages, 1);
}

static int set_address(struct rig *rig, struct rig_file *file, uintptr_t address, bool force)
{
	if (address > MAX_ADDRESS)
		return -EINVAL;
	if (!force && address != 0 && (int)address == rig->settings.claimed_address)
		return -EBUSY;
	file->number = address;
	return 0;
}

int i2c_dev_ioctl(struct rig *rig, struct rig_file *file, unsigned long command, void *argument)
{
	switch (command) {
	case I2C_SLAVE:
	case I2C_SLAVE_FORCE:
		/* Callers pass an int as often as a long, which leaves the upper half to chance. */
		return set_address(rig, file, (unsigned)(uintptr_t)argument,
				   command == I2C_SLAVE_FORCE);
	case I2C_FUNCS:
		*(unsigned long *)argument = (unsigned)rig->settings.functions;
		return 0;
	case I2C_RDWR:
		return combined_transfer(rig, argument);
	case I2C_SMBUS:
		return smbus_transfer(rig, file->number, argument);
	default:
		return -ENOTTY;
	}
}
