/* action.h - something that a key or a menu entry does, and the record of each kind of it. */
#pragma once

#include "clients/glyphkiosk/screen/screen.h"

/* Stands for the chosen number, in a question or a message. */
#define ACTION_NUMBER_MARK "{value}"

/* A number that is chosen before the action starts. */
struct action_range {
	struct kiosk_placeholder *start; /* NULL if the action takes no number */
	double min, max, step;
	int decimals;
};

/* What a reload hands over. */
struct action_state {
	bool is_running;
	unsigned waiting;	       /* presses in the queue */
	char number[NUMBER_TEXT_SIZE]; /* as chosen, with a point; "" if it takes none */

	/* Of the last run. */
	bool is_unreported; /* the panel has yet to say so */
	bool has_failed;
	char outcome[128];
};

/* The first member of each kind's own structure. */
struct kiosk_action {
	struct kiosk_action *next;
	const struct action_kind *kind;
	const char *name;
	const char *key;		  /* or NULL */
	struct kiosk_action *next_on_key; /* of the actions that share its key */
	bool exclusive;
	const struct kiosk_screen *screen; /* the one that must be visible for the key, or NULL */
	nsec_t timeout;			   /* 0 for none */
	bool queues;
	const char *label;    /* on the panel; NULL if it starts and ends without a word */
	const char *question; /* or NULL */
	struct action_range range;

	struct source_host *host;
	bool reserved;			       /* its key, on the server */
	const struct kiosk_screen *started_on; /* whose sources are sampled afterwards, or NULL */
	struct action_state state;
};

struct action_kind {
	const char *key;		      /* a section that has this key is of this kind */
	size_t size;			      /* of its structure, which begins with the action */
	const struct schema_key *keys;	      /* of its section, at offsets in that */
	const struct schema_key *server_keys; /* further keys, which `set_up` reads; or NULL */
	bool queues;			      /* the default of Queue */
	/* Checks and prepares what the keys have given, and starts nothing. */
	void (*set_up)(struct kiosk_action *action, struct kiosk_loader *loader,
		       const struct ini_section *section, struct kiosk_source *sources);
	/* Makes a connection ahead of the first `start`. Optional. */
	void (*open)(struct kiosk_action *action);
	/* Calls action_finish(), now or later. */
	void (*start)(struct kiosk_action *action);
	/* At a reload, takes over a run that is under way. Optional. */
	void (*inherit)(struct kiosk_action *action, struct kiosk_action *old);
	/* Ends the calls to action_finish(), and whatever `open` began, if it did. */
	void (*close)(struct kiosk_action *action);
};

extern const struct action_kind run_action_kind, publish_action_kind, mpd_action_kind;

/* Makes the actions ready to start. It belongs in the same turn of the loop as the first update. */
void actions_open(struct kiosk_action *list, struct source_host *host);

/* Leaves running commands to finish by themselves. Also for actions that were never opened. */
void actions_close(struct kiosk_action *list);

/* At a reload, takes over the run and the queue of the old action of that name. */
void action_inherit(struct kiosk_action *action, struct kiosk_action *old);

/* Starts the action. If it is still running, the press is queued or dropped. */
void action_start(struct kiosk_action *action);

/* The text with the chosen number in place of its marks, to be freed. NULL if memory is short. */
char *action_expand(const struct kiosk_action *action, const char *text);

/*
 * For the kinds. `failure` is NULL if the action has worked. The first line of `output` is for the
 * panel; if that is NULL or blank, the failure is.
 */
void action_finish(struct kiosk_action *action, const char *failure, const char *output);
