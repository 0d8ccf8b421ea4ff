/* message_keys.h - a message's options, by the names that users give them. */
#pragma once

#include "base/config/schema.h"

/* They fill a struct message_options. */
extern const struct schema_key message_keys[];
