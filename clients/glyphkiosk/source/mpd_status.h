/* mpd_status.h - what MPD has said of its player and its song, and the fields that this gives. */
#pragma once

#include "base/nsec.h"
#include "clients/glyphkiosk/data/field.h"

/* Starts zeroed. The names that MPD gave are in lower case, below the tree's root. */
struct player_status {
	struct field_tree pairs;
	int count;
	nsec_t time; /* at which it was true */
};

/* Adds a line of MPD's. The values of a tag that is repeated are joined. */
void player_status_add(struct player_status *status, const char *name, const char *value);

/* The value of that name, or "". */
const char *player_status_get(const struct player_status *status, const char *name);

bool player_status_is_playing(const struct player_status *status);

/* How far the song has got, and its length, which is 0 for a stream. */
nsec_t player_status_elapsed(const struct player_status *status, nsec_t now);
nsec_t player_status_duration(const struct player_status *status);

/* The fields as a JSON object, to be freed. NULL if memory is short. */
char *player_status_write(const struct player_status *status, nsec_t now, bool volume_changed);

/* Frees what it holds, and leaves it empty. */
void player_status_clear(struct player_status *status);
