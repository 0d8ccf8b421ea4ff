/* lifetime.c - when a screen has been up for long enough. */
#include "clients/glyphctl/lifetime.h"

#include "clients/lib/screen.h"

/* An alert that was covered sooner than this was not seen. */
#define READING_TIME SECOND

void ctl_lifetime_set_visible(struct ctl_lifetime *lifetime, bool visible, nsec_t now)
{
	if (lifetime->visible && lifetime->started)
		lifetime->visible_time += now - lifetime->changed_at;
	lifetime->changed_at = now;
	lifetime->visible = visible;
	lifetime->was_visible |= visible;
}

void ctl_lifetime_start(struct ctl_lifetime *lifetime, nsec_t now)
{
	ctl_lifetime_set_visible(lifetime, lifetime->visible, now);
	/* However long the server was away, an alert still gets its time. */
	if (!lifetime->started || lifetime->is_alert)
		lifetime->started_at = now;
	lifetime->started = true;
}

/* When it will have been visible for `span` in all. */
static nsec_t when_visible_for(const struct ctl_lifetime *lifetime, nsec_t span)
{
	nsec_t left = span - lifetime->visible_time;

	if (span == NEVER || (!lifetime->visible && (left > 0 || !lifetime->was_visible)))
		return NEVER;
	return lifetime->changed_at + left;
}

nsec_t ctl_lifetime_end(const struct ctl_lifetime *lifetime)
{
	nsec_t due;

	if (lifetime->duration == NEVER)
		return NEVER;
	due = lifetime->started_at + lifetime->duration;
	if (lifetime->is_alert)
		return MIN(when_visible_for(lifetime, MAX(lifetime->duration, lifetime->pass)),
			   due + LCD_HOLD_MAX);
	/* A script does not wait for the text of a screen that others cover. */
	if (lifetime->visible)
		return CLAMP(when_visible_for(lifetime, lifetime->pass), due, due + LCD_HOLD_MAX);
	return due;
}

bool ctl_lifetime_was_seen(const struct ctl_lifetime *lifetime)
{
	return lifetime->was_visible &&
	       (!lifetime->is_alert ||
		lifetime->visible_time >= MIN(lifetime->duration, READING_TIME));
}
