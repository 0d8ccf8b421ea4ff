/* field_xml.h - makes fields of XML. */
#pragma once

#include "clients/glyphkiosk/data/field.h"

#define FIELD_XML_ENCODING_SIZE 32

/*
 * Adds the root's text to the root, or sets the tree's `problem`. An element is a field, those
 * of one name are a list, and an attribute is a field whose name begins with @.
 *
 * Returns false, and adds nothing, if the text is no XML. That includes HTML, and whatever
 * is not well-formed and has no XML declaration.
 */
bool field_xml_add(struct field_tree *tree);

/* The encoding that an XML declaration at the start of raw data names, or NULL. */
const char *field_xml_encoding(const char *bytes, size_t length,
			       char name[FIELD_XML_ENCODING_SIZE]);
