/* dialog.c - the screen that asks for a number, asks whether to go on, and tells the outcome. */
#include "clients/glyphkiosk/action/dialog.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/screen/paint.h"

/* Without a key for this long, the answer is No. */
#define ANSWER_TIME (15 * SECOND)

/* For what it only tells, unless the text takes longer. */
#define READING_TIME (4 * SECOND)

/* Longer than any dialog, so that no alert takes turns with it. */
#define TURN (3600 * SECOND)

/* Of a step: what is left of binary fractions such as 0.1. */
#define ROUNDING 1e-6

static void enter_stage(struct kiosk_dialog *dialog, enum dialog_stage stage)
{
	dialog->stage = stage;
	dialog->since = NEVER;
	dialog->says_yes = false;
}

/* Goes on to the first stage from this one that the action has. */
static void go_on(struct kiosk_dialog *dialog, enum dialog_stage stage)
{
	struct kiosk_action *action = dialog->action;

	if (stage == DIALOG_NUMBER && !action->range.start)
		stage = DIALOG_QUESTION;
	if (stage == DIALOG_QUESTION && !action->question)
		stage = DIALOG_RUNNING;
	enter_stage(dialog, stage);
	if (stage == DIALOG_RUNNING)
		action_start(action);
}

void dialog_begin(struct kiosk_dialog *dialog, struct kiosk_action *action)
{
	if (!action->label) {
		action_start(action);
		return;
	}
	dialog->action = action;
	dialog->number = NAN;
	dialog->is_edited = false;
	go_on(dialog, action->state.is_running ? DIALOG_RUNNING : DIALOG_NUMBER);
}

static bool is_asking(const struct kiosk_dialog *dialog)
{
	return dialog->stage == DIALOG_NUMBER || dialog->stage == DIALOG_QUESTION;
}

void dialog_close(struct kiosk_dialog *dialog)
{
	if (dialog->stage == DIALOG_OUTCOME && dialog->is_visible)
		dialog->action->state.is_unreported = false;
	lcd_screen_free(dialog->lcd);
	dialog->lcd = NULL;
	dialog->is_visible = false;
	dialog->stage = DIALOG_CLOSED;
}

/* The next whole step from the lower end. With keys for only one direction, it goes round. */
static void step_number(struct kiosk_dialog *dialog, bool up)
{
	const struct action_range *range = &dialog->action->range;
	bool wraps = !(up ? dialog->has_lowered : dialog->has_raised);
	double number = dialog->number;
	double steps = (number - range->min) / range->step;

	if (isnan(number))
		number = range->min;
	else if (wraps && (up ? number >= range->max : number <= range->min))
		number = up ? range->min : range->max;
	else if (up)
		number = range->min + (double)((int64_t)(steps + ROUNDING) + 1) * range->step;
	else
		number = range->min + (double)(int64_t)(steps - ROUNDING) * range->step;
	dialog->number = number > range->max - ROUNDING * range->step ? range->max : number;
	dialog->is_edited = true;
}

/* What rounds to zero has no sign. */
static void write_number(char text[NUMBER_TEXT_SIZE], const struct kiosk_dialog *dialog)
{
	snprintf(text, NUMBER_TEXT_SIZE, "%.*f", dialog->action->range.decimals, dialog->number);
	if (*text == '-' && !text[strspn(text, "-0.")])
		memmove(text, text + 1, strlen(text));
}

static void press_enter(struct kiosk_dialog *dialog)
{
	if (dialog->stage == DIALOG_NUMBER && !isnan(dialog->number)) {
		write_number(dialog->action->state.number, dialog);
		go_on(dialog, DIALOG_QUESTION);
	} else if (dialog->stage == DIALOG_QUESTION && dialog->says_yes) {
		go_on(dialog, DIALOG_RUNNING);
	} else {
		dialog_close(dialog);
	}
}

void dialog_press(struct kiosk_dialog *dialog, enum menu_button button)
{
	bool up = button == BUTTON_UP || button == BUTTON_RIGHT;

	if (!dialog->is_visible)
		return;
	if (button == BUTTON_ENTER) {
		press_enter(dialog);
		return;
	}
	*(up ? &dialog->has_raised : &dialog->has_lowered) = true;
	if (dialog->stage == DIALOG_NUMBER)
		step_number(dialog, up);
	else
		dialog->says_yes = !dialog->says_yes;
	dialog->since = NEVER;
}

void dialog_set_visible(struct kiosk_dialog *dialog, const char *id, bool visible)
{
	if (!dialog->lcd || strcmp(lcd_screen_id(dialog->lcd), id) != 0)
		return;
	if (!visible) {
		dialog_close(dialog);
		return;
	}
	dialog->is_visible = true;
	dialog->since = NEVER;
	lcd_screen_set_priority(dialog->lcd, PRIORITY_ALERT);
}

static int paint_number(struct kiosk_dialog *dialog, struct kiosk_tick *tick)
{
	const struct action_range *range = &dialog->action->range;
	char number[NUMBER_TEXT_SIZE];
	char answer[NUMBER_TEXT_SIZE + sizeof("<  >")];

	if (!dialog->is_edited) {
		struct kiosk_value value;

		value_refresh(range->start, tick);
		value = value_get(range->start, (struct value_input){ tick->wall });
		dialog->number = value.state == VALUE_KNOWN
					 ? CLAMP(value.number, range->min, range->max)
					 : NAN;
	}
	if (isnan(dialog->number))
		snprintf(number, sizeof(number), "%s", range->start->missing);
	else
		write_number(number, dialog);
	snprintf(answer, sizeof(answer), "< %s >", number);
	return paint_question(dialog->lcd, dialog->action->label, answer);
}

static int paint_confirmation(const struct kiosk_dialog *dialog)
{
	char *question = action_expand(dialog->action, dialog->action->question);
	int result = question ? paint_question(dialog->lcd, question,
					       dialog->says_yes ? " No >Yes" : ">No  Yes")
			      : -ENOMEM;

	free(question);
	return result;
}

/* The verdict comes first, since the label may not fit beside it. */
static int paint_outcome(const struct kiosk_dialog *dialog)
{
	const struct action_state *state = &dialog->action->state;
	char heading[256];

	snprintf(heading, sizeof(heading), "%s: %s", state->has_failed ? "Failed" : "OK",
		 dialog->action->label);
	return paint_report(dialog->lcd, heading, true, state->outcome);
}

static int paint(struct kiosk_dialog *dialog, struct kiosk_tick *tick)
{
	bool is_bad = dialog->stage == DIALOG_OUTCOME && dialog->action->state.has_failed;

	lcd_screen_set_light(dialog->lcd, is_bad ? COLOR_ALERT : COLOR_DEFAULT,
			     LCD_BRIGHTNESS_OPEN);
	if (dialog->stage == DIALOG_NUMBER)
		return paint_number(dialog, tick);
	if (dialog->stage == DIALOG_QUESTION)
		return paint_confirmation(dialog);
	if (dialog->stage == DIALOG_RUNNING)
		return paint_report(dialog->lcd, dialog->action->label, true, "Running...");
	return paint_outcome(dialog);
}

/* An outcome waits for a question to be answered, and for another outcome to be read. */
static void take_outcome(struct kiosk_dialog *dialog, struct kiosk_action *actions)
{
	if (dialog->stage != DIALOG_CLOSED && dialog->stage != DIALOG_RUNNING)
		return;
	for (struct kiosk_action *action = actions; action; action = action->next) {
		if (!action->state.is_unreported)
			continue;
		dialog->action = action;
		enter_stage(dialog, DIALOG_OUTCOME);
		return;
	}
}

/* An outcome that the menu covers waits to be seen. */
static nsec_t end_of_stage(const struct kiosk_dialog *dialog)
{
	if (!dialog->lcd || dialog->since == NEVER ||
	    (dialog->stage == DIALOG_OUTCOME && !dialog->is_visible))
		return NEVER;
	return dialog->since + (is_asking(dialog)
					? ANSWER_TIME
					: MAX(READING_TIME, lcd_screen_pass_time(dialog->lcd)));
}

int dialog_update(struct kiosk_dialog *dialog, struct kiosk_action *actions,
		  struct lcd_server *server, struct kiosk_tick *tick)
{
	int result;

	if (tick->now >= end_of_stage(dialog))
		dialog_close(dialog);
	take_outcome(dialog, actions);
	if (dialog->stage == DIALOG_CLOSED)
		return 0;
	if (!dialog->lcd) {
		dialog->lcd = lcd_screen_new(server, "dialog");
		if (!dialog->lcd)
			return -ENOMEM;
		lcd_screen_set_duration(dialog->lcd, TURN);
		/*
		 * It is an alert, so that the menu's key can cancel it. Where a new alert waits for
		 * the one that is up, it begins higher, until it is visible.
		 */
		lcd_screen_set_priority(dialog->lcd,
					server->since_0_2 ? PRIORITY_ALERT : PRIORITY_INPUT);
	}
	result = paint(dialog, tick);
	dialog->since = MIN(dialog->since, tick->now);
	tick_wake_by(tick, end_of_stage(dialog));
	return result;
}
