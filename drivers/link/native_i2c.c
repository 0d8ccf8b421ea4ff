/*
 * native_i2c.c - a controller that speaks I2C itself: an AiP31068, ST7032 or ST7036.
 *
 * A write is pairs of a control byte and one word, and then a last control byte
 * with a stream of words of one kind. The controller acknowledges a word that
 * comes while it is busy, and loses it. So the bus clock decides how words may
 * follow each other: in a stream, in pairs, or in writes of their own.
 *
 * It is never read. A read can jam an AiP31068 until its power is cycled.
 */
#include <errno.h>
#include <stdlib.h>

#include "drivers/kernel/i2c.h"
#include "drivers/link/link.h"

#define QUEUE_SIZE    128
#define BITS_PER_BYTE 9 /* with its acknowledge */

#define CONTROL_MORE 0x80 /* Co: one word follows, and then another control byte */
#define CONTROL_DATA 0x40 /* RS */

/* The bytes on the bus from one word to the next. */
enum native_spacing {
	SPACING_STREAM = 1,
	SPACING_PAIR = 2,
	SPACING_WRITE = 3, /* the address, a control byte and the word */
};

/* A stream ends the write, so a run no longer than this is cheaper in pairs. */
#define LONGEST_PAIRED_RUN 2

struct native_settings {
	const char *device;
	int port, bus_speed, bytes_per_write;
};

struct native_link {
	struct link link;
	struct i2c_device *i2c;
	size_t bytes_per_write;
	nsec_t ready_at; /* when the last word sent will have been executed */
	size_t queued;
	struct link_word queue[QUEUE_SIZE];
};

#define AT(member) offsetof(struct native_settings, member)

static const struct schema_key keys[] = {
	{ "Device", KEY_STRING, AT(device), "/dev/i2c-1" },
	{ "Port", KEY_INT, AT(port), "0x3e", 0x08, 0x77, .flags = KEY_HEX },
	{ "BusSpeed", KEY_INT, AT(bus_speed), NULL, 1000, 3400000 },
	{ "BytesPerWrite", KEY_INT, AT(bytes_per_write), NULL, 1, 4096 },
	{ NULL },
};

static struct native_link *native_of(const struct link *link)
{
	return container_of(link, struct native_link, link);
}

static nsec_t bus_time(const struct native_link *native, enum native_spacing bytes)
{
	return SECOND * BITS_PER_BYTE * bytes / native->i2c->hz;
}

/* Less than a control byte and one word would be of no use. */
static size_t write_limit(const struct native_link *native)
{
	return MAX(MIN(native->i2c->max_write, native->bytes_per_write), 2);
}

/* How many of the words, from the first, could share a stream. */
static size_t run_length(const struct native_link *native, const struct link_word *words,
			 size_t count)
{
	size_t run = 1;

	while (run < count && words[run].is_data == words[0].is_data &&
	       words[run - 1].wait <= bus_time(native, SPACING_STREAM))
		run++;
	return run;
}

/* Sends as many of the words as one write can carry, and returns how many that was. */
static size_t send_words(struct native_link *native, const struct link_word *words, size_t count)
{
	struct link *link = &native->link;
	size_t limit = write_limit(native), length = 0, taken = 0;
	uint8_t bytes[2 * QUEUE_SIZE];
	bool is_pair;
	int error;

	do {
		const struct link_word *word = &words[taken];
		size_t run = run_length(native, word, count - taken);

		is_pair = run <= LONGEST_PAIRED_RUN && taken + run < count && length + 4 <= limit &&
			  word->wait <= bus_time(native, SPACING_PAIR);
		bytes[length++] = (is_pair ? CONTROL_MORE : 0) | (word->is_data ? CONTROL_DATA : 0);
		for (run = is_pair ? 1 : MIN(run, limit - length); run > 0; run--)
			bytes[length++] = words[taken++].value;
	} while (is_pair);

	link_sleep_until(link, native->ready_at - bus_time(native, SPACING_WRITE));
	error = native->i2c->ops->write(native->i2c, bytes, length, &link->fault);
	if (error == -EMSGSIZE)
		return 0;
	link->error = error;
	link->bytes += error ? 0 : length;
	native->ready_at = link_now(link) + words[taken - 1].wait;
	return taken;
}

static void native_flush(struct link *link)
{
	struct native_link *native = native_of(link);

	for (size_t sent = 0; sent < native->queued && !link->error;)
		sent += send_words(native, native->queue + sent, native->queued - sent);
	native->queued = 0;
}

static void native_write(struct link *link, struct link_word word)
{
	struct native_link *native = native_of(link);

	if (native->queued == QUEUE_SIZE)
		native_flush(link);
	if (link->error)
		return;
	native->queue[native->queued++] = word;
	link->rs = word.is_data;
}

/* Each write starts afresh, so there is no state to bring to rest. */
static void native_reset(struct link *link)
{
	struct i2c_device *i2c = native_of(link)->i2c;

	native_flush(link);
	link->error = i2c->ops->open(i2c, &link->fault);
}

/*
 * In bytes. Among streams, an address takes a control byte, and so does the data
 * after it. An address after a stream needs a new write.
 */
static struct link_costs native_costs(const struct link *link, nsec_t wait)
{
	const struct native_link *native = native_of(link);

	if (wait > bus_time(native, SPACING_STREAM) || write_limit(native) == 2)
		return (struct link_costs){ .word = SPACING_PAIR };
	return (struct link_costs){
		.word = SPACING_STREAM,
		.instruction = 1,
		.packet = 1,
		.packet_words = QUEUE_SIZE,
		.packet_end = 1,
	};
}

static void native_free(struct link *link)
{
	struct native_link *native = native_of(link);

	native->i2c->ops->free(native->i2c);
	free(native);
}

static struct link *native_create(void *section_settings, const struct link_request *request)
{
	static const struct link_ops ops = {
		.open = native_reset,
		.reset = native_reset,
		.write = native_write,
		.flush = native_flush,
		.costs = native_costs,
		.free = native_free,
	};
	const struct native_settings *settings = section_settings;
	const struct i2c_settings i2c = {
		.device = settings->device,
		.address = (uint8_t)settings->port,
		.hz = (unsigned)MAX(settings->bus_speed, 0),
		.advice = "check the wiring and Port (0x3e, or 0x3c to 0x3f for an ST7036)",
	};
	struct native_link *native;

	if (!link_check_one_controller(request, "native_i2c"))
		return NULL;
	native = calloc(1, sizeof(*native));
	if (native)
		native->i2c = i2c_device_new(&i2c);
	if (!native || !native->i2c) {
		free(native);
		return NULL;
	}
	link_init(&native->link, &ops, request->clock, native->i2c->name);
	native->link.start = LINK_START_FUNCTION_SET;
	native->link.eight_bit = true;
	native->link.i2c = &native->i2c->settings;
	native->bytes_per_write =
		settings->bytes_per_write == UNSET ? SIZE_MAX : (size_t)settings->bytes_per_write;
	return &native->link;
}

static const struct text_choice names[] = { { "native_i2c" }, { NULL } };

const struct link_type native_i2c_link_type = { names, keys, sizeof(struct native_settings),
						native_create, .is_native = true };
