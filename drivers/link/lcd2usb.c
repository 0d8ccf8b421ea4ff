/*
 * lcd2usb.c - the LCD2USB adapter, which takes up to four bytes in each USB request.
 *
 * Its firmware starts the panel and waits on the busy flag. It also stores each
 * new brightness in an EEPROM cell that is good for 100,000 writes, so changes
 * are rationed.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "drivers/kernel/usb.h"
#include "drivers/link/eeprom_cell.h"
#include "drivers/link/keypad.h"
#include "drivers/link/link.h"

#define MAX_PACKET 4

static const struct text_choice names[] = { { "lcd2usb" }, { NULL } };

struct lcd2usb_settings {
	int bytes_per_write;
};

static const struct schema_key keys[] = {
	{ "BytesPerWrite", KEY_INT, offsetof(struct lcd2usb_settings, bytes_per_write), "4", 1,
	  MAX_PACKET },
	{ NULL },
};

#ifdef HAVE_LIBUSB

enum lcd2usb_request {
	/* These two take a controller's bit and the number of bytes less one. */
	WRITE_INSTRUCTIONS = 0x20,
	WRITE_DATA = 0x40,
	FIRST_CONTROLLER = 0x08,

	SET_CONTRAST = 0x60,
	SET_BRIGHTNESS = 0x68,
	GET_KEYS = 0x88,
	GET_CONTROLLERS = 0x90,
};

/* With a still picture and no keys to poll, a replug would go unnoticed. */
#define PRESENCE_INTERVAL (2 * SECOND)

/* The ration is one write in each period, which lasts more than five years. */
#define WRITE_PERIOD  (30 * 60 * SECOND)
#define WRITE_ADVANCE 40

struct lcd2usb {
	struct link link;
	const char *sysfs;
	int controllers;
	size_t packet_size;
	bool has_keypad;

	struct usb_device *device; /* closed only once it has gone: it may take root to open it */
	bool opened_as_root;
	uint8_t packet[MAX_PACKET];
	size_t packet_length;
	uint8_t packet_request;
	nsec_t ready_at;

	struct keypad keypad;
	nsec_t next_query; /* for the keys, or to see that it is still there */

	struct eeprom_cell brightness, contrast; /* from 0 to 255; only the first is held back */
	bool has_warned_of_ration, has_warned_of_controller;
};

static const struct usb_id id = { 0x0403, 0xc630, "LCD2USB adapter" };

static struct lcd2usb *lcd2usb_of(struct link *link)
{
	return container_of(link, struct lcd2usb, link);
}

static void close_device(struct lcd2usb *lcd2usb)
{
	usb_close(lcd2usb->device);
	lcd2usb->device = NULL;
}

static bool is_working(const struct lcd2usb *lcd2usb)
{
	return lcd2usb->device && !lcd2usb->link.error;
}

static void finish_request(struct lcd2usb *lcd2usb, int error)
{
	struct link *link = &lcd2usb->link;

	link->bytes += USB_SETUP_SIZE;
	if (!lcd2usb->has_keypad)
		lcd2usb->next_query = link_now(link) + PRESENCE_INTERVAL;
	if (!error)
		return;
	link->error = fault_set(&link->fault, error,
				"%s: the adapter does not answer (%s); check its cable, and that "
				"the panel sits firmly on it",
				link->name, strerror(-error));
	if (error == -ENODEV)
		close_device(lcd2usb);
}

static void send_request(struct lcd2usb *lcd2usb, uint8_t request, unsigned value, unsigned index)
{
	if (!is_working(lcd2usb))
		return;
	link_sleep_until(&lcd2usb->link, lcd2usb->ready_at);
	finish_request(lcd2usb,
		       usb_send(lcd2usb->device, request, (uint16_t)value, (uint16_t)index));
}

/* Returns the reply's first byte, or UNSET. A clone may not know the request. */
static int query(struct lcd2usb *lcd2usb, uint8_t request)
{
	uint8_t reply[2];
	int error;

	if (!is_working(lcd2usb))
		return UNSET;
	error = usb_receive(lcd2usb->device, request, reply, sizeof(reply));
	finish_request(lcd2usb, error == -EPIPE ? 0 : error);
	return error ? UNSET : reply[0];
}

static void send_packet(struct lcd2usb *lcd2usb)
{
	const uint8_t *bytes = lcd2usb->packet;

	if (lcd2usb->packet_length)
		send_request(lcd2usb, lcd2usb->packet_request | (lcd2usb->packet_length - 1),
			     bytes[0] | bytes[1] << 8, bytes[2] | bytes[3] << 8);
	lcd2usb->packet_length = 0;
	memset(lcd2usb->packet, 0, sizeof(lcd2usb->packet));
}

/* Instructions go singly, and get their time: it is not known which of the two a clone needs. */
static void lcd2usb_write(struct link *link, struct link_word word)
{
	struct lcd2usb *lcd2usb = lcd2usb_of(link);
	uint8_t request = (word.is_data ? WRITE_DATA : WRITE_INSTRUCTIONS) |
			  FIRST_CONTROLLER << word.controller;

	if (request != lcd2usb->packet_request)
		send_packet(lcd2usb);
	lcd2usb->packet_request = request;
	lcd2usb->packet[lcd2usb->packet_length++] = word.value;
	if (!word.is_data || lcd2usb->packet_length == lcd2usb->packet_size)
		send_packet(lcd2usb);
	if (!word.is_data)
		lcd2usb->ready_at = link_now(link) + word.wait;
	link->rs = word.is_data;
}

static void send_level(struct lcd2usb *lcd2usb, uint8_t request, struct eeprom_cell *level)
{
	send_request(lcd2usb, request, (unsigned)eeprom_cell_write(level, link_now(&lcd2usb->link)),
		     0);
}

static void update_brightness(struct lcd2usb *lcd2usb)
{
	nsec_t now = link_now(&lcd2usb->link);
	nsec_t deadline = eeprom_cell_level_deadline(&lcd2usb->brightness);

	if (deadline <= now) {
		send_level(lcd2usb, SET_BRIGHTNESS, &lcd2usb->brightness);
		deadline = NEVER;
	} else if (deadline != NEVER && !lcd2usb->has_warned_of_ration) {
		lcd2usb->has_warned_of_ration = true;
		log_warning("%s: the backlight changes often enough to wear out the adapter's "
			    "EEPROM, so it will now blink and dim less",
			    lcd2usb->link.name);
	}
	lcd2usb->link.next_poll = MIN(lcd2usb->next_query, deadline);
}

static void lcd2usb_flush(struct link *link)
{
	struct lcd2usb *lcd2usb = lcd2usb_of(link);

	send_packet(lcd2usb);
	if (!is_working(lcd2usb))
		return;
	if (lcd2usb->contrast.wanted != lcd2usb->contrast.sent)
		send_level(lcd2usb, SET_CONTRAST, &lcd2usb->contrast);
	update_brightness(lcd2usb);
}

/* The firmware looks for controllers at power-on, and drops the bytes for any that it missed. */
static void check_controllers(struct lcd2usb *lcd2usb)
{
	struct link *link = &lcd2usb->link;
	int found = query(lcd2usb, GET_CONTROLLERS);

	if (found == UNSET)
		return;
	if (!(found & 0x01)) {
		link->error = fault_set(&link->fault, -ENXIO,
					"%s: the adapter has found no panel; unplug it, check that "
					"the panel sits firmly on it, and plug it in again",
					link->name);
	} else if (lcd2usb->controllers > 1 && !(found & 0x02) &&
		   !lcd2usb->has_warned_of_controller) {
		lcd2usb->has_warned_of_controller = true;
		log_warning("%s: the adapter has found one controller, and this panel needs two; "
			    "check Size, and the wire to E2",
			    link->name);
	}
}

static void lcd2usb_reset(struct link *link)
{
	struct lcd2usb *lcd2usb = lcd2usb_of(link);
	bool has_failed = link->error;

	lcd2usb->packet_length = 0;
	link->error = 0;
	if (lcd2usb->device && !has_failed)
		return;
	check_controllers(lcd2usb); /* which also shows whether it has gone */
	if (!lcd2usb->device) {
		link->error = usb_open(lcd2usb->sysfs, &id, &lcd2usb->device, &link->fault);
		fault_of_replug(&link->fault, link->error, &lcd2usb->opened_as_root);
		check_controllers(lcd2usb);
	}
	/* It may be another adapter. If it is the same, an unchanged level costs no write. */
	lcd2usb->contrast.sent = UNSET;
	if (lcd2usb->brightness.sent != UNSET)
		send_request(lcd2usb, SET_BRIGHTNESS, (unsigned)lcd2usb->brightness.sent, 0);
}

static int to_steps(int level)
{
	return level * UINT8_MAX / 1000;
}

static void lcd2usb_set_light(struct link *link, int level, unsigned channels)
{
	eeprom_cell_want(&lcd2usb_of(link)->brightness, to_steps(level), link_now(link));
}

static void lcd2usb_set_contrast(struct link *link, int level)
{
	lcd2usb_of(link)->contrast.wanted = to_steps(level);
}

/* The flush that follows sends a brightness that has come due, and sets next_poll. */
static int lcd2usb_poll(struct link *link)
{
	struct lcd2usb *lcd2usb = lcd2usb_of(link);
	nsec_t now = link_now(link);
	int down = query(lcd2usb, GET_KEYS);

	if (!lcd2usb->has_keypad)
		return LINK_NO_KEY;
	lcd2usb->next_query = now + KEYPAD_POLL_INTERVAL;
	if (down == UNSET)
		return LINK_NO_KEY;
	/* Both keys together count as a third. */
	down &= 0x03;
	return keypad_update(&lcd2usb->keypad, down ? 1U << LINK_KEY_DIRECT(down) : 0, now);
}

/* A request costs the same whether it is full or not. Bytes only break ties. */
static struct link_costs lcd2usb_costs(const struct link *link, nsec_t wait)
{
	const struct lcd2usb *lcd2usb = container_of(link, const struct lcd2usb, link);

	return (struct link_costs){ .word = 1,
				    .instruction = 1000,
				    .packet = 1000,
				    .packet_words = (unsigned)lcd2usb->packet_size };
}

static void lcd2usb_free(struct link *link)
{
	struct lcd2usb *lcd2usb = lcd2usb_of(link);

	if (lcd2usb->brightness.wanted != lcd2usb->brightness.sent)
		send_level(lcd2usb, SET_BRIGHTNESS, &lcd2usb->brightness);
	close_device(lcd2usb);
	free(lcd2usb);
}

static const struct link_ops lcd2usb_ops = {
	.open = lcd2usb_reset,
	.reset = lcd2usb_reset,
	.write = lcd2usb_write,
	.flush = lcd2usb_flush,
	.costs = lcd2usb_costs,
	.free = lcd2usb_free,
	.set_light = lcd2usb_set_light,
	.set_contrast = lcd2usb_set_contrast,
	.poll = lcd2usb_poll,
};

static struct link *lcd2usb_create(void *untyped, const struct link_request *request)
{
	const struct lcd2usb_settings *settings = untyped;
	struct lcd2usb *lcd2usb = malloc(sizeof(*lcd2usb));

	if (!lcd2usb)
		return NULL;
	*lcd2usb = (struct lcd2usb){
		.sysfs = request->sysfs,
		.controllers = request->controllers,
		.packet_size = (size_t)settings->bytes_per_write,
		.has_keypad = request->has_keypad,
		.keypad = KEYPAD_OF_LINK,
		.brightness = EEPROM_CELL(WRITE_PERIOD, WRITE_ADVANCE),
		.contrast = EEPROM_CELL(WRITE_PERIOD, WRITE_ADVANCE),
	};
	link_init(&lcd2usb->link, &lcd2usb_ops, request->clock, "lcd2usb");
	lcd2usb->link.start = LINK_START_FIRMWARE;
	lcd2usb->link.light = LINK_LIGHT_DIMMER;
	return &lcd2usb->link;
}

#else

static struct link *lcd2usb_create(void *untyped, const struct link_request *request)
{
	ini_report(request->section->file, ini_line(request->section, "connectiontype"), INI_ERROR,
		   "this glyphd was built without libusb, which lcd2usb needs; install libusb's "
		   "headers, and build it again");
	return NULL;
}

#endif

const struct link_type lcd2usb_link_type = {
	.names = names,
	.keys = keys,
	.settings_size = sizeof(struct lcd2usb_settings),
	.create = lcd2usb_create,
};
