/* daemon.h - the modes of glyphd that run an event loop. */
#pragma once

#include "config/options.h"

/* Serves clients until it is told to stop. Returns false if it could not start. */
bool daemon_run(const struct daemon_options *options);

/* --test-pattern. Returns true if every display has shown its pattern. */
bool test_pattern_run(const struct daemon_options *options);
