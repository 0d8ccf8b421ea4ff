/* left_out.c - stands in for the clients whose libraries this build lacks. */
#include "clients/glyphkiosk/io/http_client.h"
#include "clients/glyphkiosk/io/http_url.h"
#include "clients/glyphkiosk/io/mqtt_client.h"

/* A file that needs one is refused, so only the functions that load them are ever called. */
#define LEFT_OUT "this glyphkiosk was built without it"

#ifndef HAVE_CURL

const char *http_client_load_library(void)
{
	return LEFT_OUT;
}

struct http_client *http_client_new(struct event_base *loop,
				    void (*done)(void *context, struct http_client_reply *reply),
				    void *context)
{
	return NULL;
}

void http_client_start(struct http_client *client, const struct http_client_request *request)
{
}

const char *http_url_check(const char *url)
{
	return LEFT_OUT;
}

void http_client_delete_now(struct event_base *loop, const struct http_client_request *request)
{
}

void http_client_free(struct http_client *client)
{
}

#endif
#ifndef HAVE_MOSQUITTO

const char *mqtt_client_load_library(void)
{
	return LEFT_OUT;
}

struct mqtt_client *mqtt_client_new(struct event_base *loop,
				    const struct mqtt_client_settings *settings,
				    const struct mqtt_client_handlers *handlers, void *context,
				    char *reason, size_t size)
{
	return NULL;
}

bool mqtt_client_publish(struct mqtt_client *client, const char *topic, const char *payload,
			 bool retain)
{
	return false;
}

void mqtt_client_free(struct mqtt_client *client)
{
}

bool mqtt_topic_is_valid(const char *topic, bool to_publish)
{
	return false;
}

bool mqtt_message_matches(const struct mqtt_message *message, const char *filter)
{
	return false;
}

#endif
