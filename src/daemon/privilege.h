/* privilege.h - gives up root. */
#pragma once

#include "config/loader.h"

/*
 * Returns false, after reporting an error in the config, if we run as root and
 * User does not exist. Nobody else switches user.
 */
bool privilege_check_user(const struct daemon_config *config);

/*
 * If run as root, becomes the user, in that user's groups and no others. Either
 * way, forbids gaining privileges again. Call it before any thread is started.
 * Returns false after logging why it failed.
 */
bool privilege_drop(const char *name);
