/* device_retry.c - keeps trying to open a key source's device, and logs each outage once. */
#include "drivers/input/device_retry.h"

#include <errno.h>
#include <event2/event.h>
#include <libgen.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "base/os/log.h"

#define RETRY_INTERVAL SECOND

/*
 * Watches the two nearest folders above the node that exist: by-id/ goes with
 * its last link, and a link's permissions are those of a node one level up.
 */
static bool watch_node(struct device_retry *retry)
{
	char path[PATH_MAX];
	char *folder = path;
	int watches = 0;

	if (!retry->changes)
		return false;
	snprintf(path, sizeof(path), "%s", retry->node);
	while (watches < 2 && strlen(folder) > 1) {
		folder = dirname(folder);
		if (inotify_add_watch(event_get_fd(retry->changes), folder,
				      IN_CREATE | IN_MOVED_TO | IN_ATTRIB) >= 0)
			watches++;
		else if (errno != ENOENT)
			break;
	}
	return watches > 0;
}

static void schedule_attempt(struct device_retry *retry)
{
	struct timeval pause = clock_timeval(RETRY_INTERVAL);

	event_add(retry->timer, &pause);
}

static int open_device(struct device_retry *retry, struct fault *fault)
{
	int error = retry->attempt(retry, fault);

	if (error)
		return error;
	if (retry->logged_error)
		log_warning("%s: the keys work now", retry->name);
	retry->logged_error = 0;
	event_del(retry->timer);
	return 0;
}

static void attempt(struct device_retry *retry)
{
	/* Before the attempt, or a device that came just after it would be missed. */
	bool watching = watch_node(retry);
	struct fault fault;
	int error = open_device(retry, &fault);

	if (!error)
		return;
	if (error != retry->logged_error)
		log_error("%s: %s", retry->name, fault.text);
	retry->logged_error = error;
	if (!watching || (error != -ENOENT && error != -EACCES))
		schedule_attempt(retry);
}

static void on_timer(evutil_socket_t fd, short events, void *retry)
{
	attempt(retry);
}

static void on_changes(evutil_socket_t fd, short events, void *context)
{
	struct device_retry *retry = context;
	char unread[sizeof(struct inotify_event) + NAME_MAX + 1];
	struct fault fault;

	if (read(fd, unread, sizeof(unread)) <= 0 || !retry->logged_error)
		return;
	/* A new node is refused until udev has set its group, so a failure is not logged yet. */
	if (open_device(retry, &fault) < 0 && !evtimer_pending(retry->timer, NULL))
		schedule_attempt(retry);
}

/* If this fails, the timer does the job alone. */
static void start_inotify(struct device_retry *retry, struct event_base *loop)
{
	int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);

	if (fd < 0)
		return;
	retry->changes = event_new(loop, fd, EV_READ | EV_PERSIST, on_changes, retry);
	if (retry->changes)
		event_add(retry->changes, NULL);
	else
		close(fd);
}

int device_retry_start(struct device_retry *retry, struct event_base *loop)
{
	retry->timer = evtimer_new(loop, on_timer, retry);
	if (!retry->timer) {
		log_error("%s: out of memory", retry->name);
		return -ENOMEM;
	}
	if (retry->node)
		start_inotify(retry, loop);
	attempt(retry);
	return 0;
}

void device_retry_lost(struct device_retry *retry, const struct fault *fault)
{
	log_error("%s: %s", retry->name, fault->text);
	retry->logged_error = -ENOENT;
	schedule_attempt(retry);
}

void device_retry_close_reader(struct event **reader)
{
	int fd;

	if (!*reader)
		return;
	fd = event_get_fd(*reader);
	event_free(*reader);
	*reader = NULL;
	close(fd);
}

void device_retry_stop(struct device_retry *retry)
{
	device_retry_close_reader(&retry->changes);
	if (retry->timer)
		event_free(retry->timer);
}
