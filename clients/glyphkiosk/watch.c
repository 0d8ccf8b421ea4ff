/* watch.c - notices when a file is saved, or the clock is set, without polling. */
#include "clients/glyphkiosk/watch.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdalign.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/os/clock.h"

/* Some editors save in several steps. */
#define SETTLE_TIME (100 * MILLISECOND)

struct kiosk_watch {
	int fd;
	struct event *readable, *settled;
	void (*changed)(void *context);
	void *context;
	char names[2][NAME_MAX + 1]; /* of the file, and of its target if it is a link */
};

void watch_free(struct kiosk_watch *watch)
{
	int error = errno;

	if (!watch)
		return;
	if (watch->readable)
		event_free(watch->readable);
	if (watch->settled)
		event_free(watch->settled);
	close(watch->fd);
	free(watch);
	errno = error;
}

static void on_settled(evutil_socket_t fd, short what, void *context)
{
	struct kiosk_watch *watch = context;

	watch->changed(watch->context);
}

/* Takes the descriptor over, which is -1 if it could not be made. */
static struct kiosk_watch *watch_new(struct event_base *loop, int fd, event_callback_fn on_readable,
				     void (*changed)(void *context), void *context)
{
	struct kiosk_watch *watch = fd < 0 ? NULL : malloc(sizeof(*watch));

	if (!watch) {
		if (fd >= 0)
			close(fd);
		return NULL;
	}
	*watch = (struct kiosk_watch){ .fd = fd, .changed = changed, .context = context };
	watch->readable = event_new(loop, fd, EV_READ | EV_PERSIST, on_readable, watch);
	watch->settled = evtimer_new(loop, on_settled, watch);
	if (watch->readable && watch->settled && event_add(watch->readable, NULL) == 0)
		return watch;
	watch_free(watch);
	return NULL;
}

static void on_folder_event(evutil_socket_t fd, short what, void *context)
{
	struct kiosk_watch *watch = context;
	struct timeval delay = clock_timeval(SETTLE_TIME);
	alignas(struct inotify_event) char buffer[4096];
	ssize_t length = read(fd, buffer, sizeof(buffer));

	for (ssize_t at = 0; at < length;) {
		const struct inotify_event *event = (const void *)(buffer + at);

		if (event->mask & IN_Q_OVERFLOW ||
		    (event->len && (strcmp(event->name, watch->names[0]) == 0 ||
				    strcmp(event->name, watch->names[1]) == 0)))
			evtimer_add(watch->settled, &delay);
		at += (ssize_t)(sizeof(*event) + event->len);
	}
}

/* It is the folder that is watched, since most editors replace the file with a new one. */
static bool add_path(struct kiosk_watch *watch, int index, const char *path)
{
	const char *slash = strrchr(path, '/');
	char copy[PATH_MAX];

	snprintf(watch->names[index], sizeof(watch->names[index]), "%.*s", NAME_MAX,
		 slash ? slash + 1 : path);
	snprintf(copy, sizeof(copy), "%s", path);
	return inotify_add_watch(watch->fd, dirname(copy), IN_CLOSE_WRITE | IN_MOVED_TO) >= 0;
}

struct kiosk_watch *watch_file(struct event_base *loop, const char *path,
			       void (*changed)(void *context), void *context)
{
	struct kiosk_watch *watch = watch_new(loop, inotify_init1(IN_NONBLOCK | IN_CLOEXEC),
					      on_folder_event, changed, context);
	char target[PATH_MAX];

	if (watch && realpath(path, target) && add_path(watch, 0, path) &&
	    add_path(watch, 1, target))
		return watch;
	watch_free(watch);
	return NULL;
}

/* A timer that is never due, and is there to be cancelled: see timerfd_create(2). */
static bool arm_timer(int fd)
{
	const struct itimerspec far_off = { .it_value.tv_sec = sizeof(time_t) > 4
								       ? (time_t)UINT32_MAX
								       : INT32_MAX };

	return timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &far_off, NULL) ==
	       0;
}

static void on_clock_set(evutil_socket_t fd, short what, void *context)
{
	struct kiosk_watch *watch = context;
	uint64_t expirations;

	if (read(fd, &expirations, sizeof(expirations)) < 0 && errno == ECANCELED) {
		arm_timer(fd);
		watch->changed(watch->context);
	}
}

struct kiosk_watch *watch_clock(struct event_base *loop, void (*changed)(void *context),
				void *context)
{
	struct kiosk_watch *watch =
		watch_new(loop, timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC),
			  on_clock_set, changed, context);

	if (watch && arm_timer(watch->fd))
		return watch;
	watch_free(watch);
	return NULL;
}
