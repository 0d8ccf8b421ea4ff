/* daemon.h - start-up, the main loop, reloading and shutdown. */
#pragma once

#include "config/options.h"

/* Serves clients until it is told to stop. Returns false if it could not start. */
bool daemon_run(const struct daemon_options *options);
