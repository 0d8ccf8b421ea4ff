/* event_stream.c - streams the daemon's state to open pages, as Server-Sent Events. */
#include "web/event_stream.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/http.h>
#include <netinet/tcp.h>

#include "web/display_json.h"
#include "web/screens_json.h"
#include "web/state_json.h"

#define STALL_SECONDS 30

/* Bytes that the kernel may queue for a slow viewer. More would only be stale. */
#define UNSENT_MAX 16384

static const struct {
	const char *name;
	void (*write)(struct evbuffer *out, const struct core *core);
	nsec_t min_interval;
	nsec_t max_interval; /* 0 if it is sent only after a change */
} topics[TOPICS] = {
	/* The names are released, and clients depend on them. */
	[TOPIC_DISPLAY] = { "glass", display_json_write, SECOND / 50 },
	/* Also periodic: counters change silently, and the page uses it as a keep-alive. */
	[TOPIC_STATUS] = { "status", state_json_status, SECOND / 4, 2 * SECOND },
	[TOPIC_CLIENTS] = { "clients", state_json_clients, SECOND / 4 },
	/* Also periodic, for the time left and for what a panel's fault does to them. */
	[TOPIC_SCREENS] = { "screens", screens_json_write_brief, SECOND / 4, 2 * SECOND },
};

static struct bufferevent *bufferevent_of(const struct event_stream_viewer *viewer)
{
	return evhttp_connection_get_bufferevent(viewer->connection);
}

static void set_socket_options(struct bufferevent *socket)
{
	int fd = bufferevent_getfd(socket);

	bufferevent_set_timeouts(socket, NULL, &(struct timeval){ .tv_sec = STALL_SECONDS });
	setsockopt(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &(int){ STALL_SECONDS * 1000 }, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){ UNSENT_MAX }, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
}

static void on_closed(struct evhttp_connection *connection, void *context)
{
	struct event_stream *stream = context;
	struct event_stream_viewer *viewer = stream->viewers;

	while (viewer->connection != connection)
		viewer++;
	/* When the peer has left, libevent detaches the request, and we must free it. */
	if (!evhttp_request_get_connection(viewer->request))
		evhttp_send_reply_end(viewer->request);
	*viewer = stream->viewers[--stream->count];
	if (stream->count == 0)
		devices_watch(stream->devices, false);
}

void event_stream_add(struct event_stream *stream, struct evhttp_request *request)
{
	struct evkeyvalq *headers = evhttp_request_get_output_headers(request);
	struct event_stream_viewer *viewer = &stream->viewers[stream->count++];

	viewer->request = request;
	viewer->connection = evhttp_request_get_connection(request);
	for (int topic = 0; topic < TOPICS; topic++)
		viewer->pending[topic] = true;
	if (stream->count == 1)
		devices_watch(stream->devices, true);

	evhttp_connection_set_closecb(viewer->connection, on_closed, stream);
	evhttp_add_header(headers, "Content-Type", "text/event-stream");
	evhttp_add_header(headers, "X-Accel-Buffering", "no"); /* for nginx as a proxy */
	evhttp_send_reply_start(request, HTTP_OK, NULL);
	set_socket_options(bufferevent_of(viewer));
}

void event_stream_display_changed(struct event_stream *stream)
{
	stream->changed[TOPIC_DISPLAY] = true;
	stream->changed[TOPIC_STATUS] = true;
}

static nsec_t due_at(const struct event_stream *stream, enum event_stream_topic topic)
{
	if (stream->changed[topic])
		return stream->marked_at[topic] + topics[topic].min_interval;
	if (topics[topic].max_interval)
		return stream->marked_at[topic] + topics[topic].max_interval;
	return NEVER;
}

static void mark_pending(struct event_stream *stream, enum event_stream_topic topic, nsec_t now)
{
	for (size_t i = 0; i < stream->count; i++)
		stream->viewers[i].pending[topic] = true;
	stream->changed[topic] = false;
	stream->marked_at[topic] = now;
}

static void send_pending(struct event_stream_viewer *viewer, const struct core *core)
{
	for (int topic = 0; topic < TOPICS; topic++) {
		struct evbuffer *event = viewer->pending[topic] ? evbuffer_new() : NULL;

		if (!event)
			continue;
		evbuffer_add_printf(event, "event: %s\ndata: ", topics[topic].name);
		topics[topic].write(event, core);
		evbuffer_add_printf(event, "\n\n");
		evhttp_send_reply_chunk(viewer->request, event);
		evbuffer_free(event);
		viewer->pending[topic] = false;
	}
}

nsec_t event_stream_update(struct event_stream *stream, nsec_t now)
{
	nsec_t next = NEVER;

	if (stream->count == 0)
		return NEVER;
	if (stream->revision != stream->core->model.revision) {
		stream->revision = stream->core->model.revision;
		stream->changed[TOPIC_STATUS] = true;
		stream->changed[TOPIC_CLIENTS] = true;
		stream->changed[TOPIC_SCREENS] = true;
	}
	for (enum event_stream_topic topic = 0; topic < TOPICS; topic++) {
		if (now >= due_at(stream, topic))
			mark_pending(stream, topic, now);
		next = MIN(next, due_at(stream, topic));
	}

	/* A busy viewer needs no timer: the write that drains its buffer wakes the loop. */
	for (struct event_stream_viewer *viewer = stream->viewers;
	     viewer < stream->viewers + stream->count; viewer++)
		if (evbuffer_get_length(bufferevent_get_output(bufferevent_of(viewer))) == 0)
			send_pending(viewer, stream->core);
	return next;
}
