/* number.h - the number forms of the protocol and the config files. */
#pragma once

#include <stdint.h>

#include "base/clock.h"

/*
 * Reads a whole word as a decimal, 0x hexadecimal or leading-0 octal integer.
 * Returns 0, -EINVAL, or -ERANGE if it needs more than 64 bits.
 */
int number_strict(const char *word, int64_t *value);

/* Reads a sign and leading decimal digits, saturating; 0 if there are none. */
int number_loose(const char *word);

/* Reads seconds, with an optional fraction, up to ten years. Returns 0 or -EINVAL. */
int number_seconds(const char *word, nsec_t *span);
