/* reservations.h - which client has which key. */
#pragma once

#include "model/model.h"

enum reservation_result {
	RESERVED,
	RESERVATION_CONFLICTS,
	RESERVATION_REFUSED, /* by a limit */
};

/*
 * A key conflicts if anybody holds it, this client included, and either claim
 * is exclusive. The server holds MenuKey exclusively and shares its other menu keys.
 */
enum reservation_result reservations_add(struct model *model, struct client *client,
					 const char *key, bool exclusive);

/* Releases one reservation, if the client has any for that key. */
void reservations_release(struct model *model, struct client *client, const char *key);

void reservations_release_all(struct model *model, struct client *client);

/* Sends a key press to the client that has a right to it. Returns false if none has. */
bool reservations_deliver(const struct model *model, const char *key);

/* Which of the menu's keys this is, or MENU_KEYS if it is none. */
enum menu_key reservations_menu_key(const struct model *model, const char *key);
