/* i2c.c - one device on an I2C bus, through Linux's i2c-dev. */
#include "drivers/kernel/i2c.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "drivers/kernel/sysfs.h"

#define HINT_SIZE 160
#define PATH_SIZE 128

/* Multiplexers behind multiplexers. */
#define MAX_BUS_DEPTH 8

/* An SMBus block, which nearly every adapter can write. */
#define SAFE_LENGTH 32

/* A register's address and one byte: the least that every expander can work with. */
#define SHORTEST_LIMIT 2

/* Kernel drivers give a whole transfer as little as 100 ms. A byte is 9 bits, so this is 90. */
#define BYTES_IN_TIME(hz) MAX((hz) / 100, SHORTEST_LIMIT)

struct i2c_node {
	struct i2c_device device;
	int fd;
	bool smbus_only, has_quick_write;
	bool has_failed;

	size_t length_limit;  /* as far as is known */
	size_t failed_length; /* of a write that failed after one that passed; or 0 */
	bool last_passed;
};

static struct i2c_node *dev_of(struct i2c_device *device)
{
	return container_of(device, struct i2c_node, device);
}

/* Only a device tree gives the clock. Returns 0 without one. */
static unsigned adapter_hz(const char *folder)
{
	char path[2 * PATH_SIZE];
	uint32_t hz = 0;
	FILE *file;

	snprintf(path, sizeof(path), "%s/of_node/clock-frequency", folder);
	file = fopen(path, "re");
	if (!file)
		return 0;
	if (fread(&hz, sizeof(hz), 1, file) != 1)
		hz = 0;
	fclose(file);
	return be32toh(hz);
}

/* A multiplexer's channel has no clock of its own, and in sysfs lies inside its parent adapter. */
unsigned i2c_bus_hz(const char *node)
{
	char *target = realpath(node, NULL);
	char folder[PATH_SIZE], path[SYSFS_PATH_SIZE];
	unsigned hz = 0;

	snprintf(folder, sizeof(folder), "/sys/bus/i2c/devices/%.32s",
		 sysfs_last_name(target ? target : node));
	free(target);
	for (int depth = 0; depth <= MAX_BUS_DEPTH; depth++) {
		hz = adapter_hz(folder);
		snprintf(folder + strlen(folder), sizeof(folder) - strlen(folder), "/..");
		sysfs_join(path, folder, "new_device"); /* which only an adapter has */
		if (hz || access(path, F_OK) < 0)
			break;
	}
	return hz;
}

/* Once, however many devices the bus has and however often they are opened. */
static void warn_of_unknown_clock(const char *node)
{
	static atomic_flag has_warned = ATOMIC_FLAG_INIT;

	if (!atomic_flag_test_and_set(&has_warned))
		log_warning("%s: the bus clock is unknown, so writes are timed for up to 400 kHz; "
			    "if it is slower, BusSpeed=100000 makes updates faster",
			    node);
}

static void suggest_address(const struct i2c_settings *settings, char hint[HINT_SIZE])
{
	unsigned address = settings->address;
	unsigned read_as_hex = address / 10 * 16 + address % 10;

	if (settings->advice)
		snprintf(hint, HINT_SIZE, "%s, or run glyphd --detect %s", settings->advice,
			 settings->device);
	else if (settings->address_was_decimal && i2c_is_expander_address(read_as_hex))
		snprintf(hint, HINT_SIZE,
			 "Port=%u is decimal, so try Port=0x%02x; else check the wiring", address,
			 read_as_hex);
	else
		snprintf(hint, HINT_SIZE,
			 "check the wiring, try Port=0x%02x, or run glyphd --detect %s",
			 address == 0x27 ? 0x3f : 0x27, settings->device);
}

static int explain_transfer(struct i2c_node *dev, int error, struct fault *fault)
{
	const struct i2c_settings *settings = &dev->device.settings;
	char hint[HINT_SIZE];

	dev->has_failed = true;
	if (error == -ENODEV) {
		close(dev->fd);
		dev->fd = -1;
		return fault_set(fault, error, "%s: the adapter has gone (%s); plug it in again",
				 settings->device, strerror(-error));
	}
	/* Adapters differ in what they call a missing acknowledge. */
	if (error != -ENXIO && error != -EREMOTEIO && error != -EIO && error != -ETIMEDOUT)
		return fault_set(fault, error,
				 "%s: a transfer to 0x%02x failed (%s); check SDA, SCL and "
				 "their pull-ups",
				 settings->device, settings->address, strerror(-error));
	suggest_address(settings, hint);
	return fault_set(fault, error, "%s: no answer at 0x%02x (%s); %s", settings->device,
			 settings->address, strerror(-error), hint);
}

/* An expander cannot tell an SMBus command byte from data, so each of these is a plain write. */
static size_t longest_write(unsigned long functions)
{
	if (functions & I2C_FUNC_I2C)
		return I2C_MAX_WRITE;
	if (functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)
		return 1 + I2C_SMBUS_BLOCK_MAX;
	return functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA ? 2 : 1;
}

static int select_address(struct i2c_node *dev, int fd, struct fault *fault)
{
	const struct i2c_settings *settings = &dev->device.settings;
	unsigned long functions;
	unsigned hz;

	if (ioctl(fd, I2C_FUNCS, &functions) < 0)
		return fault_set(fault, -ENOTTY,
				 "%s is not an I2C bus; set Device to one, such as /dev/i2c-1",
				 settings->device);
	if (ioctl(fd, I2C_SLAVE, (unsigned long)settings->address) < 0)
		return fault_set(fault, -errno,
				 "%s: a kernel driver holds address 0x%02x; check Port, or "
				 "remove that driver's overlay",
				 settings->device, settings->address);
	dev->has_quick_write = functions & I2C_FUNC_SMBUS_QUICK;
	dev->smbus_only = !(functions & I2C_FUNC_I2C);
	hz = settings->hz ? settings->hz : i2c_bus_hz(settings->device);
	if (!hz)
		warn_of_unknown_clock(settings->device);
	dev->device.hz = hz ? hz : I2C_FAST_HZ;
	dev->device.max_write = MIN(MIN(longest_write(functions), dev->length_limit),
				    BYTES_IN_TIME(hz ? hz : I2C_STANDARD_HZ));
	return 0;
}

/*
 * Reopens after a failure, since the adapter may have been replugged. If that is
 * refused, the old descriptor, from before privileges were dropped, is kept.
 */
static int dev_open(struct i2c_device *device, struct fault *fault)
{
	struct i2c_node *dev = dev_of(device);
	int fd, error;

	if (dev->fd >= 0 && !dev->has_failed)
		return 0;
	dev->has_failed = false;
	fd = open(dev->device.settings.device, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	error = fd < 0 ? -errno : 0;
	if (dev->fd >= 0 && error && error != -ENOENT)
		return 0;
	if (dev->fd >= 0)
		close(dev->fd);
	dev->fd = -1;
	if (error)
		return fault_of_open(fault, error, dev->device.settings.device,
				     "enable I2C, load the module i2c-dev, and check Device "
				     "against ls /dev/i2c-*");
	error = select_address(dev, fd, fault);
	if (error)
		close(fd);
	else
		dev->fd = fd;
	return error;
}

static int smbus_write(int fd, const uint8_t *bytes, size_t length)
{
	union i2c_smbus_data data = { 0 };
	struct i2c_smbus_ioctl_data call = { I2C_SMBUS_WRITE, length ? bytes[0] : 0,
					     length ? I2C_SMBUS_BYTE : I2C_SMBUS_QUICK, &data };

	if (length == 2) {
		call.size = I2C_SMBUS_BYTE_DATA;
		data.byte = bytes[1];
	} else if (length > 2) {
		call.size = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = (uint8_t)(length - 1);
		memcpy(data.block + 1, bytes + 1, length - 1);
	}
	return ioctl(fd, I2C_SMBUS, &call) < 0 ? -errno : 0;
}

static int smbus_read(int fd, uint8_t *byte)
{
	union i2c_smbus_data data = { 0 };
	struct i2c_smbus_ioctl_data call = { I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE, &data };

	if (ioctl(fd, I2C_SMBUS, &call) < 0)
		return -errno;
	*byte = data.byte;
	return 0;
}

/* The outcome of read() or write(). */
static int transfer_result(ssize_t count, size_t wanted)
{
	if (count < 0)
		return -errno;
	return (size_t)count == wanted ? 0 : -EIO;
}

static int write_bytes(const struct i2c_node *dev, const uint8_t *bytes, size_t length)
{
	return dev->smbus_only ? smbus_write(dev->fd, bytes, length)
			       : transfer_result(write(dev->fd, bytes, length), length);
}

/* Some adapters offer the quick write, and then refuse it for having no bytes. */
static int write_address_only(const struct i2c_node *dev)
{
	int error = dev->has_quick_write ? smbus_write(dev->fd, NULL, 0) : -EOPNOTSUPP;

	return error == -EOPNOTSUPP ? write_bytes(dev, (const uint8_t[]){ 0x00 }, 1) : error;
}

static void limit_length(struct i2c_node *dev, size_t length)
{
	dev->device.max_write = dev->length_limit = MAX(length, SHORTEST_LIMIT);
}

/*
 * An MCP2221 fails a long write just as it would a missing device. So the sign
 * is a long write that fails twice, each time straight after a short one passed.
 */
static void learn_from_outcome(struct i2c_node *dev, size_t length, int error)
{
	bool is_suspect = (error == -EIO || error == -ETIMEDOUT) && dev->last_passed &&
			  length > SHORTEST_LIMIT;

	dev->last_passed = !error;
	if (!error && length >= dev->failed_length)
		dev->failed_length = 0;
	if (!is_suspect)
		return;
	if (!dev->failed_length) {
		dev->failed_length = length;
		return;
	}
	dev->failed_length = 0;
	limit_length(dev, MIN(length / 2, SAFE_LENGTH));
	log_warning("%s: short writes pass and long ones fail, so from now on each is at most %zu "
		    "bytes; BytesPerWrite sets this from the start",
		    dev->device.name, dev->length_limit);
}

static int dev_write(struct i2c_device *device, const uint8_t *bytes, size_t length,
		     struct fault *fault)
{
	struct i2c_node *dev = dev_of(device);
	int error;

	if (length > device->max_write)
		return fault_set(fault, -EOPNOTSUPP,
				 "%s: the adapter writes single bytes only, which only a "
				 "PCF8574 can work with; use another bus",
				 dev->device.settings.device);
	error = length ? write_bytes(dev, bytes, length) : write_address_only(dev);
	/* A length limit usually shows in these refusals, which come before anything is sent. */
	if ((error == -EOPNOTSUPP || error == -EINVAL) && length > SHORTEST_LIMIT) {
		limit_length(dev, length / 2);
		return -EMSGSIZE;
	}
	learn_from_outcome(dev, length, error);
	return error ? explain_transfer(dev, error == -EMSGSIZE ? -EIO : error, fault) : 0;
}

static int dev_read(struct i2c_device *device, uint8_t *byte, struct fault *fault)
{
	struct i2c_node *dev = dev_of(device);
	int error = dev->smbus_only ? smbus_read(dev->fd, byte)
				    : transfer_result(read(dev->fd, byte, 1), 1);

	return error ? explain_transfer(dev, error, fault) : 0;
}

static void dev_free(struct i2c_device *device)
{
	struct i2c_node *dev = dev_of(device);

	if (dev->fd >= 0)
		close(dev->fd);
	free(dev);
}

struct i2c_device *i2c_device_new(const struct i2c_settings *settings)
{
	static const struct i2c_device_ops ops = { dev_open, dev_write, dev_read, dev_free };
	struct i2c_node *dev = malloc(sizeof(*dev));

	if (!dev)
		return NULL;
	*dev = (struct i2c_node){ .device = { &ops, *settings },
				  .fd = -1,
				  .length_limit = I2C_MAX_WRITE };
	snprintf(dev->device.name, sizeof(dev->device.name), "%s at 0x%02x", settings->device,
		 settings->address);
	return &dev->device;
}
