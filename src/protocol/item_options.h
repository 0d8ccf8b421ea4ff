/* item_options.h - the options of menu items. */
#pragma once

#include "protocol/request.h"

/* Applies the arguments from `first` on, replying to each that is wrong but not to the rest. */
void item_options_apply(const struct request *request, struct item *item, int first);

/* Sets what -prev does, with the same reply if it is wrong. */
void item_options_set_prev(const struct request *request, struct item *item, const char *id);
