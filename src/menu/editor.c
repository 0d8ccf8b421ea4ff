/* editor.c - what the keys do in every editor. */
#include "menu/editor.h"

#include "menu/letters.h"

static const struct editor_ops *ops_of(const struct editor *editor)
{
	static const struct editor_ops *const by_type[ITEM_TYPES] = {
		[ITEM_NUMERIC] = &number_editor,
		[ITEM_ALPHA] = &word_editor,
		[ITEM_IP] = &address_editor,
	};

	return by_type[editor->item->type];
}

static void rewind_to_item(struct editor *editor)
{
	editor->position = 0;
	editor->blanked = editor->turned = false;
	editor->error = NULL;
	ops_of(editor)->load(editor);
}

void editor_start(struct editor *editor, struct item *item, struct text_decoder setting)
{
	editor->item = item;
	editor->decoder = item->type == ITEM_ALPHA
				  ? letters_decoder(item->string, item->allowed_extra, setting)
				  : (struct text_decoder){ TEXT_LATIN1 };
	rewind_to_item(editor);
}

static enum edit_result confirm(struct editor *editor)
{
	editor->error = ops_of(editor)->store(editor);
	editor->position = 0;
	return editor->error ? EDIT_GOES_ON : EDIT_CONFIRMED;
}

enum edit_result editor_press(struct editor *editor, enum menu_key key, bool has_right_key)
{
	const struct editor_ops *ops = ops_of(editor);

	editor->error = NULL;
	editor->turned = key == MENU_KEY_UP || key == MENU_KEY_DOWN;
	if (editor->turned)
		ops->turn(editor, key == MENU_KEY_UP);
	else if (key == MENU_KEY_LEFT || key == MENU_KEY_RIGHT)
		ops->move(editor, key == MENU_KEY_RIGHT);
	else if (key == MENU_KEY_MENU && editor->position == 0)
		return EDIT_ABANDONED;
	else if (key == MENU_KEY_MENU)
		rewind_to_item(editor);
	else if (has_right_key || !ops->move(editor, true))
		return confirm(editor);
	return EDIT_GOES_ON;
}

void editor_type(struct editor *editor, const char *key)
{
	if (letters_count(key, editor->decoder) != 1 || !ops_of(editor)->put(editor, key))
		return;
	editor->error = NULL;
	editor->turned = false;
	ops_of(editor)->move(editor, true);
}
