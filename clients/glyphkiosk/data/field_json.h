/* field_json.h - makes fields of JSON. */
#pragma once

#include "clients/glyphkiosk/data/field.h"

/* Returns NULL, or else why Jansson cannot be used. The functions below call it themselves. */
const char *field_json_load_library(void);

/* Whether a text begins as an object or an array does. */
bool field_json_recognise(const char *text);

/* Whether all of a text is one string, number, true, false or null. */
bool field_json_is_scalar(const char *text);

/* Adds the members of the root's text to the root, or sets the tree's `problem`. */
void field_json_add(struct field_tree *tree);

/* Makes any JSON value, a string or a number too, the root of an empty tree; or sets `problem`. */
void field_json_set(struct field_tree *tree, const char *text);
