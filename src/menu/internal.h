/* internal.h - the menu's state, shared by menu.c, navigate.c and draw.c. */
#pragma once

#include "menu/editor.h"
#include "model/model.h"

struct menu {
	struct model *model;
	struct server_items *server_items;
	struct screen *screen; /* with the scheduler only while the menu is open */
	struct item *main;     /* what MenuKey opens; NULL for the main menu */

	struct item *open;     /* a list or an editor's item; NULL while closed */
	struct item *selected; /* in an open list: an entry that is not hidden, if it has any */
	nsec_t used_at;	       /* when it was opened, or last got a key */
	int first_line;	       /* of the list, at the top of the panel; its title is line 0 */
	struct scroll title_scroll, entry_scroll; /* the entry is the selected one */
	struct editor editor;
};

/* What MenuKey opens. */
struct item *menu_top(const struct menu *menu);
