/* daemon.h - the daemon's life: start-up, the main loop, reloading, and the end. */
#pragma once

#include "config/options.h"

/* Serves clients until it is told to stop. Returns false if it could not start. */
bool daemon_run(const struct options *options);
