/* menu.c - the actions' entries in the server's menu. */
#include "clients/glyphkiosk/action/menu.h"

#include <string.h>

#include "base/text/scan.h"

/* The protocol's name for a client's top list. */
#define TOP_ID "\"\""

struct kiosk_menu_entry {
	struct kiosk_menu_entry *next;
	const struct kiosk_menu_entry *parent; /* NULL at the top */
	const char *label;
	struct kiosk_action *action; /* NULL for a submenu */
	char id[sizeof("m4294967295")];
};

static struct kiosk_menu_entry *add_entry(struct kiosk_menu *menu, struct kiosk_loader *loader,
					  const char *path, struct kiosk_menu_entry fields)
{
	/* No id is used twice, or a choice made just before a reload could start another action. */
	static unsigned entries_added;
	struct kiosk_menu_entry *entry = loader_alloc(loader, sizeof(*entry));

	if (!entry)
		return NULL;
	*entry = fields;
	snprintf(entry->id, sizeof(entry->id), "m%u", ++entries_added);
	*(menu->last ? &menu->last->next : &menu->entries) = entry;
	menu->last = entry;
	if (!name_index_add(&menu->paths, &loader->pool, path, entry))
		loader_fail(loader, "out of memory");
	return entry;
}

const char *kiosk_menu_add(struct kiosk_menu *menu, struct kiosk_loader *loader, const char *path,
			   struct kiosk_action *action)
{
	char *rest = loader_copy(loader, path, strlen(path));
	const struct kiosk_menu_entry *entry = NULL;

	while (rest) {
		const struct kiosk_menu_entry *parent = entry;
		const char *label = trim_blanks(strsep(&rest, "/"));
		const char *key = loader_format(loader, "%s/%s", parent ? parent->id : "", label);

		entry = name_index_find(&menu->paths, key);
		if (!*label) {
			loader_fail(
				loader,
				"Menu cannot be \"%s\": it must be names with / between, as in System/Reboot",
				path);
			return NULL;
		}
		if (entry && (entry->action || !rest)) {
			loader_fail(loader,
				    "the menu has %s \"%s\" there already; choose another name",
				    entry->action ? "an entry" : "a submenu", label);
			return NULL;
		}
		if (!entry)
			entry = add_entry(menu, loader, key,
					  (struct kiosk_menu_entry){ NULL, parent, label,
								     rest ? NULL : action });
		if (!entry)
			return NULL;
	}
	return entry ? entry->label : NULL;
}

static const char *parent_id(const struct kiosk_menu_entry *entry)
{
	return entry->parent ? entry->parent->id : TOP_ID;
}

/* Two buttons, or a knob, leave none for the server's MenuKey. Entries then lead back. */
static bool has_ways_out(const struct kiosk_menu *menu)
{
	return *menu->open_key && menu->entries;
}

void kiosk_menu_send(const struct kiosk_menu *menu, struct lcd_server *server)
{
	const struct kiosk_menu_entry *entry;
	struct lcd_quoted text;

	lcd_server_send(server, "client_set -name %s",
			lcd_server_quote(server, menu->title, &text));
	/* The menu closes at a choice, since it would cover the question and the outcome. */
	for (entry = menu->entries; entry; entry = entry->next)
		lcd_server_send(server, "menu_add_item %s %s %s -text %s", parent_id(entry),
				entry->id, entry->action ? "action -next _quit_" : "menu",
				lcd_server_quote(server, entry->label, &text));
	if (!has_ways_out(menu))
		return;
	for (entry = menu->entries; entry; entry = entry->next)
		if (!entry->action)
			lcd_server_send(server, "menu_add_item %s %sback action Back -next _close_",
					entry->id, entry->id);
	lcd_server_send(server, "menu_add_item " TOP_ID " exit action Exit -next _quit_");
}

void kiosk_menu_remove(const struct kiosk_menu *menu, struct lcd_server *server)
{
	for (const struct kiosk_menu_entry *entry = menu->entries; entry; entry = entry->next)
		if (!entry->parent)
			lcd_server_send(server, "menu_del_item " TOP_ID " %s", entry->id);
	if (has_ways_out(menu))
		lcd_server_send(server, "menu_del_item " TOP_ID " exit");
}

struct kiosk_action *kiosk_menu_find(const struct kiosk_menu *menu, const char *id)
{
	for (const struct kiosk_menu_entry *entry = menu->entries; entry; entry = entry->next)
		if (strcmp(entry->id, id) == 0)
			return entry->action;
	return NULL;
}
