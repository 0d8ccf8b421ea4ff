/* item.h - what an item of a list is known by, wherever it stands in the list. */
#pragma once

#include "clients/glyphkiosk/data/field.h"

/*
 * That is its topic or key; else its field "name" or "id"; else its first word that is no
 * number. It is "" if there is none, and other items may have the same. Returns `name`.
 */
char *item_name(const struct kiosk_field *item, char name[FIELD_WORD_SIZE]);
