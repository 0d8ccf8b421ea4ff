/* kept.h - the record of one message, or of another screen that has outlived its client. */
#pragma once

#include "base/display/message.h"
#include "model/model.h"

enum kept_kind {
	/* Stays as it was posted. */
	KEPT_PLAIN,
	/*
	 * News, which nobody will take back. Once it has been seen and its front time is over,
	 * it joins the rotation for its duration. Its group keeps only the last few that were seen.
	 */
	KEPT_EVENT,
	/*
	 * Something that its sender repeats for as long as it holds. A repeat renews the duration,
	 * and does not raise one that was dismissed. Beyond the room it is queued, and counted.
	 */
	KEPT_CONDITION,
	/* The set's own "+12 more". Removing or dismissing it does so to all that it counts. */
	KEPT_COUNTER,
};

struct kept_post {
	const char *name;
	struct message message; /* its duration must not be 0 */
	enum kept_kind kind;
	const char *group; /* may be NULL */
	nsec_t front_time; /* of an event */
	int unlisted;	   /* if not 0, a condition is never shown, and counts as so many */
};

/* Anyone may read it. Only its set changes it. */
struct kept {
	char *name;
	struct kept_post post; /* the text is never NULL, and the group is "" for none */
	bool is_adopted;       /* a client built the screen, and the text was read from that */
	nsec_t until;	       /* may be NEVER; or past, while it waits to be seen */
	nsec_t front_until;
	nsec_t flaps_until; /* turning from a note into an alert again before then is flapping */
	bool seen;
	bool demoted; /* to the rotation: it was dismissed, or is an event that has been read */

	uint64_t posted; /* see kept_mark() */
	TAILQ_ENTRY(kept) link;
	struct client *keeper; /* a client with no connection, which holds the screen; or NULL */
	struct account account;
};

/* A copy, with its own strings and without a keeper. Returns NULL if refused. */
struct kept *kept_new(struct model *model, const struct kept *from);

/* Accepts NULL. */
void kept_free(struct model *model, struct kept *kept);

/* Adds an empty keeper. Returns false if refused. */
bool kept_add_keeper(struct model *model, struct kept *kept);

/* Removes the keeper and its screen, if there is one. */
void kept_remove_keeper(struct model *model, struct kept *kept);

/* NULL while it is queued. */
struct screen *kept_screen(const struct kept *kept);

/* As it is now. */
enum screen_priority kept_priority(const struct kept *kept);

bool kept_is_alert(const struct kept *kept);

/* Gives the screen the priority and the light that the record calls for. */
void kept_update_screen(struct model *model, const struct kept *kept);

/* What a screen's widgets say, a line for each row. The caller frees it. NULL if memory is short.
 */
char *kept_read_text(const struct screen *screen);
