/*
 * plan.c - the cheapest writes that take a controller's RAM from what it is to what is wanted.
 *
 * The address counter wraps, so some cheapest plan visits the stale
 * locations in its order. Each gap between two of them is either
 * rewritten or jumped, and as both ways end in a data write, the choice
 * affects no other gap. That leaves only where to begin: each run is tried.
 */
#include "drivers/hd44780/plan.h"

#include <limits.h>

/* For cells that are not shown. It is blank both as a character and as a row of dots. */
#define FILLER 0x20

struct plan_task {
	const struct plan_rules *rules;
	const struct ram *shadow, *wanted;
	struct ram_step *steps;
};

/* How far a plan has got. To try something, take a copy: the steps are simply written over. */
struct plan_draft {
	size_t count;
	unsigned cost;
	uint8_t counter;
	bool rs;
	unsigned packet_room; /* the data words that the last packet can still take */
};

#define LINE_SPACING 0x40

/* The DDRAM location's column, where rows are written apart; else -1. */
static int column_of(const struct plan_rules *rules, int location)
{
	return rules->row_length && location >= RAM_DDRAM
		       ? location % LINE_SPACING % rules->row_length
		       : -1;
}

static uint8_t next_location(const struct plan_rules *rules, uint8_t location)
{
	int column = column_of(rules, location);

	return column >= 0 && column + 1 == rules->row_length ? RAM_NOWHERE
							      : ram_next(rules->lines, location);
}

static void add(const struct plan_task *task, struct plan_draft *draft, bool is_data, uint8_t value)
{
	const struct link_costs *costs = &task->rules->costs;
	unsigned pause = draft->count ? costs->pause : 0;
	unsigned rs_change = is_data != draft->rs ? costs->rs_change : 0;

	task->steps[draft->count++] = (struct ram_step){ is_data, value };
	draft->cost += costs->word + MAX(pause, rs_change);
	if (!is_data) {
		bool ends_packet =
			draft->packet_room && draft->packet_room + 1 < costs->packet_words;

		draft->cost += costs->instruction + (ends_packet ? costs->packet_end : 0);
		draft->packet_room = 0;
	} else if (costs->packet_words && draft->packet_room-- == 0) {
		draft->cost += costs->packet;
		draft->packet_room = costs->packet_words - 1;
	}
	draft->counter = is_data ? next_location(task->rules, draft->counter) : value;
	draft->rs = is_data;
}

static void write_here(const struct plan_task *task, struct plan_draft *draft)
{
	int value = task->wanted->at[draft->counter];

	if (value == RAM_ANY)
		value = task->shadow->at[draft->counter];
	add(task, draft, true, value == RAM_ANY ? FILLER : (uint8_t)value);
}

static void jump(const struct plan_task *task, struct plan_draft *draft, uint8_t location)
{
	bool starts_before = task->rules->avoids_low_nibble_2 && (location & 0x0f) == 2;

	add(task, draft, false, location - starts_before);
	if (starts_before)
		write_here(task, draft);
}

static struct plan_draft write_by_jump(const struct plan_task *task, struct plan_draft draft,
				       uint8_t location)
{
	jump(task, &draft, location);
	write_here(task, &draft);
	return draft;
}

/* Gives up, at an infinite cost, once past `limit` or where the counter cannot be followed. */
static struct plan_draft write_by_filling(const struct plan_task *task, struct plan_draft draft,
					  uint8_t location, unsigned limit)
{
	while (ram_exists(task->rules->lines, draft.counter) && draft.cost < limit) {
		bool arrived = draft.counter == location;

		write_here(task, &draft);
		if (arrived)
			return draft;
	}
	draft.cost = UINT_MAX;
	return draft;
}

static struct plan_draft write_at(const struct plan_task *task, struct plan_draft draft,
				  uint8_t location)
{
	unsigned jump_cost = write_by_jump(task, draft, location).cost;
	struct plan_draft walked = write_by_filling(task, draft, location, jump_cost);

	return walked.cost <= jump_cost ? walked : write_by_jump(task, draft, location);
}

static struct plan_draft write_stale_from(const struct plan_task *task, struct plan_draft draft,
					  const uint8_t *stale, size_t count, size_t first)
{
	for (size_t i = 0; i < count; i++)
		draft = write_at(task, draft, stale[(first + i) % count]);
	return draft;
}

/* Plans one memory: the locations from `begin` up to `end`. */
static struct plan_draft plan_memory(const struct plan_task *task, struct plan_draft draft,
				     int begin, int end)
{
	uint8_t stale[RAM_LOCATIONS - RAM_DDRAM];
	unsigned least_cost = UINT_MAX;
	size_t count = 0, best_first = 0;

	for (int location = begin; location < end; location++)
		if (task->wanted->at[location] != RAM_ANY &&
		    task->wanted->at[location] != task->shadow->at[location])
			stale[count++] = (uint8_t)location;

	for (size_t first = 0; first < count; first++) {
		bool is_mid_run = first > 0 && stale[first] == stale[first - 1] + 1;
		bool is_mid_row = first > 0 && stale[first] - stale[first - 1] <=
						       column_of(task->rules, stale[first]);
		unsigned cost;

		/* To jump into the middle of a run would only cut it in two. */
		if (is_mid_row || (is_mid_run && stale[first] != draft.counter))
			continue;
		cost = write_stale_from(task, draft, stale, count, first).cost;
		if (cost < least_cost) {
			least_cost = cost;
			best_first = first;
		}
	}
	return write_stale_from(task, draft, stale, count, best_first);
}

void plan_update(struct plan *plan, const struct plan_rules *rules, const struct ram_shadow *shadow,
		 const struct ram *wanted, uint8_t cursor)
{
	const struct plan_task task = { rules, &shadow->ram, wanted, plan->steps };
	struct plan_draft draft = { .counter = shadow->counter, .rs = rules->rs };

	draft = plan_memory(&task, draft, RAM_CGRAM, RAM_DDRAM);
	draft = plan_memory(&task, draft, RAM_DDRAM, RAM_LOCATIONS);
	if (cursor != RAM_NOWHERE && cursor != draft.counter)
		jump(&task, &draft, cursor);
	plan->count = draft.count;
	plan->counter = draft.counter;
}
