/* mpd.c - [mpd]: what a Music Player Daemon is playing. */
#include "clients/glyphkiosk/source/mpd.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/number.h"
#include "clients/glyphkiosk/io/request_text.h"
#include "clients/glyphkiosk/source/mpd_status.h"

#define RECONNECT_FIRST SECOND
#define RECONNECT_LAST	(10 * SECOND)

/* For how long the field volume_changed is true. */
#define VOLUME_TIME (2 * SECOND)

/* If a song has been over for this long and MPD has not said so, it may be stuck, and is asked. */
#define OVERRUN_TIME (2 * SECOND)

struct mpd_source {
	struct kiosk_source source;
	const char *server, *password; /* as the file has them */
	struct mpd_client_address address;
	const struct request_text *password_text;

	struct mpd_client *client; /* NULL while MPD is away */
	nsec_t reconnect_delay;
	struct player_status status, incoming;
	nsec_t volume_changed_until;
};

#define AT(member) offsetof(struct mpd_source, member)

static const struct schema_key keys[] = {
	{ "Server", KEY_STRING, AT(server), "" },
	{ "Password", KEY_STRING, AT(password), .flags = KEY_SECRET },
	{ NULL },
};

static struct mpd_source *mpd_of(struct kiosk_source *source)
{
	return container_of(source, struct mpd_source, source);
}

/* Gives the fields as they are now, and makes a sample due when they will differ. */
static void publish(struct mpd_source *mpd)
{
	struct kiosk_source *source = &mpd->source;
	nsec_t now = source_now(source);
	bool volume_changed = now < mpd->volume_changed_until;
	char *text = player_status_write(&mpd->status, now, volume_changed);

	source->due = volume_changed ? mpd->volume_changed_until : NEVER;
	if (player_status_is_playing(&mpd->status))
		source->due = MIN(source->due,
				  now + SECOND - player_status_elapsed(&mpd->status, now) % SECOND);
	if (text)
		source_set_text(source, text);
	else
		source_fail(source, "out of memory");
	free(text);
}

static void on_pair(void *context, const char *name, const char *value)
{
	player_status_add(&mpd_of(context)->incoming, name, value);
}

static void on_complete(void *context)
{
	struct mpd_source *mpd = mpd_of(context);
	const char *before = player_status_get(&mpd->status, "volume");
	const char *after = player_status_get(&mpd->incoming, "volume");

	mpd->incoming.time = source_now(&mpd->source);
	/* A mixer that only comes or goes with its output has not been turned. */
	if (*before && *before != '-' && *after && *after != '-' && strcmp(before, after) != 0)
		mpd->volume_changed_until = mpd->incoming.time + VOLUME_TIME;
	player_status_clear(&mpd->status);
	mpd->status = mpd->incoming;
	mpd->incoming = (struct player_status){ 0 };
	mpd->reconnect_delay = 0;
	publish(mpd);
	/* For the new due time, even if a Filter passes over this status. */
	mpd->source.host->changed(mpd->source.host->context);
}

static void disconnect(struct kiosk_source *source)
{
	struct mpd_source *mpd = mpd_of(source);

	mpd_client_free(mpd->client);
	mpd->client = NULL;
	player_status_clear(&mpd->status);
	player_status_clear(&mpd->incoming);
}

static void on_lost(void *context, const char *reason)
{
	struct mpd_source *mpd = mpd_of(context);

	disconnect(&mpd->source);
	mpd->reconnect_delay = CLAMP(2 * mpd->reconnect_delay, RECONNECT_FIRST, RECONNECT_LAST);
	mpd->source.due = source_now(&mpd->source) + mpd->reconnect_delay;
	source_fail(&mpd->source, "%s", reason);
}

static void connect_to_mpd(struct mpd_source *mpd)
{
	static const struct mpd_client_handlers handlers = { on_pair, on_complete, on_lost };
	struct mpd_client_address address = mpd->address;
	struct request_strings strings = { 0 };

	address.password = request_text_expand(mpd->password_text, REQUEST_PLAIN, &strings);
	if (!*strings.problem)
		mpd->client =
			mpd_client_new(mpd->source.host->loop, &address, &handlers, &mpd->source);
	if (!mpd->client)
		on_lost(&mpd->source, *strings.problem ? strings.problem : strerror(errno));
	request_strings_clear(&strings);
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	struct mpd_source *mpd = mpd_of(source);
	nsec_t end = player_status_duration(&mpd->status) + OVERRUN_TIME;

	if (!mpd->client) {
		connect_to_mpd(mpd);
		return;
	}
	publish(mpd);
	if (end > OVERRUN_TIME && player_status_elapsed(&mpd->status, mpd->status.time) < end &&
	    player_status_elapsed(&mpd->status, tick->now) >= end)
		mpd_client_refresh(mpd->client);
}

/* The old value stands for the moment that a new connection takes, and nothing else is needed. */
static void inherit(struct kiosk_source *source, struct kiosk_source *old, bool is_same)
{
}

/* The value is not quoted, in case it has a password in it, as MPD_HOST may. */
static void read_server(struct kiosk_loader *loader, const char *text,
			struct mpd_client_address *address)
{
	bool bracketed = *text == '[';
	int length = (int)strcspn(text + bracketed, bracketed ? "]" : ":/@ ");
	const char *rest = text + bracketed + length;

	if (strchr("/~@", *text)) {
		address->host = *text ? loader_expand_home(loader, text) : NULL;
		return;
	}
	address->host = loader_format(loader, "%.*s", length, text + bracketed);
	rest += bracketed && *rest;
	if (*rest == ':' && (address->port = number_loose(rest + 1)) > 0)
		rest += 1 + strspn(rest + 1, "0123456789");
	if (length == 0 || *rest || address->port > UINT16_MAX)
		loader_fail(
			loader,
			"Server must be HOST, HOST:PORT, [IPV6]:PORT or the full path of a socket");
}

static bool set_up(struct kiosk_source *source, struct kiosk_loader *loader,
		   struct kiosk_source *earlier)
{
	struct mpd_source *mpd = mpd_of(source);
	const char *problem = mpd_client_load_library();

	if (problem)
		loader_fail(loader, "this section needs libmpdclient: %s", problem);
	loader->line = ini_line(&source->section, "Server");
	read_server(loader, mpd->server, &mpd->address);
	loader->line = ini_line(&source->section, "Password");
	mpd->password_text = request_text_parse(loader, NULL, mpd->password);
	return true;
}

const struct source_kind mpd_source_kind = {
	.name = "mpd",
	.size = sizeof(struct mpd_source),
	.keys = keys,
	.set_up = set_up,
	.sample = sample,
	.stop = disconnect,
	.inherit = inherit,
	.continuous = true,
};

bool mpd_source_is_playing(struct kiosk_source *source)
{
	return player_status_is_playing(&mpd_of(source)->status);
}

void mpd_source_send(struct kiosk_source *source, struct mpd_client_request *request)
{
	if (mpd_of(source)->client)
		mpd_client_send(mpd_of(source)->client, request);
	else
		request->done(request,
			      source->failure ? source->failure : "MPD is not connected yet");
}

void mpd_source_withdraw(struct kiosk_source *source, struct mpd_client_request *request)
{
	if (mpd_of(source)->client)
		mpd_client_withdraw(mpd_of(source)->client, request);
}
