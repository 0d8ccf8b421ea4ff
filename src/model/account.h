/*
 * account.h - memory that is counted against limits.
 *
 * Accounts nest: a screen's within its client's, and that within the server's.
 * Whatever a client can make the server hold is allocated through one.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct account {
	struct account *parent;
	const int *limit_kib; /* a setting, so a reload takes effect; NULL for no limit */
	const char *limit_name;
	size_t used;
	/* On the root account: the limit that refused last, or NULL if malloc() did. */
	const char *refusal;
};

/* Zeroed memory, or NULL after noting why not. */
void *account_alloc(struct account *account, size_t size);

/* Replaces *string by a copy of `value`. Returns false, changing nothing, if refused. */
bool account_replace(struct account *account, char **string, const char *value);

/* Accepts NULL. */
void account_free(struct account *account, void *memory);

/* Counts memory that is allocated elsewhere, whatever the limits. */
void account_charge(struct account *account, size_t bytes);
void account_refund(struct account *account, size_t bytes);

/* Whether so much more is within this account's own limit. If not, notes the limit's name. */
bool account_fits(struct account *account, size_t bytes);

/* The same for its own limit and those of the accounts around it. */
bool account_allows(struct account *account, size_t bytes);

/* Puts an account, with all it holds, within another. */
void account_move(struct account *account, struct account *parent);

/* Whether there is room for one more beside `count`. If not, notes the limit's name. */
bool account_has_room(struct account *account, size_t count, int limit, const char *limit_name);

/* The name of the limit behind the last refusal, or NULL if the machine ran out of memory. */
const char *account_refusal(struct account *account);
