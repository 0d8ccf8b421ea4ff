/* pattern.h - a test pattern, and how to read what goes wrong with it. */
#pragma once

#include <stdio.h>

#include "drivers/charset/rom.h"

/*
 * Draws it on a blank canvas, and prints how it should look and what each wrong
 * look means. `file` is the config, against which any problem is reported.
 */
void pattern_draw(const struct rom *rom, struct ini *file, struct canvas *canvas, FILE *out);

/* The same for a panel behind another protocol, whose wrong looks have other causes. */
void pattern_draw_with(const struct rom *rom, struct ini *file, const char *symptoms,
		       struct canvas *canvas, FILE *out);
