/* serial.c - adapters on a serial line, which take a prefix before each instruction. */
#include <stdlib.h>
#include <string.h>

#include "drivers/link/ezio_keys.h"
#include "drivers/link/link.h"

#define HOME	      0x02
#define ENTRY_MODE    0x06
#define CGRAM_ADDRESS 0x40
#define DDRAM_ADDRESS 0x80
#define GLYPH_ROWS    8

#define LOS_PANEL_KEY 0xfe
#define EZIO_COLUMN   3

/* Adapters may not wait for the panel. This is the longest that any driver of theirs allows. */
#define CLEAR_TIME (10 * MILLISECOND)

/* An Arduino restarts when its port is opened. */
#define ARDUINO_BOOT_TIME (2 * SECOND)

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

/*
 * Most types stand for several boards and Arduino firmwares, which wire four data lines or
 * eight as they please. They start the panel themselves, and a function set would garble some.
 */
static const struct serial_adapter {
	int baud;
	uint8_t prefix;
	const char *lost_codes;
	uint8_t escape; /* goes before data below 0x20; or 0 */
	bool eight_bit; /* as LCDd takes it to be */
	bool needs_function_set;
	/* An instruction that it takes for a command of its own, and what to send instead; or 0. */
	uint8_t taken, substitute;
	uint8_t light[2][2]; /* the commands for off and on; or zeros */
	uint8_t key_prefix;  /* goes before each report of its keys; or 0 */
	nsec_t boot_time;
	nsec_t pause; /* from the start of a prefix, or of an instruction, to the next byte */
	bool addresses_each_row, addresses_each_glyph;
	nsec_t refresh_interval;
} adapters[] = {
	[SERIAL_EZIO] = { 2400, 0xfe, "\xfe", .needs_function_set = true, .taken = ENTRY_MODE,
			  .key_prefix = EZIO_REPLY, .pause = EZIO_PAUSE, .addresses_each_row = true,
			  .addresses_each_glyph = true, .refresh_interval = 60 * SECOND },
	/* ArduLCDpp takes 0xfc for a prefix too, and goes from each row's end to the row below. */
	[SERIAL_LOS_PANEL] = { 9600, 0xfe, "\xfc\xfd\xfe",
			       .light = { { 0xfd, 0x00 }, { 0xfd, 0xff } },
			       .key_prefix = LOS_PANEL_KEY, .boot_time = ARDUINO_BOOT_TIME,
			       .addresses_each_row = true },
	[SERIAL_LCDSERIALIZER] = { 9600, 0xfe, "\xfe", .eight_bit = true,
				   .boot_time = ARDUINO_BOOT_TIME },
	[SERIAL_PERTELIAN] = { 9600, 0xfe, "\xfe", .eight_bit = true, .needs_function_set = true,
			       .taken = HOME, .substitute = DDRAM_ADDRESS,
			       .light = { { 0xfe, 0x02 }, { 0xfe, 0x03 } } },
	[SERIAL_VDR_LCD] = { 9600, 0xfe, "\xfe" },
	[SERIAL_PICANLCD] = { 9600, 0x11, "", .escape = 0x12, .eight_bit = true,
			      .boot_time = ARDUINO_BOOT_TIME },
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
	struct link link;
	struct serial_line line;
	const struct serial_adapter *adapter;
	int bytes_per_write;
	nsec_t pause;

	uint8_t cgram_address; /* as an instruction; 0 while the counter is in DDRAM */
	int rows_written;      /* since that was last sent */
	int text_runs;	       /* since the last flush */
	int lit, sent_lit;     /* UNSET until the light is first set, and sent */

	bool has_keypad, expects_key;
	struct ezio_keys ezio_keys;
};

static struct serial *serial_of(const struct link *link)
{
	return container_of(link, struct serial, link);
}

/* Keys */

/* Bytes that are no key report are skipped. */
static int decode(struct serial_line *line, uint8_t byte)
{
	struct serial *serial = container_of(line, struct serial, line);
	bool is_report = serial->expects_key;
	/* A los-panel's report numbers the column, and has a bit for each row. */
	int column = byte >> 4, row = __builtin_ffs(byte & 0x0f);

	serial->expects_key = serial->has_keypad && byte == serial->adapter->key_prefix;
	if (is_report && serial->ezio_keys.line) {
		column = EZIO_COLUMN;
		row = ezio_keys_take_status(&serial->ezio_keys, byte) + 1;
	}
	return is_report && row && column < LINK_KEY_COLUMNS ? LINK_KEY_MATRIX(column + 1, row)
							     : LINK_NO_KEY;
}

/* The flush that follows sets next_poll. */
static int serial_poll(struct link *link)
{
	struct serial *serial = serial_of(link);

	serial_line_receive(&serial->line);
	if (!serial->line.press_count && link_now(link) >= ezio_keys_deadline(&serial->ezio_keys))
		ezio_keys_poll(&serial->ezio_keys);
	return serial_line_next_key(&serial->line);
}

/* Words */

static nsec_t instruction_time(const struct serial *serial)
{
	return 2 * MAX(serial->pause, serial_line_byte_time(&serial->line));
}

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
	/* A poll between the two rows of a frame would tear the picture. */
	if (serial->text_runs % 2 == 0 || instruction < DDRAM_ADDRESS)
		ezio_keys_poll_before(&serial->ezio_keys, instruction_time(serial));
	serial_line_put_command(&serial->line, serial->adapter->prefix, instruction, serial->pause,
				wait);
}

/* It is not known whether an EZIO's address moves on from one glyph to the next. */
static void follow_cgram_address(struct serial *serial, nsec_t wait)
{
	bool starts_glyph = serial->rows_written && serial->cgram_address % GLYPH_ROWS == 0;

	if (serial->rows_written == serial->bytes_per_write ||
	    (starts_glyph && serial->adapter->addresses_each_glyph))
		write_instruction(serial, serial->cgram_address, wait);
	serial->cgram_address = CGRAM_ADDRESS | (serial->cgram_address + 1) % CGRAM_ADDRESS;
	serial->rows_written++;
}

/* Both rows, with the address between them, take about as long as two instructions. */
static void begin_text_run(struct serial *serial)
{
	if (++serial->text_runs % 2)
		ezio_keys_poll_before(&serial->ezio_keys, 2 * instruction_time(serial));
}

static void write_data(struct serial *serial, uint8_t byte, nsec_t wait)
{
	const struct serial_adapter *adapter = serial->adapter;

	if (serial->cgram_address)
		follow_cgram_address(serial, wait);
	else if (!serial->text_runs || !serial->link.rs)
		begin_text_run(serial);
	if (adapter->escape && byte < ' ')
		serial_line_put(&serial->line, adapter->escape, 0);
	/* Only with CharMap=none does a lost code get this far. */
	serial_line_put(&serial->line, byte && strchr(adapter->lost_codes, byte) ? '?' : byte,
			wait);
}

static void serial_write(struct link *link, struct link_word word)
{
	if (serial_of(link)->line.error)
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

	if (serial->lit != serial->sent_lit && serial->line.tty.fd >= 0) {
		serial->sent_lit = serial->lit;
		serial_line_put(&serial->line, serial->adapter->light[serial->lit][0], 0);
		serial_line_put(&serial->line, serial->adapter->light[serial->lit][1], 0);
	}
	if (serial->text_runs)
		ezio_keys_poll_before(&serial->ezio_keys, 0);
	serial->text_runs = 0;
	link->error = serial_line_flush(&serial->line);
	link->poll_fd = serial->line.tty.fd;
	link->next_poll = serial->line.press_count ? 0 : ezio_keys_deadline(&serial->ezio_keys);
}

static void serial_set_light(struct link *link, int level, unsigned channels)
{
	serial_of(link)->lit = level > 0;
}

static void serial_reset(struct link *link)
{
	struct serial *serial = serial_of(link);

	serial->sent_lit = UNSET;
	if (serial_line_open(&serial->line)) {
		serial->line.ready_at = link_now(link) + serial->adapter->boot_time;
		serial->expects_key = false;
		serial->ezio_keys.last_poll = NEVER;
	}
	link->error = serial->line.error;
}

/* In microseconds. With an escape, data may take two bytes, so an address wins a tie. */
static struct link_costs serial_costs(const struct link *link, nsec_t wait)
{
	const struct serial *serial = serial_of(link);
	unsigned word = (unsigned)(serial_line_byte_time(&serial->line) / MICROSECOND);
	unsigned instruction = (unsigned)(instruction_time(serial) / MICROSECOND);

	return (struct link_costs){
		.word = word,
		.instruction = serial->adapter->escape ? word / 2 : instruction - word,
	};
}

static void serial_free(struct link *link)
{
	tty_close(&serial_of(link)->line.tty);
	free(serial_of(link));
}

static const struct link_ops serial_ops = {
	.open = serial_reset,
	.reset = serial_reset,
	.write = serial_write,
	.flush = serial_flush,
	.costs = serial_costs,
	.free = serial_free,
	.set_light = serial_set_light,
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
	link_check_one_controller(request, name);
	if (request->has_keypad && !adapters[request->variant].key_prefix)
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
		.adapter = adapter,
		.line = { settings->device, settings->speed, request->clock, &serial->link.fault,
			  &serial->link.bytes, decode, .tty.fd = -1 },
		.bytes_per_write = settings->bytes_per_write,
		.pause = adapter->pause * request->delay_factor,
		.has_keypad = request->has_keypad && adapter->key_prefix,
		.ezio_keys = { NULL, request->delay_factor, KEYPAD_OF_LINK, NEVER },
		.lit = UNSET,
		.sent_lit = UNSET,
	};
	link_init(&serial->link, &serial_ops, request->clock, settings->device);
	serial->link.start =
		adapter->needs_function_set ? LINK_START_FUNCTION_SET : LINK_START_FIRMWARE;
	serial->link.row_length = adapter->addresses_each_row ? request->cols : 0;
	serial->link.eight_bit = adapter->eight_bit;
	serial->link.lost_codes = adapter->lost_codes;
	serial->link.refresh_interval = adapter->refresh_interval;
	if (serial->has_keypad && request->variant == SERIAL_EZIO)
		serial->ezio_keys.line = &serial->line;
	serial->link.light = adapter->light[0][0] ? LINK_LIGHT_SWITCH : LINK_LIGHT_NONE;
	return &serial->link;
}

const struct link_type serial_link_type = {
	.names = names,
	.keys = keys,
	.settings_size = sizeof(struct serial_settings),
	.create = serial_create,
};
