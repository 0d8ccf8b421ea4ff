/* field_parse.h - finds out which format a text has, and makes its fields on demand. */
#pragma once

#include "clients/glyphkiosk/data/field.h"

/* Makes fields of the root's text, if that has not been done. */
void field_parse_text(struct field_tree *tree);

/*
 * The field at `path` below `start`, or below the root if that is NULL. Parses the text
 * if that is needed. If the field is missing or null, says why and returns NULL.
 */
const struct kiosk_field *field_pick(struct field_tree *tree, const struct kiosk_field *start,
				     const char *path, char *problem, size_t size);
