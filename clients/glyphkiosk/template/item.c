/* item.c - what an item of a list is known by. */
#include "clients/glyphkiosk/template/item.h"

#include <string.h>
#include <strings.h>

#include "base/macros.h"

/* An IP address or a version, which has several points, is none. */
static bool is_number(const char *word)
{
	return *word && strchr("0123456789+-.", *word) && strchr(word, '.') == strrchr(word, '.');
}

static char *first_word(const char *text, size_t length, char name[FIELD_WORD_SIZE])
{
	const char *end = text + length;

	for (const char *word = text; word < end; word = ++text) {
		while (text < end && !strchr(" \t\n,;=", *text))
			text++;
		field_copy_word(name, word, (size_t)(text - word));
		if (*name && !is_number(name))
			return name;
	}
	*name = '\0';
	return name;
}

static const struct kiosk_field *find_member(const struct kiosk_field *item, const char *name)
{
	for (const struct kiosk_field *member = item->children; member; member = member->next)
		if (member->text && member->name && strcasecmp(member->name, name) == 0)
			return member;
	return NULL;
}

char *item_name(const struct kiosk_field *item, char name[FIELD_WORD_SIZE])
{
	static const char *const members[] = { "name", "id" };
	const struct kiosk_field *member;

	if (item->name)
		return field_copy_word(name, item->name, strlen(item->name));
	for (size_t i = 0; i < ARRAY_SIZE(members); i++)
		if ((member = find_member(item, members[i])))
			return field_copy_word(name, member->text, member->length);
	for (member = item->children; member; member = member->next)
		if (member->type == FIELD_TEXT && *first_word(member->text, member->length, name))
			return name;
	return first_word(item->text ? item->text : "", item->length, name);
}
