/* web_token.c - reads and checks the token that allows posts to the web port. */
#include "config/web_token.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/encoding.h"
#include "base/text/scan.h"

#define TOKEN_MIN 16
#define TOKEN_MAX 256

static bool is_valid(const char *token)
{
	size_t length = 0;

	while (token[length] > ' ' && token[length] <= '~')
		length++;
	return !token[length] && length >= TOKEN_MIN && length <= TOKEN_MAX;
}

char *web_token_load(struct web_settings *settings, struct ini *file)
{
	struct ini_section web = ini_section(file, "web");
	const char *key = settings->token_file ? "TokenFile" : "Token";
	char *text = NULL;

	if (settings->token && settings->token_file) {
		ini_report(file, ini_line(&web, key), INI_ERROR,
			   "Token and TokenFile are both set; remove one");
		return NULL;
	}
	if (settings->token_file) {
		char *path = ini_resolve_path(file, settings->token_file);

		text = path ? encoding_read_file(path, NULL) : NULL;
		/* Without the path, which may be a token on the wrong line. */
		if (!text)
			ini_report(file, ini_line(&web, key), INI_ERROR,
				   "TokenFile cannot be read: %s", encoding_strerror(errno));
		free(path);
		settings->token = text ? trim_blanks(text) : NULL;
	}
	if (settings->token && !is_valid(settings->token))
		ini_report(file, ini_line(&web, key), INI_ERROR,
			   "%s must hold %d to %d ASCII characters without blanks; "
			   "\"openssl rand -hex 16\" makes such a token",
			   key, TOKEN_MIN, TOKEN_MAX);
	else if (settings->token && !settings->port)
		ini_report(file, ini_line(&web, key), INI_WARNING,
			   "%s has no effect until [web] has a Port", key);
	return text;
}
