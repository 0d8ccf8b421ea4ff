/* edit_address.c - the editor for IP addresses, whose fields are padded to a fixed width. */
#include <arpa/inet.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "menu/editor.h"

#define FIELDS_MAX 8

struct ip_format {
	int fields, digits;
	unsigned base, limit;
	char separator;
};

static const struct ip_format *format_of(const struct editor *editor)
{
	static const struct ip_format ipv4 = { 4, 3, 10, 0xff, '.' };
	static const struct ip_format ipv6 = { 8, 4, 16, 0xffff, ':' };

	return editor->item->v6 ? &ipv6 : &ipv4;
}

/* Fields that are missing or make no sense read as 0. */
static void read_fields(const struct ip_format *format, const char *text,
			unsigned fields[FIELDS_MAX])
{
	memset(fields, 0, FIELDS_MAX * sizeof(*fields));
	for (int i = 0; text && i < format->fields; i++) {
		fields[i] = (unsigned)strtoul(text, NULL, (int)format->base);
		text = strchr(text, format->separator);
		if (text)
			text++;
	}
}

/* With a width of 0, writes them without padding. */
static void write_fields(const struct ip_format *format, const unsigned fields[FIELDS_MAX],
			 int width, char *text)
{
	for (int i = 0; i < format->fields; i++) {
		if (i > 0)
			*text++ = format->separator;
		text += sprintf(text, format->base == 16 ? "%0*x" : "%0*u", width, fields[i]);
	}
}

static void load(struct editor *editor)
{
	const struct ip_format *format = format_of(editor);
	unsigned fields[FIELDS_MAX];
	struct in6_addr address;

	read_fields(format, editor->item->string, fields);
	/* Only this knows how many fields a "::" stands for. */
	if (editor->item->v6 && inet_pton(AF_INET6, editor->item->string, &address) == 1)
		for (int i = 0; i < FIELDS_MAX; i++)
			fields[i] =
				(unsigned)address.s6_addr[2 * i] << 8 | address.s6_addr[2 * i + 1];
	for (int i = 0; i < format->fields; i++)
		fields[i] = fields[i] > format->limit ? 0 : fields[i];
	write_fields(format, fields, format->digits, editor->text);
}

/* Changes the field by the digit's weight. It wraps, so that one key reaches every value. */
static void turn(struct editor *editor, bool up)
{
	const struct ip_format *format = format_of(editor);
	int stride = format->digits + 1;
	unsigned fields[FIELDS_MAX];
	unsigned *field = &fields[(int)editor->position / stride];
	unsigned weight = 1;

	for (int digit = (int)editor->position % stride + 1; digit < format->digits; digit++)
		weight *= format->base;
	read_fields(format, editor->text, fields);
	if (up)
		*field = *field + weight > format->limit ? 0 : *field + weight;
	else
		*field = *field < weight ? format->limit : *field - weight;
	write_fields(format, fields, format->digits, editor->text);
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
	while (editor->text[editor->position] == format_of(editor)->separator);
	return true;
}

static const char *store(struct editor *editor)
{
	const struct ip_format *format = format_of(editor);
	struct item *item = editor->item;
	unsigned fields[FIELDS_MAX];
	char address[INET6_ADDRSTRLEN];

	read_fields(format, editor->text, fields);
	for (int i = 0; i < format->fields; i++)
		if (fields[i] > format->limit)
			return "Invalid Address";
	write_fields(format, fields, 0, address);
	return account_replace(item->tree->account, &item->string, address) ? NULL : "Too long";
}

const struct editor_ops address_editor = { load, turn, put, move, store };
