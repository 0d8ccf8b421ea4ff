/* show.c - the commands that put a screen up: show, alert, tail and progress. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphctl/commands.h"
#include "clients/glyphctl/input.h"
#include "clients/glyphctl/lifetime.h"
#include "clients/glyphctl/percentage.h"
#include "clients/glyphctl/status_record.h"

/* All but `lcd` outlives a connection, so that the next one can show the same. */
struct ctl_screen {
	struct ctl_session *session;
	const struct ctl_request *request;
	int (*draw)(struct ctl_screen *screen); /* returns as lcd_screen_finish() */
	struct lcd_screen *lcd;
	struct message message;
	struct ctl_lifetime lifetime;
	struct ctl_input *input; /* NULL unless it follows standard input */
	bool changed;		 /* since it was drawn */
	const char *problem;	 /* a failure, if it still holds at the end of the input */
	bool is_blank;		 /* nothing has come yet, so it must not cover the panel */
	bool light_is_down;
	bool panel_is_down; /* at the last check_panel() */
};

struct ctl_tail {
	struct ctl_screen screen;
	char *lines[LCD_SERVER_SIZE_MAX]; /* a ring */
	size_t next, count;
};

static void report_fault(bool *is_known, const char *what, const char *quoted)
{
	char cause[512];

	snprintf(cause, sizeof(cause), "%s", quoted);
	if (!*is_known && status_record_unquote(cause))
		log_warning("%s: %s", what, cause);
	*is_known = true;
}

/* Takes the answer to `kept_state`. */
static void report_standing(void *context, const char *line)
{
	struct ctl_screen *screen = context;
	struct status_record *record =
		lcd_after_word(line, "kept") ? status_record_read(screen->session, line) : NULL;
	const struct status_field *state = record ? status_record_find(record, "state") : NULL;
	const struct status_field *reason = record ? status_record_find(record, "reason") : NULL;

	if (state && reason && strcmp(state->value, "visible") != 0 &&
	    strcmp(state->value, "waiting") != 0)
		log_warning("the screen is kept, but cannot be seen now (%s): %s", state->value,
			    reason->value);
	free(record);
}

/* The connection has only one screen, so the id in an event needs no check. */
static void on_event(void *context, const char *line)
{
	struct ctl_screen *screen = context;
	struct ctl_lifetime *lifetime = &screen->lifetime;
	const char *fault = lcd_after_word(line, "fault");
	const char *light_fault = lcd_after_word(line, "light_fault");

	if (lcd_after_word(line, "listen") || lcd_after_word(line, "ignore"))
		ctl_lifetime_set_visible(lifetime, *line == 'l', clock_now());
	else if (lcd_after_word(line, "shown"))
		lifetime->pass = 0;
	else if (fault)
		report_fault(&screen->panel_is_down, "the panel is down", fault);
	else if (light_fault)
		report_fault(&screen->light_is_down, "the text shows, but the light has failed",
			     light_fault);
}

/* A screen counts as visible to the server even while its panel shows nothing. */
static void check_panel(struct ctl_screen *screen)
{
	screen->panel_is_down = false;
	if (ctl_server(screen->session)->since_0_2)
		lcd_server_send(ctl_server(screen->session), "faults");
}

static void redraw(struct ctl_screen *screen)
{
	screen->changed = false;
	if (screen->draw(screen) < 0)
		ctl_fail(screen->session, "out of memory");
}

/* Draws only as often as the server keeps up, and always at the end. */
static void follow_input(struct ctl_screen *screen)
{
	bool shown = false;

	while (!ctl_input_has_ended(screen->input)) {
		if (!shown && !screen->is_blank) {
			redraw(screen);
			lcd_message_show(screen->lcd, &screen->request->options);
			shown = true;
		}
		if (!ctl_wait(screen->session, NEVER))
			return;
		if (screen->changed && !ctl_is_busy(screen->session))
			redraw(screen);
	}
	redraw(screen);
	if (screen->problem)
		ctl_fail(screen->session, "%s", screen->problem);
}

static void report_unseen(struct ctl_screen *screen)
{
	const struct message_options *options = &screen->request->options;

	if (screen->lifetime.is_alert)
		ctl_fail(screen->session,
			 "the alert was not shown: other screens held the display");
	else if (options->priority != PRIORITY_HIDDEN && options->duration >= SECOND)
		log_warning("the screen was not shown: other screens held the display; "
			    "try a higher --priority or a longer --duration");
}

static void confirm_panel(struct ctl_screen *screen)
{
	check_panel(screen);
	if (ctl_sync(screen->session) && screen->panel_is_down)
		ctl_fail(screen->session, "the alert was not shown");
}

static void stay(struct ctl_screen *screen)
{
	struct ctl_lifetime *lifetime = &screen->lifetime;
	nsec_t pass = lcd_screen_pass_time(screen->lcd);

	if (screen->is_blank)
		return;
	if (pass && !screen->request->duration_given)
		lifetime->pass = ctl_server(screen->session)->since_0_2 ? NEVER : pass;
	lcd_message_show(screen->lcd, &screen->request->options);
	if (!ctl_sync(screen->session))
		return;
	ctl_lifetime_start(lifetime, clock_now());
	while (clock_now() < ctl_lifetime_end(lifetime))
		if (!ctl_wait(screen->session, ctl_lifetime_end(lifetime)))
			return;
	ctl_lifetime_set_visible(lifetime, false, clock_now());
	if (!ctl_lifetime_was_seen(lifetime))
		report_unseen(screen);
	else if (lifetime->is_alert)
		confirm_panel(screen);
}

static void keep(struct ctl_screen *screen)
{
	const struct ctl_request *request = screen->request;
	struct lcd_server *server = ctl_server(screen->session);
	char command[LCD_COMMAND_SIZE];
	struct lcd_quoted name;

	/* In one write, so that a screen that it replaces hands over its turn without a gap. */
	if (!screen->is_blank)
		lcd_message_show(screen->lcd, &request->options);
	lcd_screen_keep(screen->lcd, request->keep, request->options.duration);
	if (!ctl_sync(screen->session) || !server->since_0_3)
		return;
	snprintf(command, sizeof(command), "kept_state %s",
		 lcd_server_quote(server, request->keep, &name));
	/* It may have had its time already. */
	ctl_tolerate(screen->session, "Unknown kept screen");
	ctl_ask(screen->session, command, report_standing, screen);
}

static void put_up(struct ctl_session *session, void *context)
{
	struct ctl_screen *screen = context;
	const struct ctl_request *request = screen->request;
	const char *name = screen->input ? request->command->name : "show";

	screen->lcd = lcd_message_screen(ctl_server(session), request->keep ? request->keep : name,
					 &request->options);
	if (!screen->lcd) {
		ctl_fail(session, "out of memory");
		return;
	}
	/* Of a kept screen, a newer server says more afterwards. */
	if (!request->keep || screen->input || !ctl_server(session)->since_0_3)
		check_panel(screen);
	redraw(screen);
	if (screen->input)
		follow_input(screen);
	/* Only a picture that the server has taken in full stays up. */
	if (ctl_sync(session))
		(request->keep ? keep : stay)(screen);
	ctl_lifetime_set_visible(&screen->lifetime, false, clock_now());
	lcd_screen_free(screen->lcd);
}

/* `take` gets the lines of standard input, with the screen as its context, or is NULL. */
static void run(struct ctl_screen *screen, ctl_line_handler *take)
{
	const struct message_options *options = &screen->request->options;

	screen->message.options = *options;
	screen->lifetime.duration = options->duration;
	screen->lifetime.is_alert = options->priority == PRIORITY_ALERT;
	if (take)
		screen->input = ctl_input_new(screen->session, screen->request, take, screen);
	ctl_listen(screen->session, on_event, screen);
	ctl_connect(screen->session, put_up, screen);
	ctl_listen(screen->session, NULL, NULL);
	ctl_input_free(screen->input);
}

static int draw_message(struct ctl_screen *screen)
{
	return lcd_message_draw(screen->lcd, &screen->message);
}

void ctl_command_show(struct ctl_session *session, const struct ctl_request *request)
{
	run(&(struct ctl_screen){ session, request, draw_message, .message.text = request->text },
	    NULL);
}

static void take_tail_line(void *context, const char *line)
{
	struct ctl_tail *tail = container_of(context, struct ctl_tail, screen);
	char *copy = strdup(line);

	if (!copy) {
		ctl_fail(tail->screen.session, "out of memory");
		return;
	}
	free(tail->lines[tail->next]);
	tail->lines[tail->next] = copy;
	tail->next = (tail->next + 1) % ARRAY_SIZE(tail->lines);
	tail->count = MIN(tail->count + 1, ARRAY_SIZE(tail->lines));
	tail->screen.changed = true;
	tail->screen.is_blank &= !line[strspn(line, " \t")];
}

/* The line before the latest has the age 2. */
static const char *tail_line(const struct ctl_tail *tail, size_t age)
{
	return tail->lines[(tail->next + ARRAY_SIZE(tail->lines) - age) % ARRAY_SIZE(tail->lines)];
}

/* How many of the latest lines fit the display together. The very latest always does. */
static size_t lines_that_fit(const struct ctl_tail *tail, const struct lcd_server *server)
{
	struct message line = tail->screen.message;
	size_t count = 0;

	for (int rows = 0; count < tail->count; count++) {
		int more;

		line.text = tail_line(tail, count + 1);
		more = message_rows(&line, server->cols);
		rows += MAX(more, 1);
		if (count && rows > server->rows)
			break;
	}
	return count;
}

static int draw_tail(struct ctl_screen *screen)
{
	struct ctl_tail *tail = container_of(screen, struct ctl_tail, screen);
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);
	int result;

	if (!out)
		return -ENOMEM;
	for (size_t age = lines_that_fit(tail, ctl_server(screen->session)); age > 0; age--)
		fprintf(out, "%s\n", tail_line(tail, age));
	screen->message.text = fclose(out) == 0 ? text : NULL;
	result = screen->message.text ? draw_message(screen) : -ENOMEM;
	free(text);
	return result;
}

void ctl_command_tail(struct ctl_session *session, const struct ctl_request *request)
{
	struct ctl_tail tail = { .screen = { session, request, draw_tail, .is_blank = true } };

	run(&tail.screen, take_tail_line);
	for (size_t i = 0; i < tail.count; i++)
		free(tail.lines[i]);
}

static void take_progress_line(void *context, const char *line)
{
	struct ctl_screen *screen = context;

	if (ctl_find_percentage(line, &screen->message.progress)) {
		screen->problem = NULL;
		screen->changed = true;
	}
}

void ctl_command_progress(struct ctl_session *session, const struct ctl_request *request)
{
	struct ctl_screen screen = { session, request, draw_message, .message.has_progress = true };

	screen.message.text = request->text ? request->text : MESSAGE_PROGRESS_LABEL;
	screen.problem = "the input held no percentage; give lines such as \"42\" or \"done: 42%\"";
	run(&screen, take_progress_line);
}
