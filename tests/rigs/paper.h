/*
 * paper.h - a server on paper: takes a client's commands, and draws them as text.
 *
 * It aborts on whatever a client of ours must never send: a malformed command,
 * an unknown id, a widget beyond the display, or two widgets in one cell.
 *
 *     =  a bar's full cell       1 to 8    the dots of a column in that cell
 *     -  its partial cell        0 to 9, : a big digit, over all of its cells
 *     @  an icon                 ~         the last cell of text that scrolls
 */
#pragma once

#include "clients/lib/server.h"

struct paper {
	struct lcd_server server;
	struct paper_item *items; /* screens and widgets */
	char log[8192];		  /* the commands since it was last emptied, a line each */
};

void paper_init(struct paper *paper, int cols, int rows, bool is_glyphd);

/* The client must have removed its screens. */
void paper_finish(struct paper *paper);

/* A screen's rows, each between bars: "|one ||two |". Valid until the next call. */
const char *paper_picture(const struct paper *paper, const char *screen);

/* A screen's priority, or NULL if there is no such screen. */
const char *paper_priority(const struct paper *paper, const char *screen);
