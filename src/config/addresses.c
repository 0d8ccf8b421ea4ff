/* addresses.c - the lists of addresses and networks that settings hold. */
#include "config/addresses.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>

#define SEPARATORS " \t,"
#define ITEM_SIZE  80

/* IPv4 is held as ::ffff:a.b.c.d, which is also how a dual-stack socket reports it. */
#define MAPPED_PREFIX_BITS 96

struct ip_network {
	struct in6_addr address;
	unsigned bits;
};

bool list_next_item(const char **list, char *item, size_t size)
{
	const char *start = *list + strspn(*list, SEPARATORS);
	size_t length = strcspn(start, SEPARATORS);

	snprintf(item, size, "%.*s", length < size ? (int)length : 0, start);
	*list = start + length;
	return length > 0;
}

static bool is_localhost(const char *item)
{
	return strcasecmp(item, "localhost") == 0;
}

static bool add_address(struct bind_address *addresses, int *count, const char *host, int port)
{
	const struct addrinfo hints = {
		.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV,
		.ai_socktype = SOCK_STREAM,
	};
	struct addrinfo *found;
	char service[16];

	snprintf(service, sizeof(service), "%d", port);
	if (*count == BIND_MAX || getaddrinfo(host, service, &hints, &found) != 0)
		return false;
	addresses[*count] = (struct bind_address){ .length = found->ai_addrlen };
	memcpy(&addresses[(*count)++].address, found->ai_addr, found->ai_addrlen);
	freeaddrinfo(found);
	return true;
}

/* LCDd listens everywhere if given a name, so its users have clients on loopback too. */
static int parse_interfaces(const char *list, int port, struct bind_address addresses[BIND_MAX])
{
	char name[IF_NAMESIZE] = "lo";
	int count = 0;

	do {
		if (count && (is_localhost(name) || strcmp(name, "lo") == 0))
			continue;
		if (!if_nametoindex(name) || !add_address(addresses, &count, "::", port))
			return -1;
		memcpy(addresses[count - 1].interface, name, sizeof(name));
	} while (list_next_item(&list, name, sizeof(name)));
	return count;
}

int bind_list_parse(const char *list, int port, struct bind_address addresses[BIND_MAX])
{
	const char *rest = list;
	char item[ITEM_SIZE];
	int count = 0;

	if (strcasecmp(list, "none") == 0)
		return 0;
	while (list_next_item(&rest, item, sizeof(item))) {
		if (is_localhost(item)) {
			if (!add_address(addresses, &count, "127.0.0.1", port) ||
			    !add_address(addresses, &count, "::1", port))
				return -1;
			addresses[count - 1].optional = true;
		} else if (!add_address(addresses, &count, item, port)) {
			return parse_interfaces(list, port, addresses);
		}
	}
	return count ? count : -1;
}

bool bind_list_is_valid(const char *list)
{
	struct bind_address addresses[BIND_MAX];

	return bind_list_parse(list, 1, addresses) >= 0;
}

bool socket_path_is_valid(const char *path)
{
	return path[0] == '/' && strlen(path) < sizeof(((struct sockaddr_un *)NULL)->sun_path);
}

static struct in6_addr ipv4_mapped(struct in_addr address)
{
	struct in6_addr result = { .s6_addr = { [10] = 0xff, [11] = 0xff } };

	memcpy(&result.s6_addr[12], &address, sizeof(address));
	return result;
}

struct in6_addr address_ip(const struct sockaddr *address)
{
	if (address->sa_family == AF_INET)
		return ipv4_mapped(((const struct sockaddr_in *)(const void *)address)->sin_addr);
	return ((const struct sockaddr_in6 *)(const void *)address)->sin6_addr;
}

static bool parse_network(char *item, struct ip_network *network)
{
	const char *host = strsep(&item, "/");
	unsigned base = 0;
	struct in_addr ipv4;
	unsigned long bits;
	char *end;

	if (inet_pton(AF_INET, host, &ipv4) == 1) {
		network->address = ipv4_mapped(ipv4);
		base = MAPPED_PREFIX_BITS;
	} else if (inet_pton(AF_INET6, host, &network->address) != 1) {
		return false;
	}
	network->bits = 128;
	if (!item)
		return true;
	bits = strtoul(item, &end, 10);
	if (end == item || *end || bits > 128 - base)
		return false;
	network->bits = base + (unsigned)bits;
	return true;
}

static bool network_contains(const struct ip_network *network, const struct in6_addr *address)
{
	for (unsigned bit = 0; bit < network->bits; bit++)
		if ((network->address.s6_addr[bit / 8] ^ address->s6_addr[bit / 8]) &
		    0x80 >> bit % 8)
			return false;
	return true;
}

bool allow_list_is_valid(const char *list)
{
	char item[ITEM_SIZE];
	struct ip_network network;
	bool valid = false;

	while (list_next_item(&list, item, sizeof(item))) {
		valid = is_localhost(item) || parse_network(item, &network);
		if (!valid)
			break;
	}
	return valid;
}

bool allow_list_admits(const char *list, const struct sockaddr *peer)
{
	char item[ITEM_SIZE];
	struct ip_network network;
	struct in6_addr address;

	if (!list || peer->sa_family == AF_UNIX)
		return true;
	address = address_ip(peer);
	while (list_next_item(&list, item, sizeof(item)))
		if (is_localhost(item)
			    ? address_is_local(peer)
			    : parse_network(item, &network) && network_contains(&network, &address))
			return true;
	return false;
}

bool address_is_local(const struct sockaddr *address)
{
	struct in6_addr ip;

	if (address->sa_family == AF_UNIX)
		return true;
	ip = address_ip(address);
	return IN6_IS_ADDR_LOOPBACK(&ip) ||
	       (IN6_IS_ADDR_V4MAPPED(&ip) && ip.s6_addr[12] == IN_LOOPBACKNET);
}

char *address_text(const struct sockaddr *address, char text[ADDRESS_TEXT_SIZE])
{
	const struct sockaddr_in *ipv4 = (const void *)address;
	const struct sockaddr_in6 *ipv6 = (const void *)address;
	char host[INET6_ADDRSTRLEN];

	if (address->sa_family == AF_INET)
		snprintf(text, ADDRESS_TEXT_SIZE, "%s:%u",
			 inet_ntop(AF_INET, &ipv4->sin_addr, host, sizeof(host)),
			 ntohs(ipv4->sin_port));
	else if (address->sa_family == AF_INET6)
		snprintf(text, ADDRESS_TEXT_SIZE, "[%s]:%u",
			 inet_ntop(AF_INET6, &ipv6->sin6_addr, host, sizeof(host)),
			 ntohs(ipv6->sin6_port));
	else
		snprintf(text, ADDRESS_TEXT_SIZE, "socket");
	return text;
}
