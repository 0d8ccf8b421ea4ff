/* action.h - something that a key does, and the record of each kind of it. */
#pragma once

#include "clients/glyphkiosk/screen/screen.h"

/* The first member of each kind's own structure. */
struct kiosk_action {
	struct kiosk_action *next;
	const struct action_kind *kind;
	const char *name;
	const char *key;
	bool exclusive;
	const struct kiosk_screen *screen; /* the one that must be visible, or NULL */
	nsec_t timeout;			   /* 0 for none */

	struct source_host *host;
	bool reserved; /* its key, on the server */
	bool is_running;
	const struct kiosk_screen *started_on; /* whose sources are sampled afterwards, or NULL */
};

struct action_kind {
	const char *key;		      /* a section that has this key is of this kind */
	size_t size;			      /* of its structure, which begins with the action */
	const struct schema_key *keys;	      /* of its section, at offsets in that */
	const struct schema_key *server_keys; /* further keys, which `set_up` reads; or NULL */
	/* Checks and prepares what the keys have given, and starts nothing. */
	void (*set_up)(struct kiosk_action *action, struct kiosk_loader *loader,
		       const struct ini_section *section);
	/* Makes a connection ahead of the first `start`. Optional. */
	void (*open)(struct kiosk_action *action);
	/* Calls action_finish(), now or later. */
	void (*start)(struct kiosk_action *action);
	/* Ends those calls, and whatever `open` began, if it did. */
	void (*close)(struct kiosk_action *action);
};

extern const struct action_kind run_action_kind, publish_action_kind;

/* Makes the actions ready to start. It belongs in the same turn of the loop as the first update. */
void actions_open(struct kiosk_action *list, struct source_host *host);

/* Leaves running commands to finish by themselves. Also for actions that were never opened. */
void actions_close(struct kiosk_action *list);

/* Starts the action, unless it is still running. `visible` may be NULL. */
void action_start(struct kiosk_action *action, const struct kiosk_screen *visible);

/* For the kinds. `failure` is NULL if the action has worked. */
void action_finish(struct kiosk_action *action, const char *failure);
