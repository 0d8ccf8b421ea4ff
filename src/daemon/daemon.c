/* daemon.c - start-up, the main loop, reloading and shutdown. */
#include "daemon/daemon.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/os/log.h"
#include "base/os/memory.h"
#include "daemon/daemonize.h"
#include "daemon/loop.h"
#include "daemon/night_timer.h"
#include "daemon/privilege.h"
#include "daemon/setup.h"
#include "daemon/systemd.h"
#include "net/server.h"
#include "state/file.h"
#include "web/web.h"

/* Drivers give up on a stuck bus sooner. This is for the rest, such as a stopped terminal. */
#define SHUTDOWN_SECONDS 15

struct daemon {
	const struct daemon_options *options;
	/* The start-up config stays after a reload, since the drivers borrow from it. */
	struct daemon_setup setup;
	struct daemon_config *reloaded; /* the current config after a reload; else NULL */
	bool has_stderr;

	struct loop *loop;
	struct driver_host host;
	struct sockets sockets;
	bool owns_socket_file;
	struct core *core;
	struct state_file *state_file; /* NULL unless there is one */
	struct night_timer *night_timer;
	struct net_server *server;
	struct web *web; /* NULL unless it has a port */
	nsec_t watchdog_interval, watchdog_due;
};

static void on_key_pressed(void *context, const char *name)
{
	struct daemon *daemon = context;

	log_debug("key %s", name);
	core_press(daemon->core, name, clock_now());
}

static void on_display_changed(void *context)
{
	struct daemon *daemon = context;

	/* Clients that watch are told by the update that follows. */
	if (daemon->web)
		web_display_changed(daemon->web);
}

static void configure_log(const struct daemon *daemon, const struct server_settings *settings)
{
	log_configure(settings->report_level,
		      settings->to_syslog || !daemon->has_stderr ? TO_SYSLOG : TO_STDERR);
}

static bool open_sockets(struct daemon *daemon, const struct server_settings *settings)
{
	int passed = systemd_socket_count();

	if (passed)
		return sockets_adopt(&daemon->sockets, SYSTEMD_FIRST_FD, passed);
	if (!sockets_open_tcp(&daemon->sockets, settings->bind, settings->port, "server") ||
	    !sockets_open_unix(&daemon->sockets, settings))
		return false;
	daemon->owns_socket_file = settings->socket_path;
	if (daemon->sockets.count == 0)
		log_error("no client could connect, with Bind=none and no Socket; set one of them");
	return daemon->sockets.count > 0;
}

/* A service manager names a folder for each instance, so one config suits them all. */
static void open_state_file(struct daemon *daemon)
{
	const struct daemon_config *config = daemon->setup.config;
	const char *name = config->settings.state_file;
	const char *folder = getenv("STATE_DIRECTORY");
	int length = 0;
	char *path;

	if (*name != '/' && folder && *folder == '/') {
		length = (int)strcspn(folder, ":");
	} else if (*name != '/') {
		folder = config->path;
		length = (int)(strrchr(folder, '/') - folder);
	}
	if (asprintf(&path, "%.*s/%s", length, length ? folder : "", name + (*name == '/')) < 0) {
		log_error("out of memory");
		return;
	}
	daemon->state_file = state_file_open(path, &daemon->core->kept, clock_now());
	free(path);
}

/* Ports come before devices, so that a second daemon fails before it disturbs the first's panel. */
static bool start(struct daemon *daemon)
{
	const struct server_settings *settings = &daemon->setup.config->settings;
	struct devices *devices = daemon->setup.devices;

	daemon->loop = loop_new();
	if (!daemon->loop || !open_sockets(daemon, settings))
		return false;
	sockets_warn_if_exposed(&daemon->sockets, settings->allow);

	daemon->host = (struct driver_host){
		.loop = loop_base(daemon->loop),
		.context = daemon,
		.key_pressed = on_key_pressed,
		.display_changed = on_display_changed,
	};
	daemon->core = core_new(settings, devices, clock_now());
	if (daemon->core)
		daemon->night_timer = night_timer_new(daemon->host.loop, daemon->core);
	if (daemon->night_timer)
		daemon->server = net_server_new(daemon->host.loop, daemon->core, &daemon->sockets);
	if (!daemon->server) {
		log_error("cannot start: %s", strerror(errno));
		return false;
	}
	if (settings->web.port) {
		daemon->web = web_new(daemon->host.loop, daemon->core, devices);
		if (!daemon->web)
			return false;
	}
	if (!devices_open(devices, &daemon->host) || !privilege_drop(settings->user))
		return false;
	if (settings->state_file)
		open_state_file(daemon);
	return devices_start(devices);
}

static void apply_config(struct daemon *daemon, struct daemon_config *fresh)
{
	model_apply_settings(&daemon->core->model, &fresh->settings);
	night_timer_update(daemon->night_timer);
	config_free(daemon->reloaded);
	daemon->reloaded = fresh;

	configure_log(daemon, &fresh->settings);
	net_server_fit_descriptor_limit(daemon->server);
	sockets_warn_if_exposed(&daemon->sockets, fresh->settings.allow);
	if (daemon->web)
		sockets_warn_if_exposed(web_sockets(daemon->web), fresh->settings.allow);
	config_explain_restart(daemon->setup.config, fresh);
	log_warning("%s: reloaded", fresh->path);
}

static void reload(struct daemon *daemon)
{
	const struct daemon_config *current =
		daemon->reloaded ? daemon->reloaded : daemon->setup.config;
	const char *path = current->path;
	const char *mistake;
	struct daemon_setup fresh;

	systemd_notify_reloading();
	if (!path) {
		log_warning("there is no config file to reload; restart glyphd to use a new one");
	} else if (access(path, R_OK) < 0 && errno == EACCES) {
		log_error("%s: not reloaded, as the user that glyphd runs as may not read it; "
			  "allow that, or restart glyphd",
			  path);
	} else if (!setup_load(&fresh, path, daemon->options)) {
		log_error("%s: not reloaded; the old settings stay in force", path);
	} else if ((mistake = ini_new_mistake(fresh.config->file, current->file))) {
		/* Defaults stand in only for mistakes that the running config has too. */
		log_error(
			"%s: not reloaded, and the old settings stay in force, as this mistake is "
			"new: %s",
			path, mistake);
		setup_free(&fresh);
	} else {
		/* The new drivers were made only to have their sections checked. */
		devices_free(fresh.devices);
		apply_config(daemon, fresh.config);
	}
	memory_release_unused();
	systemd_notify("READY=1");
}

static bool has_stuck_display(const struct devices *devices)
{
	for (size_t i = 0; i < devices_display_count(devices); i++)
		if (devices_status(devices, i).stuck)
			return true;
	return false;
}

/*
 * Returns when it is next due, or NEVER. Other faults of a panel are retried,
 * but only a restart can end a call that does not return.
 */
static nsec_t feed_watchdog(struct daemon *daemon, nsec_t now)
{
	if (!daemon->watchdog_interval)
		return NEVER;
	if (now >= daemon->watchdog_due) {
		if (!has_stuck_display(daemon->setup.devices))
			systemd_notify("WATCHDOG=1");
		daemon->watchdog_due = now + daemon->watchdog_interval;
	}
	return daemon->watchdog_due;
}

/* A terminal that has hung up no longer counts as one. */
static bool has_terminal(void)
{
	return isatty(STDOUT_FILENO) || isatty(STDERR_FILENO);
}

/* Nothing ticks: each round of input is followed by one update, which says when the next is due. */
static void serve(struct daemon *daemon)
{
	enum loop_request request = LOOP_CONTINUE;
	bool had_terminal = has_terminal();

	daemon->watchdog_interval = systemd_watchdog_interval();
	while (request != LOOP_STOP) {
		nsec_t now = clock_now();
		struct core_result update = core_update(daemon->core, now);
		nsec_t next = feed_watchdog(daemon, now);
		nsec_t state_due;

		if (update.canvas)
			devices_show(daemon->setup.devices, update.canvas);
		if (daemon->web) {
			nsec_t web_due = web_update(daemon->web, now);

			next = MIN(next, web_due);
		}
		state_due = state_file_update(daemon->state_file, now);
		next = MIN(next, state_due);
		request = loop_run_once(daemon->loop, MIN(next, update.next));
		/* Closing the window sends SIGHUP too, and must not leave us holding the port. */
		if (request == LOOP_RELOAD && had_terminal && !has_terminal())
			request = LOOP_STOP;
		else if (request == LOOP_RELOAD)
			reload(daemon);
	}
}

static void announce_ready(const struct server_settings *settings)
{
	log_notice("version " PACKAGE_VERSION " is serving");
	web_log_hints(&settings->web);
	systemd_notify("READY=1");
}

static void show_goodbye(struct daemon *daemon)
{
	struct canvas canvas;

	core_goodbye(daemon->core, &canvas);
	devices_show(daemon->setup.devices, &canvas);
}

static void clean_up(struct daemon *daemon)
{
	web_free(daemon->web);
	net_server_free(daemon->server);
	night_timer_free(daemon->night_timer);
	state_file_close(daemon->state_file, clock_now());
	core_free(daemon->core);
	sockets_close(&daemon->sockets);
	/* After dropping privileges this may fail, and then the next start removes it. */
	if (daemon->owns_socket_file)
		unlink(daemon->setup.config->settings.socket_path);
	setup_free(&daemon->setup);
	config_free(daemon->reloaded);
	loop_free(daemon->loop);
}

static bool start_and_daemonize(struct daemon *daemon)
{
	const struct server_settings *settings = &daemon->setup.config->settings;
	bool detaches = !settings->foreground && !systemd_is_supervised() &&
			!devices_traits(daemon->setup.devices)->needs_terminal;
	int parent = detaches ? daemonize_begin() : -1;

	/* Start-up errors always go to standard error, whatever the log settings. */
	log_configure(MAX(settings->report_level, LEVEL_ERROR),
		      settings->to_syslog ? TO_BOTH : TO_STDERR);
	if ((detaches && parent < 0) || !start(daemon))
		return false;
	daemon->has_stderr = !detaches || daemonize_finish(parent);
	configure_log(daemon, settings);
	return true;
}

bool daemon_run(const struct daemon_options *options)
{
	struct daemon daemon = { .options = options };
	bool started;

	log_never_wait();
	started = setup_load(&daemon.setup, options->config_path, options) &&
		  privilege_check_user(daemon.setup.config) && start_and_daemonize(&daemon);
	if (started) {
		announce_ready(&daemon.setup.config->settings);
		memory_release_unused();
		serve(&daemon);
		systemd_notify("STOPPING=1");
		alarm(SHUTDOWN_SECONDS);
		show_goodbye(&daemon);
	}
	clean_up(&daemon);
	alarm(0);
	return started;
}
