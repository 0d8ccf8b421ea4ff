/*
 * core.h - the server without its I/O: the model, the menu, and the picture they make.
 *
 * It reads no clock and sets no timer. Its caller passes the time in, and is
 * told when to come back.
 */
#pragma once

#include "core/watch.h"
#include "menu/menu.h"
#include "model/kept_set.h"
#include "render/compose.h"

struct core {
	struct model model;
	struct kept_set kept;
	struct menu *menu;
	struct devices *devices;
	struct dimmer dimmer;
	struct watch_list watches;
	uint8_t outputs; /* as a client last set them */

	/* The rest is private to core.c. */
	struct compose_picture picture; /* the last that was given out */
	nsec_t composed_at;
	const char *message;
	nsec_t message_until;
};

/* The devices must outlive it. Returns NULL if memory is short. */
struct core *core_new(const struct server_settings *settings, struct devices *devices, nsec_t now);

/* Every session must have been freed. Accepts NULL. */
void core_free(struct core *core);

/* Passes a key to a client, the menu, a kept alert or the rotation, in that order. */
void core_press(struct core *core, const char *key, nsec_t now);

/* Says whether the wall clock is within NightHours. It starts as not. */
void core_set_night(struct core *core, bool night);

/* Makes the picture that stays on the panel after the daemon has gone. */
void core_goodbye(const struct core *core, struct canvas *canvas);

struct core_result {
	const struct canvas *canvas; /* a new picture, valid until the next update; or NULL */
	nsec_t next;		     /* when to update again if nothing else happens; or NEVER */
};

/* Does all that is due. To be called after each round of input; it costs little if nothing is. */
struct core_result core_update(struct core *core, nsec_t now);
