/* web_token.h - reads and checks the token that allows posts to the web port. */
#pragma once

#include "config/settings.h"

/*
 * Checks Token, or reads TokenFile into settings->token. Problems go to
 * ini_report(), which never gets the token. Returns what the caller must free
 * after the settings, or NULL.
 */
char *web_token_load(struct web_settings *settings, struct ini *file);
