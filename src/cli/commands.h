/* commands.h - what glyphd does instead of serving. Each returns false after saying why. */
#pragma once

#include "config/options.h"

/* --check. It also fails on mistakes that would not stop the daemon. */
bool check_run(const struct daemon_options *options);

/* --report. */
bool report_run(const struct daemon_options *options);

/* --setup. */
bool setup_run(const struct daemon_options *options);

/* --test-pattern, described on `out`. Returns true if every display has shown its pattern. */
bool test_pattern_run(const struct daemon_options *options, FILE *out);
