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
	/* An alert in lines that are too wide is better than none. */
	return best || !screen->alert.rules ? best : screen->layouts;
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

static bool is_raised(const struct screen_view *view, int position)
{
	for (size_t i = 0; i < view->alert.item_count; i++)
		if (view->alert.items[i].position == position)
			return true;
	return false;
}

/* A list that has failed counts as one item without values, so that the failure shows. */
static void gather_items(const struct kiosk_screen *screen, struct kiosk_tick *tick,
			 struct screen_view *view)
{
	struct value_items items;
	enum kiosk_value_state state;

	value_refresh(screen->list, tick);
	state = value_items_start(screen->list, &items).state;
	if (state == VALUE_FAILED && view->item_count == 0)
		view->items[view->item_count++] = NULL;
	for (int position = 0; state == VALUE_KNOWN && view->item_count < screen->max_items &&
			       value_items_next(&items);
	     position++) {
		struct value_input input = { tick->wall, &items.item };

		if (is_raised(view, position) ||
		    conditions_all(screen->item_show_if, input, tick).truth != TRUTH_TRUE)
			continue;
		view->storage[view->item_count] = items.item;
		view->items[view->item_count] = &view->storage[view->item_count];
		view->item_count++;
	}
}

int kiosk_screen_update(struct kiosk_screen *screen, const struct kiosk_layout *layout,
			struct kiosk_tick *tick, struct screen_view *view)
{
	struct kiosk_verdict gate = { TRUTH_FALSE };
	const struct alert_result *alert = &view->alert;
	bool is_on;
	int result;

	if (is_scheduled(screen, tick))
		gate = conditions_all(screen->show_if, (struct value_input){ tick->wall }, tick);
	result = alert_update(&screen->alert, gate, tick, &view->alert);
	view->wall = tick->wall;
	view->item_count = (int)MIN(alert->item_count, (size_t)screen->max_items);
	for (int i = 0; i < view->item_count; i++)
		view->items[i] = &alert->items[i].field;

	/* A screen that may not be true is not shown, but an alert stays. */
	is_on = gate.truth == TRUTH_TRUE || alert->is_raised;
	if (is_on && screen->list)
		gather_items(screen, tick, view);
	/* An empty list must not leave an alert with nothing to show. */
	if (alert->is_raised && view->item_count == 0 &&
	    (screen->screen_per_item || layout->repeated == layout->count))
		view->items[view->item_count++] = NULL;
	view->copies = screen->screen_per_item ? view->item_count : is_on || view->item_count > 0;
	return result;
}

bool kiosk_screen_is_alert(const struct screen_view *view, int copy)
{
	return view->alert.is_raised || (size_t)copy < view->alert.item_count;
}

int kiosk_screen_rows(const struct kiosk_layout *layout, const struct screen_view *view)
{
	return layout->count + layout->repeated * (view->item_count - 1);
}

struct row_content kiosk_screen_row(const struct kiosk_screen *screen,
				    const struct kiosk_layout *layout,
				    const struct screen_view *view, int copy, int row)
{
	struct value_input input = { view->wall, screen->screen_per_item ? view->items[copy] : NULL,
				     view->alert.wildcard, view->alert.topic };
	int within = row - layout->first_repeated;

	if (within >= layout->repeated * view->item_count) {
		row -= layout->repeated * (view->item_count - 1);
	} else if (within >= 0) {
		input.item = view->items[within / layout->repeated];
		row = layout->first_repeated + within % layout->repeated;
	}
	return (struct row_content){ &layout->lines[row], input };
}

static void invalidate(const struct kiosk_placeholder *placeholder)
{
	for (; placeholder; placeholder = placeholder->next_operand)
		source_invalidate(placeholder->source);
}

static void invalidate_conditions(const struct kiosk_condition *condition)
{
	for (; condition; condition = condition->next)
		invalidate(condition->placeholder);
}

static void invalidate_line(const struct template_line *line)
{
	for (int i = 0; i < line->count; i++)
		if (line->parts[i].kind == PART_VALUE)
			invalidate(line->parts[i].placeholder);
}

void kiosk_screen_invalidate(const struct kiosk_screen *screen)
{
	for (const struct kiosk_layout *layout = screen->layouts; layout; layout = layout->next)
		for (int i = 0; i < layout->count; i++)
			invalidate_line(&layout->lines[i]);
	invalidate_conditions(screen->show_if);
	for (const struct alert_rule *rule = screen->alert.rules; rule; rule = rule->next)
		invalidate_conditions(rule->conditions);
	invalidate(screen->list);
}
