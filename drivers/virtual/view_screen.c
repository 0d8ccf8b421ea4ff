/* view_screen.c - the terminal's screen and keyboard, through ncurses. */
#include "drivers/virtual/view_screen.h"

#include <curses.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <term.h>
#include <unistd.h>

#include "base/text.h"

/* How long the rest of an escape sequence may take to come. */
#define ESCAPE_DELAY_MS 50

#define CONTROL(letter) ((letter) - '@')

static SCREEN *screen;

static bool can_be_drawn_on(void)
{
	bool moves_cursor;
	int quietly;

	if (!isatty(STDOUT_FILENO) || setupterm(NULL, STDOUT_FILENO, &quietly) != OK)
		return false;
	moves_cursor = tigetstr("cup");
	del_curterm(cur_term);
	return moves_cursor;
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

bool view_screen_begin(struct painting *painting)
{
	if (!can_be_drawn_on())
		return false;
	/* The user's own locale is the last resort: it could change how names are compared. */
	painting->unicode = terminal_takes_utf8() &&
			    (setlocale(LC_CTYPE, "C.UTF-8") || setlocale(LC_CTYPE, ""));
	screen = newterm(NULL, stdout, stdin);
	if (!screen)
		return false;

	cbreak(); /* not raw(), so that Ctrl-C still raises SIGINT */
	noecho();
	nodelay(stdscr, TRUE);
	keypad(stdscr, TRUE);
	set_escdelay(ESCAPE_DELAY_MS);
	typeahead(-1);
	curs_set(0);
	paint_prepare(&painting->settings);
	return true;
}

void view_screen_end(void)
{
	endwin();
	delscreen(screen);
}

void view_screen_suspend(void)
{
	endwin();
	raise(SIGSTOP);
	/* ncurses would do this only at the next read, too late for the first arrow key. */
	keypad(stdscr, TRUE);
}

void view_screen_draw(const struct painting *painting, struct view_log *log)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 &&
	    is_term_resized(size.ws_row, size.ws_col))
		resizeterm(size.ws_row, size.ws_col);
	erase();
	view_log_paint(log, paint_panel(painting));
	refresh();
}

bool view_screen_take_key(struct typed_key *key)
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
	wint_t code;
	int kind;

	while ((kind = get_wch(&code)) != ERR) {
		const char *name =
			choice_name(kind == KEY_CODE_YES ? function_keys : control_keys, (int)code);

		if (name) {
			snprintf(key->name, sizeof(key->name), "%s", name);
			return true;
		}
		if (kind == OK && !text_is_control(code)) {
			key->name[text_encode(code, key->name)] = '\0';
			return true;
		}
		if (code == CONTROL('L'))
			clearok(curscr, TRUE);
	}
	return false;
}
