/*
 * board.c - a kernel module: a GPIO chip and an I2C adapter that trace what is done to them.
 *
 * On the bus is a PCF8574 whose panel has RW grounded, so it reads back what was written.
 * Or else the bus is relayed over a serial port, and whatever is at its other end answers.
 */
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/io.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/serial_reg.h>

/* The most that one %ph conversion prints. */
#define TRACE_CHUNK 64

/* Set it to 0 to unplug the expander. */
static int address = 0x27;
module_param(address, int, 0644);

/* The I/O address of a UART that no other driver uses, or 0. */
static int relay;
module_param(relay, int, 0444);

static unsigned long driven, high;
static u8 port = 0xff;

static void set_lines(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	driven |= *mask;
	high = (high & ~*mask) | (*bits & *mask);
	trace_printk("lines %llu %lu %lu\n", ktime_get_ns(), driven, high);
}

static void set_line(struct gpio_chip *chip, unsigned line, int value)
{
	unsigned long mask = BIT(line);
	unsigned long bits = value ? mask : 0;

	set_lines(chip, &mask, &bits);
}

static int make_output(struct gpio_chip *chip, unsigned line, int value)
{
	set_line(chip, line, value);
	return 0;
}

static struct gpio_chip chip = {
	.label = "pinctrl-bcm2835",
	.base = -1,
	.ngpio = 32,
	.set = set_line,
	.set_multiple = set_lines,
	.direction_output = make_output,
};

static void trace_write(const struct i2c_msg *message)
{
	int at;

	for (at = 0; at < message->len; at += TRACE_CHUNK)
		trace_printk("bytes %*phN\n", min(message->len - at, TRACE_CHUNK),
			     message->buf + at);
	trace_printk("write %llu\n", ktime_get_ns());
}

static void relay_send(u8 byte)
{
	while (!(inb(relay + UART_LSR) & UART_LSR_THRE))
		cond_resched();
	outb(byte, relay + UART_TX);
}

static u8 relay_receive(void)
{
	while (!(inb(relay + UART_LSR) & UART_LSR_DR))
		cond_resched();
	return inb(relay + UART_RX);
}

/* Sends the address byte, the length and any data. Gets whether it was acknowledged, and any data.
 */
static bool relay_message(struct i2c_msg *message)
{
	bool is_read = message->flags & I2C_M_RD;
	int at;

	relay_send(i2c_8bit_addr_from_msg(message));
	relay_send(message->len);
	relay_send(message->len >> 8);
	for (at = 0; !is_read && at < message->len; at++)
		relay_send(message->buf[at]);
	if (!relay_receive())
		return false;
	for (at = 0; is_read && at < message->len; at++)
		message->buf[at] = relay_receive();
	return true;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct i2c_msg *message;

	for (message = messages; message < messages + count; message++) {
		if (relay ? !relay_message(message) : message->addr != address)
			return -ENXIO;
		if (relay)
			continue;
		if (message->flags & I2C_M_RD) {
			memset(message->buf, port, message->len);
		} else if (message->len > 0) {
			port = message->buf[message->len - 1];
			trace_write(message);
		}
	}
	return count;
}

static u32 functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {
	.master_xfer = transfer,
	.functionality = functions,
};

static struct i2c_adapter adapter = { .name = "board", .nr = 1, .algo = &algorithm };

static int __init board_init(void)
{
	int result = gpiochip_add_data(&chip, NULL);

	return result < 0 ? result : i2c_add_numbered_adapter(&adapter);
}
module_init(board_init);

MODULE_LICENSE("Dual MIT/GPL");
