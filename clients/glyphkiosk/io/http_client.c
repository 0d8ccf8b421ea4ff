/* http_client.c - one HTTP request at a time, through libcurl on the event loop. */
#include "clients/glyphkiosk/io/http_client.h"

#include <curl/curl.h>
#include <event2/buffer.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/os/library.h"

#define REDIRECTS_MAX	 5
#define HEADER_BYTES_MAX 65536
#define RETRY_AFTER_MAX	 3600

/* clang-format off */
#define FUNCTIONS(F) \
	F(easy_cleanup) F(easy_getinfo) F(easy_init) F(easy_setopt) F(easy_strerror) F(free) \
	F(global_cleanup) F(global_init) F(multi_add_handle) F(multi_assign) F(multi_cleanup) \
	F(multi_info_read) F(multi_init) F(multi_remove_handle) F(multi_setopt) \
	F(multi_socket_action) F(slist_append) F(slist_free_all) F(url) F(url_cleanup) \
	F(url_get) F(url_set)
/* clang-format on */
#define MEMBER(name) __typeof__(curl_##name) *(name);
#define ENTRY(name)  { "curl_" #name, &libcurl.name },

static struct {
	FUNCTIONS(MEMBER)
} libcurl;

/* The header lines that ask whether a reply has changed; "" where it gave no such mark. */
struct http_validators {
	char if_none_match[256];
	char if_modified_since[96];
};

struct http_client {
	struct event_base *loop;
	void (*done)(void *context, struct http_client_reply *reply);
	void *context;
	CURLM *multi;
	struct event *timer;
	struct evbuffer *body;

	char *url;		       /* of the latest request, before any redirect */
	struct http_validators stored; /* from its last good reply */

	/* The request that is under way. */
	CURL *easy;
	struct curl_slist *headers;
	nsec_t timeout, deadline;
	size_t max_size, header_bytes;
	bool is_conditional, left_origin, too_large;
	int redirects;
	struct http_validators received;
	char charset[32];
	char error[CURL_ERROR_SIZE];
};

static size_t on_body(char *bytes, size_t size, size_t count, void *context)
{
	struct http_client *client = context;

	client->too_large |= count > client->max_size - evbuffer_get_length(client->body);
	return client->too_large || evbuffer_add(client->body, bytes, count) < 0 ? 0 : count;
}

/* If the line is the named header, writes `prefix` and its value, provided that they fit. */
static void copy_header(const char *line, const char *name, const char *prefix, char *to,
			size_t size)
{
	if (strncasecmp(line, name, strlen(name)) == 0 &&
	    (size_t)snprintf(to, size, "%s%s", prefix, line + strlen(name)) >= size)
		*to = '\0';
}

static size_t on_header(char *bytes, size_t size, size_t count, void *context)
{
	struct http_client *client = context;
	struct http_validators *received = &client->received;
	const char *charset;
	char line[512];

	snprintf(line, sizeof(line), "%.*s", (int)MIN(count, sizeof(line)), bytes);
	line[strcspn(line, "\r\n")] = '\0';
	copy_header(line, "ETag:", "If-None-Match:", received->if_none_match,
		    sizeof(received->if_none_match));
	copy_header(line, "Last-Modified:", "If-Modified-Since:", received->if_modified_since,
		    sizeof(received->if_modified_since));
	charset = strcasestr(line, "charset=");
	if (charset && strncasecmp(line, "Content-Type:", strlen("Content-Type:")) == 0) {
		charset += strlen("charset=");
		charset += *charset == '"';
		snprintf(client->charset, sizeof(client->charset), "%.*s",
			 (int)strcspn(charset, "\"; "), charset);
	}
	client->header_bytes += count;
	return client->header_bytes > HEADER_BYTES_MAX ? 0 : count;
}

static void end_request(struct http_client *client)
{
	if (client->easy) {
		libcurl.multi_remove_handle(client->multi, client->easy);
		libcurl.easy_cleanup(client->easy);
	}
	libcurl.slist_free_all(client->headers);
	evbuffer_drain(client->body, evbuffer_get_length(client->body));
	client->easy = NULL;
	client->headers = NULL;
}

/* Starts the request, or its next step after a redirect. */
static bool send_to(struct http_client *client, const char *url)
{
	nsec_t left = client->deadline - clock_now();

	evbuffer_drain(client->body, evbuffer_get_length(client->body));
	client->received = (struct http_validators){ 0 };
	*client->charset = *client->error = '\0';
	if (client->timeout)
		libcurl.easy_setopt(client->easy, CURLOPT_TIMEOUT_MS,
				    (long)CLAMP(left / MILLISECOND, 1, INT32_MAX));
	return libcurl.easy_setopt(client->easy, CURLOPT_URL, url) == CURLE_OK &&
	       libcurl.multi_add_handle(client->multi, client->easy) == CURLM_OK;
}

/* Writes "SCHEME://HOST:PORT", without a port that is the scheme's usual one; or "". */
static void origin_of(const char *url, char *origin, size_t size)
{
	CURLU *parsed = libcurl.url();
	char *scheme = NULL, *host = NULL, *port = NULL;

	*origin = '\0';
	if (parsed && !libcurl.url_set(parsed, CURLUPART_URL, url, 0) &&
	    !libcurl.url_get(parsed, CURLUPART_SCHEME, &scheme, 0) &&
	    !libcurl.url_get(parsed, CURLUPART_HOST, &host, 0)) {
		libcurl.url_get(parsed, CURLUPART_PORT, &port, CURLU_NO_DEFAULT_PORT);
		snprintf(origin, size, "%s://%s:%s", scheme, host, port ? port : "");
	}
	libcurl.free(scheme);
	libcurl.free(host);
	libcurl.free(port);
	libcurl.url_cleanup(parsed);
}

/* A host that sends its plain port on to HTTPS is still the same server. */
static bool is_same_server(const char *from_url, const char *to_url)
{
	char from[320], to[320];

	origin_of(from_url, from, sizeof(from));
	origin_of(to_url, to, sizeof(to));
	if (!*from || !*to)
		return false;
	return strcasecmp(from, to) == 0 ||
	       (strncmp(from, "http:", strlen("http:")) == 0 &&
		strncmp(to, "https:", strlen("https:")) == 0 && from[strlen(from) - 1] == ':' &&
		strcasecmp(from + strlen("http"), to + strlen("https")) == 0);
}

/* libcurl could follow by itself, but would give a header such as X-Api-Key to any host. */
static bool follow_redirect(struct http_client *client, long status)
{
	const char *current = NULL, *location = NULL;
	char *url;
	bool sent;

	libcurl.easy_getinfo(client->easy, CURLINFO_EFFECTIVE_URL, &current);
	libcurl.easy_getinfo(client->easy, CURLINFO_REDIRECT_URL, &location);
	url = current && location && ++client->redirects <= REDIRECTS_MAX ? strdup(location) : NULL;
	if (!url)
		return false;
	client->left_origin |= !is_same_server(current, url);
	libcurl.multi_remove_handle(client->multi, client->easy);
	if (client->left_origin) {
		libcurl.easy_setopt(client->easy, CURLOPT_HTTPHEADER, NULL);
		libcurl.easy_setopt(client->easy, CURLOPT_USERNAME, NULL);
		libcurl.easy_setopt(client->easy, CURLOPT_PASSWORD, NULL);
	}
	if (client->left_origin || (status != 307 && status != 308))
		libcurl.easy_setopt(client->easy, CURLOPT_HTTPGET, 1L);
	sent = send_to(client, url);
	free(url);
	return sent;
}

static void describe_failure(const struct http_client *client, CURLcode result,
			     struct http_client_reply *reply)
{
	const char *detail = *client->error ? client->error : libcurl.easy_strerror(result);
	bool unauthorized = reply->status == 401 || reply->status == 403;
	size_t size = sizeof(reply->failure);
	char *text = reply->failure;

	if (client->too_large)
		snprintf(text, size, "the reply is larger than its MaxSize of %zu bytes",
			 client->max_size);
	else if (client->header_bytes > HEADER_BYTES_MAX)
		snprintf(text, size, "the reply's headers are larger than %d bytes",
			 HEADER_BYTES_MAX);
	else if (result == CURLE_OPERATION_TIMEDOUT && client->timeout)
		snprintf(text, size, "no whole reply within its Timeout of %g s (%s)",
			 (double)client->timeout / SECOND, detail);
	else if (result == CURLE_PEER_FAILED_VERIFICATION)
		snprintf(text, size, "%s; for a certificate of your own, set CaFile", detail);
	else if (result != CURLE_OK)
		snprintf(text, size, "%s", detail);
	else if (client->redirects > REDIRECTS_MAX)
		snprintf(text, size, "more than %d redirects", REDIRECTS_MAX);
	else if (reply->status / 100 != 2 && !reply->unchanged)
		snprintf(
			text, size, "the server answered with status %ld%s", reply->status,
			!unauthorized ? ""
			: client->left_origin
				? ", after a redirect to another server, which gets no login; put its address in Url"
				: "; check the login or the key");
}

static void finish(struct http_client *client, CURLcode result)
{
	struct http_client_reply reply = { .charset = *client->charset ? client->charset : NULL };
	curl_off_t retry_after = 0;
	char empty[1] = "";

	if (client->easy) {
		libcurl.easy_getinfo(client->easy, CURLINFO_RESPONSE_CODE, &reply.status);
		libcurl.easy_getinfo(client->easy, CURLINFO_RETRY_AFTER, &retry_after);
	}
	if (result == CURLE_OK && reply.status / 100 == 3 && follow_redirect(client, reply.status))
		return;
	reply.retry_after = CLAMP(retry_after, 0, RETRY_AFTER_MAX) * SECOND;
	reply.unchanged = result == CURLE_OK && reply.status == 304 && client->is_conditional &&
			  !client->left_origin;
	reply.length = evbuffer_get_length(client->body);
	reply.body = reply.length ? (char *)evbuffer_pullup(client->body, -1) : empty;
	describe_failure(client, reply.body ? result : CURLE_OUT_OF_MEMORY, &reply);
	if (!*reply.failure && !reply.unchanged)
		client->stored =
			client->left_origin ? (struct http_validators){ 0 } : client->received;
	client->done(client->context, &reply);
	end_request(client);
}

static void on_event(evutil_socket_t fd, short what, void *context)
{
	struct http_client *client = context;
	int events =
		(what & EV_READ ? CURL_CSELECT_IN : 0) | (what & EV_WRITE ? CURL_CSELECT_OUT : 0);
	const CURLMsg *message;
	int count;

	libcurl.multi_socket_action(client->multi, fd < 0 ? CURL_SOCKET_TIMEOUT : fd, events,
				    &count);
	message = libcurl.multi_info_read(client->multi, &count);
	if (message && message->msg == CURLMSG_DONE)
		finish(client, message->data.result);
}

static int watch_socket(CURL *easy, curl_socket_t fd, int wanted, void *context, void *old_event)
{
	struct http_client *client = context;
	short what = (short)((wanted & CURL_POLL_IN ? EV_READ : 0) |
			     (wanted & CURL_POLL_OUT ? EV_WRITE : 0));
	struct event *event = NULL;

	if (old_event)
		event_free(old_event);
	if (wanted == CURL_POLL_REMOVE)
		return 0;
	evutil_make_socket_closeonexec(fd);
	event = event_new(client->loop, fd, (short)(what | EV_PERSIST), on_event, client);
	libcurl.multi_assign(client->multi, fd, event);
	return event ? event_add(event, NULL) : -1;
}

static int set_timer(CURLM *multi, long milliseconds, void *context)
{
	struct http_client *client = context;
	struct timeval timeout = clock_timeval(milliseconds * MILLISECOND);

	return milliseconds < 0 ? evtimer_del(client->timer) : evtimer_add(client->timer, &timeout);
}

static bool add_header(struct http_client *client, const char *line)
{
	struct curl_slist *longer = *line ? libcurl.slist_append(client->headers, line) : NULL;

	if (longer)
		client->headers = longer;
	return longer || !*line;
}

static bool add_headers(struct http_client *client, const struct http_client_request *request)
{
	const struct http_validators *stored = &client->stored;
	bool wants_json_type = request->body && *request->body && strchr("{[", *request->body);
	bool complete = true;

	for (const char *const *line = request->headers; *line; line++) {
		wants_json_type &=
			strncasecmp(*line, "Content-Type:", strlen("Content-Type:")) != 0;
		complete &= add_header(client, *line);
	}
	if (wants_json_type)
		complete &= add_header(client, "Content-Type: application/json");
	client->is_conditional =
		!request->body && (*stored->if_none_match || *stored->if_modified_since);
	if (client->is_conditional)
		complete &= add_header(client, *stored->if_none_match ? stored->if_none_match
								      : stored->if_modified_since);
	return complete;
}

static bool set_options(struct http_client *client, const struct http_client_request *request)
{
	CURL *easy = client->easy;

	libcurl.easy_setopt(easy, CURLOPT_WRITEFUNCTION, on_body);
	libcurl.easy_setopt(easy, CURLOPT_WRITEDATA, client);
	libcurl.easy_setopt(easy, CURLOPT_HEADERFUNCTION, on_header);
	libcurl.easy_setopt(easy, CURLOPT_HEADERDATA, client);
	libcurl.easy_setopt(easy, CURLOPT_ERRORBUFFER, client->error);
	libcurl.easy_setopt(easy, CURLOPT_HTTPHEADER, client->headers);
	libcurl.easy_setopt(easy, CURLOPT_NOSIGNAL, 1L);
	libcurl.easy_setopt(easy, CURLOPT_ACCEPT_ENCODING, "");
	libcurl.easy_setopt(easy, CURLOPT_USERAGENT, "glyphkiosk/" PACKAGE_VERSION);
#if CURL_AT_LEAST_VERSION(7, 87, 0)
	/* Otherwise a time-out waits, and the loop with it, for a name lookup that hangs. */
	libcurl.easy_setopt(easy, CURLOPT_QUICK_EXIT, 1L);
#endif
#if CURL_AT_LEAST_VERSION(7, 85, 0)
	if (libcurl.easy_setopt(easy, CURLOPT_PROTOCOLS_STR, "http,https"))
#else
	if (libcurl.easy_setopt(easy, CURLOPT_PROTOCOLS, (long)(CURLPROTO_HTTP | CURLPROTO_HTTPS)))
#endif
		return false;
	return !libcurl.easy_setopt(easy, CURLOPT_USERNAME, request->user) &&
	       !libcurl.easy_setopt(easy, CURLOPT_PASSWORD, request->password) &&
	       !(request->ca_file && libcurl.easy_setopt(easy, CURLOPT_CAINFO, request->ca_file)) &&
	       !(request->body && libcurl.easy_setopt(easy, CURLOPT_COPYPOSTFIELDS, request->body));
}

void http_client_start(struct http_client *client, const struct http_client_request *request)
{
	if (!client->url || strcmp(client->url, request->url) != 0) {
		free(client->url);
		client->url = strdup(request->url);
		client->stored = (struct http_validators){ 0 };
	}
	client->timeout = request->timeout;
	client->deadline = clock_now() + request->timeout;
	client->max_size = request->max_size;
	client->header_bytes = 0;
	client->redirects = 0;
	client->left_origin = client->too_large = false;
	client->easy = libcurl.easy_init();
	if (!client->easy || !add_headers(client, request) || !set_options(client, request) ||
	    !send_to(client, request->url))
		finish(client, CURLE_OUT_OF_MEMORY);
}

const char *http_client_load_library(void)
{
	static const struct library_function functions[] = { FUNCTIONS(ENTRY){ NULL } };

	return library_load("libcurl.so.4", functions);
}

struct http_client *http_client_new(struct event_base *loop,
				    void (*done)(void *context, struct http_client_reply *reply),
				    void *context)
{
	struct http_client *client = malloc(sizeof(*client));

	if (!client || libcurl.global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) {
		free(client);
		return NULL;
	}
	*client = (struct http_client){ loop, done, context, libcurl.multi_init() };
	client->timer = evtimer_new(loop, on_event, client);
	client->body = evbuffer_new();
	if (!client->multi || !client->timer || !client->body) {
		http_client_free(client);
		return NULL;
	}
	libcurl.multi_setopt(client->multi, CURLMOPT_SOCKETFUNCTION, watch_socket);
	libcurl.multi_setopt(client->multi, CURLMOPT_SOCKETDATA, client);
	libcurl.multi_setopt(client->multi, CURLMOPT_TIMERFUNCTION, set_timer);
	libcurl.multi_setopt(client->multi, CURLMOPT_TIMERDATA, client);
	return client;
}

void http_client_free(struct http_client *client)
{
	if (!client)
		return;
	if (client->body) {
		end_request(client);
		evbuffer_free(client->body);
	}
	libcurl.multi_cleanup(client->multi);
	if (client->timer)
		event_free(client->timer);
	free(client->url);
	free(client);
	libcurl.global_cleanup();
}
