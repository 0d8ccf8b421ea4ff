/* edit_text.c - the editors for numbers and words, in which Up and Down cycle a letter. */
#include <stdlib.h>
#include <string.h>

#include "menu/editor.h"
#include "menu/letters.h"

#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define SMALLS	 "abcdefghijklmnopqrstuvwxyz"
#define DIGITS	 "0123456789"

/* A sign and the digits of any int. */
#define NUMBER_LENGTH_MAX 11

/* The letters that may stand at the cursor, in the order that Up goes through them. */
struct alphabet {
	char letters[sizeof(CAPITALS SMALLS DIGITS) + EDITOR_SIZE];
	size_t count;
	bool has_blank; /* after the last letter */
};

static void make_alphabet(struct alphabet *alphabet, const struct editor *editor)
{
	const struct item *item = editor->item;
	bool is_number = item->type == ITEM_NUMERIC;
	bool on_sign = is_number && item->min < 0 && editor->position == 0;

	if (editor->position >= (is_number ? NUMBER_LENGTH_MAX : (size_t)item->max))
		alphabet->letters[0] = '\0';
	else if (is_number)
		snprintf(alphabet->letters, sizeof(alphabet->letters), "%s",
			 on_sign ? "-+" : DIGITS);
	else
		snprintf(alphabet->letters, sizeof(alphabet->letters), "%s%s%s%s",
			 item->allow_caps ? CAPITALS : "", item->allow_noncaps ? SMALLS : "",
			 item->allow_numbers ? DIGITS : "", item->allowed_extra);
	alphabet->count = letters_count(alphabet->letters, editor->decoder);
	alphabet->has_blank = !on_sign;
}

/* The index of the first letter of `text`; if absent `count`, which is the blank's index. */
static size_t index_in(const struct alphabet *alphabet, const char *text,
		       struct text_decoder decoder)
{
	size_t length = letters_first(text, decoder);
	const char *letter = alphabet->letters;
	size_t place = 0;

	for (; *letter; letter += letters_first(letter, decoder), place++)
		if (letters_first(letter, decoder) == length && memcmp(letter, text, length) == 0)
			break;
	return place;
}

static char *at_cursor(struct editor *editor)
{
	return editor->text + letters_offset(editor->text, editor->position, editor->decoder);
}

static void replace_letter(struct editor *editor, const char *letter)
{
	char *at = at_cursor(editor);
	size_t old_length = letters_first(at, editor->decoder);
	size_t new_length = letters_first(letter, editor->decoder);

	if (strlen(editor->text) - old_length + new_length >= sizeof(editor->text))
		return;
	memmove(at + new_length, at + old_length, strlen(at + old_length) + 1);
	memcpy(at, letter, new_length);
	editor->blanked = false;
}

/* The rest of the text is kept while Up or Down only steps past the blank. */
static void cut_at_blank(struct editor *editor)
{
	if (editor->blanked)
		*at_cursor(editor) = '\0';
	editor->blanked = false;
}

static void turn(struct editor *editor, bool up)
{
	struct alphabet alphabet;
	size_t places, place;

	make_alphabet(&alphabet, editor);
	places = alphabet.count + alphabet.has_blank;
	if (alphabet.count == 0)
		return;
	place = index_in(&alphabet, editor->blanked ? "" : at_cursor(editor), editor->decoder);
	place = (place + (up ? 1 : places - 1)) % places;
	if (place == alphabet.count)
		editor->blanked = true;
	else
		replace_letter(editor, alphabet.letters + letters_offset(alphabet.letters, place,
									 editor->decoder));
}

static bool put(struct editor *editor, const char *letter)
{
	struct alphabet alphabet;

	make_alphabet(&alphabet, editor);
	if (index_in(&alphabet, letter, editor->decoder) == alphabet.count)
		return false;
	replace_letter(editor, letter);
	return true;
}

static bool move(struct editor *editor, bool right)
{
	if (right ? editor->blanked || !*at_cursor(editor) : editor->position == 0)
		return false;
	cut_at_blank(editor);
	editor->position = right ? editor->position + 1 : editor->position - 1;
	return true;
}

/* A digit that is typed on the sign is meant for the place after it. */
static bool put_in_number(struct editor *editor, const char *letter)
{
	if (editor->position == 0 && editor->item->min < 0 && strchr(DIGITS, *letter))
		move(editor, true);
	return put(editor, letter);
}

static void load_number(struct editor *editor)
{
	snprintf(editor->text, sizeof(editor->text), editor->item->min < 0 ? "%+d" : "%d",
		 editor->item->value);
}

static const char *store_number(struct editor *editor)
{
	struct item *item = editor->item;
	long long value;

	cut_at_blank(editor);
	value = strtoll(editor->text, NULL, 10);
	if (value < item->min || value > item->max)
		return "Out of range";
	item->value = (int)value;
	return NULL;
}

static void load_word(struct editor *editor)
{
	snprintf(editor->text, sizeof(editor->text), "%s", editor->item->string);
}

static const char *store_word(struct editor *editor)
{
	struct item *item = editor->item;
	int length;

	cut_at_blank(editor);
	length = (int)letters_count(editor->text, editor->decoder);
	if (length < item->min)
		return "Too short";
	if (length > item->max ||
	    !account_replace(item->tree->account, &item->string, editor->text))
		return "Too long";
	return NULL;
}

const struct editor_ops number_editor = { load_number, turn, put_in_number, move, store_number };
const struct editor_ops word_editor = { load_word, turn, put, move, store_word };
