/* pattern.h - a test pattern, and how to read what goes wrong with it. */
#pragma once

#include <stdio.h>

#include "drivers/charset/rom.h"

/* What each wrong look means, on a panel that is driven directly. */
extern const char hd44780_symptoms[];

/* Draws it on a blank canvas, and prints how it should look, and then the symptoms. */
void pattern_draw(const struct rom *rom, const char *symptoms, struct canvas *canvas, FILE *out);
