/*
 * kept_set.h - all that is kept, by name, and within its room.
 *
 * Alerts have one room and all others another, each of MaxKeptScreens and of one client's
 * memory. If a room is full, a newcomer takes the place of an event that has been seen; or
 * else, unless it is a condition itself, of a condition, which is queued.
 */
#pragma once

#include "model/kept.h"

struct kept_room {
	struct account account;
	size_t count;
};

struct kept_set {
	struct model *model;
	TAILQ_HEAD(kept_list, kept) all; /* the oldest name first */
	struct index by_name;
	struct kept_room alerts, notes, queue;

	uint64_t changes;	/* of any kind */
	uint64_t major_changes; /* a name came or went, was dismissed, or became an alert */
	uint64_t queue_served;	/* `changes` at the last kept_serve_queue() */
	size_t queue_limit;	/* and MaxKeptScreens, which a reload can raise */
	uint64_t expired_unseen;
};

enum kept_result {
	KEPT_DONE,
	KEPT_NOT_FOUND,
	KEPT_LIMIT_REACHED, /* see kept_limit_name() */
	KEPT_OUT_OF_MEMORY,
};

/* The set must not be moved, and must be cleared before the model is finished. */
void kept_init(struct kept_set *set, struct model *model);

/* Keeps a copy of the post, in place of any of that name. After a failure nothing has changed. */
enum kept_result kept_post(struct kept_set *set, const struct kept_post *post, nsec_t now);

/* The same for a client's screen, with its glyphs as they are now. The duration may be NEVER. */
enum kept_result kept_adopt(struct kept_set *set, struct screen *screen, const char *name,
			    nsec_t duration);

/* The same for a whole record. `screen` is the one to adopt, or NULL to show its message. */
enum kept_result kept_put(struct kept_set *set, const struct kept *record, struct screen *screen);

/* The key in [limits] that was reached last. */
const char *kept_limit_name(struct kept_set *set);

/* NULL if nothing is kept under the name. */
const struct kept *kept_find(const struct kept_set *set, const char *name);

enum kept_result kept_remove(struct kept_set *set, const char *name, nsec_t now);
void kept_clear(struct kept_set *set);

/* To replace a group: take a mark and post its members. The sweep removes those not posted since.
 */
uint64_t kept_mark(const struct kept_set *set);
void kept_sweep(struct kept_set *set, const char *group, uint64_t mark, nsec_t now);

/* The rest is for kept_life.c. Each may free any record. */

void kept_drop(struct kept_set *set, struct kept *kept);
void kept_mark_seen(struct kept_set *set, struct kept *kept);

/* Without room among the notes, an event goes and a condition is queued. */
void kept_demote(struct kept_set *set, struct kept *kept);

/* Shows the queued conditions for which there is room, and counts the others on a screen. */
void kept_serve_queue(struct kept_set *set);
