/* kiosk.c - the running program: its connection, its timer and its signals. */
#include "clients/glyphkiosk/kiosk.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "base/os/memory.h"
#include "clients/glyphkiosk/action/controls.h"
#include "clients/glyphkiosk/runtime.h"
#include "clients/glyphkiosk/watch.h"
#include "clients/lib/connection.h"

/* The least time between updates, however fast a command prints: an LCD is no faster. */
#define UPDATE_GAP (50 * MILLISECOND)

#define RETRY_FIRST (100 * MILLISECOND)
#define RETRY_LAST  (2 * SECOND)

/* Sending the screens again restarts their rotation, so it is rarer while some of them show. */
#define REBUILD_FIRST		 SECOND
#define REBUILD_LAST		 (30 * SECOND)
#define REBUILD_LAST_WHILE_SHOWN (300 * SECOND)

static const int handled_signals[] = { SIGHUP, SIGINT, SIGTERM };

struct kiosk {
	const struct kiosk_options *options;
	struct kiosk_config *config;
	struct source_host host;
	struct event *signals[ARRAY_SIZE(handled_signals)];
	struct kiosk_watch *file_watch, *clock_watch;
	int status;

	struct lcd_connection *connection;
	struct kiosk_screen_list *screens; /* NULL while there is no server */
	struct kiosk_controls *controls;   /* likewise */
	struct event *retry;
	nsec_t retry_delay;
	bool loss_logged;
	struct log_limit losses;
	struct log_limit refusals;
	struct event *rebuild; /* sends the screens again, after the server had no room for them */
	nsec_t rebuild_delay, last_refusal;
	bool short_of_room;
	bool any_shown; /* since the last refusal for lack of room */

	struct event *update;
	nsec_t last_update, next_update;
	bool update_waits; /* for the server to catch up */
};

struct kiosk_config *kiosk_load(const char *path, bool needs_screens)
{
	if (path)
		return kiosk_config_read(ini_load(path, INI_PROSE), needs_screens);
	return kiosk_config_read(
		ini_parse("monitor", (const char *)monitor_file, monitor_file_size, INI_PROSE),
		needs_screens);
}

static void stop_out_of_memory(struct kiosk *kiosk)
{
	log_error("out of memory");
	kiosk->status = EXIT_FAILURE;
	event_base_loopbreak(kiosk->host.loop);
}

static void set_timer(struct kiosk *kiosk, struct event *timer, nsec_t delay)
{
	struct timeval timeout = clock_timeval(delay);

	if (evtimer_add(timer, &timeout) < 0)
		stop_out_of_memory(kiosk);
}

/* Never postpones an update: setting the timer again would even cancel one that is about to run. */
static void update_by(struct kiosk *kiosk, nsec_t when)
{
	if (when >= kiosk->next_update)
		return;
	kiosk->next_update = when;
	set_timer(kiosk, kiosk->update, when - clock_now());
}

static void update_soon(void *context)
{
	struct kiosk *kiosk = context;

	update_by(kiosk, kiosk->last_update + UPDATE_GAP);
}

static void update_now(struct kiosk *kiosk)
{
	update_by(kiosk, clock_now());
}

static void update(struct kiosk *kiosk)
{
	struct kiosk_tick tick = runtime_tick(&kiosk->host);

	kiosk->last_update = tick.now;
	kiosk->next_update = NEVER;
	kiosk->update_waits = lcd_connection_busy(kiosk->connection);
	actions_open(kiosk->config->actions, &kiosk->host);
	if (!home_assistant_start(kiosk->config->home_assistant, kiosk->host.loop,
				  &kiosk->options->address, kiosk->options->root))
		stop_out_of_memory(kiosk);
	sources_update(kiosk->config->scope.sources, &tick);
	if (kiosk->controls && !kiosk->update_waits &&
	    (screen_list_update(kiosk->screens, &tick) < 0 ||
	     controls_update(kiosk->controls, &tick) < 0))
		stop_out_of_memory(kiosk);
	update_by(kiosk, MAX(tick.next, tick.now + UPDATE_GAP));
}

static void on_update(evutil_socket_t fd, short what, void *context)
{
	update(context);
}

static void add_controls(struct kiosk *kiosk)
{
	if (kiosk->screens)
		kiosk->controls =
			controls_new(kiosk->config->actions, &kiosk->config->menu, kiosk->screens,
				     lcd_connection_server(kiosk->connection));
	if (!kiosk->controls)
		stop_out_of_memory(kiosk);
}

static void remove_controls(struct kiosk *kiosk)
{
	controls_free(kiosk->controls);
	kiosk->controls = NULL;
}

static void add_screens(struct kiosk *kiosk)
{
	kiosk->screens =
		screen_list_new(&kiosk->config->content, lcd_connection_server(kiosk->connection));
	add_controls(kiosk);
}

static void remove_screens(struct kiosk *kiosk)
{
	if (kiosk->rebuild)
		evtimer_del(kiosk->rebuild);
	remove_controls(kiosk);
	screen_list_free(kiosk->screens);
	kiosk->screens = NULL;
}

static void on_ready(void *context)
{
	struct kiosk *kiosk = context;
	struct lcd_server *server = lcd_connection_server(kiosk->connection);

	log_limited(&kiosk->losses, clock_now(), kiosk->loss_logged ? LEVEL_NOTICE : LEVEL_INFO,
		    "%s: connected to a display of %dx%d", kiosk->options->address.text,
		    server->cols, server->rows);
	kiosk->loss_logged = false;
	kiosk->retry_delay = RETRY_FIRST;
	add_screens(kiosk);
	update_now(kiosk);
}

static void on_caught_up(void *context)
{
	struct kiosk *kiosk = context;

	if (kiosk->update_waits) {
		update_now(kiosk);
	} else if (kiosk->short_of_room && !evtimer_pending(kiosk->rebuild, NULL)) {
		log_limited(&kiosk->refusals, clock_now(), LEVEL_NOTICE, "the screens are back");
		kiosk->short_of_room = false;
	}
}

static void on_rebuild(evutil_socket_t fd, short what, void *context)
{
	struct kiosk *kiosk = context;

	remove_screens(kiosk);
	add_screens(kiosk);
	update(kiosk);
}

/* Lack of room can pass. Anything else, such as a key that is taken, would be refused again. */
static bool is_lack_of_room(const char *reason)
{
	return strstr(reason, "Limit reached") || strcasestr(reason, "memory") ||
	       strcasestr(reason, "allocat");
}

static void on_refused(void *context, const char *reason)
{
	struct kiosk *kiosk = context;
	nsec_t now = clock_now();

	if (!is_lack_of_room(reason) || !kiosk->screens) {
		/* After a screen has been refused, so is every command that names it. */
		if (!kiosk->short_of_room)
			log_limited(&kiosk->refusals, now, LEVEL_WARNING, "the server refused: %s",
				    reason);
		return;
	}
	if (evtimer_pending(kiosk->rebuild, NULL))
		return;
	if (!kiosk->short_of_room)
		log_limited(
			&kiosk->refusals, now, LEVEL_WARNING,
			"the server has no room for the screens (%s); trying again until it has",
			reason);
	if (now - kiosk->last_refusal > 2 * REBUILD_LAST_WHILE_SHOWN)
		kiosk->rebuild_delay = 0;
	kiosk->short_of_room = true;
	kiosk->last_refusal = now;
	kiosk->rebuild_delay = CLAMP(2 * kiosk->rebuild_delay, REBUILD_FIRST,
				     kiosk->any_shown ? REBUILD_LAST_WHILE_SHOWN : REBUILD_LAST);
	kiosk->any_shown = false;
	set_timer(kiosk, kiosk->rebuild, kiosk->rebuild_delay);
}

static void on_line(void *context, const char *line)
{
	struct kiosk *kiosk = context;
	const char *shown = lcd_after_word(line, "listen");
	const char *hidden = lcd_after_word(line, "ignore");

	if (!kiosk->controls)
		return;
	if (shown || hidden)
		screen_list_set_visible(kiosk->screens, shown ? shown : hidden, shown);
	controls_take_event(kiosk->controls, line);
	kiosk->any_shown |= shown != NULL;
	update_now(kiosk);
}

static void on_lost(void *context, const char *message)
{
	struct kiosk *kiosk = context;

	if (!kiosk->loss_logged)
		log_limited(&kiosk->losses, clock_now(), LEVEL_WARNING, "%s; waiting for it",
			    message);
	kiosk->loss_logged = true;
	remove_screens(kiosk);
	set_timer(kiosk, kiosk->retry, kiosk->retry_delay);
	kiosk->retry_delay = MIN(2 * kiosk->retry_delay, RETRY_LAST);
}

static const struct lcd_connection_handlers handlers = {
	.ready = on_ready,
	.caught_up = on_caught_up,
	.refused = on_refused,
	.line = on_line,
	.lost = on_lost,
};

static void on_retry(evutil_socket_t fd, short what, void *context)
{
	struct kiosk *kiosk = context;

	lcd_connection_open(kiosk->connection);
}

static void reload(void *context)
{
	struct kiosk *kiosk = context;
	struct kiosk_config *config = kiosk_load(kiosk->options->path, true);

	if (!config) {
		log_warning("%s: not reloaded; the screens stay as they were",
			    ini_path(kiosk->config->loader.file));
		return;
	}
	if (kiosk->screens && screen_list_reload(kiosk->screens, &config->content) < 0) {
		kiosk_config_free(config);
		stop_out_of_memory(kiosk);
		return;
	}
	remove_controls(kiosk);
	kiosk_config_inherit(config, kiosk->config);
	kiosk_config_free(kiosk->config);
	kiosk->config = config;
	if (kiosk->screens)
		add_controls(kiosk);
	update(kiosk);
	memory_release_unused();
	log_notice("%s: reloaded", ini_path(config->loader.file));
}

static void on_signal(evutil_socket_t signal, short what, void *context)
{
	struct kiosk *kiosk = context;

	if (signal == SIGHUP)
		reload(kiosk);
	else
		event_base_loopbreak(kiosk->host.loop);
}

void kiosk_hold_reloads(bool held)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigprocmask(held ? SIG_BLOCK : SIG_UNBLOCK, &signals, NULL);
}

static bool set_up(struct kiosk *kiosk)
{
	struct event_base *loop;

	if (!runtime_open(&kiosk->host, kiosk->options->root))
		return false;
	loop = kiosk->host.loop;
	for (size_t i = 0; i < ARRAY_SIZE(handled_signals); i++) {
		kiosk->signals[i] = evsignal_new(loop, handled_signals[i], on_signal, kiosk);
		if (!kiosk->signals[i] || evsignal_add(kiosk->signals[i], NULL) < 0)
			return false;
	}
	kiosk_hold_reloads(false);
	kiosk->clock_watch = watch_clock(loop, update_soon, kiosk);
	kiosk->connection = lcd_connection_new(loop, &kiosk->options->address, &handlers, kiosk);
	kiosk->retry = evtimer_new(loop, on_retry, kiosk);
	kiosk->update = evtimer_new(loop, on_update, kiosk);
	kiosk->rebuild = evtimer_new(loop, on_rebuild, kiosk);
	return kiosk->clock_watch && kiosk->connection && kiosk->retry && kiosk->update &&
	       kiosk->rebuild;
}

static bool start_watching(struct kiosk *kiosk)
{
	const char *path = kiosk->options->path;

	kiosk->file_watch = watch_file(kiosk->host.loop, path, reload, kiosk);
	if (!kiosk->file_watch)
		log_error("%s: cannot be watched: %s", path, strerror(errno));
	return kiosk->file_watch;
}

static void free_event(struct event *event)
{
	if (event)
		event_free(event);
}

static void tear_down(struct kiosk *kiosk)
{
	remove_screens(kiosk);
	kiosk_config_free(kiosk->config);
	free_event(kiosk->update);
	free_event(kiosk->retry);
	lcd_connection_free(kiosk->connection);
	free_event(kiosk->rebuild);
	watch_free(kiosk->file_watch);
	watch_free(kiosk->clock_watch);
	for (size_t i = 0; i < ARRAY_SIZE(handled_signals); i++)
		free_event(kiosk->signals[i]);
	runtime_close(&kiosk->host);
}

int kiosk_run(struct kiosk_config *config, const struct kiosk_options *options)
{
	struct kiosk kiosk = {
		.options = options,
		.config = config,
		.host = { .changed = update_soon, .context = &kiosk },
		.retry_delay = RETRY_FIRST,
		.next_update = NEVER,
	};
	bool running = set_up(&kiosk);

	if (running && options->watch && !start_watching(&kiosk)) {
		kiosk.status = EXIT_FAILURE;
	} else if (running) {
		update_now(&kiosk);
		lcd_connection_open(kiosk.connection);
		running = event_base_dispatch(kiosk.host.loop) == 0;
	}
	if (!running)
		log_error("the event loop failed: %s", strerror(errno));
	tear_down(&kiosk);
	return running ? kiosk.status : EXIT_FAILURE;
}
