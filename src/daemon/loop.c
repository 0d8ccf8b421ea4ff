/* loop.c - the event loop. */
#include "daemon/loop.h"

#include <errno.h>
#include <event2/event.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"

static const int handled_signals[] = { SIGINT, SIGTERM, SIGHUP };

struct loop {
	struct event_base *base;
	struct event *signals[ARRAY_SIZE(handled_signals)];
	struct event *timer;
	nsec_t armed_for; /* or NEVER */
	enum loop_request request;
};

static void on_signal(evutil_socket_t number, short events, void *context)
{
	struct loop *loop = context;

	if (number != SIGHUP)
		loop->request = LOOP_STOP;
	else if (loop->request != LOOP_STOP)
		loop->request = LOOP_RELOAD;
}

static void on_timer(evutil_socket_t fd, short events, void *context)
{
	((struct loop *)context)->armed_for = NEVER;
}

/* With libevent's default coarse clock, timers would fire early and wake us twice. */
static struct event_base *new_precise_base(void)
{
	struct event_config *config = event_config_new();
	struct event_base *base;

	if (!config)
		return NULL;
	event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NOLOCK);
	base = event_base_new_with_config(config);
	event_config_free(config);
	return base;
}

static bool set_up(struct loop *loop)
{
	loop->base = new_precise_base();
	if (!loop->base)
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(handled_signals); i++) {
		loop->signals[i] = evsignal_new(loop->base, handled_signals[i], on_signal, loop);
		if (!loop->signals[i] || event_add(loop->signals[i], NULL) < 0)
			return false;
	}
	signal(SIGPIPE, SIG_IGN);
	loop->armed_for = NEVER;
	loop->timer = evtimer_new(loop->base, on_timer, loop);
	return loop->timer;
}

struct loop *loop_new(void)
{
	struct loop *loop = calloc(1, sizeof(*loop));

	if (!loop || !set_up(loop)) {
		log_error("cannot set up the event loop: %s", strerror(errno));
		loop_free(loop);
		return NULL;
	}
	return loop;
}

void loop_free(struct loop *loop)
{
	if (!loop)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(loop->signals); i++)
		if (loop->signals[i])
			event_free(loop->signals[i]);
	if (loop->timer)
		event_free(loop->timer);
	if (loop->base)
		event_base_free(loop->base);
	free(loop);
}

struct event_base *loop_base(const struct loop *loop)
{
	return loop->base;
}

static void arm_timer(struct loop *loop, nsec_t deadline)
{
	struct timeval timeout;

	if (deadline == loop->armed_for)
		return;
	loop->armed_for = deadline;
	if (deadline == NEVER) {
		event_del(loop->timer);
		return;
	}
	/* A time_t may have only 32 bits, and waking early does no harm. */
	timeout = clock_timeval(MIN(deadline - clock_now(), INT64_C(1000000) * SECOND));
	event_add(loop->timer, &timeout);
}

enum loop_request loop_run_once(struct loop *loop, nsec_t deadline)
{
	arm_timer(loop, deadline);
	loop->request = LOOP_CONTINUE;
	if (event_base_loop(loop->base, EVLOOP_ONCE) < 0) {
		log_error("the event loop has failed: %s", strerror(errno));
		return LOOP_STOP;
	}
	return loop->request;
}
