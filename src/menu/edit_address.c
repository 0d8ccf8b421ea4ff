/* edit_address.c - the editor for IP addresses, whose fields are padded to a fixed width. */
#include <arpa/inet.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "menu/editor.h"

#define FIELDS_MAX 8

struct family {
	int fields, digits;
	unsigned base, limit;
	char separator;
};

static const struct family *family_of(const struct editor *editor)
{
	static const struct family ipv4 = { 4, 3, 10, 0xff, '.' };
	static const struct family ipv6 = { 8, 4, 16, 0xffff, ':' };

	return editor->item->v6 ? &ipv6 : &ipv4;
}

/* Fields that are missing or make no sense read as 0. */
static void read_fields(const struct family *family, const char *text, unsigned fields[FIELDS_MAX])
{
	memset(fields, 0, FIELDS_MAX * sizeof(*fields));
	for (int i = 0; text && i < family->fields; i++) {
		fields[i] = (unsigned)strtoul(text, NULL, (int)family->base);
		text = strchr(text, family->separator);
		if (text)
			text++;
	}
}

/* With a width of 0, writes them without padding. */
static void write_fields(const struct family *family, const unsigned fields[FIELDS_MAX], int width,
			 char *text)
{
	for (int i = 0; i < family->fields; i++) {
		if (i > 0)
			*text++ = family->separator;
		text += sprintf(text, family->base == 16 ? "%0*x" : "%0*u", width, fields[i]);
	}
}

static void load(struct editor *editor)
{
	const struct family *family = family_of(editor);
	unsigned fields[FIELDS_MAX];
	struct in6_addr address;

	read_fields(family, editor->item->string, fields);
	/* Only this knows how many fields a "::" stands for. */
	if (editor->item->v6 && inet_pton(AF_INET6, editor->item->string, &address) == 1)
		for (int i = 0; i < FIELDS_MAX; i++)
			fields[i] =
				(unsigned)address.s6_addr[2 * i] << 8 | address.s6_addr[2 * i + 1];
	for (int i = 0; i < family->fields; i++)
		fields[i] = fields[i] > family->limit ? 0 : fields[i];
	write_fields(family, fields, family->digits, editor->text);
}

/* Changes the field by the digit's weight. It wraps, so that one key reaches every value. */
static void turn(struct editor *editor, bool up)
{
	const struct family *family = family_of(editor);
	int stride = family->digits + 1;
	unsigned fields[FIELDS_MAX];
	unsigned *field = &fields[(int)editor->position / stride];
	unsigned weight = 1;

	for (int digit = (int)editor->position % stride + 1; digit < family->digits; digit++)
		weight *= family->base;
	read_fields(family, editor->text, fields);
	if (up)
		*field = *field + weight > family->limit ? 0 : *field + weight;
	else
		*field = *field < weight ? family->limit : *field - weight;
	write_fields(family, fields, family->digits, editor->text);
}

static bool put(struct editor *editor, const char *letter)
{
	int digit = (unsigned char)*letter;

	if (editor->item->v6 ? !isxdigit(digit) : !isdigit(digit))
		return false;
	editor->text[editor->position] = (char)tolower(digit);
	return true;
}

static bool move(struct editor *editor, bool right)
{
	if (right ? !editor->text[editor->position + 1] : editor->position == 0)
		return false;
	do
		editor->position = right ? editor->position + 1 : editor->position - 1;
	while (editor->text[editor->position] == family_of(editor)->separator);
	return true;
}

static const char *store(struct editor *editor)
{
	const struct family *family = family_of(editor);
	struct item *item = editor->item;
	unsigned fields[FIELDS_MAX];
	char address[INET6_ADDRSTRLEN];

	read_fields(family, editor->text, fields);
	for (int i = 0; i < family->fields; i++)
		if (fields[i] > family->limit)
			return "Invalid Address";
	write_fields(family, fields, 0, address);
	return account_replace(item->tree->account, &item->string, address) ? NULL : "Too long";
}

const struct editor_ops address_editor = { load, turn, put, move, store };
