/* runtime.c - what sources need in order to run: an event loop, child processes and the clocks. */
#include "clients/glyphkiosk/runtime.h"

#include <signal.h>
#include <time.h>

#include "clients/glyphkiosk/io/process.h"
#include "clients/lib/connection.h"

bool runtime_open(struct source_host *host, const char *root)
{
	signal(SIGPIPE, SIG_IGN);
	host->root = root;
	host->clock = clock_system();
	host->loop = lcd_connection_loop_new();
	host->runner = host->loop ? process_runner_new(host->loop) : NULL;
	return host->runner;
}

void runtime_close(struct source_host *host)
{
	process_runner_free(host->runner);
	if (host->loop)
		event_base_free(host->loop);
}

static nsec_t read_clock(clockid_t id)
{
	struct timespec time;

	clock_gettime(id, &time);
	return time.tv_sec * SECOND + time.tv_nsec;
}

struct kiosk_tick runtime_tick(struct source_host *host)
{
	struct kiosk_tick tick = { .host = host, .now = clock_now(), .next = NEVER };

	tick.wall = read_clock(CLOCK_REALTIME);
	tick.suspended = read_clock(CLOCK_BOOTTIME) - tick.now;
	return tick;
}
