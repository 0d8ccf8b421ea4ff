/* libcurl.c - the functions of libcurl, which is loaded on demand. */
#include "clients/glyphkiosk/io/libcurl.h"

#include "base/os/library.h"

#define ENTRY(name) LIBRARY_FUNCTION(libcurl.name, curl_##name),

struct libcurl libcurl;

const char *libcurl_load(void)
{
	static const struct library_function functions[] = { LIBCURL_FUNCTIONS(ENTRY){ NULL } };

	return library_load("libcurl.so.4", "libcurl4 (or libcurl4t64)", functions);
}
