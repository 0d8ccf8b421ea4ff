/* writer.c - runs a panel on a thread of its own, so that the loop never waits for a bus. */
#include "drivers/hd44780/writer.h"

#include <errno.h>
#include <event2/event.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/log.h"
#include "drivers/hd44780/pacer.h"
#include "drivers/kernel/fine_clock.h"

/* The default is large enough for a kernel to back it with a huge page. */
#define STACK_SIZE (256 * 1024)

#define MAX_WAITING_KEYS 8

/* From the loop to the thread. Later news replaces earlier. */
struct mailbox {
	bool has_canvas, has_levels, is_last;
	int levels[DISPLAY_LEVELS];
	struct canvas canvas;
};

/* From the thread to the loop. */
struct news {
	bool changed;
	size_t key_count;
	const char *keys[MAX_WAITING_KEYS];
};

struct writer {
	struct writer_settings settings;
	const struct driver_host *host;
	int doorbell; /* an eventfd that wakes the loop */
	struct event *doorbell_event;
	pthread_t thread;
	bool is_running;

	/* The thread's own, while it runs. */
	struct bus *bus;
	struct panel *panel;
	struct pacer pacer;

	pthread_mutex_t lock; /* guards the rest, and is never held across the bus */
	pthread_cond_t mail_came;
	struct mailbox mailbox;
	struct news news;
	bool is_watched;
	struct picture picture;
	struct display_status status;
};

static struct writer *writer_of(struct driver *driver)
{
	return container_of(driver, struct panel_driver, driver)->writer;
}

/* The writer's thread */

static nsec_t mail_deadline(const struct writer *writer)
{
	const struct mailbox *mailbox = &writer->mailbox;

	if (mailbox->is_last)
		return 0;
	return mailbox->has_canvas || mailbox->has_levels ? writer->pacer.next_frame : NEVER;
}

static void wait_until(struct writer *writer, nsec_t deadline)
{
	const struct timespec until = { (time_t)(deadline / SECOND), (long)(deadline % SECOND) };

	if (deadline == NEVER)
		pthread_cond_wait(&writer->mail_came, &writer->lock);
	else
		pthread_cond_timedwait(&writer->mail_came, &writer->lock, &until);
}

/* Waits until the mail or a chore is due. Returns whether it took the mail. */
static bool collect(struct writer *writer, struct mailbox *mail)
{
	nsec_t chore = panel_deadline(writer->panel);
	bool is_due;

	pthread_mutex_lock(&writer->lock);
	while (clock_now() < MIN(chore, mail_deadline(writer)))
		wait_until(writer, MIN(chore, mail_deadline(writer)));
	is_due = clock_now() >= mail_deadline(writer);
	if (is_due) {
		*mail = writer->mailbox;
		writer->mailbox.has_canvas = writer->mailbox.has_levels = false;
	}
	pthread_mutex_unlock(&writer->lock);
	return is_due;
}

static void deliver(struct writer *writer, const struct mailbox *mail)
{
	nsec_t began = clock_now();

	if (mail->has_levels)
		panel_set_levels(writer->panel, mail->levels);
	if (mail->has_canvas)
		panel_show(writer->panel, &mail->canvas);
	pacer_charge(&writer->pacer, began, clock_now());
}

static void publish(struct writer *writer, bool has_drawn, const char *key)
{
	const struct picture *picture = panel_picture(writer->panel);
	struct news *news = &writer->news;
	enum display_health health;
	bool has_news;

	if (writer->settings.drawn)
		writer->settings.drawn(writer->settings.context, picture);

	pthread_mutex_lock(&writer->lock);
	health = writer->status.health;
	writer->picture = *picture;
	panel_get_status(writer->panel, &writer->status);
	if (writer->is_watched && (has_drawn || health != writer->status.health))
		news->changed = true;
	if (key && news->key_count < MAX_WAITING_KEYS)
		news->keys[news->key_count++] = key;
	has_news = news->changed || news->key_count;
	pthread_mutex_unlock(&writer->lock);

	if (has_news)
		eventfd_write(writer->doorbell, 1);
}

static void *run(void *context)
{
	struct writer *writer = context;
	struct mailbox mail = { 0 };

	pthread_setname_np(pthread_self(), "glyphd-panel");
	fine_clock_tune_thread();
	while (!mail.is_last) {
		bool has_mail = collect(writer, &mail);

		if (has_mail)
			deliver(writer, &mail);
		publish(writer, has_mail, panel_tend(writer->panel));
	}
	return NULL;
}

/* The loop's thread */

static void on_doorbell(evutil_socket_t fd, short what, void *context)
{
	struct writer *writer = context;
	const struct driver_host *host = writer->host;
	struct news news;
	eventfd_t rings;

	eventfd_read(fd, &rings);
	pthread_mutex_lock(&writer->lock);
	news = writer->news;
	writer->news = (struct news){ 0 };
	pthread_mutex_unlock(&writer->lock);

	if (news.changed && writer->is_watched)
		host->display_changed(host->context);
	for (size_t i = 0; i < news.key_count; i++)
		host->key_pressed(host->context, news.keys[i]);
}

/* Ends a change to the mailbox. The thread is woken unless it knows of mail already. */
static void post(struct writer *writer, bool is_news)
{
	pthread_mutex_unlock(&writer->lock);
	if (is_news)
		pthread_cond_signal(&writer->mail_came);
}

void writer_show(struct driver *driver, const struct canvas *canvas)
{
	struct writer *writer = writer_of(driver);
	bool is_news;

	pthread_mutex_lock(&writer->lock);
	is_news = !writer->mailbox.has_canvas;
	writer->mailbox.has_canvas = true;
	writer->mailbox.canvas = *canvas;
	post(writer, is_news);
}

/* Only this thread writes the levels, so it may read them unlocked. */
int writer_get_level(struct driver *driver, enum display_level level)
{
	const struct writer *writer = writer_of(driver);
	const struct panel_settings *panel = &writer->settings.panel;

	if (!controller_model_dims(panel->controller.model) ||
	    (level == DISPLAY_OFF_BRIGHTNESS && !panel->dims))
		return -1;
	return writer->mailbox.levels[level];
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
	struct picture picture;

	pthread_mutex_lock(&writer->lock);
	picture = writer->picture;
	pthread_mutex_unlock(&writer->lock);
	picture_snapshot(&picture, &writer->settings.panel.face, snapshot);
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

int writer_open(struct driver *driver, const struct driver_host *host)
{
	struct writer *writer = writer_of(driver);

	writer->host = host;
	writer->doorbell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (writer->doorbell >= 0)
		writer->doorbell_event = event_new(host->loop, writer->doorbell,
						   EV_READ | EV_PERSIST, on_doorbell, writer);
	if (!writer->doorbell_event || event_add(writer->doorbell_event, NULL) < 0) {
		int error = writer->doorbell < 0 ? errno : ENOMEM;

		log_error("%s: cannot set up the panel's writer: %s", writer->bus->name,
			  strerror(error));
		return -error;
	}
	panel_open(writer->panel);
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
		log_error("%s: cannot start the panel's thread: %s", writer->bus->name,
			  strerror(error));
	writer->is_running = !error;
	return -error;
}

static void init_lock(struct writer *writer)
{
	pthread_condattr_t attributes;

	pthread_mutex_init(&writer->lock, NULL);
	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&writer->mail_came, &attributes);
	pthread_condattr_destroy(&attributes);
}

struct writer *writer_new(const struct writer_settings *settings, struct bus *bus)
{
	struct panel *panel = bus ? panel_new(&settings->panel, bus) : NULL;
	struct writer *writer = panel ? calloc(1, sizeof(*writer)) : NULL;

	if (!writer) {
		log_error("cannot set up the panel: out of memory");
		panel_free(panel);
		if (bus)
			bus->ops->free(bus);
		return NULL;
	}
	writer->settings = *settings;
	writer->doorbell = -1;
	writer->bus = bus;
	writer->panel = panel;
	writer->pacer.interval = settings->frame_rate ? SECOND / settings->frame_rate : 0;
	writer->picture = *panel_picture(panel);
	memcpy(writer->mailbox.levels, settings->panel.levels, sizeof(writer->mailbox.levels));
	init_lock(writer);
	return writer;
}

void writer_free(struct writer *writer)
{
	if (!writer)
		return;
	if (writer->is_running) {
		pthread_mutex_lock(&writer->lock);
		writer->mailbox.is_last = true;
		post(writer, true);
		pthread_join(writer->thread, NULL);
	}
	if (writer->doorbell_event)
		event_free(writer->doorbell_event);
	if (writer->doorbell >= 0)
		close(writer->doorbell);
	pthread_cond_destroy(&writer->mail_came);
	pthread_mutex_destroy(&writer->lock);
	panel_free(writer->panel);
	writer->bus->ops->free(writer->bus);
	free(writer);
}
