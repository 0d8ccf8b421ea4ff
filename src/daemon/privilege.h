/* privilege.h - gives up root. */
#pragma once

#include "config/loader.h"

/*
 * Whether User exists, which matters only to root: nobody else can become
 * another user. Reports against the config if it does not.
 */
bool privilege_check_user(const struct config *config);

/*
 * If run as root, becomes the user, in that user's groups and no others. Either
 * way, forbids gaining privileges again. Call it before any thread is started.
 * Returns false after logging why it failed.
 */
bool privilege_drop(const char *name);
