/* view.c - shows the virtual panel on the terminal if there is one, or else as text. */
#include "drivers/virtual/view.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/display/frame_printer.h"
#include "base/os/log.h"
#include "drivers/virtual/view_terminal.h"

/* The numbers are those of ANSI terminals. */
const struct text_choice view_color_names[] = {
	{ "black", 0 },	  { "red", 1 },	 { "green", 2 }, { "yellow", 3 }, { "blue", 4 },
	{ "magenta", 5 }, { "cyan", 6 }, { "white", 7 }, { NULL },
};

/* Exactly one of the two is set. */
struct view {
	struct view_terminal *terminal;
	struct frame_printer *printer;
};

static int open_output(struct view *view, const struct view_settings *settings,
		       const struct driver_host *host)
{
	int error = view_terminal_open(settings, host, &view->terminal);

	if (error != -ENOTTY)
		return error;
	view->printer = frame_printer_new(host->loop);
	return view->printer ? 0 : -ENOMEM;
}

struct view *view_new(const struct view_settings *settings, const struct driver_host *host)
{
	struct view *view = calloc(1, sizeof(*view));
	int error = view ? open_output(view, settings, host) : -ENOMEM;

	if (!error)
		return view;
	if (error == -EBUSY)
		log_error("the terminal can show only one virtual panel; remove a Driver= line");
	else
		log_error("cannot show the virtual panel: %s", strerror(-error));
	free(view);
	return NULL;
}

void view_show(struct view *view, const struct display_snapshot *snapshot)
{
	if (view->terminal)
		view_terminal_show(view->terminal, snapshot);
	else
		frame_printer_show(view->printer, snapshot);
}

void view_free(struct view *view)
{
	if (!view)
		return;
	view_terminal_close(view->terminal);
	frame_printer_free(view->printer);
	free(view);
}
