/* account.c - memory that is counted against limits. */
#include "model/account.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

/* What a block costs beyond its size: malloc's header, and a share of an index. */
#define OVERHEAD 32

static struct account *root_of(struct account *account)
{
	while (account->parent)
		account = account->parent;
	return account;
}

void account_charge(struct account *account, size_t bytes)
{
	for (; account; account = account->parent)
		account->used += bytes;
}

void account_refund(struct account *account, size_t bytes)
{
	for (; account; account = account->parent)
		account->used -= bytes;
}

bool account_fits(struct account *account, size_t bytes)
{
	if (!account->limit_kib || account->used + bytes <= (size_t)*account->limit_kib * 1024)
		return true;
	root_of(account)->refusal = account->limit_name;
	return false;
}

bool account_allows(struct account *account, size_t bytes)
{
	while (account && account_fits(account, bytes))
		account = account->parent;
	return !account;
}

void *account_alloc(struct account *account, size_t size)
{
	void *memory;

	if (!account_allows(account, size))
		return NULL;
	root_of(account)->refusal = NULL;
	memory = calloc(1, size);
	if (memory)
		account_charge(account, malloc_usable_size(memory) + OVERHEAD);
	return memory;
}

bool account_replace(struct account *account, char **string, const char *value)
{
	size_t size = strlen(value) + 1;
	char *copy = account_alloc(account, size);

	if (!copy)
		return false;
	memcpy(copy, value, size);
	account_free(account, *string);
	*string = copy;
	return true;
}

void account_free(struct account *account, void *memory)
{
	if (!memory)
		return;
	account_refund(account, malloc_usable_size(memory) + OVERHEAD);
	free(memory);
}

void account_move(struct account *account, struct account *parent)
{
	account_refund(account->parent, account->used);
	account->parent = parent;
	account_charge(parent, account->used);
}

bool account_has_room(struct account *account, size_t count, int limit, const char *limit_name)
{
	if (count < (size_t)limit)
		return true;
	root_of(account)->refusal = limit_name;
	return false;
}

const char *account_refusal(struct account *account)
{
	return root_of(account)->refusal;
}
