/*
 * view_terminal.c - serves the terminal from a thread of its own.
 *
 * A terminal can stop taking output, over a bad link or after Ctrl-S, and
 * ncurses then waits. So the loop only leaves the latest glass for the thread,
 * and gets keys from it through a pipe.
 */
#include "drivers/virtual/view_terminal.h"

#include <event2/event.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/log.h"
#include "drivers/virtual/view_screen.h"

/* Half a period of the controller's own blink, at 250 kHz. */
#define BLINK_PHASE (410 * MILLISECOND)

enum {
	READ_END,
	WRITE_END
};

struct terminal {
	const struct driver_host *host;
	struct event *keys_waiting, *resized, *suspended;
	int keys[2];  /* a pipe of struct typed_key */
	int doorbell; /* an eventfd that makes the thread draw again */
	struct view_log *log;
	bool has_thread;
	pthread_t thread;
	struct painting painting; /* the thread's, once there is one */
	atomic_bool suspending, closing;

	pthread_mutex_t lock;
	struct display_snapshot latest; /* under the lock */
};

/* The one that has the screen. */
static const struct terminal *owner;

static void ring(void *context)
{
	struct terminal *terminal = context;

	eventfd_write(terminal->doorbell, 1);
}

/* On the thread */

/* Returns false when it is time to stop. */
static bool fetch_latest(struct terminal *terminal)
{
	eventfd_read(terminal->doorbell, &(eventfd_t){ 0 });
	pthread_mutex_lock(&terminal->lock);
	terminal->painting.snapshot = terminal->latest;
	pthread_mutex_unlock(&terminal->lock);
	return !terminal->closing;
}

/* Sets the cursor's phase, and returns how long poll() may wait for it to change. */
static int blink(struct painting *painting)
{
	nsec_t now = clock_now();

	painting->block_lit = now / BLINK_PHASE % 2;
	if (painting->snapshot.cursor.style != CURSOR_BLOCK)
		return -1;
	return (int)howmany(BLINK_PHASE - now % BLINK_PHASE, MILLISECOND);
}

static void pass_keys(struct terminal *terminal)
{
	struct typed_key key = { "" };

	while (view_screen_take_key(&key))
		if (write(terminal->keys[WRITE_END], &key, sizeof(key)) < 0)
			log_debug("the key %s was typed too fast to be taken", key.name);
}

static void *run(void *context)
{
	struct terminal *terminal = context;

	while (fetch_latest(terminal)) {
		/* A keyboard that has hung up is no terminal, and would be readable for ever. */
		struct pollfd waits[] = {
			{ isatty(STDIN_FILENO) ? STDIN_FILENO : -1, POLLIN },
			{ terminal->doorbell, POLLIN },
		};
		int timeout = blink(&terminal->painting);

		if (atomic_exchange(&terminal->suspending, false))
			view_screen_suspend();
		view_screen_draw(&terminal->painting, terminal->log);
		if (poll(waits, ARRAY_SIZE(waits), timeout) > 0 && waits[0].revents)
			pass_keys(terminal);
	}
	return NULL;
}

/* On the loop */

static void on_keys_waiting(evutil_socket_t fd, short events, void *context)
{
	const struct terminal *terminal = context;
	struct typed_key key;

	if (read(fd, &key, sizeof(key)) == sizeof(key))
		terminal->host->key_pressed(terminal->host->context, key.name);
}

static void on_resized(evutil_socket_t signal, short events, void *terminal)
{
	ring(terminal);
}

static void on_suspended(evutil_socket_t signal, short events, void *context)
{
	struct terminal *terminal = context;

	terminal->suspending = true;
	ring(terminal);
}

static int prepare(struct terminal *terminal)
{
	struct event_base *loop = terminal->host->loop;

	terminal->doorbell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (terminal->doorbell < 0 || pipe2(terminal->keys, O_CLOEXEC | O_NONBLOCK) < 0)
		return -errno;
	terminal->keys_waiting = event_new(loop, terminal->keys[READ_END], EV_READ | EV_PERSIST,
					   on_keys_waiting, terminal);
	terminal->resized = evsignal_new(loop, SIGWINCH, on_resized, terminal);
	terminal->suspended = evsignal_new(loop, SIGTSTP, on_suspended, terminal);
	if (!terminal->keys_waiting || !terminal->resized || !terminal->suspended)
		return -ENOMEM;
	event_add(terminal->keys_waiting, NULL);
	/* Else ncurses would set handlers of its own, which would race with the thread. */
	event_add(terminal->resized, NULL);
	event_add(terminal->suspended, NULL);

	if (!view_screen_begin(&terminal->painting))
		return -ENOTTY;
	owner = terminal;
	terminal->log = view_log_new(ring, terminal);
	return terminal->log ? 0 : -ENOMEM;
}

int terminal_open(const struct view_settings *settings, const struct driver_host *host,
		  struct terminal **terminal)
{
	struct terminal *opened;
	int error;

	if (owner)
		return -EBUSY;
	opened = malloc(sizeof(*opened));
	if (!opened)
		return -ENOMEM;
	*opened = (struct terminal){
		.host = host,
		.keys = { -1, -1 },
		.painting.settings = *settings,
		.lock = PTHREAD_MUTEX_INITIALIZER,
	};
	error = prepare(opened);
	if (error)
		terminal_close(opened);
	else
		*terminal = opened;
	return error;
}

void terminal_show(struct terminal *terminal, const struct display_snapshot *snapshot)
{
	pthread_mutex_lock(&terminal->lock);
	terminal->latest = *snapshot;
	pthread_mutex_unlock(&terminal->lock);
	ring(terminal);

	/* Not sooner, as no thread may start while the daemon has its privileges. */
	if (!terminal->has_thread)
		terminal->has_thread = pthread_create(&terminal->thread, NULL, run, terminal) == 0;
}

static void stop_thread(struct terminal *terminal)
{
	terminal->closing = true;
	ring(terminal);
	pthread_join(terminal->thread, NULL);
}

void terminal_close(struct terminal *terminal)
{
	if (!terminal)
		return;
	if (terminal->has_thread)
		stop_thread(terminal);
	if (owner == terminal) {
		view_screen_end();
		owner = NULL;
	}
	view_log_free(terminal->log);

	if (terminal->suspended)
		event_free(terminal->suspended);
	if (terminal->resized)
		event_free(terminal->resized);
	if (terminal->keys_waiting)
		event_free(terminal->keys_waiting);
	if (terminal->keys[READ_END] >= 0) {
		close(terminal->keys[READ_END]);
		close(terminal->keys[WRITE_END]);
	}
	if (terminal->doorbell >= 0)
		close(terminal->doorbell);
	free(terminal);
}
