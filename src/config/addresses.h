/*
 * addresses.h - the lists of addresses and networks that settings hold.
 *
 * Items are separated by blanks or commas. No host names are taken but
 * "localhost", so start-up never waits for a name server.
 */
#pragma once

#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

#define BIND_MAX 8

/* Each finishes the sentence "it must be ...". */
#define BIND_LIST_FORM                                                                             \
	"up to 8 IPv4 or IPv6 addresses, such as 127.0.0.1 or ::; or else network interfaces "     \
	"that this machine has, such as eth0; or localhost, or none"
#define ALLOW_LIST_FORM "addresses or networks, such as localhost 192.168.1.0/24 fd00::/8"

struct bind_address {
	struct sockaddr_storage address;
	socklen_t length;
	bool optional;		     /* the ::1 of "localhost", which a machine may lack */
	char interface[IF_NAMESIZE]; /* if not empty, the address is "::" on that one alone */
};

/* Fills `addresses` from a Bind value and a port. Returns their number, or -1 if it is wrong. */
int bind_list_parse(const char *list, int port, struct bind_address addresses[BIND_MAX]);

bool bind_list_is_valid(const char *list);
bool allow_list_is_valid(const char *list);
bool socket_path_is_valid(const char *path);

/* True if the peer is in the list, the list is NULL, or the peer is on a Unix socket. */
bool allow_list_admits(const char *list, const struct sockaddr *peer);

/* The IP address of an IPv4 or IPv6 socket address; IPv4 comes as ::ffff:a.b.c.d. */
struct in6_addr address_ip(const struct sockaddr *address);

/* Whether the address is a loopback one, or that of a Unix socket. */
bool address_is_local(const struct sockaddr *address);

#define ADDRESS_TEXT_SIZE (INET6_ADDRSTRLEN + sizeof("[]:65535"))

/* Writes "127.0.0.1:80", "[::1]:80" or "socket", and returns `text`. */
char *address_text(const struct sockaddr *address, char text[ADDRESS_TEXT_SIZE]);

/*
 * Copies the next item of a list and moves *list past it. Returns false at the
 * end. An item that does not fit comes out empty.
 */
bool list_next_item(const char **list, char *item, size_t size);
