/*
 * lifetime.h - when a screen has been up for long enough.
 *
 * An alert's duration counts only while it is visible, since alerts take turns.
 * Neither that nor a pass of its text adds more than LCD_HOLD_MAX to the duration.
 */
#pragma once

#include <stdbool.h>

#include "base/os/clock.h"

/* Start with the first two members set and the others zero. */
struct ctl_lifetime {
	nsec_t duration; /* may be NEVER */
	bool is_alert;
	/* The visible time that its text needs: 0 for none, NEVER until the server's `shown`. */
	nsec_t pass;

	bool started, visible, was_visible;
	nsec_t started_at;
	nsec_t changed_at;
	nsec_t visible_time; /* from the start until changed_at */
};

void ctl_lifetime_set_visible(struct ctl_lifetime *lifetime, bool visible, nsec_t now);

/* Starts to count. After a lost connection, call it again to go on. */
void ctl_lifetime_start(struct ctl_lifetime *lifetime, nsec_t now);

/* When the screen may go, unless something changes first. */
nsec_t ctl_lifetime_end(const struct ctl_lifetime *lifetime);

/* Whether anyone can have read it. Set it invisible first. */
bool ctl_lifetime_was_seen(const struct ctl_lifetime *lifetime);
