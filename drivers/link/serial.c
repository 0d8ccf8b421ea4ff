/*
 * serial.c - adapters on a serial line, which take a prefix before each instruction.
 *
 * Bytes are sent only when the line is free, and flush() waits until they have
 * left. So nothing stale queues in the kernel, and a pause is a pause on the wire.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "drivers/kernel/tty.h"
#include "drivers/link/keypad.h"
#include "drivers/link/link.h"

#define HOME	      0x02
#define ENTRY_MODE    0x06
#define CGRAM_ADDRESS 0x40
#define DDRAM_ADDRESS 0x80
#define GLYPH_ROWS    8

#define EZIO_POLL	  0x06
#define EZIO_REPLY	  0xfd
#define LOS_PANEL_KEY	  0xfe
#define LOS_PANEL_COLUMNS 5

/* Adapters may not wait for the panel. This is the longest that any driver of theirs allows. */
#define CLEAR_TIME (10 * MILLISECOND)

/* How long after they should have left the kernel may still hold bytes. */
#define STALL_TIME (2 * SECOND)

/* Between polls of an EZIO's keys: while the line is idle, and at most within a frame. */
#define POLL_INTERVAL	  (100 * MILLISECOND)
#define MAX_POLL_INTERVAL (150 * MILLISECOND)
#define MAX_SILENT_POLLS  20

#define MAX_PRESSES 16

enum serial_variant {
	SERIAL_EZIO,
	SERIAL_LOS_PANEL,
	SERIAL_LCDSERIALIZER,
	SERIAL_PERTELIAN,
	SERIAL_VDR_LCD,
	SERIAL_PICANLCD,
};

static const struct text_choice names[] = {
	{ "ezio", SERIAL_EZIO },
	{ "los-panel", SERIAL_LOS_PANEL },
	{ "lcdserializer", SERIAL_LCDSERIALIZER },
	{ "pertelian", SERIAL_PERTELIAN },
	{ "vdr-lcd", SERIAL_VDR_LCD },
	{ "picanlcd", SERIAL_PICANLCD },
	{ NULL },
};

enum serial_keys {
	SERIAL_NO_KEYS,
	SERIAL_POLLED_KEYS, /* an EZIO's: it answers a poll with those that are down */
	SERIAL_SENT_KEYS,   /* a los-panel's: it reports each press */
};

static const struct serial_adapter {
	int baud;
	uint8_t prefix;
	const char *lost_codes;
	uint8_t escape; /* goes before data below 0x20; or 0 */
	bool eight_bit;
	/* An instruction that it takes for a command of its own, and what to send instead; or 0. */
	uint8_t taken, substitute;
	uint8_t light[2][2]; /* the commands for off and on; or zeros */
	enum serial_keys keys;
	nsec_t boot_time; /* an Arduino restarts when its port is opened */
	nsec_t pause;	  /* from the start of a prefix, or of an instruction, to the next byte */
	bool addresses_each_glyph;
	nsec_t refresh_interval;
} adapters[] = {
	[SERIAL_EZIO] = { 2400, 0xfe, "\xfe", .taken = ENTRY_MODE, .keys = SERIAL_POLLED_KEYS,
			  .pause = 40 * MILLISECOND, .addresses_each_glyph = true,
			  .refresh_interval = 60 * SECOND },
	[SERIAL_LOS_PANEL] = { 9600, 0xfe, "\xfd\xfe", .light = { { 0xfd, 0x00 }, { 0xfd, 0xff } },
			       .keys = SERIAL_SENT_KEYS, .boot_time = 2 * SECOND },
	[SERIAL_LCDSERIALIZER] = { 9600, 0xfe, "\xfe", .eight_bit = true, .boot_time = 2 * SECOND },
	[SERIAL_PERTELIAN] = { 9600, 0xfe, "\xfe", .eight_bit = true, .taken = HOME,
			       .substitute = DDRAM_ADDRESS,
			       .light = { { 0xfe, 0x02 }, { 0xfe, 0x03 } } },
	[SERIAL_VDR_LCD] = { 9600, 0xfe, "\xfe" },
	[SERIAL_PICANLCD] = { 9600, 0x11, "", .escape = 0x12, .eight_bit = true },
};

/* An EZIO-300's and an EZIO-100's status for KeyMatrix_4_1 to KeyMatrix_4_4, each alone. */
static const uint8_t ezio_statuses[][2] = {
	{ 0xbb, 0x4b },
	{ 0xbe, 0x4d },
	{ 0xbd, 0x47 },
	{ 0xb7, 0x4e },
};

struct serial_settings {
	const char *device;
	int speed, bytes_per_write;
};

#define AT(member) offsetof(struct serial_settings, member)

static const struct schema_key keys[] = {
	{ "Device", KEY_STRING, AT(device), "/dev/lcd" },
	{ "Speed", KEY_INT, AT(speed), "0", 0, 1000000, .flags = KEY_LENIENT },
	{ "BytesPerWrite", KEY_INT, AT(bytes_per_write), NULL, 1, GLYPH_ROWS },
	{ NULL },
};

struct serial {
	struct link link; /* its poll_fd is the port */
	struct link_ops ops;
	const struct serial_adapter *adapter;
	const struct serial_settings *settings;
	enum serial_keys keys;
	int delay_factor;
	nsec_t byte_time;

	uint8_t queue[128];
	size_t queued;
	nsec_t ready_at;
	uint8_t cgram_address; /* as an instruction; 0 while the counter is in DDRAM */
	int rows_written;      /* since that was last sent */
	int lit, sent_lit;     /* UNSET until the light is first set, and sent */

	bool expects_key; /* the last byte received announced one */
	struct keypad keypad;
	nsec_t last_poll; /* NEVER until the panel is up */
	bool awaits_reply;
	unsigned silent_polls;
	int presses[MAX_PRESSES];
	size_t press_count;
};

static struct serial *serial_of(struct link *link)
{
	return container_of(link, struct serial, link);
}

static void sleep_until(struct serial *serial, nsec_t deadline)
{
	serial->link.clock->sleep_until(serial->link.clock, deadline);
}

static void close_port(struct serial *serial)
{
	if (serial->link.poll_fd >= 0)
		tty_close(serial->link.poll_fd);
	serial->link.poll_fd = -1;
}

static void fail(struct serial *serial, int error)
{
	struct link *link = &serial->link;

	if (error == -EAGAIN)
		fault_set(&link->fault, error,
			  "%s: the port has stopped sending; reconnect the adapter", link->name);
	else
		fault_set(
			&link->fault, error,
			"%s: the port has stopped working (%s); check that the adapter is plugged "
			"in",
			link->name, strerror(-error));
	link->error = error;
	close_port(serial);
}

/* Sending */

/* The baud rate says when the bytes have left: a USB adapter or a pty cannot. */
static int drain(struct serial *serial, size_t length)
{
	nsec_t done = link_now(&serial->link) + (nsec_t)length * serial->byte_time;
	int unsent;

	sleep_until(serial, done);
	while ((unsent = tty_unsent(serial->link.poll_fd)) > 0) {
		nsec_t now = link_now(&serial->link);

		if (now > done + STALL_TIME)
			return -EAGAIN;
		sleep_until(serial, now + MIN(unsent * serial->byte_time, STALL_TIME));
	}
	return unsent;
}

static void send_queue(struct serial *serial)
{
	struct link *link = &serial->link;
	size_t length = serial->queued;
	int error;

	serial->queued = 0;
	if (!length || link->error)
		return;
	sleep_until(serial, serial->ready_at);
	error = tty_write(link->poll_fd, serial->queue, length);
	if (!error)
		error = drain(serial, length);
	if (error)
		fail(serial, error);
	else
		link->bytes += length;
}

/* The next byte will not end sooner than `spacing` after this one. */
static void queue_byte(struct serial *serial, uint8_t byte, nsec_t spacing)
{
	serial->queue[serial->queued++] = byte;
	if (spacing > serial->byte_time || serial->queued == sizeof(serial->queue))
		send_queue(serial);
	if (spacing > serial->byte_time)
		serial->ready_at = link_now(&serial->link) + spacing - serial->byte_time;
}

static nsec_t pause_time(const struct serial *serial)
{
	return serial->adapter->pause * serial->delay_factor;
}

static nsec_t instruction_time(const struct serial *serial)
{
	return 2 * MAX(pause_time(serial), serial->byte_time);
}

static void queue_instruction(struct serial *serial, uint8_t instruction, nsec_t wait)
{
	queue_byte(serial, serial->adapter->prefix, pause_time(serial));
	queue_byte(serial, instruction, MAX(wait, pause_time(serial)));
}

/* Keys */

static void add_press(struct serial *serial, int key)
{
	if (serial->press_count < MAX_PRESSES)
		serial->presses[serial->press_count++] = key;
	serial->link.next_poll = 0;
}

static void take_ezio_status(struct serial *serial, uint8_t status)
{
	unsigned down = 0;
	int key;

	for (size_t i = 0; i < ARRAY_SIZE(ezio_statuses); i++)
		if (memchr(ezio_statuses[i], status, sizeof(ezio_statuses[i])))
			down = 1U << i;
	key = keypad_update(&serial->keypad, down, link_now(&serial->link));
	if (key >= 0)
		add_press(serial, LINK_KEY_MATRIX(4, key + 1));
	serial->awaits_reply = false;
}

/* The high nibble numbers the column, and the low one has a bit for each row. */
static void take_los_panel_key(struct serial *serial, uint8_t code)
{
	int column = code >> 4, rows = code & 0x0f;

	if (rows && column < LOS_PANEL_COLUMNS)
		add_press(serial, LINK_KEY_MATRIX(column + 1, __builtin_ctz(rows) + 1));
}

/* Takes no more than can be queued as presses. Bytes that are no key report are skipped. */
static void receive(struct serial *serial)
{
	uint8_t announcement = serial->keys == SERIAL_POLLED_KEYS ? EZIO_REPLY : LOS_PANEL_KEY;
	uint8_t bytes[2 * MAX_PRESSES];
	int length = serial->link.error ? 0 : tty_read(serial->link.poll_fd, bytes, sizeof(bytes));

	if (length < 0)
		fail(serial, length);
	if (length > 0 && serial->silent_polls >= MAX_SILENT_POLLS)
		log_warning("%s: the EZIO answers again", serial->link.name);
	for (int i = 0; i < length; i++) {
		if (serial->expects_key && serial->keys == SERIAL_POLLED_KEYS)
			take_ezio_status(serial, bytes[i]);
		else if (serial->expects_key && serial->keys == SERIAL_SENT_KEYS)
			take_los_panel_key(serial, bytes[i]);
		serial->expects_key = bytes[i] == announcement;
		serial->silent_polls = 0;
		serial->link.bytes++;
	}
}

/* When the next byte queued would start to leave. */
static nsec_t end_of_queue(const struct serial *serial)
{
	return MAX(link_now(&serial->link), serial->ready_at) +
	       (nsec_t)serial->queued * serial->byte_time;
}

/* A reply shows that the adapter is ready, and so ends the pause. A later one still counts. */
static void poll_keys(struct serial *serial)
{
	struct link *link = &serial->link;

	serial->last_poll = end_of_queue(serial);
	queue_instruction(serial, EZIO_POLL, 0);
	serial->awaits_reply = true;
	while (serial->awaits_reply && !link->error && link_now(link) < serial->ready_at) {
		sleep_until(serial, MIN(link_now(link) + 3 * serial->byte_time, serial->ready_at));
		receive(serial);
	}
	if (!serial->awaits_reply)
		serial->ready_at = 0;
	else if (++serial->silent_polls == MAX_SILENT_POLLS)
		log_warning("%s: the EZIO does not answer when asked for its keys; check Device "
			    "and Speed",
			    link->name);
}

/* An EZIO forgets a key that is released before it is asked, and a frame can take a second. */
static void poll_keys_before(struct serial *serial, nsec_t duration)
{
	if (serial->last_poll != NEVER && end_of_queue(serial) + duration - serial->last_poll >
						  MAX_POLL_INTERVAL * serial->delay_factor)
		poll_keys(serial);
}

static nsec_t next_key_poll(const struct serial *serial)
{
	if (serial->keys != SERIAL_POLLED_KEYS)
		return NEVER;
	if (serial->last_poll == NEVER)
		return 0;
	return serial->last_poll + POLL_INTERVAL * serial->delay_factor;
}

static int serial_poll(struct link *link)
{
	struct serial *serial = serial_of(link);
	int key = LINK_NO_KEY;

	if (!serial->press_count)
		receive(serial);
	if (!serial->press_count && link_now(link) >= next_key_poll(serial))
		poll_keys(serial);
	if (serial->press_count) {
		key = serial->presses[0];
		memmove(serial->presses, serial->presses + 1, --serial->press_count * sizeof(key));
	}
	link->next_poll = serial->press_count ? 0 : next_key_poll(serial);
	return key;
}

/* Words */

static void write_instruction(struct serial *serial, uint8_t instruction, nsec_t wait)
{
	if (instruction == serial->adapter->taken)
		instruction = serial->adapter->substitute;
	if (!instruction)
		return;
	if (instruction <= HOME)
		wait = MAX(wait, CLEAR_TIME);
	if (instruction <= HOME || instruction >= CGRAM_ADDRESS) {
		serial->cgram_address = (instruction & 0xc0) == CGRAM_ADDRESS ? instruction : 0;
		serial->rows_written = 0;
	}
	poll_keys_before(serial, instruction_time(serial));
	queue_instruction(serial, instruction, wait);
}

/* It is not known whether an EZIO's address moves on from one glyph to the next. */
static void follow_cgram_address(struct serial *serial, nsec_t wait)
{
	bool starts_glyph = serial->rows_written && serial->cgram_address % GLYPH_ROWS == 0;

	if (serial->rows_written == serial->settings->bytes_per_write ||
	    (starts_glyph && serial->adapter->addresses_each_glyph))
		write_instruction(serial, serial->cgram_address, wait);
	serial->cgram_address = CGRAM_ADDRESS | (serial->cgram_address + 1) % CGRAM_ADDRESS;
	serial->rows_written++;
}

static void write_data(struct serial *serial, uint8_t byte, nsec_t wait)
{
	const struct serial_adapter *adapter = serial->adapter;

	if (serial->cgram_address)
		follow_cgram_address(serial, wait);
	poll_keys_before(serial, serial->byte_time);
	if (adapter->escape && byte < ' ')
		queue_byte(serial, adapter->escape, 0);
	/* Only with CharMap=none does a lost code get this far. */
	queue_byte(serial, byte && strchr(adapter->lost_codes, byte) ? '?' : byte, wait);
}

static void serial_write(struct link *link, struct link_word word)
{
	if (link->error)
		return;
	if (word.is_data)
		write_data(serial_of(link), word.value, word.wait);
	else
		write_instruction(serial_of(link), word.value, word.wait);
	link->rs = word.is_data;
}

static void serial_flush(struct link *link)
{
	struct serial *serial = serial_of(link);

	if (serial->lit != serial->sent_lit && link->poll_fd >= 0) {
		serial->sent_lit = serial->lit;
		queue_byte(serial, serial->adapter->light[serial->lit][0], 0);
		queue_byte(serial, serial->adapter->light[serial->lit][1], 0);
	}
	send_queue(serial);
}

static void serial_set_light(struct link *link, int level, unsigned channels)
{
	serial_of(link)->lit = level > 0;
}

static void serial_reset(struct link *link)
{
	struct serial *serial = serial_of(link);
	int fd;

	link->error = 0;
	serial->queued = 0;
	serial->sent_lit = UNSET;
	if (link->poll_fd >= 0)
		return;
	fd = tty_open(serial->settings->device, serial->settings->speed, &link->fault);
	if (fd < 0) {
		link->error = fd;
		return;
	}
	link->poll_fd = fd;
	serial->ready_at = link_now(link) + serial->adapter->boot_time;
	serial->expects_key = false;
	serial->last_poll = NEVER;
	link->next_poll = next_key_poll(serial);
}

/* In microseconds. With an escape, data may take two bytes, so an address wins a tie. */
static struct link_costs serial_costs(const struct link *link, nsec_t wait)
{
	const struct serial *serial = container_of(link, const struct serial, link);
	unsigned word = (unsigned)(serial->byte_time / MICROSECOND);
	unsigned instruction = (unsigned)(instruction_time(serial) / MICROSECOND);

	return (struct link_costs){
		.word = word,
		.instruction = serial->adapter->escape ? word / 2 : instruction - word,
	};
}

static void serial_free(struct link *link)
{
	close_port(serial_of(link));
	free(serial_of(link));
}

static const struct link_ops serial_ops = {
	.open = serial_reset,
	.reset = serial_reset,
	.write = serial_write,
	.flush = serial_flush,
	.costs = serial_costs,
	.free = serial_free,
	.poll = serial_poll,
};

static void check_config(const struct serial_settings *settings, const struct link_request *request)
{
	const struct ini_section *section = request->section;
	const char *name = text_choice_name(names, request->variant);

	if (!tty_has_speed(settings->speed))
		ini_report(section->file, ini_line(section, "speed"), INI_ERROR,
			   "Speed cannot be %d: it must be a standard baud rate such as 9600, or 0 "
			   "for the adapter's own",
			   settings->speed);
	if (request->controllers > 1)
		ini_report(section->file, ini_line(section, "size"), INI_ERROR,
			   "%s drives one controller, and this panel needs two; check Size", name);
	if (request->has_keypad && adapters[request->variant].keys == SERIAL_NO_KEYS)
		ini_report(section->file, ini_line(section, "keypad"), INI_WARNING,
			   "%s has no keys; set Keypad=no", name);
}

static struct link *serial_create(void *untyped, const struct link_request *request)
{
	const struct serial_adapter *adapter = &adapters[request->variant];
	struct serial_settings *settings = untyped;
	struct serial *serial = malloc(sizeof(*serial));

	if (!settings->speed)
		settings->speed = adapter->baud;
	check_config(settings, request);
	if (!serial)
		return NULL;
	*serial = (struct serial){
		.ops = serial_ops,
		.adapter = adapter,
		.settings = settings,
		.keys = request->has_keypad ? adapter->keys : SERIAL_NO_KEYS,
		.delay_factor = request->delay_factor,
		.byte_time = howmany(TTY_BITS_PER_BYTE * SECOND, settings->speed),
		.lit = UNSET,
		.sent_lit = UNSET,
	};
	link_init(&serial->link, &serial->ops, request->clock, settings->device);
	serial->link.start = LINK_START_FUNCTION_SET;
	serial->link.eight_bit = adapter->eight_bit;
	serial->link.lost_codes = adapter->lost_codes;
	serial->link.refresh_interval = adapter->refresh_interval;
	if (adapter->light[0][0]) {
		serial->link.light = LINK_LIGHT_SWITCH;
		serial->ops.set_light = serial_set_light;
	}
	return &serial->link;
}

const struct link_type serial_link_type = {
	.names = names,
	.keys = keys,
	.settings_size = sizeof(struct serial_settings),
	.create = serial_create,
};
