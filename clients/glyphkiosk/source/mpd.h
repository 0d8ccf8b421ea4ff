/* mpd.h - [mpd]: what a Music Player Daemon is playing. Actions share its connection. */
#pragma once

#include "clients/glyphkiosk/io/mpd_client.h"
#include "clients/glyphkiosk/source/source.h"

extern const struct source_kind mpd_source_kind;

bool mpd_source_is_playing(struct kiosk_source *source);

/* As mpd_client_send() and _withdraw(). While MPD is away, a request fails at once. */
void mpd_source_send(struct kiosk_source *source, struct mpd_client_request *request);
void mpd_source_withdraw(struct kiosk_source *source, struct mpd_client_request *request);
