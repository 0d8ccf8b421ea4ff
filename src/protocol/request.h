/* request.h - the command being run, and helpers to read its arguments and reply. */
#pragma once

#include "core/core.h"
#include "protocol/words.h"

/* What lasts from one command of a connection to the next. */
struct session_state {
	struct client *client;
	bool local; /* the peer is on this machine */
	struct watch watch;
	bool greeted;
	bool over;
};

struct request;

/* One record drives dispatch, the check on the number of arguments, and the usage reply. */
struct protocol_command {
	const char *name;
	void (*run)(struct request *request);
	int min_args, max_args;
	const char *usage; /* what follows the name */
	bool before_hello;
};

#define ANY_NUMBER WORDS_MAX

/* The command tables, one a file. Each ends with a NULL name. */
extern const struct protocol_command client_commands[];
extern const struct protocol_command screen_commands[];
extern const struct protocol_command widget_commands[];
extern const struct protocol_command key_commands[];
extern const struct protocol_command menu_commands[];
extern const struct protocol_command glyph_commands[];
extern const struct protocol_command panel_commands[];
extern const struct protocol_command inspect_commands[];

/* Room for all the text of one line, decoded, and a pbar's default labels. */
struct request_cells {
	size_t used;
	uint32_t cells[LINE_LENGTH_MAX + 2];
};

struct request {
	struct core *core;
	struct model *model;
	struct session_state *state;
	struct client *client;
	const struct protocol_command *command;
	char *const *args; /* after the command's name */
	int arg_count;
	const struct words *words;
	struct request_cells *decoded;
};

void reply_success(const struct request *request);

/* Takes a string literal. */
#define reply_error(request, ...) client_send((request)->client, "huh? " __VA_ARGS__)

void reply_usage(const struct request *request);

/* Replies with the name of the limit that was just reached. */
void reply_refusal(const struct request *request);

/* `success`, or if not, the refusal. */
void reply_outcome(const struct request *request, bool success);

/* For what reveals other clients' screens, addresses or keys. Replies if it returns false. */
bool request_require_local(const struct request *request);

/* Reads a whole word as a number. Replies with LCDd's error if it returns false. */
bool request_number(const struct request *request, const char *word, int64_t *number);

/* Sets the name of a client or a screen, and replies. */
void request_rename(const struct request *request, struct account *account, char **name,
		    const char *value);

/* The client's screen of that id; or NULL, having replied with `error`. */
struct screen *request_screen(const struct request *request, const char *id, const char *error);

/*
 * Decodes an argument, or a part of one, resolving each \g(NAME). The result
 * lasts as long as the request, and lies directly after the one before it.
 */
struct label request_text(const struct request *request, const char *bytes, size_t length);

/* The same for a whole argument. */
struct label request_label(const struct request *request, const char *word);

/* Puts one cell directly after the text decoded last. */
struct label request_cell(const struct request *request, uint32_t value);

/* The word without its leading dash, if it has one. */
const char *skip_dash(const char *word);

/* Where the word stands among `count` names, or -1. */
int name_index(const char *const *names, int count, const char *word);
