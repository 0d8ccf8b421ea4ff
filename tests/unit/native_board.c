/* native_board.c - a testbed whose bus has a controller that speaks I2C, and a light chip. */
#include "tests/unit/native_board.h"

#include <errno.h>
#include <stdlib.h>

struct i2c_device *__wrap_i2c_device_new(const struct i2c_settings *settings);

/* The one that I2C calls reach. */
static struct native_board current;

static int device_open(struct i2c_device *device, struct fault *fault)
{
	device->hz = current.believed_hz;
	if (!device->max_write)
		device->max_write = current.max_write;
	return 0;
}

static int device_write(struct i2c_device *device, const uint8_t *bytes, size_t length,
			struct fault *fault)
{
	struct testbed *testbed = current.testbed;
	unsigned address = device->settings.address, bits = sim_transfer_bits(length);

	assert_in_range(length, 2, device->max_write);
	if (testbed->length_limit && length > testbed->length_limit) {
		device->max_write = MAX(length / 2, 2);
		return -EMSGSIZE;
	}
	if (address == current.product->address && !testbed->unplugged)
		sim_native_write(&current.controller, testbed->module, testbed->sim.now, current.hz,
				 bytes, length);
	else if (address == current.product->light_address && !current.light_unplugged)
		sim_light_chip_write(&current.light, bytes, length);
	else
		return fault_set(fault, -ENXIO, "no answer at 0x%02x", address);
	testbed->traffic.writes++;
	testbed->traffic.bytes += (unsigned)length;
	testbed->traffic.bits += bits;
	testbed->sim.now += bits * SECOND / current.hz;
	return 0;
}

static int device_read(struct i2c_device *device, uint8_t *byte, struct fault *fault)
{
	fail_msg("0x%02x was read", device->settings.address);
	return -ENXIO;
}

static void device_free(struct i2c_device *device)
{
	free(device);
}

struct i2c_device *__wrap_i2c_device_new(const struct i2c_settings *settings)
{
	static const struct i2c_device_ops ops = { device_open, device_write, device_read,
						   device_free };
	struct i2c_device *device = calloc(1, sizeof(*device));

	assert_non_null(device);
	device->ops = &ops;
	device->settings = *settings;
	return device;
}

struct native_board *native_board_new(const struct native_product *product, unsigned hz,
				      const char *keys)
{
	struct testbed *testbed = testbed_new(board_common(16, 2), "%s%s", keys, product->config);

	current = (struct native_board){
		testbed,  product,	     .light.part = product->light_part,
		.hz = hz, .believed_hz = hz, .max_write = I2C_MAX_WRITE
	};
	assert_int_equal(testbed->canvas.cols, product->cols);
	assert_int_equal(testbed->canvas.rows, product->rows);
	sim_native_init(&current.controller, testbed->module, 0, product->part, product->cols,
			product->rows);
	testbed->module->wiring.data[0] = 0; /* so the testbed expects 8-bit mode */
	if (product->supply_mv)
		current.controller.supply_mv = product->supply_mv;
	sim_light_chip_power_on(&current.light);
	return &current;
}

void native_board_power_on(struct native_board *board)
{
	sim_native_power_on(&board->controller, board->testbed->module, board->testbed->sim.now);
	sim_light_chip_power_on(&board->light);
}

void native_board_send(struct native_board *board, const uint8_t *bytes, size_t length)
{
	struct testbed *testbed = board->testbed;

	testbed->sim.now += 10 * MILLISECOND;
	sim_native_write(&board->controller, testbed->module, testbed->sim.now, board->hz, bytes,
			 length);
	testbed->sim.now += 10 * MILLISECOND;
}

int native_board_light(const struct native_board *board, enum color_channel channel)
{
	return sim_light_chip_output(&board->light, board->product->outputs[channel]);
}
