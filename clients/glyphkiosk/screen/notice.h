/*
 * notice.h - the screen that names the alerts which cannot be judged, and says why.
 *
 * It joins the rotation, and comes to the front for one turn whenever it has not been seen for
 * a minute. So it is seen whatever else there is, and a dead sensor does not take the panel.
 */
#pragma once

#include "clients/glyphkiosk/screen/alert.h"

/* Starts zeroed. */
struct kiosk_notice {
	struct lcd_screen *lcd; /* NULL while there is nothing to say */
	bool is_visible;
	bool has_turn; /* it was visible at the last update */
	nsec_t turn_start;
	nsec_t remind_at;
};

/* What it is to say after this update. Starts zeroed. */
struct notice_text {
	char names[256], causes[256];
};

/* Adds a screen's alert, if that has a cause. */
void notice_add(struct notice_text *text, const char *screen, const struct alert_result *alert);

/* Takes `listen` and `ignore`, for any screen. */
void notice_set_visible(struct kiosk_notice *notice, const char *id, bool visible);

/* Shows the text, or else removes the screen. Returns 0 or -ENOMEM. */
int notice_update(struct kiosk_notice *notice, const struct notice_text *text,
		  struct lcd_server *server, struct kiosk_tick *tick);

void notice_remove(struct kiosk_notice *notice);
