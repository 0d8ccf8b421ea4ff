/* kept.h - messages, and other screens that outlive the client that made them. */
#pragma once

#include "base/display/message.h"
#include "model/model.h"

struct kept_post {
	const char *name;
	struct message message; /* its duration must not be 0 */
};

/* Anyone may read it. */
struct kept {
	char *name;
	struct kept_post post;
	nsec_t until; /* may be NEVER */
	TAILQ_ENTRY(kept) link;

	struct client *keeper; /* a client without a connection, which holds the screen */
	struct account account;
};

struct kept_set {
	struct model *model;
	TAILQ_HEAD(, kept) all;
	struct index by_name;
	struct account account; /* all together have the memory limit of one client */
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

enum kept_result kept_remove(struct kept_set *set, const char *name, nsec_t now);
void kept_clear(struct kept_set *set);

/* The key in [limits] that was reached last. */
const char *kept_limit_name(struct kept_set *set);

/* NULL if nothing is kept under the name. */
const struct kept *kept_find(const struct kept_set *set, const char *name);

/* NULL if it has none. */
struct screen *kept_screen(const struct kept *kept);

/* Removes those whose time is up. Returns when to call again, or NEVER. */
nsec_t kept_advance(struct kept_set *set);
