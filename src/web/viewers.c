/* viewers.c - streams the daemon's state to open pages, as Server-Sent Events. */
#include "web/viewers.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/http.h>
#include <netinet/tcp.h>

#include "web/json.h"

#define STALL_SECONDS 30

/* What the kernel may hold back for a slow viewer, all of it going stale. */
#define UNSENT_MAX 16384

static const struct {
	const char *name;
	void (*write)(struct evbuffer *out, const struct core *core);
	nsec_t shortest_gap;
	nsec_t longest_gap; /* 0 if it is sent only after a change */
} topics[TOPICS] = {
	[TOPIC_DISPLAY] = { "glass", json_write_display, SECOND / 50 },
	/* Counters move without notice. The page also takes silence for a lost connection. */
	[TOPIC_STATUS] = { "status", json_write_status, SECOND / 4, 2 * SECOND },
	[TOPIC_CLIENTS] = { "clients", json_write_clients, SECOND / 4 },
};

static struct bufferevent *stream_of(const struct viewer *viewer)
{
	return evhttp_connection_get_bufferevent(viewer->connection);
}

static void tune(struct bufferevent *stream)
{
	int fd = bufferevent_getfd(stream);

	bufferevent_set_timeouts(stream, NULL, &(struct timeval){ .tv_sec = STALL_SECONDS });
	setsockopt(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &(int){ STALL_SECONDS * 1000 }, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){ UNSENT_MAX }, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
}

static void on_closed(struct evhttp_connection *connection, void *context)
{
	struct viewers *viewers = context;
	struct viewer *viewer = viewers->list;

	while (viewer->connection != connection)
		viewer++;
	/* When the peer has left, libevent lets go of the request, and leaves it to us to free. */
	if (!evhttp_request_get_connection(viewer->request))
		evhttp_send_reply_end(viewer->request);
	*viewer = viewers->list[--viewers->count];
	if (viewers->count == 0)
		devices_watch(viewers->devices, false);
}

void viewers_add(struct viewers *viewers, struct evhttp_request *request)
{
	struct evkeyvalq *headers = evhttp_request_get_output_headers(request);
	struct viewer *viewer = &viewers->list[viewers->count++];

	viewer->request = request;
	viewer->connection = evhttp_request_get_connection(request);
	for (int topic = 0; topic < TOPICS; topic++)
		viewer->owed[topic] = true;
	if (viewers->count == 1)
		devices_watch(viewers->devices, true);

	evhttp_connection_set_closecb(viewer->connection, on_closed, viewers);
	evhttp_add_header(headers, "Content-Type", "text/event-stream");
	evhttp_add_header(headers, "X-Accel-Buffering", "no"); /* for nginx as a proxy */
	evhttp_send_reply_start(request, HTTP_OK, NULL);
	tune(stream_of(viewer));
}

void viewers_note_display_change(struct viewers *viewers)
{
	viewers->changed[TOPIC_DISPLAY] = true;
	viewers->changed[TOPIC_STATUS] = true;
}

static nsec_t due_at(const struct viewers *viewers, enum topic topic)
{
	if (viewers->changed[topic])
		return viewers->offered_at[topic] + topics[topic].shortest_gap;
	if (topics[topic].longest_gap)
		return viewers->offered_at[topic] + topics[topic].longest_gap;
	return NEVER;
}

static void offer(struct viewers *viewers, enum topic topic, nsec_t now)
{
	for (size_t i = 0; i < viewers->count; i++)
		viewers->list[i].owed[topic] = true;
	viewers->changed[topic] = false;
	viewers->offered_at[topic] = now;
}

static void send_owed(struct viewer *viewer, const struct core *core)
{
	for (int topic = 0; topic < TOPICS; topic++) {
		struct evbuffer *event = viewer->owed[topic] ? evbuffer_new() : NULL;

		if (!event)
			continue;
		evbuffer_add_printf(event, "event: %s\ndata: ", topics[topic].name);
		topics[topic].write(event, core);
		evbuffer_add_printf(event, "\n\n");
		evhttp_send_reply_chunk(viewer->request, event);
		evbuffer_free(event);
		viewer->owed[topic] = false;
	}
}

nsec_t viewers_update(struct viewers *viewers, nsec_t now)
{
	nsec_t next = NEVER;

	if (viewers->count == 0)
		return NEVER;
	if (viewers->revision != viewers->core->model.revision) {
		viewers->revision = viewers->core->model.revision;
		viewers->changed[TOPIC_CLIENTS] = true;
	}
	for (enum topic topic = 0; topic < TOPICS; topic++) {
		if (now >= due_at(viewers, topic))
			offer(viewers, topic, now);
		next = MIN(next, due_at(viewers, topic));
	}

	/* The write that empties a viewer's buffer is itself a turn of the loop. */
	for (struct viewer *viewer = viewers->list; viewer < viewers->list + viewers->count;
	     viewer++)
		if (evbuffer_get_length(bufferevent_get_output(stream_of(viewer))) == 0)
			send_owed(viewer, viewers->core);
	return next;
}
