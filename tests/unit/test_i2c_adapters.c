/* test_i2c_adapters.c - the limits of kernel drivers, with write() and ioctl() standing in. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "drivers/link/expander.h"
#include "tests/unit/unit.h"

#define WORDS 160

static struct fake_adapter {
	size_t longest;
	int refusal; /* the errno for a longer write */
	size_t bytes_taken;
} adapter;

int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;

	va_start(arguments, request);
	if (request == I2C_FUNCS)
		*va_arg(arguments, unsigned long *) = I2C_FUNC_I2C | I2C_FUNC_SMBUS_QUICK;
	va_end(arguments);
	errno = EOPNOTSUPP;
	return request == I2C_SMBUS ? -1 : 0;
}

ssize_t write(int fd, const void *buf, size_t n)
{
	if (n > adapter.longest) {
		errno = adapter.refusal;
		return -1;
	}
	adapter.bytes_taken += n;
	return (ssize_t)n;
}

static void assert_frame_arrives(unsigned hz, size_t longest, int refusal)
{
	const struct expander_setup backpack = { EXPANDER_PCF8574,
						 backpacks[BACKPACK_COMMON].wiring };
	const struct i2c_settings i2c = { .device = "/dev/null", .address = 0x27, .hz = hz };
	struct fake_clock clock;
	struct link *link;

	adapter = (struct fake_adapter){ longest, refusal };
	fake_clock_init(&clock);
	link = expander_new(&backpack, i2c_device_new(&i2c), &clock.clock);
	assert_non_null(link);
	link->ops->open(link);
	for (int i = 0; i < WORDS; i++)
		link->ops->write(link, (struct link_word){ .value = 'x', .is_data = true });
	link->ops->flush(link);
	assert_int_equal(link->error, 0);
	assert_int_equal(adapter.bytes_taken, 1 + 4 * WORDS);
	link->ops->free(link);
}

/* The I2C core gives the first of these errors, and the driver of the CP2112 the second. */
static void length_limit_is_learnt_from_either_refusal(void **state)
{
	assert_frame_arrives(I2C_STANDARD_HZ, 61, EOPNOTSUPP);
	assert_frame_arrives(I2C_STANDARD_HZ, 61, EINVAL);
}

static void no_write_outlasts_a_tenth_of_a_second(void **state)
{
	const unsigned hz = 10000;

	assert_frame_arrives(hz, hz / 10 / 9 - 1, ETIMEDOUT);
}

static int try_write(struct i2c_device *device, size_t length)
{
	static const uint8_t bytes[200];
	struct fault fault;

	assert_int_equal(device->ops->open(device, &fault), 0);
	return device->ops->write(device, bytes, length, &fault);
}

static void writes_are_shortened_only_if_length_is_the_cause(void **state)
{
	const struct i2c_settings i2c = { "/dev/null", 0x27, I2C_STANDARD_HZ };
	struct i2c_device *device = i2c_device_new(&i2c);

	for (int outage = 0; outage < 5; outage++) {
		adapter = (struct fake_adapter){ 200, EIO };
		assert_int_equal(try_write(device, 200), 0);
		adapter.longest = 0;
		for (int retry = 0; retry < 3; retry++)
			assert_int_equal(try_write(device, 200), -EIO);
	}
	assert_true(device->max_write >= 200);

	adapter.longest = 10;
	while (try_write(device, 1) == 0 && try_write(device, MIN(device->max_write, 200)) != 0)
		continue;
	assert_int_equal(device->max_write, 8);
	device->ops->free(device);
}

/* The I2C core does that for an adapter with the quirk I2C_AQ_NO_ZERO_LEN. */
static void quick_write_that_is_offered_and_refused_becomes_one_byte(void **state)
{
	const struct i2c_settings i2c = { "/dev/null", 0x3e, I2C_STANDARD_HZ };
	struct i2c_device *device = i2c_device_new(&i2c);

	adapter = (struct fake_adapter){ 200 };
	assert_int_equal(try_write(device, 0), 0);
	assert_int_equal(adapter.bytes_taken, 1);
	device->ops->free(device);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(length_limit_is_learnt_from_either_refusal),
		cmocka_unit_test(writes_are_shortened_only_if_length_is_the_cause),
		cmocka_unit_test(quick_write_that_is_offered_and_refused_becomes_one_byte),
		cmocka_unit_test(no_write_outlasts_a_tenth_of_a_second),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
