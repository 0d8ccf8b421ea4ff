/* screen.c - one screen of a kiosk file: its lines, when it shows, and when it is an alert. */
#include "clients/glyphkiosk/screen/screen.h"

const struct kiosk_layout *kiosk_screen_layout(const struct kiosk_screen *screen, int cols,
					       int rows)
{
	const struct kiosk_layout *best = NULL;

	for (const struct kiosk_layout *layout = screen->layouts; layout; layout = layout->next) {
		struct canvas_size size = layout->size;

		if (size.cols > cols || size.rows > rows)
			continue;
		if (!best || size.rows > best->size.rows ||
		    (size.rows == best->size.rows && size.cols > best->size.cols))
			best = layout;
	}
	return best;
}

static bool is_scheduled(const struct kiosk_screen *screen, struct kiosk_tick *tick)
{
	time_t seconds = (time_t)(tick->wall / SECOND);
	struct tm local;

	if (schedule_is_always(&screen->schedule))
		return true;
	/* Checking each minute copes with a clock that is set, or a zone that changes. */
	tick_wake_by(tick, tick_next_multiple(tick, 60 * SECOND));
	tzset();
	return localtime_r(&seconds, &local) && schedule_holds(&screen->schedule, &local);
}

static void update_alert(struct kiosk_alert *alert, bool wanted, nsec_t delay,
			 struct kiosk_tick *tick)
{
	if (wanted != alert->is_on && !alert->is_changing)
		alert->changes_at = tick->now + delay;
	if (wanted != alert->is_on && tick->now >= alert->changes_at)
		alert->is_on = wanted;
	alert->is_changing = wanted != alert->is_on;
	if (alert->is_changing)
		tick_wake_by(tick, alert->changes_at);
}

/* A list that has failed counts as one item without values, so that the failure shows. */
static void gather_items(const struct kiosk_screen *screen, struct kiosk_tick *tick,
			 struct screen_view *view)
{
	struct value_items items;

	value_refresh(screen->list, tick);
	if (value_items_start(screen->list, &items) == VALUE_FAILED)
		view->items[view->item_count++] = NULL;
	while (view->item_count < screen->max_items && value_items_next(&items)) {
		if (!conditions_all(screen->item_show_if, &items.item, tick))
			continue;
		view->storage[view->item_count] = items.item;
		view->items[view->item_count] = &view->storage[view->item_count];
		view->item_count++;
	}
}

static bool wants_alert(const struct kiosk_screen *screen, const struct screen_view *view, int copy,
			struct kiosk_tick *tick)
{
	int first = screen->screen_per_item ? copy : 0;
	int end = screen->screen_per_item ? copy + 1 : view->item_count;

	if (conditions_any(screen->alert_if, NULL, tick))
		return true;
	for (int i = first; i < end; i++)
		if (conditions_any(screen->item_alert_if, view->items[i], tick))
			return true;
	return false;
}

void kiosk_screen_update(struct kiosk_screen *screen, struct kiosk_tick *tick,
			 struct screen_view *view)
{
	bool is_on = is_scheduled(screen, tick) && conditions_all(screen->show_if, NULL, tick);

	view->wall = tick->wall;
	view->item_count = 0;
	if (is_on && screen->list)
		gather_items(screen, tick, view);
	view->copies = screen->screen_per_item ? view->item_count : is_on;
	for (int i = 0; i < (screen->screen_per_item ? screen->max_items : 1); i++) {
		if (i < view->copies)
			update_alert(&screen->alerts[i], wants_alert(screen, view, i, tick),
				     screen->alert_delay, tick);
		else
			screen->alerts[i] = (struct kiosk_alert){ 0 };
	}
}

int kiosk_screen_rows(const struct kiosk_layout *layout, const struct screen_view *view)
{
	return layout->count + layout->repeated * (view->item_count - 1);
}

struct row_content kiosk_screen_row(const struct kiosk_screen *screen,
				    const struct kiosk_layout *layout,
				    const struct screen_view *view, int copy, int row)
{
	struct value_input input = { view->wall,
				     screen->screen_per_item ? view->items[copy] : NULL };
	int within = row - layout->first_repeated;

	if (within >= layout->repeated * view->item_count) {
		row -= layout->repeated * (view->item_count - 1);
	} else if (within >= 0) {
		input.item = view->items[within / layout->repeated];
		row = layout->first_repeated + within % layout->repeated;
	}
	return (struct row_content){ &layout->lines[row], input };
}

static void invalidate_conditions(const struct kiosk_condition *condition)
{
	for (; condition; condition = condition->next)
		source_invalidate(condition->placeholder->source);
}

static void invalidate_line(const struct template_line *line)
{
	for (int i = 0; i < line->count; i++)
		if (line->parts[i].kind == PART_VALUE)
			source_invalidate(line->parts[i].placeholder->source);
}

void kiosk_screen_invalidate(const struct kiosk_screen *screen)
{
	for (const struct kiosk_layout *layout = screen->layouts; layout; layout = layout->next)
		for (int i = 0; i < layout->count; i++)
			invalidate_line(&layout->lines[i]);
	invalidate_conditions(screen->show_if);
	invalidate_conditions(screen->alert_if);
	if (screen->list)
		source_invalidate(screen->list->source);
}
