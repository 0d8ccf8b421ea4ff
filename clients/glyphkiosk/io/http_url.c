/* http_url.c - what a URL says, as libcurl reads it. */
#include "clients/glyphkiosk/io/http_url.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/io/libcurl.h"

struct url_origin {
	char scheme[8];
	char host[256]; /* an IPv6 address has its brackets */
	char port[8];	/* "" for the scheme's usual one */
};

static void copy_part(CURLU *parsed, CURLUPart part, char *to, size_t size)
{
	char *text = NULL;

	libcurl.url_get(parsed, part, &text, CURLU_NO_DEFAULT_PORT);
	snprintf(to, size, "%s", text ? text : "");
	libcurl.free(text);
}

static CURLUcode read_origin(const char *url, struct url_origin *origin)
{
	CURLU *parsed = libcurl.url();
	CURLUcode error = parsed ? libcurl.url_set(parsed, CURLUPART_URL, url, CURLU_GUESS_SCHEME)
				 : CURLUE_OUT_OF_MEMORY;

	if (!error) {
		copy_part(parsed, CURLUPART_SCHEME, origin->scheme, sizeof(origin->scheme));
		copy_part(parsed, CURLUPART_HOST, origin->host, sizeof(origin->host));
		copy_part(parsed, CURLUPART_PORT, origin->port, sizeof(origin->port));
	}
	libcurl.url_cleanup(parsed);
	return error;
}

char *http_url_escape(const char *url)
{
	const char *scheme_end = strstr(url, "://");
	const char *host = scheme_end ? scheme_end + strlen("://") : url;
	const char *rest = host + strcspn(host, "/?");
	char *escaped = malloc(strlen(url) * strlen("%00") + 1);
	char *to = escaped;

	for (const char *at = url; to && *at; at++) {
		unsigned char byte = (unsigned char)*at;

		if (at >= rest && (byte <= ' ' || byte > '~'))
			to += sprintf(to, "%%%02X", byte);
		else
			*to++ = *at;
	}
	if (to)
		*to = '\0';
	return escaped;
}

const char *http_url_check(const char *url)
{
	char *escaped = http_url_escape(url);
	struct url_origin origin;
	CURLUcode error = escaped ? read_origin(escaped, &origin) : CURLUE_OUT_OF_MEMORY;

	free(escaped);
	if (error == CURLUE_BAD_PORT_NUMBER)
		return "its port must be a number up to 65535, and an IPv6 address needs brackets";
	return error ? "it must have a host's name or address, without blanks, after the //" : NULL;
}

bool http_url_is_loopback(const char *url)
{
	struct url_origin origin;
	char *host = origin.host;
	const char *last_label;
	struct in6_addr ipv6;
	struct in_addr ipv4;

	if (read_origin(url, &origin) || !*host)
		return false;
	if (*host == '[' || host[strlen(host) - 1] == '.')
		host[strlen(host) - 1] = '\0';
	if (*host == '[')
		return inet_pton(AF_INET6, host + 1, &ipv6) == 1 &&
		       (IN6_IS_ADDR_LOOPBACK(&ipv6) || IN6_IS_ADDR_UNSPECIFIED(&ipv6) ||
			(IN6_IS_ADDR_V4MAPPED(&ipv6) && ipv6.s6_addr[12] == IN_LOOPBACKNET));
	if (inet_aton(host, &ipv4))
		return ntohl(ipv4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET ||
		       ipv4.s_addr == INADDR_ANY;
	last_label = strrchr(host, '.');
	return strcasecmp(last_label ? last_label + 1 : host, "localhost") == 0;
}

bool http_url_is_same_server(const char *from_url, const char *to_url)
{
	struct url_origin from, to;

	if (read_origin(from_url, &from) || read_origin(to_url, &to) ||
	    strcasecmp(from.host, to.host) != 0 || strcmp(from.port, to.port) != 0)
		return false;
	return strcmp(from.scheme, to.scheme) == 0 ||
	       (!*from.port && strcmp(from.scheme, "http") == 0 && strcmp(to.scheme, "https") == 0);
}
