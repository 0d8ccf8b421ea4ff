/* writer.c - runs a panel on a thread of its own, so that the loop never waits for a device. */
#include "drivers/panel/writer.h"

#include <errno.h>
#include <event2/event.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/os/log.h"
#include "drivers/kernel/fine_clock.h"
#include "drivers/panel/panel.h"

/* The default is large enough for a kernel to back it with a huge page. */
#define STACK_SIZE (256 * 1024)

#define MAX_WAITING_KEYS 8

/* With the 2 s between checks, a stuck device is known within 10. */
#define STUCK_SECONDS 6

#define BURST (100 * MILLISECOND)

/* A frame that took longer was held up by something other than the bus's speed. */
#define LONGEST_CHARGE (500 * MILLISECOND)

/* From the loop to the thread. A later canvas or level replaces an earlier. */
struct writer_mailbox {
	bool has_canvas, has_levels, is_last;
	int levels[DISPLAY_LEVELS];
	struct canvas canvas;
};

/* From the thread to the loop. */
struct writer_events {
	bool changed;
	size_t key_count;
	const char *keys[MAX_WAITING_KEYS];
};

struct writer {
	struct panel_device *device;
	const struct driver_host *host;
	int wake_fd; /* an eventfd that wakes the loop */
	int mail_fd; /* and one that wakes the thread */
	int busy_fd; /* a timerfd that ticks each second while the thread is at work */
	struct event *wake_event, *busy_event;
	pthread_t thread;
	bool is_running;
	unsigned long last_progress;
	int still_seconds;

	/* The thread's own, while it runs. */
	struct panel *panel;
	struct writer_pacer pacer;

	pthread_mutex_t lock; /* guards the rest, and is never held across the device */
	struct writer_mailbox mailbox;
	struct writer_events pending_events;
	bool is_watched;
	struct display_status status;
	unsigned long rounds; /* of the thread's work */
	bool is_stuck;
	bool backlight;
	int brightness;
	color_t color;
	max_align_t picture[]; /* a copy of the device's */
};

static struct writer *writer_of(struct driver *driver)
{
	return container_of(driver, struct panel_driver, driver)->writer;
}

/* The writer's thread */

void writer_pacer_charge(struct writer_pacer *pacer, nsec_t began, nsec_t ended)
{
	nsec_t bus_share = pacer->shares_bus ? MIN(2 * (ended - began), LONGEST_CHARGE) : 0;

	if (pacer->interval)
		pacer->next_frame =
			MAX(pacer->next_frame, began - BURST) + MAX(pacer->interval, bus_share);
}

static nsec_t mail_deadline(const struct writer *writer)
{
	const struct writer_mailbox *mailbox = &writer->mailbox;

	if (mailbox->is_last)
		return 0;
	return mailbox->has_canvas || mailbox->has_levels ? writer->pacer.next_frame : NEVER;
}

/* An idle panel thus costs the loop no wake-ups. */
static void set_busy(struct writer *writer, bool busy)
{
	const struct itimerspec ticks = { { busy }, { busy } };

	timerfd_settime(writer->busy_fd, 0, &ticks, NULL);
}

/* Returns at the deadline, or sooner if there is mail or the device has something to read. */
static void wait_until(struct writer *writer, nsec_t deadline)
{
	struct pollfd fds[] = { { writer->mail_fd, POLLIN },
				{ panel_poll_fd(writer->panel), POLLIN } };
	nsec_t span = MAX(deadline - clock_now(), 0);
	const struct timespec timeout = { (time_t)(span / SECOND), (long)(span % SECOND) };
	eventfd_t count;

	if (!span && fds[1].fd < 0)
		return;
	set_busy(writer, false);
	ppoll(fds, ARRAY_SIZE(fds), deadline == NEVER ? NULL : &timeout, NULL);
	set_busy(writer, true);
	if (fds[0].revents)
		eventfd_read(writer->mail_fd, &count);
	if (fds[1].revents)
		panel_poll_now(writer->panel);
}

/* Waits until the mail or one of the panel's timers is due. Returns whether it took the mail. */
static bool take_mail(struct writer *writer, struct writer_mailbox *mail)
{
	bool is_due;

	pthread_mutex_lock(&writer->lock);
	do {
		nsec_t deadline = MIN(panel_deadline(writer->panel), mail_deadline(writer));

		pthread_mutex_unlock(&writer->lock);
		wait_until(writer, deadline);
		pthread_mutex_lock(&writer->lock);
		is_due = clock_now() >= mail_deadline(writer);
	} while (!is_due && clock_now() < panel_deadline(writer->panel));
	if (is_due) {
		*mail = writer->mailbox;
		writer->mailbox.has_canvas = writer->mailbox.has_levels = false;
	}
	pthread_mutex_unlock(&writer->lock);
	return is_due;
}

static void show_mail(struct writer *writer, const struct writer_mailbox *mail)
{
	nsec_t began = clock_now();

	if (mail->has_levels)
		panel_set_levels(writer->panel, mail->levels);
	if (mail->has_canvas)
		panel_show(writer->panel, &mail->canvas);
	writer_pacer_charge(&writer->pacer, began, clock_now());
}

static void copy_picture(struct writer *writer)
{
	struct display_snapshot seen;

	light_snapshot(writer->device->light, &seen);
	writer->backlight = seen.backlight;
	writer->brightness = seen.brightness;
	writer->color = seen.color;
	memcpy(writer->picture, writer->device->picture, writer->device->picture_size);
}

static void publish(struct writer *writer, bool has_drawn, const char *key)
{
	const struct panel_device *device = writer->device;
	struct writer_events *events = &writer->pending_events;
	struct display_status status;
	bool was_stuck, has_events;

	panel_get_status(writer->panel, &status);
	pthread_mutex_lock(&writer->lock);
	was_stuck = writer->is_stuck;
	has_drawn |= memcmp(writer->picture, device->picture, device->picture_size) != 0;
	if (writer->is_watched &&
	    (has_drawn || was_stuck || status.health != writer->status.health ||
	     status.confirmed != writer->status.confirmed))
		events->changed = true;
	copy_picture(writer);
	writer->status = status;
	writer->rounds++;
	writer->is_stuck = false;
	if (key && events->key_count < MAX_WAITING_KEYS)
		events->keys[events->key_count++] = key;
	has_events = events->changed || events->key_count;
	pthread_mutex_unlock(&writer->lock);

	if (was_stuck && status.health == DISPLAY_UP)
		log_warning("%s: the %s", writer->device->name,
			    status.confirmed ? "panel is working again" : "transfer has returned");
	else if (was_stuck)
		log_error("%s", status.fault);
	if (has_events)
		eventfd_write(writer->wake_fd, 1);
}

static void *run(void *context)
{
	struct writer *writer = context;
	struct writer_mailbox mail = { 0 };

	pthread_setname_np(pthread_self(), "glyphd-panel");
	fine_clock_tune_thread();
	set_busy(writer, true);
	while (!mail.is_last) {
		bool has_mail = take_mail(writer, &mail);
		const char *key;

		if (has_mail)
			show_mail(writer, &mail);
		do { /* the device may have queued several keys */
			key = panel_run_timers(writer->panel);
			publish(writer, has_mail, key);
		} while (key && !mail.is_last);
	}
	panel_stop(writer->panel);
	return NULL;
}

/* The loop's thread */

static void on_wake(evutil_socket_t fd, short what, void *context)
{
	struct writer *writer = context;
	const struct driver_host *host = writer->host;
	struct writer_events events;
	eventfd_t count;

	eventfd_read(fd, &count);
	pthread_mutex_lock(&writer->lock);
	events = writer->pending_events;
	writer->pending_events = (struct writer_events){ 0 };
	pthread_mutex_unlock(&writer->lock);

	if (events.changed && writer->is_watched)
		host->display_changed(host->context);
	for (size_t i = 0; i < events.key_count; i++)
		host->key_pressed(host->context, events.keys[i]);
}

/* Call once a second while the thread is at work. Returns true as the device becomes stuck. */
static bool watch_progress(struct writer *writer)
{
	unsigned long progress;
	bool is_new;

	pthread_mutex_lock(&writer->lock);
	progress = writer->rounds + *writer->device->bytes;
	writer->still_seconds = progress == writer->last_progress ? writer->still_seconds + 1 : 0;
	writer->last_progress = progress;
	is_new = writer->still_seconds >= STUCK_SECONDS && !writer->is_stuck;
	if (is_new) {
		writer->is_stuck = writer->status.stuck = true;
		writer->status.health = DISPLAY_DOWN;
		writer->status.confirmed = writer->status.shows_text = false;
		snprintf(
			writer->status.fault, sizeof(writer->status.fault),
			"%s: a transfer has not returned for %d seconds; see the kernel's log, and "
			"replug the adapter or restart the machine",
			writer->device->name, STUCK_SECONDS);
		log_error("%s", writer->status.fault);
	}
	pthread_mutex_unlock(&writer->lock);
	return is_new;
}

static void on_busy_tick(evutil_socket_t fd, short what, void *context)
{
	struct writer *writer = context;
	uint64_t ticks;

	if (read(fd, &ticks, sizeof(ticks)) > 0 && watch_progress(writer) && writer->is_watched)
		writer->host->display_changed(writer->host->context);
}

/* Ends a change to the mailbox. The thread is woken unless it knows of mail already. */
static void post(struct writer *writer, bool is_new)
{
	pthread_mutex_unlock(&writer->lock);
	if (is_new)
		eventfd_write(writer->mail_fd, 1);
}

void writer_show(struct driver *driver, const struct canvas *canvas)
{
	struct writer *writer = writer_of(driver);
	bool is_new;

	pthread_mutex_lock(&writer->lock);
	is_new = !writer->mailbox.has_canvas;
	writer->mailbox.has_canvas = true;
	writer->mailbox.canvas = *canvas;
	post(writer, is_new);
}

/* Only this thread writes the levels, so it may read them unlocked. */
int writer_get_level(struct driver *driver, enum display_level level)
{
	const struct writer *writer = writer_of(driver);

	return panel_has_level(writer->device, level) ? writer->mailbox.levels[level] : -1;
}

void writer_set_level(struct driver *driver, enum display_level level, int value)
{
	struct writer *writer = writer_of(driver);

	pthread_mutex_lock(&writer->lock);
	writer->mailbox.has_levels = true;
	writer->mailbox.levels[level] = value;
	post(writer, true);
}

void writer_get_snapshot(struct driver *driver, struct display_snapshot *snapshot)
{
	struct writer *writer = writer_of(driver);
	const struct panel_device *device = writer->device;

	*snapshot =
		(struct display_snapshot){ .cols = device->size.cols, .rows = device->size.rows };
	pthread_mutex_lock(&writer->lock);
	snapshot->backlight = writer->backlight;
	snapshot->brightness = writer->brightness;
	snapshot->color = writer->color;
	device->ops->snapshot(device, writer->picture, snapshot);
	pthread_mutex_unlock(&writer->lock);
}

void writer_get_status(struct driver *driver, struct display_status *status)
{
	struct writer *writer = writer_of(driver);

	pthread_mutex_lock(&writer->lock);
	*status = writer->status;
	pthread_mutex_unlock(&writer->lock);
}

void writer_watch(struct driver *driver, bool on)
{
	struct writer *writer = writer_of(driver);

	pthread_mutex_lock(&writer->lock);
	writer->is_watched = on;
	pthread_mutex_unlock(&writer->lock);
}

/* Returns NULL if the descriptor is -1, or memory is short. */
static struct event *watch_fd(struct writer *writer, int fd, event_callback_fn callback)
{
	struct event *event =
		fd < 0 ? NULL
		       : event_new(writer->host->loop, fd, EV_READ | EV_PERSIST, callback, writer);

	if (event && event_add(event, NULL) < 0) {
		event_free(event);
		return NULL;
	}
	return event;
}

static void describe_light(const struct panel_device *device, struct display_traits *traits)
{
	traits->light_dims |= panel_has_level(device, DISPLAY_BRIGHTNESS);
	traits->light_switches |= device->light || traits->light_dims;
	traits->light_has_color |= device->light && device->light->has_colors;
}

int writer_open(struct driver *driver, const struct driver_host *host)
{
	struct writer *writer = writer_of(driver);

	writer->host = host;
	writer->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	writer->mail_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	writer->busy_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	writer->wake_event = watch_fd(writer, writer->wake_fd, on_wake);
	writer->busy_event = watch_fd(writer, writer->busy_fd, on_busy_tick);
	if (writer->mail_fd < 0 || !writer->wake_event || !writer->busy_event) {
		int error = errno ? errno : ENOMEM;

		log_error("%s: cannot set up the panel's writer: %s", writer->device->name,
			  strerror(error));
		return -error;
	}
	panel_open(writer->panel);
	describe_light(writer->device, &driver->traits);
	panel_get_status(writer->panel, &writer->status);
	return 0;
}

/* Signals are for the loop, and would cut a transfer short. */
int writer_start(struct driver *driver)
{
	struct writer *writer = writer_of(driver);
	pthread_attr_t attributes;
	sigset_t all, before;
	int error;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	error = pthread_create(&writer->thread, &attributes, run, writer);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);

	if (error)
		log_error("%s: cannot start the panel's thread: %s", writer->device->name,
			  strerror(error));
	writer->is_running = !error;
	return -error;
}

struct writer *writer_new(struct panel_device *device)
{
	struct panel *panel = panel_new(device);
	struct writer *writer = panel ? calloc(1, sizeof(*writer) + device->picture_size) : NULL;

	if (!writer) {
		log_error("cannot set up the panel: out of memory");
		panel_free(panel);
		return NULL;
	}
	writer->device = device;
	writer->wake_fd = writer->mail_fd = writer->busy_fd = -1;
	writer->panel = panel;
	writer->pacer.interval = device->frame_rate ? SECOND / device->frame_rate : 0;
	writer->pacer.shares_bus = device->shares_bus;
	copy_picture(writer);
	memcpy(writer->mailbox.levels, device->levels, sizeof(writer->mailbox.levels));
	pthread_mutex_init(&writer->lock, NULL);
	return writer;
}

static bool joins_within_a_second(struct writer *writer)
{
	struct timespec until;

	clock_gettime(CLOCK_REALTIME, &until);
	until.tv_sec++;
	return pthread_timedjoin_np(writer->thread, NULL, &until) == 0;
}

/* Returns false if the device is stuck. */
static bool stop_thread(struct writer *writer)
{
	pthread_mutex_lock(&writer->lock);
	writer->mailbox.is_last = true;
	post(writer, true);
	while (!joins_within_a_second(writer)) {
		watch_progress(writer);
		if (writer->still_seconds >= STUCK_SECONDS) {
			log_error("%s: giving up on the panel, which keeps what it shows",
				  writer->device->name);
			pthread_detach(writer->thread);
			return false;
		}
	}
	return true;
}

bool writer_free(struct writer *writer)
{
	if (!writer)
		return true;
	if (writer->wake_event)
		event_free(writer->wake_event);
	if (writer->busy_event)
		event_free(writer->busy_event);
	if (writer->is_running && !stop_thread(writer))
		return false;
	if (writer->host) {
		close(writer->wake_fd);
		close(writer->mail_fd);
		close(writer->busy_fd);
	}
	pthread_mutex_destroy(&writer->lock);
	panel_free(writer->panel);
	free(writer);
	return true;
}
