/* view_terminal.c - takes over the terminal, to show a glass and the log and to read keys. */
#include "drivers/virtual/view_terminal.h"

#include <curses.h>
#include <event2/event.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/text.h"
#include "drivers/virtual/view_log.h"
#include "drivers/virtual/view_paint.h"

/* Half a period of the controller's own blink, at 250 kHz. */
#define BLINK_PHASE (410 * MILLISECOND)

/* How long the rest of an escape sequence may take to come. The loop stands still meanwhile. */
#define ESCAPE_DELAY_MS 25

#define CONTROL(letter) ((letter) - '@')

struct terminal {
	const struct driver_host *host;
	SCREEN *screen;
	struct view_log *log;
	struct event *writable, *typed, *resized, *blink;
	struct painting painting;
};

/* ncurses drives one screen at a time, and there is one standard output. */
static bool taken;

/* Waiting for room merges changes, and keeps a stopped terminal from stopping the loop. */
static void redraw_soon(void *context)
{
	struct terminal *terminal = context;

	event_add(terminal->writable, NULL);
}

static void on_writable(evutil_socket_t fd, short events, void *context)
{
	struct terminal *terminal = context;

	erase();
	view_log_paint(terminal->log, paint_panel(&terminal->painting));
	refresh();
}

static void on_resized(evutil_socket_t signal, short events, void *terminal)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0)
		resizeterm(size.ws_row, size.ws_col);
	redraw_soon(terminal);
}

static void on_blink(evutil_socket_t fd, short events, void *context)
{
	struct terminal *terminal = context;

	terminal->painting.block_lit = !terminal->painting.block_lit;
	redraw_soon(terminal);
}

/* The name of a key as get_wch() gives it, or NULL. */
static const char *key_name_of(int kind, wint_t key, char typed[UTF8_MAX + 1])
{
	static const struct choice function_keys[] = {
		{ "Up", KEY_UP },	{ "Down", KEY_DOWN },	{ "Left", KEY_LEFT },
		{ "Right", KEY_RIGHT }, { "Enter", KEY_ENTER }, { NULL },
	};
	static const struct choice control_keys[] = {
		{ "Enter", '\n' },
		{ "Enter", '\r' },
		{ "Escape", CONTROL('[') },
		{ NULL },
	};

	if (kind == KEY_CODE_YES)
		return choice_name(function_keys, (int)key);
	if (text_is_control(key))
		return choice_name(control_keys, (int)key);
	typed[text_encode(key, typed)] = '\0';
	return typed;
}

static void on_typed(evutil_socket_t fd, short events, void *context)
{
	struct terminal *terminal = context;
	wint_t key;
	int kind;

	while ((kind = get_wch(&key)) != ERR) {
		char typed[UTF8_MAX + 1];
		const char *name = key_name_of(kind, key, typed);

		if (name) {
			terminal->host->key_pressed(terminal->host->context, name);
		} else if (key == CONTROL('L')) {
			clearok(curscr, TRUE);
			redraw_soon(terminal);
		}
	}
	/* A terminal that has hung up stays readable for ever. */
	if (!isatty(STDIN_FILENO))
		event_del(terminal->typed);
}

/* Goes by the locale's name, since over ssh and in containers it is often not installed. */
static bool terminal_takes_utf8(void)
{
	static const char *const variables[] = { "LC_ALL", "LC_CTYPE", "LANG" };

	for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
		const char *name = getenv(variables[i]);

		if (name && *name)
			return strcasestr(name, "utf-8") || strcasestr(name, "utf8");
	}
	return true;
}

static int start_curses(struct terminal *terminal)
{
	/* The user's own locale is the last resort: it could change how names are compared. */
	terminal->painting.unicode = terminal_takes_utf8() &&
				     (setlocale(LC_CTYPE, "C.UTF-8") || setlocale(LC_CTYPE, ""));

	terminal->screen = newterm(NULL, stdout, stdin);
	if (!terminal->screen || !tigetstr("cup"))
		return -ENOTTY;
	cbreak(); /* not raw(), so that Ctrl-C still raises SIGINT */
	noecho();
	nodelay(stdscr, TRUE);
	keypad(stdscr, TRUE);
	set_escdelay(ESCAPE_DELAY_MS);
	typeahead(-1);
	curs_set(0);
	paint_prepare(&terminal->painting.settings);
	return 0;
}

static int start(struct terminal *terminal)
{
	struct event_base *loop = terminal->host->loop;
	int error;

	terminal->writable = event_new(loop, STDOUT_FILENO, EV_WRITE, on_writable, terminal);
	terminal->typed = event_new(loop, STDIN_FILENO, EV_READ | EV_PERSIST, on_typed, terminal);
	terminal->resized = evsignal_new(loop, SIGWINCH, on_resized, terminal);
	terminal->blink = event_new(loop, -1, EV_PERSIST, on_blink, terminal);
	if (!terminal->writable || !terminal->typed || !terminal->resized || !terminal->blink)
		return -ENOMEM;

	/* First, since ncurses leaves alone a signal that has a handler. */
	event_add(terminal->resized, NULL);
	error = start_curses(terminal);
	if (error)
		return error;
	if (isatty(STDIN_FILENO))
		event_add(terminal->typed, NULL);

	terminal->log = view_log_new(loop, redraw_soon, terminal);
	return terminal->log ? 0 : -errno;
}

int terminal_open(const struct view_settings *settings, const struct driver_host *host,
		  struct terminal **terminal)
{
	struct terminal *opened;
	int error;

	if (!isatty(STDOUT_FILENO))
		return -ENOTTY;
	if (taken)
		return -EBUSY;
	opened = calloc(1, sizeof(*opened));
	if (!opened)
		return -ENOMEM;
	opened->host = host;
	opened->painting.settings = *settings;

	error = start(opened);
	if (error) {
		terminal_close(opened);
		return error;
	}
	taken = true;
	*terminal = opened;
	return 0;
}

void terminal_show(struct terminal *terminal, const struct glass *glass)
{
	struct timeval phase = clock_timeval(BLINK_PHASE);

	if (glass->cursor.style != CURSOR_BLOCK) {
		event_del(terminal->blink);
	} else if (terminal->painting.glass.cursor.style != CURSOR_BLOCK) {
		terminal->painting.block_lit = true;
		event_add(terminal->blink, &phase);
	}
	terminal->painting.glass = *glass;
	redraw_soon(terminal);
}

void terminal_close(struct terminal *terminal)
{
	if (!terminal)
		return;
	if (terminal->screen) {
		endwin();
		delscreen(terminal->screen);
	}
	view_log_free(terminal->log);

	struct event *events[] = { terminal->writable, terminal->typed, terminal->resized,
				   terminal->blink };

	for (size_t i = 0; i < ARRAY_SIZE(events); i++)
		if (events[i])
			event_free(events[i]);
	free(terminal);
	taken = false;
}
