/* kept.c - messages, and other screens that outlive the client that made them. */
#include "model/kept.h"

#include <string.h>

#include "model/message_screen.h"

void kept_init(struct kept_set *set, struct model *model)
{
	*set = (struct kept_set){ .model = model, .account = model_client_account(model) };
	TAILQ_INIT(&set->all);
}

const char *kept_limit_name(struct kept_set *set)
{
	return account_refusal(&set->account);
}

const struct kept *kept_find(const struct kept_set *set, const char *name)
{
	return index_find(&set->by_name, name);
}

struct screen *kept_screen(const struct kept *kept)
{
	return kept->keeper ? TAILQ_FIRST(&kept->keeper->screens) : NULL;
}

static void record_free(struct kept_set *set, struct kept *kept)
{
	if (kept->keeper)
		model_remove_client(set->model, kept->keeper);
	account_free(kept->account.parent, kept);
}

/* A record with an empty keeper. Returns NULL if refused. */
static struct kept *record_new(struct kept_set *set, const struct kept_post *post)
{
	struct model *model = set->model;
	struct account account = { .parent = &model->account };
	nsec_t duration = post->message.options.duration;
	struct kept *kept = account_alloc(&account, sizeof(*kept) + strlen(post->name) +
							    strlen(post->message.text) + 2);

	if (!kept)
		return NULL;
	*kept = (struct kept){ (char *)(kept + 1), *post, .account = account };
	kept->post.name = kept->name;
	kept->post.message.text = strcpy(stpcpy(kept->name, post->name) + 1, post->message.text);
	kept->until = duration == NEVER ? NEVER : model->now + duration;
	kept->keeper = model_add_client(model, NULL, "");
	if (kept->keeper) {
		kept->keeper->account.parent = &kept->account;
		if (account_replace(&kept->keeper->account, &kept->keeper->name, kept->name))
			return kept;
	}
	record_free(set, kept);
	return NULL;
}

/* Whether the record fits in place of `old`, with so many more bytes. */
static bool has_room(struct kept_set *set, const struct kept *kept, size_t more,
		     const struct kept *old)
{
	size_t needed = kept->account.used + more;
	size_t freed = old ? old->account.used : 0;

	/* All of it counts towards MaxTotalMemory already. */
	return (old ||
		account_has_room(&set->account, set->by_name.count,
				 set->model->settings.limits.kept_screens, "MaxKeptScreens")) &&
	       (needed <= freed || account_fits(&set->account, needed - freed));
}

static enum kept_result refuse(struct kept_set *set, struct kept *kept)
{
	if (kept)
		record_free(set, kept);
	return kept_limit_name(set) ? KEPT_LIMIT_REACHED : KEPT_OUT_OF_MEMORY;
}

static enum kept_result enter(struct kept_set *set, struct kept *kept, struct kept *old)
{
	if (!index_put(&set->by_name, kept))
		return refuse(set, kept);
	account_move(&kept->account, &set->account);
	TAILQ_INSERT_TAIL(&set->all, kept, link);
	if (old && kept_screen(old))
		model_replace_screen(set->model, kept_screen(kept), kept_screen(old));
	if (old) {
		TAILQ_REMOVE(&set->all, old, link);
		record_free(set, old);
	}
	return KEPT_DONE;
}

enum kept_result kept_post(struct kept_set *set, const struct kept_post *post, nsec_t now)
{
	struct kept *old = index_find(&set->by_name, post->name);
	struct kept *kept;

	set->model->now = now;
	kept = record_new(set, post);
	if (!kept || !message_screen_add(set->model, kept->keeper, post->name, &post->message) ||
	    !has_room(set, kept, 0, old))
		return refuse(set, kept);
	return enter(set, kept, old);
}

enum kept_result kept_adopt(struct kept_set *set, struct screen *screen, const char *name,
			    nsec_t duration)
{
	struct kept *old = index_find(&set->by_name, name);
	struct kept *kept =
		record_new(set, &(struct kept_post){ name, { "", .options.duration = duration } });

	if (!kept ||
	    !glyph_set_copy(&kept->keeper->glyphs, &screen->owner->glyphs,
			    &kept->keeper->account) ||
	    !has_room(set, kept, screen->account.used, old) ||
	    !model_move_screen(set->model, screen, kept->keeper))
		return refuse(set, kept);
	/* There is no connection to send keys to. */
	key_set_clear(&screen->keys, &screen->account);
	return enter(set, kept, old);
}

static void drop(struct kept_set *set, struct kept *kept)
{
	TAILQ_REMOVE(&set->all, kept, link);
	index_remove(&set->by_name, kept->name);
	record_free(set, kept);
}

/* The same at a user's request, who may be about to put another in its place. */
static void drop_on_request(struct kept_set *set, struct kept *kept)
{
	model_delete_client(set->model, kept->keeper);
	kept->keeper = NULL;
	drop(set, kept);
}

enum kept_result kept_remove(struct kept_set *set, const char *name, nsec_t now)
{
	struct kept *kept = index_find(&set->by_name, name);

	if (!kept)
		return KEPT_NOT_FOUND;
	set->model->now = now;
	drop_on_request(set, kept);
	return KEPT_DONE;
}

void kept_clear(struct kept_set *set)
{
	while (!TAILQ_EMPTY(&set->all))
		drop_on_request(set, TAILQ_FIRST(&set->all));
}

nsec_t kept_advance(struct kept_set *set)
{
	nsec_t next = NEVER;

	for (struct kept *kept = TAILQ_FIRST(&set->all), *after; kept; kept = after) {
		after = TAILQ_NEXT(kept, link);
		/* A screen's own -timeout can leave its keeper empty. */
		if (set->model->now >= kept->until || !kept_screen(kept))
			drop(set, kept);
		else
			next = MIN(next, kept->until);
	}
	return next;
}
