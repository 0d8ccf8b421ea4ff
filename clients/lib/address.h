/* address.h - where the server is, as the user spells it. */
#pragma once

#include <netdb.h>
#include <stdbool.h>
#include <sys/un.h>

#define LCD_ADDRESS_DEFAULT_PORT "13666"
#define LCD_ADDRESS_DEFAULT	 "localhost:" LCD_ADDRESS_DEFAULT_PORT

struct lcd_address {
	const char *text; /* for messages */
	bool is_local_socket;
	struct sockaddr_un local_socket;
	char host[NI_MAXHOST];
	const char *port;
};

/*
 * Reads HOST, HOST:PORT, [IPV6]:PORT or a path, which must hold a slash.
 * The text is `option`, which is borrowed; if that is NULL, $GLYPHD_SERVER,
 * or else the default. Returns false after logging what is wrong with it.
 */
bool lcd_address_parse(struct lcd_address *address, const char *option);
