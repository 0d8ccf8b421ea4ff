/*
 * model.h - the server's state: clients, their screens, and the scheduler.
 *
 * Anyone may read the records. Changes that affect what is visible go through
 * these functions, which send `listen` and `ignore` and mark the
 * picture dirty.
 */
#pragma once

#include "model/client.h"
#include "model/scheduler.h"

/* Set while something that a client has taken off the panel may be about to come back. */
struct model_removal {
	nsec_t since;	   /* or NEVER */
	nsec_t last_at;	   /* the latest command that could be part of a rebuild */
	bool whole_screen; /* a screen was deleted, so the last picture stays as it is */
};

struct model {
	struct server_settings settings; /* in force; the server's menu and keys change some */
	struct canvas_size size;
	struct text_decoder display_decoder;
	nsec_t now; /* set by the caller before it makes changes */
	nsec_t started_at;

	struct account account;
	struct client_list clients; /* those with a connection */
	struct client_list keepers;
	size_t client_count, keeper_count;
	size_t screen_count; /* the clients' and the keepers' */
	uint64_t clients_ever;
	struct key_set reserved_keys; /* those of all clients together */

	struct scheduler scheduler;
	struct screen *server_screen;

	struct model_removal removal; /* the caller resets it */
	bool dirty;		      /* the picture must be composed again */
	uint64_t revision;	      /* incremented when the list of clients and screens changes */
};

/* The model must not be moved. Returns false if memory is short. */
bool model_init(struct model *model, const struct server_settings *settings,
		struct canvas_size size, nsec_t now);

/* Every client must have been removed. */
void model_finish(struct model *model);

void model_apply_settings(struct model *model, const struct server_settings *settings);

/* How a client's text is to be read. NULL is the server, whose own items have none to edit. */
struct text_decoder model_decoder(const struct model *model, const struct client *client);

/* The time that so many of a client's frames take. NULL is the server. */
nsec_t model_frames(const struct model *model, const struct client *client, int frames);

/* An empty account with the limit of one client. */
struct account model_client_account(struct model *model);

/* Without an output it is a keeper. Returns NULL if refused. */
struct client *model_add_client(struct model *model, struct client_output *output,
				const char *peer);

/* Frees it with its screens and glyphs, and sends it nothing more. It must hold no keys. */
void model_remove_client(struct model *model, struct client *client);

/* The client must have no screen of that id. Returns NULL if refused. */
struct screen *model_add_screen(struct model *model, struct client *client, const char *id);

/* Deletes it at the command of its owner, who may be about to add it again. */
void model_delete_screen(struct model *model, struct screen *screen);

/* Removes a client as model_remove_client() does, when another may be about to take its place. */
void model_delete_client(struct model *model, struct client *client);

/* Returns false, changing nothing, if refused. */
bool model_set_widget(struct model *model, struct screen *screen, struct widget *widget,
		      const struct widget_shape *shape, struct label text);

void model_delete_widget(struct model *model, struct screen *screen, struct widget *widget);

/* Gives a screen to a client that has none of that id. Returns false if memory is short. */
bool model_move_screen(struct model *model, struct screen *screen, struct client *client);

/* To be called after any other change to a screen or its widgets. */
void model_touch(struct model *model, struct screen *screen);

/* Puts a screen on the panel at once, as a key does. The rotation goes on from there. */
void model_show_screen(struct model *model, struct screen *screen);

/* Takes a screen out of the scheduler. */
void model_unschedule(struct model *model, struct screen *screen);

/*
 * A complete screen has been kept. It takes the place, the turn and the scroll positions
 * of `old`, which is removed and may be NULL. Any switch to it is made at once.
 */
void model_post_screen(struct model *model, struct screen *screen, struct screen *old);

/* Whether the screen is visible, or its turn will come as things stand. */
bool model_gets_turn(const struct model *model, const struct screen *screen);

/*
 * When the screen will have been visible for `span`, with all its text shown. That is no
 * later than now if it has been, and NEVER while it is out of sight or has text to go.
 */
nsec_t model_seen_at(const struct model *model, const struct screen *screen, nsec_t span);

/* Starts that count again. */
void model_mark_unseen(struct model *model, struct screen *screen);

/* Until when what was taken off the panel stays there, or 0 if nothing was. */
nsec_t model_removal_deadline(const struct model *model);

/*
 * Removes a screen whose time is up, and sends a `shown` and makes a switch that
 * are due. Returns when to call again.
 */
nsec_t model_advance(struct model *model);
