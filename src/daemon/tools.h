/* tools.h - what glyphd does instead of serving. Each returns whether it went well. */
#pragma once

#include "config/options.h"

/* --check: fails also on the mistakes with which the daemon would go on. */
bool tool_check(const struct options *options);

/* --test-pattern */
bool tool_test_pattern(const struct options *options);
