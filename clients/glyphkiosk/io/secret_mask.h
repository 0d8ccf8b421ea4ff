/* secret_mask.h - blots out a secret that a server has sent back. */
#pragma once

/*
 * Overwrites it with asterisks wherever the text has it: as it is, or with any of its
 * characters escaped as in JSON, in a URL or in XML. Both are UTF-8.
 */
void secret_mask(char *text, const char *secret);
