/* kept_shim.h - what kept screens need of the scheduler. */
#pragma once

#include "model/model.h"

#define READING_TIME (2 * SECOND)

static inline nsec_t model_seen_at(const struct model *model, const struct screen *screen,
				   nsec_t span)
{
	return screen == model->scheduler.visible && !model->scheduler.unread
		       ? scheduler_time_of(&model->scheduler, span)
		       : NEVER;
}

static inline void model_mark_unseen(struct model *model, struct screen *screen)
{
	screen->visible_for = model->scheduler.shown_at - model->now;
}

static inline bool model_gets_turn(const struct model *model, const struct screen *screen)
{
	return screen == model->scheduler.visible ||
	       (screen->priority && screen->priority >= model->scheduler.visible->priority &&
		(model->settings.auto_rotate || screen->priority == PRIORITY_ALERT));
}

static inline void model_post_screen(struct model *model, struct screen *screen, struct screen *old)
{
	if (old)
		model_replace_screen(model, screen, old);
	if (old)
		model_remove_screen(model, old);
	screen->touched_at = 0;
	model_advance(model);
}
