/* menu_commands.c - building and opening a client's menu. */
#include <string.h>

#include "protocol/item_options.h"

#define NO_SUCH_MENU "Cannot find menu id"

/* The empty id is the client's top list. */
static struct item *find_own(const struct client *client, const char *id)
{
	if (*id)
		return menu_find(client, id);
	return client->menu ? client->menu->root : NULL;
}

/* The item that the first two arguments name, or NULL after the reply. */
static struct item *find_named_item(const struct request *request)
{
	struct item *item = menu_find(request->client, request->args[1]);

	/* Ids are unique, so the menu's need only exist, whether or not it holds the item. */
	if (!find_own(request->client, request->args[0])) {
		reply_error(request, NO_SUCH_MENU);
		return NULL;
	}
	if (!item)
		reply_error(request, "Cannot find item");
	return item;
}

static void add_item(const struct request *request, struct item *parent, enum item_type type)
{
	bool has_label = request->arg_count > 3 && request->args[3][0] != '-';
	struct item *item = item_add(parent->tree, parent, request->args[1], type,
				     request->model->settings.limits.menu_items);

	if (item && has_label &&
	    !label_assign(&item->text, request_label(request, request->args[3]),
			  item->tree->account)) {
		item_delete(item);
		item = NULL;
	}
	if (item) {
		menu_item_changed(request->core->menu, item, false);
		item_options_apply(request, item, 3 + has_label);
	}
	reply_outcome(request, item);
}

static void run_menu_add_item(struct request *request)
{
	struct client *client = request->client;
	struct item *parent;
	int type;

	if (!client->name) {
		reply_error(request, "You need to give your client a name first");
		return;
	}
	if (request->arg_count < 3) {
		reply_usage(request);
		return;
	}
	if (!menu_client_root(request->core->menu, client)) {
		reply_refusal(request);
		return;
	}

	parent = find_own(client, request->args[0]);
	type = name_index(item_type_names, ITEM_TYPES, request->args[2]);
	if (!parent || parent->type != ITEM_MENU)
		reply_error(request, NO_SUCH_MENU);
	else if (menu_find(client, request->args[1]))
		reply_error(request, "Item id already in use");
	else if (type < 0)
		reply_error(request, "Invalid menuitem type");
	else
		add_item(request, parent, type);
}

static void run_menu_set_item(struct request *request)
{
	struct item *item = find_named_item(request);

	if (!item)
		return;
	item_options_apply(request, item, 2);
	reply_success(request);
}

static void run_menu_del_item(struct request *request)
{
	struct item *item;

	if (!request->client->menu) {
		reply_error(request, "Client has no menu");
		return;
	}
	item = find_named_item(request);
	if (!item)
		return;
	menu_delete(request->core->menu, item);
	reply_success(request);
}

static void run_menu_goto(struct request *request)
{
	const char *id = request->args[0];
	struct item *item = *id ? menu_find_target(request->core->menu, request->client, id)
				: find_own(request->client, id);

	if (!item) {
		reply_error(request, NO_SUCH_MENU);
		return;
	}
	if (request->arg_count > 1)
		item_options_set_prev(request, item, request->args[1]);
	menu_open(request->core->menu, item);
	reply_success(request);
}

static void run_menu_set_main(struct request *request)
{
	const char *id = request->args[0];
	bool restores = strcmp(id, "_main_") == 0;
	struct item *item = restores ? NULL : find_own(request->client, id);

	/* The empty id is no error even when there is no top list for it to name. */
	if (!item && !restores && *id) {
		reply_error(request, NO_SUCH_MENU);
		return;
	}
	menu_set_main(request->core->menu, item);
	reply_success(request);
}

const struct protocol_command menu_commands[] = {
	/* It counts its own arguments, since a missing name must be the first error. */
	{ "menu_add_item", run_menu_add_item, 0, ANY_NUMBER,
	  "<menuid> <newitemid> <type> [<text>] [<option>]+" },
	{ "menu_set_item", run_menu_set_item, 3, ANY_NUMBER, "<menuid> <itemid> {<option>}+" },
	{ "menu_del_item", run_menu_del_item, 2, 2, "<menuid> <itemid>" },
	{ "menu_goto", run_menu_goto, 1, 2, "<menuid> [<predecessor_id>]" },
	{ "menu_set_main", run_menu_set_main, 1, 1, "<menuid>" },
	{ NULL },
};
