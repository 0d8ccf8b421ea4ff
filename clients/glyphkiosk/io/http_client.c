/* http_client.c - one HTTP request at a time, through libcurl on the event loop. */
#include "clients/glyphkiosk/io/http_client.h"

#include <event2/buffer.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "clients/glyphkiosk/io/http_url.h"
#include "clients/glyphkiosk/io/libcurl.h"
#include "clients/glyphkiosk/io/status_list.h"

#define REDIRECTS_MAX	 5
#define HEADER_BYTES_MAX 65536
#define RETRY_AFTER_MAX	 (24 * 60 * 60)

/* For a request that the program waits for. */
#define BLOCKING_TIMEOUT_MS 1000L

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
	const struct http_client_options *options;
	nsec_t deadline;
	size_t header_bytes;
	bool is_conditional, left_origin, too_large, in_headers, offers_digest;
	int redirects;
	struct http_validators received;
	char charset[32];
	char server_key[64]; /* as it would be pinned; only known if a key is */
	char error[CURL_ERROR_SIZE];
};

static size_t on_body(char *bytes, size_t size, size_t count, void *context)
{
	struct http_client *client = context;

	client->too_large |= count > client->options->max_size - evbuffer_get_length(client->body);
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
	/* A chunked body may be followed by more headers, and those need no blank line. */
	client->in_headers =
		strncmp(line, "HTTP/", strlen("HTTP/")) == 0 || (client->in_headers && *line);
	client->offers_digest |= strcasestr(line, "WWW-Authenticate:") && strstr(line, "Digest");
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

/* The library tells the server's key only in its trace. */
static int on_trace(CURL *easy, curl_infotype type, char *bytes, size_t length, void *context)
{
	struct http_client *client = context;
	const char *key =
		type == CURLINFO_TEXT ? memmem(bytes, length, HTTP_PIN, strlen(HTTP_PIN)) : NULL;

	if (key) {
		snprintf(client->server_key, sizeof(client->server_key), "%.*s",
			 (int)(bytes + length - key), key);
		client->server_key[strcspn(client->server_key, "\n")] = '\0';
	}
	return 0;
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

/* Sets what holds for one server: the section's own, or another after a redirect. */
static bool aim_at(struct http_client *client, const char *url)
{
	const struct http_client_options *options = client->options;
	const char *pinned_key = client->left_origin ? NULL : options->pinned_key;
	const char *socket = client->left_origin ? NULL : options->socket;
	char *escaped = http_url_escape(url);
	CURL *easy = client->easy;
	bool is_set = escaped && !libcurl.easy_setopt(easy, CURLOPT_URL, escaped) &&
		      /* A proxy would get the secrets, and has a loopback of its own. */
		      !libcurl.easy_setopt(easy, CURLOPT_PROXY,
					   socket || http_url_is_loopback(escaped) ? "" : NULL);

	free(escaped);
	if (is_set && options->socket)
		is_set = !libcurl.easy_setopt(easy, CURLOPT_UNIX_SOCKET_PATH, socket);
	if (is_set && options->pinned_key)
		is_set = !libcurl.easy_setopt(easy, CURLOPT_PINNEDPUBLICKEY, pinned_key) &&
			 !libcurl.easy_setopt(easy, CURLOPT_SSL_VERIFYPEER, pinned_key ? 0L : 1L) &&
			 !libcurl.easy_setopt(easy, CURLOPT_SSL_VERIFYHOST, pinned_key ? 0L : 2L);
	return is_set;
}

/* Starts the request, or its next step after a redirect. */
static bool send_to(struct http_client *client, const char *url)
{
	nsec_t left = client->deadline - clock_now();

	evbuffer_drain(client->body, evbuffer_get_length(client->body));
	client->received = (struct http_validators){ 0 };
	client->in_headers = true;
	*client->charset = *client->error = '\0';
	if (client->options->timeout)
		libcurl.easy_setopt(client->easy, CURLOPT_TIMEOUT_MS,
				    (long)CLAMP(left / MILLISECOND, 1, INT32_MAX));
	return aim_at(client, url) &&
	       libcurl.multi_add_handle(client->multi, client->easy) == CURLM_OK;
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
	client->left_origin |= !http_url_is_same_server(current, url);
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

static const char *advise_on_status(const struct http_client *client,
				    const struct http_client_reply *reply)
{
	if (!reply->needs_login && reply->status != 401 && reply->status != 403)
		return "";
	if (client->left_origin)
		return ", after a redirect to another server, which gets no login; put its address in Url";
	if (client->offers_digest && client->options->auth != HTTP_AUTH_DIGEST)
		return "; it offers a Digest login, so set Auth=digest";
	return "; check the login or the key";
}

static const char *advise_on_certificate(const struct http_client *client)
{
	long untrusted = 0;

	libcurl.easy_getinfo(client->easy, CURLINFO_SSL_VERIFYRESULT, &untrusted);
	/* The library gives 1 if the certificate is trusted, but not for that name. */
	if (untrusted <= 1)
		return "use its name in Url, or set PinnedKey=" HTTP_PIN;
	return client->options->ca_file
		       ? "check the CaFile and the clock, or set PinnedKey=" HTTP_PIN
		       : "for a certificate of your own, set CaFile, or PinnedKey=" HTTP_PIN;
}

static void describe_failure(const struct http_client *client, CURLcode result,
			     struct http_client_reply *reply)
{
	const char *detail = *client->error ? client->error : libcurl.easy_strerror(result);
	size_t size = sizeof(reply->failure);
	char *text = reply->failure;

	if (client->too_large)
		snprintf(text, size, "the reply is larger than its MaxSize of %zu bytes",
			 client->options->max_size);
	else if (client->header_bytes > HEADER_BYTES_MAX)
		snprintf(text, size, "the reply's headers are larger than %d bytes",
			 HEADER_BYTES_MAX);
	else if (result == CURLE_OPERATION_TIMEDOUT && client->options->timeout)
		snprintf(text, size, "no whole reply within its Timeout of %g s (%s)",
			 (double)client->options->timeout / SECOND, detail);
	else if (result == CURLE_PEER_FAILED_VERIFICATION)
		snprintf(text, size, "%s; %s", detail, advise_on_certificate(client));
	else if (result == CURLE_SSL_PINNEDPUBKEYNOTMATCH)
		snprintf(text, size, "the server's key is not the PinnedKey%s%s",
			 *client->server_key ? "; if you trust this server, set PinnedKey=" : "",
			 client->server_key);
	else if (result == CURLE_COULDNT_CONNECT && client->options->socket && !client->left_origin)
		snprintf(
			text, size,
			"cannot connect to %s; check that its server runs, and that this user may write to it",
			client->options->socket);
	else if (result != CURLE_OK)
		snprintf(text, size, "%s", detail);
	else if (client->in_headers)
		snprintf(text, size, "the reply ends within its headers");
	else if (client->redirects > REDIRECTS_MAX)
		snprintf(text, size, "more than %d redirects", REDIRECTS_MAX);
	else if ((reply->status / 100 != 2 && !reply->unchanged) || reply->needs_login)
		snprintf(text, size, "the server answered with status %ld%s", reply->status,
			 advise_on_status(client, reply));
}

static void finish(struct http_client *client, CURLcode result)
{
	struct http_client_reply reply = { .charset = *client->charset ? client->charset : NULL };
	curl_off_t retry_after = 0;

	if (client->easy) {
		libcurl.easy_getinfo(client->easy, CURLINFO_RESPONSE_CODE, &reply.status);
		libcurl.easy_getinfo(client->easy, CURLINFO_RETRY_AFTER, &retry_after);
	}
	reply.needs_login = status_list_has(client->options->login_statuses, reply.status);
	if (result == CURLE_OK && reply.status / 100 == 3 && !reply.needs_login &&
	    follow_redirect(client, reply.status))
		return;
	reply.retry_after = CLAMP(retry_after, 0, RETRY_AFTER_MAX) * SECOND;
	reply.unchanged = result == CURLE_OK && reply.status == 304 && client->is_conditional &&
			  !client->left_origin;
	reply.length = evbuffer_get_length(client->body);
	if (evbuffer_add(client->body, "", 1) == 0)
		reply.body = (const char *)evbuffer_pullup(client->body, -1);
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
	client->is_conditional = request->may_be_conditional && !request->body &&
				 (*stored->if_none_match || *stored->if_modified_since);
	if (client->is_conditional)
		complete &= add_header(client, *stored->if_none_match ? stored->if_none_match
								      : stored->if_modified_since);
	return complete;
}

static bool set_options(struct http_client *client, const struct http_client_request *request)
{
	const struct http_client_options *options = request->options;
	CURL *easy = client->easy;

	libcurl.easy_setopt(easy, CURLOPT_WRITEFUNCTION, on_body);
	libcurl.easy_setopt(easy, CURLOPT_WRITEDATA, client);
	libcurl.easy_setopt(easy, CURLOPT_HEADERFUNCTION, on_header);
	libcurl.easy_setopt(easy, CURLOPT_HEADERDATA, client);
	libcurl.easy_setopt(easy, CURLOPT_DEBUGFUNCTION, on_trace);
	libcurl.easy_setopt(easy, CURLOPT_DEBUGDATA, client);
	libcurl.easy_setopt(easy, CURLOPT_VERBOSE, options->pinned_key ? 1L : 0L);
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
	       !libcurl.easy_setopt(easy, CURLOPT_HTTPAUTH,
				    options->auth == HTTP_AUTH_DIGEST ? CURLAUTH_DIGEST
								      : CURLAUTH_BASIC) &&
	       !(options->ca_file && libcurl.easy_setopt(easy, CURLOPT_CAINFO, options->ca_file)) &&
	       !(request->body && libcurl.easy_setopt(easy, CURLOPT_COPYPOSTFIELDS, request->body));
}

void http_client_start(struct http_client *client, const struct http_client_request *request)
{
	if (!client->url || strcmp(client->url, request->url) != 0) {
		free(client->url);
		client->url = strdup(request->url);
		client->stored = (struct http_validators){ 0 };
	}
	client->options = request->options;
	client->deadline = clock_now() + request->options->timeout;
	client->header_bytes = 0;
	client->redirects = 0;
	client->left_origin = client->too_large = client->offers_digest = false;
	client->easy = libcurl.easy_init();
	if (!client->easy || !add_headers(client, request) || !set_options(client, request) ||
	    !send_to(client, request->url))
		finish(client, CURLE_OUT_OF_MEMORY);
}

const char *http_client_load_library(void)
{
	return libcurl_load();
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

void http_client_delete_now(struct event_base *loop, const struct http_client_request *request)
{
	struct http_client *client = http_client_new(loop, NULL, NULL);

	if (!client)
		return;
	client->options = request->options;
	client->easy = libcurl.easy_init();
	if (client->easy && set_options(client, request) && aim_at(client, request->url) &&
	    !libcurl.easy_setopt(client->easy, CURLOPT_CUSTOMREQUEST, "DELETE") &&
	    !libcurl.easy_setopt(client->easy, CURLOPT_TIMEOUT_MS, BLOCKING_TIMEOUT_MS))
		libcurl.easy_perform(client->easy);
	http_client_free(client);
}
