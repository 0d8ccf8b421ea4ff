/* gpio_control.c - one button or rotary encoder on GPIO lines, served from the event loop. */
#include "drivers/input/gpio_control.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

/* All that the kernel queues for two lines. A noisy line gets no more in one turn of the loop. */
#define BATCH_MAX 32

struct gpio_control {
	const struct gpio_control_settings *settings;
	const struct gpio_control_owner *owner;
	struct gpio_lines *lines[2];
	struct event *readable[2];

	struct contact_encoder encoder;
	struct contact_button button;
	struct event *timer;
	nsec_t now; /* the last time passed to the debouncer */
};

struct contact_change {
	int contact;
	bool closed;
	nsec_t timestamp;
};

/* In order of time. */
struct contact_batch {
	struct contact_change changes[BATCH_MAX];
	size_t count;
};

static void press(const struct gpio_control *control, int key)
{
	const struct driver_host *host = control->owner->host;

	host->key_pressed(host->context, control->settings->keys[key]);
}

static void insert(struct contact_batch *batch, struct contact_change change)
{
	size_t at = batch->count++;

	for (; at > 0 && batch->changes[at - 1].timestamp > change.timestamp; at--)
		batch->changes[at] = batch->changes[at - 1];
	batch->changes[at] = change;
}

/* Reads the lines in turn until all are quiet, so that no edge is left behind a later one. */
static int read_batch(struct gpio_control *control, struct contact_batch *batch)
{
	const struct gpio_control_settings *settings = control->settings;
	unsigned quiet = 0;

	batch->count = 0;
	for (unsigned turn = 0; quiet < settings->line_count && batch->count < BATCH_MAX; turn++) {
		int contact = (int)(turn % settings->line_count);
		struct gpio_edge edge;
		int error = gpio_read_edge(control->lines[contact], &edge);

		if (error && error != -EAGAIN)
			return error;
		quiet = error ? quiet + 1 : 0;
		if (!error)
			insert(batch, (struct contact_change){ contact,
							       edge.rising == settings->active_high,
							       edge.time });
	}
	return 0;
}

static int read_contact(const struct gpio_control *control, unsigned contact, bool *closed)
{
	unsigned level = 0;
	int error = gpio_get(control->lines[contact], &level);

	*closed = (level != 0) == control->settings->active_high;
	return error;
}

/* Bouncing can overflow the kernel's queue, and a button that lost its release would repeat. */
static int add_dropped_edge(const struct gpio_control *control, struct contact_batch *batch)
{
	struct contact_change last = { .closed = control->button.closed };
	bool closed;
	int error = read_contact(control, 0, &closed);

	if (batch->count)
		last = batch->changes[batch->count - 1];
	if (!error && closed != last.closed && batch->count < BATCH_MAX)
		insert(batch, (struct contact_change){ 0, closed, last.timestamp });
	return error;
}

static void update_encoder(struct gpio_control *control, const struct contact_batch *batch)
{
	for (size_t i = 0; i < batch->count; i++) {
		const struct contact_change *change = &batch->changes[i];
		int click = encoder_change(&control->encoder, change->contact, change->closed);

		if (click)
			press(control, click > 0 ? 0 : 1);
	}
}

/* The timestamps give each edge's age, so a press is not lost because the loop was busy. */
static void update_button(struct gpio_control *control, const struct contact_batch *batch)
{
	nsec_t now = clock_now();
	struct timeval wait;

	for (size_t i = 0; i < batch->count; i++) {
		nsec_t age =
			batch->changes[batch->count - 1].timestamp - batch->changes[i].timestamp;

		control->now = MAX(control->now, now - age);
		if (button_change(&control->button, control->now, batch->changes[i].closed))
			press(control, 0);
	}
	control->now = now;
	if (button_advance(&control->button, now))
		press(control, 0);

	if (button_deadline(&control->button) == NEVER) {
		event_del(control->timer);
		return;
	}
	wait = clock_timeval(button_deadline(&control->button) - now);
	event_add(control->timer, &wait);
}

static int set_read_fault(const struct gpio_control *control, int error, struct fault *fault)
{
	return fault_set(fault, error,
			 "cannot read line %u (%s); check that its chip is still there",
			 control->settings->lines[0], strerror(-error));
}

/* Edges are read on a time-out too, so that a queued release cancels the repeat. */
static void on_edge_or_timer(evutil_socket_t fd, short events, void *context)
{
	struct gpio_control *control = context;
	bool is_encoder = control->settings->line_count == 2;
	struct contact_batch batch;
	struct fault fault;
	int error = read_batch(control, &batch);

	if (!error && !is_encoder)
		error = add_dropped_edge(control, &batch);
	if (error) {
		set_read_fault(control, error, &fault);
		control->owner->failed(control->owner->context, &fault);
	} else if (is_encoder) {
		update_encoder(control, &batch);
	} else {
		update_button(control, &batch);
	}
}

static int claim_line(struct gpio_control *control, unsigned contact, bool *closed,
		      struct fault *fault)
{
	const struct gpio_control_settings *settings = control->settings;
	struct gpio_request request = {
		.chip = settings->chip,
		.offsets = { settings->lines[contact] },
		.count = 1,
		.use = GPIO_EDGES,
		.bias = settings->bias,
	};
	int error = gpio_claim(&request, &control->lines[contact], fault);

	if (error)
		return error;
	error = read_contact(control, contact, closed);
	if (error)
		return set_read_fault(control, error, fault);

	control->readable[contact] =
		event_new(control->owner->host->loop, gpio_edge_fd(control->lines[contact]),
			  EV_READ | EV_PERSIST, on_edge_or_timer, control);
	if (!control->readable[contact] || event_add(control->readable[contact], NULL) < 0)
		return set_read_fault(control, -ENOMEM, fault);
	return 0;
}

static int start(struct gpio_control *control, struct fault *fault)
{
	const struct gpio_control_settings *settings = control->settings;
	bool closed[2] = { false, false };

	control->timer = evtimer_new(control->owner->host->loop, on_edge_or_timer, control);
	if (!control->timer)
		return set_read_fault(control, -ENOMEM, fault);
	for (unsigned contact = 0; contact < settings->line_count; contact++) {
		int error = claim_line(control, contact, &closed[contact], fault);

		if (error)
			return error;
	}
	control->button = button_start(settings->timing, closed[0]);
	control->encoder =
		(struct contact_encoder){ settings->steps_per_click, { closed[0], closed[1] } };
	return 0;
}

int gpio_control_open(const struct gpio_control_settings *settings,
		      const struct gpio_control_owner *owner, struct gpio_control **control,
		      struct fault *fault)
{
	struct gpio_control *opened = calloc(1, sizeof(*opened));
	int error;

	if (!opened)
		return fault_set(fault, -ENOMEM, "out of memory");
	opened->settings = settings;
	opened->owner = owner;
	error = start(opened, fault);
	if (error)
		gpio_control_close(opened);
	else
		*control = opened;
	return error;
}

void gpio_control_close(struct gpio_control *control)
{
	if (!control)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(control->lines); i++) {
		if (control->readable[i])
			event_free(control->readable[i]);
		gpio_release(control->lines[i]);
	}
	if (control->timer)
		event_free(control->timer);
	free(control);
}
