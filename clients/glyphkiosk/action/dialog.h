/*
 * dialog.h - the screen that asks for an action's number, asks whether to go on, and tells how
 * the action went.
 *
 * It is the kiosk's own, since the server's editors know neither fractions nor a time-out, and
 * a question that nobody answers must not cover an alarm for ever.
 */
#pragma once

#include "clients/glyphkiosk/action/menu.h"

enum dialog_stage {
	DIALOG_CLOSED,
	DIALOG_NUMBER,
	DIALOG_QUESTION,
	DIALOG_RUNNING,
	DIALOG_OUTCOME,
};

/* Starts zeroed. */
struct kiosk_dialog {
	enum dialog_stage stage;
	struct kiosk_action *action;
	double number;	/* NAN until the source or a key has given one */
	bool is_edited; /* so it no longer follows the source */
	bool says_yes;
	nsec_t since; /* the stage's start or its last key; NEVER until the next update */

	struct lcd_screen *lcd;
	bool is_visible;
	bool has_raised, has_lowered; /* a key for that has ever come */
};

/* Takes the action through those stages that it has, or else just starts it. */
void dialog_begin(struct kiosk_dialog *dialog, struct kiosk_action *action);

void dialog_press(struct kiosk_dialog *dialog, enum menu_button button);

/* Takes `listen` and `ignore`, for any screen. Being covered, as by the menu, cancels it. */
void dialog_set_visible(struct kiosk_dialog *dialog, const char *id, bool visible);

/* Draws it, ends it in time, and opens it for an action that has ended. Returns 0 or -ENOMEM. */
int dialog_update(struct kiosk_dialog *dialog, struct kiosk_action *actions,
		  struct lcd_server *server, struct kiosk_tick *tick);

void dialog_close(struct kiosk_dialog *dialog);
