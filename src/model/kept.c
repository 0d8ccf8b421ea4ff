/* kept.c - screens that outlive the client that made them. */
#include "model/kept.h"

#include <string.h>

static struct client *find_keeper(const struct model *model, const char *name)
{
	struct client *keeper;

	TAILQ_FOREACH (keeper, &model->keepers, link)
		if (strcmp(keeper->name, name) == 0)
			break;
	return keeper;
}

/* Whether the allowance that all keepers share has room for this one in place of the old. */
static bool has_room(struct model *model, const struct client *keeper, const struct screen *screen,
		     const struct client *old)
{
	size_t needed = keeper->account.used + screen->account.used;
	size_t freed = old ? old->account.used : 0;

	/* All of it counts towards MaxTotalMemory already. */
	return needed <= freed || account_fits(&model->kept_account, needed - freed);
}

bool kept_add(struct model *model, struct screen *screen, const char *name, nsec_t until)
{
	struct client *old = find_keeper(model, name);
	struct client *keeper;

	if (!old && !account_has_room(&model->account, model->keeper_count,
				      model->settings.limits.kept_screens, "MaxKeptScreens"))
		return false;
	keeper = model_add_client(model, NULL, "");
	if (!keeper)
		return false;
	if (!account_replace(&keeper->account, &keeper->name, name) ||
	    !glyph_set_copy(&keeper->glyphs, &screen->owner->glyphs, &keeper->account) ||
	    !has_room(model, keeper, screen, old) || !model_move_screen(model, screen, keeper)) {
		model_remove_client(model, keeper);
		return false;
	}
	account_move(&keeper->account, &model->kept_account);
	keeper->kept_until = until;
	/* There is no connection to send keys to. */
	key_set_clear(&screen->keys, &screen->account);

	if (old && old->screen_count)
		model_replace_screen(model, screen, TAILQ_FIRST(&old->screens));
	if (old)
		model_remove_client(model, old);
	return true;
}

bool kept_remove(struct model *model, const char *name)
{
	struct client *keeper = find_keeper(model, name);

	if (keeper)
		model_delete_client(model, keeper);
	return keeper != NULL;
}

void kept_clear(struct model *model)
{
	while (!TAILQ_EMPTY(&model->keepers))
		model_delete_client(model, TAILQ_FIRST(&model->keepers));
}

nsec_t kept_expire(struct model *model)
{
	nsec_t next = NEVER;

	for (struct client *keeper = TAILQ_FIRST(&model->keepers), *after; keeper; keeper = after) {
		after = TAILQ_NEXT(keeper, link);
		/* A screen's own -timeout can leave its keeper empty. */
		if (model->now >= keeper->kept_until || keeper->screen_count == 0)
			model_remove_client(model, keeper);
		else
			next = MIN(next, keeper->kept_until);
	}
	return next;
}
