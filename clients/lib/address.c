/* address.c - where the server is, as the user spells it. */
#include "clients/lib/address.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "base/text/number.h"

#define VARIABLE "GLYPHD_SERVER"

static bool is_port(const char *text)
{
	int port = number_loose(text);

	return !text[strspn(text, "0123456789")] && port >= 1 && port <= UINT16_MAX;
}

/* This and the next return what is wrong, or NULL. */
static const char *parse_path(struct lcd_address *address, const char *path)
{
	size_t length = strlen(path);

	if (length >= sizeof(address->local_socket.sun_path))
		return "the path is too long for a socket";
	address->is_local_socket = true;
	address->local_socket.sun_family = AF_UNIX;
	memcpy(address->local_socket.sun_path, path, length);
	return NULL;
}

static const char *parse_host_and_port(struct lcd_address *address, const char *host)
{
	bool bracketed = *host == '[';
	bool bare_ipv6 = strchr(host, ':') != strrchr(host, ':');
	const char *rest;
	size_t length;

	host += bracketed;
	length = strcspn(host, bracketed ? "]" : bare_ipv6 ? "" : ":");
	rest = host + length;
	if (bracketed && *rest++ != ']')
		return "the closing ] is missing";
	if (length == 0 || length >= sizeof(address->host) || (*rest && *rest != ':'))
		return "it must be HOST, HOST:PORT, [IPV6]:PORT or the path of a socket";
	if (*rest && !is_port(rest + 1))
		return "the port must be a number from 1 to 65535";

	memcpy(address->host, host, length);
	address->port = *rest ? rest + 1 : LCD_ADDRESS_DEFAULT_PORT;
	return NULL;
}

bool lcd_address_parse(struct lcd_address *address, const char *option)
{
	const char *variable = getenv(VARIABLE);
	const char *text = option ? option : variable && *variable ? variable : LCD_ADDRESS_DEFAULT;
	const char *problem;

	*address = (struct lcd_address){ .text = text };
	if (strchr(text, '/') && !strstr(text, "://"))
		problem = parse_path(address, text);
	else
		problem = parse_host_and_port(address, text);
	if (problem)
		log_error("%s cannot be \"%s\": %s", option ? "--server" : VARIABLE, text, problem);
	return !problem;
}
