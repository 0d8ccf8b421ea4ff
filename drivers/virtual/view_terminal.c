/*
 * view_terminal.c - draws on the terminal and reads its keys, on a thread of its own.
 *
 * A terminal can stop taking output, over a bad link or after Ctrl-S, and
 * ncurses then waits. So the loop only leaves the latest snapshot for the thread,
 * and gets keys from it through a pipe.
 */
#include "drivers/virtual/view_terminal.h"

#include <curses.h>
#include <event2/event.h>
#include <fcntl.h>
#include <locale.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <term.h>
#include <termios.h>
#include <unistd.h>

#include "base/os/log.h"
#include "drivers/virtual/view_log.h"

/* Half a period of the controller's own blink, at 250 kHz. */
#define BLINK_PHASE (410 * MILLISECOND)

/* How long the rest of an escape sequence may take to come. */
#define ESCAPE_DELAY_MS 50

/* At exit, a terminal that takes no output is left after this long. */
#define CLOSING_SECONDS 2

#define CONTROL(letter) ((letter) - '@')

enum {
	READ_END,
	WRITE_END
};

struct view_key {
	char name[8];
};

struct view_terminal {
	const struct driver_host *host;
	struct event *keys_waiting, *resized, *suspended;
	int keys[2]; /* a pipe of struct view_key */
	int wake_fd; /* an eventfd that makes the thread draw again */
	struct view_log *log;
	struct termios modes; /* as they were found */
	bool has_thread;
	pthread_t thread;
	struct view_frame frame; /* the thread's, once there is one */
	atomic_bool suspending, closing;

	pthread_mutex_t lock;
	struct display_snapshot latest; /* under the lock */
};

/* There is one screen, so only one view can have it. */
static const struct view_terminal *owner;
static SCREEN *screen;

/* Writes nothing to the terminal. */
static bool has_cursor_addressing(void)
{
	bool moves_cursor;
	int status;

	if (!isatty(STDOUT_FILENO) || setupterm(NULL, STDOUT_FILENO, &status) != OK)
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

/* ncurses: any of these may block, so only the drawing thread calls them */

static bool screen_begin(void)
{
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
	start_color();
	use_default_colors();
	return true;
}

/* Restores the terminal and stops the process. The next drawing takes it over again. */
static void screen_suspend(void)
{
	endwin();
	raise(SIGSTOP);
	/* ncurses would do this only at the next read, too late for the first arrow key. */
	keypad(stdscr, TRUE);
}

static void screen_draw(const struct view_frame *frame, struct view_log *log)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 &&
	    is_term_resized(size.ws_row, size.ws_col))
		resizeterm(size.ws_row, size.ws_col);
	erase();
	view_log_draw(log, view_draw_panel(frame));
	refresh();
}

/* Reads the next key that has a name. Returns false if none is waiting. */
static bool screen_read_key(struct view_key *key)
{
	static const struct text_choice function_keys[] = {
		{ "Up", KEY_UP },	{ "Down", KEY_DOWN },	{ "Left", KEY_LEFT },
		{ "Right", KEY_RIGHT }, { "Enter", KEY_ENTER }, { NULL },
	};
	static const struct text_choice control_keys[] = {
		{ "Enter", '\n' },
		{ "Enter", '\r' },
		{ "Escape", CONTROL('[') },
		{ NULL },
	};
	wint_t code;
	int kind;

	while ((kind = get_wch(&code)) != ERR) {
		const char *name = text_choice_name(
			kind == KEY_CODE_YES ? function_keys : control_keys, (int)code);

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

static void wake_thread(void *context)
{
	struct view_terminal *terminal = context;

	eventfd_write(terminal->wake_fd, 1);
}

/* On the drawing thread */

/* Returns false when it is time to stop. */
static bool fetch_latest(struct view_terminal *terminal)
{
	eventfd_read(terminal->wake_fd, &(eventfd_t){ 0 });
	pthread_mutex_lock(&terminal->lock);
	terminal->frame.snapshot = terminal->latest;
	pthread_mutex_unlock(&terminal->lock);
	return !terminal->closing;
}

/* Sets the cursor's phase, and returns how long poll() may wait for it to change. */
static int update_blink(struct view_frame *frame)
{
	nsec_t now = clock_now();

	frame->block_lit = now / BLINK_PHASE % 2;
	if (frame->snapshot.cursor.style != CURSOR_BLOCK)
		return -1;
	return (int)howmany(BLINK_PHASE - now % BLINK_PHASE, MILLISECOND);
}

static void forward_keys(struct view_terminal *terminal)
{
	struct view_key key = { "" };

	while (screen_read_key(&key))
		if (write(terminal->keys[WRITE_END], &key, sizeof(key)) < 0)
			log_debug("the key %s was dropped: keys came too fast", key.name);
}

static void *drawing_thread(void *context)
{
	struct view_terminal *terminal = context;

	if (!screen_begin()) {
		log_divert(NULL, NULL);
		log_error(
			"cannot draw on the terminal; check that User may read its terminfo entry");
		return NULL;
	}
	while (fetch_latest(terminal)) {
		/* After a hang-up, standard input fails isatty() and is always readable. */
		struct pollfd waits[] = {
			{ isatty(STDIN_FILENO) ? STDIN_FILENO : -1, POLLIN },
			{ terminal->wake_fd, POLLIN },
		};
		int timeout = update_blink(&terminal->frame);

		if (atomic_exchange(&terminal->suspending, false))
			screen_suspend();
		screen_draw(&terminal->frame, terminal->log);
		if (poll(waits, ARRAY_SIZE(waits), timeout) > 0 && waits[0].revents)
			forward_keys(terminal);
	}
	endwin();
	delscreen(screen);
	return NULL;
}

/* On the event loop */

static void on_keys_waiting(evutil_socket_t fd, short events, void *context)
{
	const struct view_terminal *terminal = context;
	struct view_key key;

	if (read(fd, &key, sizeof(key)) == sizeof(key))
		terminal->host->key_pressed(terminal->host->context, key.name);
}

static void on_resized(evutil_socket_t signal, short events, void *terminal)
{
	wake_thread(terminal);
}

static void on_suspended(evutil_socket_t signal, short events, void *context)
{
	struct view_terminal *terminal = context;

	terminal->suspending = true;
	wake_thread(terminal);
}

static int set_up(struct view_terminal *terminal)
{
	struct event_base *loop = terminal->host->loop;

	terminal->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (terminal->wake_fd < 0 || pipe2(terminal->keys, O_CLOEXEC | O_NONBLOCK) < 0)
		return -errno;
	terminal->keys_waiting = event_new(loop, terminal->keys[READ_END], EV_READ | EV_PERSIST,
					   on_keys_waiting, terminal);
	terminal->resized = evsignal_new(loop, SIGWINCH, on_resized, terminal);
	terminal->suspended = evsignal_new(loop, SIGTSTP, on_suspended, terminal);
	if (!terminal->keys_waiting || !terminal->resized || !terminal->suspended)
		return -ENOMEM;
	event_add(terminal->keys_waiting, NULL);
	/* Otherwise ncurses would set handlers of its own, which would race with the thread. */
	event_add(terminal->resized, NULL);
	event_add(terminal->suspended, NULL);

	/* The user's own locale is the last resort: it could change how names are compared. */
	terminal->frame.unicode = terminal_takes_utf8() &&
				  (setlocale(LC_CTYPE, "C.UTF-8") || setlocale(LC_CTYPE, ""));
	tcgetattr(STDOUT_FILENO, &terminal->modes);
	owner = terminal;
	terminal->log = view_log_new(wake_thread, terminal);
	return terminal->log ? 0 : -ENOMEM;
}

int view_terminal_open(const struct view_settings *settings, const struct driver_host *host,
		       struct view_terminal **terminal)
{
	struct view_terminal *opened;
	int error;

	if (owner)
		return -EBUSY;
	if (!has_cursor_addressing())
		return -ENOTTY;
	opened = malloc(sizeof(*opened));
	if (!opened)
		return -ENOMEM;
	*opened = (struct view_terminal){
		.host = host,
		.keys = { -1, -1 },
		.frame.settings = *settings,
		.lock = PTHREAD_MUTEX_INITIALIZER,
	};
	error = set_up(opened);
	if (error)
		view_terminal_close(opened);
	else
		*terminal = opened;
	return error;
}

void view_terminal_show(struct view_terminal *terminal, const struct display_snapshot *snapshot)
{
	pthread_mutex_lock(&terminal->lock);
	terminal->latest = *snapshot;
	pthread_mutex_unlock(&terminal->lock);
	wake_thread(terminal);

	/* Not sooner, as no thread may start while the daemon has its privileges. */
	if (!terminal->has_thread)
		terminal->has_thread =
			pthread_create(&terminal->thread, NULL, drawing_thread, terminal) == 0;
}

static bool stop_thread(struct view_terminal *terminal)
{
	struct timespec until;

	terminal->closing = true;
	wake_thread(terminal);
	clock_gettime(CLOCK_REALTIME, &until);
	until.tv_sec += CLOSING_SECONDS;
	return pthread_timedjoin_np(terminal->thread, NULL, &until) == 0;
}

void view_terminal_close(struct view_terminal *terminal)
{
	bool is_stuck;

	if (!terminal)
		return;
	is_stuck = terminal->has_thread && !stop_thread(terminal);
	if (terminal->suspended)
		event_free(terminal->suspended);
	if (terminal->resized)
		event_free(terminal->resized);
	if (terminal->keys_waiting)
		event_free(terminal->keys_waiting);
	if (is_stuck) { /* the thread lives on, and needs the rest */
		pthread_detach(terminal->thread);
		log_divert(NULL, NULL);
		tcsetattr(STDOUT_FILENO, TCSANOW, &terminal->modes);
		return;
	}
	owner = NULL;
	view_log_free(terminal->log);
	if (terminal->keys[READ_END] >= 0) {
		close(terminal->keys[READ_END]);
		close(terminal->keys[WRITE_END]);
	}
	if (terminal->wake_fd >= 0)
		close(terminal->wake_fd);
	free(terminal);
}
