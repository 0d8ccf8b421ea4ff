/* translit.h - which characters look the same, and which can stand in for which. */
#pragma once

#include <stdint.h>

/*
 * The one character that represents all that look like this one in a cell:
 * Latin A for Cyrillic А, half-width ｱ for ア and あ. Most represent themselves.
 */
uint32_t translit_shape(uint32_t code_point);

/* A character that reads the same but is simpler, or 0: e for é, l for ł, " for “. */
uint32_t translit_simplify(uint32_t code_point);

/* A character that only approximates this one, or 0: z for ж, E for €. */
uint32_t translit_approximate(uint32_t code_point);
