/* libcurl.h - the functions of libcurl, which is loaded on demand. */
#pragma once

#include <curl/curl.h>

/* clang-format off */
#define LIBCURL_FUNCTIONS(F) \
	F(easy_cleanup) F(easy_getinfo) F(easy_init) F(easy_perform) F(easy_setopt) \
	F(easy_strerror) F(free) F(global_cleanup) F(global_init) F(multi_add_handle) \
	F(multi_assign) F(multi_cleanup) F(multi_info_read) F(multi_init) F(multi_remove_handle) \
	F(multi_setopt) F(multi_socket_action) F(slist_append) F(slist_free_all) F(url) \
	F(url_cleanup) F(url_get) F(url_set)
/* clang-format on */
#define LIBCURL_MEMBER(name) __typeof__(curl_##name) *(name);

extern struct libcurl {
	LIBCURL_FUNCTIONS(LIBCURL_MEMBER)
} libcurl;

/* Returns NULL, or else what is wrong. */
const char *libcurl_load(void);
