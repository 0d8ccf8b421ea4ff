/* field_pairs.h - makes fields of lines that each give a name and a value. */
#pragma once

#include "clients/glyphkiosk/data/field.h"

/*
 * Adds a field to the root for each line of its text that has one of the forms
 * key=value, key: value and "name value". A metric's labels become part of its name,
 * in brackets, since braces cannot stand in a placeholder: free_bytes[disk="sda"].
 */
void field_pairs_add(struct field_tree *tree);
