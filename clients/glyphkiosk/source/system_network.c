/* system_network.c - an interface's name, addresses and traffic. */
#include <arpa/inet.h>
#include <errno.h>
#include <ifaddrs.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/source/system_reading.h"

/* The columns of /proc/net/route. */
enum {
	ROUTE_INTERFACE = 0,
	ROUTE_METRIC = 6,
	ROUTE_MASK = 7,
	ROUTE_COLUMNS
};

struct system_route {
	const char *interface;
	bool is_default;
	unsigned long metric;
};

static bool parse_route(char *line, struct system_route *route)
{
	char *columns[ROUTE_COLUMNS];
	char *position;

	for (int i = 0; i < ROUTE_COLUMNS; i++) {
		columns[i] = strtok_r(i == 0 ? line : NULL, " \t", &position);
		if (!columns[i])
			return false;
	}
	route->interface = columns[ROUTE_INTERFACE];
	route->is_default = strcmp(columns[ROUTE_MASK], "00000000") == 0;
	route->metric = strtoul(columns[ROUTE_METRIC], NULL, 10);
	return strcmp(route->interface, "*") != 0; /* as an unreachable route has */
}

static bool is_better(const struct system_route *route, const struct system_route *best)
{
	if (!best->interface)
		return true;
	return route->is_default && (!best->is_default || route->metric < best->metric);
}

/* The named interface, else that of the best default route, else that of any route. */
static bool choose_interface(struct system_reading *reading, char name[IF_NAMESIZE])
{
	struct system_route best = { .interface = *reading->argument ? reading->argument : NULL };
	char *rest = reading->text;

	if (!best.interface) {
		if (!reading_load(reading, "/proc/net/route"))
			return false;
		strsep(&rest, "\n"); /* the headings */
		for (struct system_route route; rest;)
			if (parse_route(strsep(&rest, "\n"), &route) && is_better(&route, &best))
				best = route;
	}
	if (!best.interface)
		reading_fail(reading, "no interface has a route; connect one, or name it");
	else if (snprintf(name, IF_NAMESIZE, "%s", best.interface) >= IF_NAMESIZE)
		reading_fail(reading, "the name is too long for an interface");
	else
		return true;
	return false;
}

enum kiosk_value_state read_interface_name(struct system_reading *reading)
{
	char name[IF_NAMESIZE];

	if (!choose_interface(reading, name) ||
	    !reading_load(reading, "/sys/class/net/%s/statistics/rx_bytes", name))
		return VALUE_FAILED;
	snprintf(reading->text, sizeof(reading->text), "%s", name);
	return VALUE_KNOWN;
}

/* The address itself, if it is of that family and of use beyond its own link; else NULL. */
static const void *usable_address(const struct sockaddr *address, int family)
{
	const struct sockaddr_in *v4 = (const void *)address;
	const struct sockaddr_in6 *v6 = (const void *)address;

	if (!address || address->sa_family != family)
		return NULL;
	if (family == AF_INET)
		return &v4->sin_addr;
	return IN6_IS_ADDR_LINKLOCAL(&v6->sin6_addr) ? NULL : &v6->sin6_addr;
}

static enum kiosk_value_state read_address(struct system_reading *reading, int family)
{
	const void *found = NULL;
	char name[IF_NAMESIZE];
	struct ifaddrs *list;

	if (!choose_interface(reading, name))
		return VALUE_FAILED;
	if (getifaddrs(&list) < 0)
		return reading_fail(reading, "cannot list addresses: %s", strerror(errno));
	for (const struct ifaddrs *entry = list; entry && !found; entry = entry->ifa_next)
		if (strcmp(entry->ifa_name, name) == 0)
			found = usable_address(entry->ifa_addr, family);
	if (found)
		inet_ntop(family, found, reading->text, sizeof(reading->text));
	freeifaddrs(list);
	if (found)
		return VALUE_KNOWN;
	return reading_fail(reading, "%s has no IPv%d address", name, family == AF_INET ? 4 : 6);
}

enum kiosk_value_state read_ipv4_address(struct system_reading *reading)
{
	return read_address(reading, AF_INET);
}

enum kiosk_value_state read_ipv6_address(struct system_reading *reading)
{
	return read_address(reading, AF_INET6);
}

/*
 * Drivers on 32-bit boards count in 32 bits. A count that has stepped back has
 * wrapped if that makes for the shorter way round; otherwise it was reset.
 */
static bool count_between(uint64_t before, uint64_t after, uint64_t *count)
{
	*count = after >= before ? after - before : (uint32_t)(after - before);
	return after >= before || (before <= UINT32_MAX && *count <= INT32_MAX);
}

static enum kiosk_value_state read_rate(struct system_reading *reading, const char *direction)
{
	struct system_counters before = *reading->counters;
	struct system_counters after = { .valid = true, .whole = (uint64_t)reading->now };
	uint64_t bytes;

	reading->counters->valid = false;
	if (!choose_interface(reading, after.interface) ||
	    !reading_load(reading, "/sys/class/net/%s/statistics/%s_bytes", after.interface,
			  direction))
		return VALUE_FAILED;
	after.part = strtoull(reading->text, NULL, 10);
	*reading->counters = after;

	if (!before.valid || strcmp(before.interface, after.interface) != 0 ||
	    !count_between(before.part, after.part, &bytes))
		return VALUE_PENDING;
	return reading_set_number(reading,
				  (double)bytes * SECOND / (double)(after.whole - before.whole));
}

enum kiosk_value_state read_rx_rate(struct system_reading *reading)
{
	return read_rate(reading, "rx");
}

enum kiosk_value_state read_tx_rate(struct system_reading *reading)
{
	return read_rate(reading, "tx");
}
