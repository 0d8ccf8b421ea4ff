/* mpd_client.h - one connection to a Music Player Daemon, through libmpdclient. */
#pragma once

#include <event2/event.h>
#include <stdbool.h>

/* Where MPD is. What is NULL or 0 is taken from MPD_HOST and MPD_PORT, or is MPD's default. */
struct mpd_client_address {
	const char *host; /* or the path of a socket, or @NAME for an abstract one */
	int port;
	const char *password;
};

/* Only `lost` may free the client. */
struct mpd_client_handlers {
	/* One line of the player's status, and then of the current song. */
	void (*pair)(void *context, const char *name, const char *value);
	/* Ends each set of those, which is sent at the start and after every change. */
	void (*complete)(void *context);
	/* Comes last. The client can then only be freed. */
	void (*lost)(void *context, const char *reason);
};

/* A command, which its sender keeps until it is done or withdrawn. */
struct mpd_client_request {
	const char *command;
	const char *argument; /* or NULL */
	/* After the status that follows the command. `failure` is NULL if it has worked. */
	void (*done)(struct mpd_client_request *request, const char *failure);
	struct mpd_client_request *next;
};

/* Returns NULL, or what is wrong. Nothing below may be called unless this has worked. */
const char *mpd_client_load_library(void);

/* Starts to connect, and copies the address. Returns NULL with errno set. */
struct mpd_client *mpd_client_new(struct event_base *loop, const struct mpd_client_address *address,
				  const struct mpd_client_handlers *handlers, void *context);

/* Sends a request after those before it. If the connection is lost first, it fails. */
void mpd_client_send(struct mpd_client *client, struct mpd_client_request *request);

/* Ends the calls to a request, which may yet be carried out. Accepts one that was not sent. */
void mpd_client_withdraw(struct mpd_client *client, struct mpd_client_request *request);

/* Asks for the status now, although MPD has reported no change. */
void mpd_client_refresh(struct mpd_client *client);

/* Calls no handler and no request. Accepts NULL. */
void mpd_client_free(struct mpd_client *client);
