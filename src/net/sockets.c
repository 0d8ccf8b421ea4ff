/* sockets.c - opens listening sockets. */
#include "net/sockets.h"

#include <errno.h>
#include <event2/util.h>
#include <grp.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/os/log.h"

#define SOCKET_TYPE (SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC)

/* Returns the descriptor or a negative errno. */
static int listen_on(const struct bind_address *where, bool ipv6_only)
{
	const struct sockaddr *address = (const struct sockaddr *)&where->address;
	int fd = socket(address->sa_family, SOCKET_TYPE, 0);
	int error;

	if (fd < 0)
		return -errno;
	setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){ 1 }, sizeof(int));
	if (address->sa_family == AF_INET6)
		setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){ ipv6_only }, sizeof(int));
	if ((!*where->interface || setsockopt(fd, SOL_SOCKET, SO_BINDTODEVICE, where->interface,
					      sizeof(where->interface)) == 0) &&
	    bind(fd, address, where->length) == 0 && listen(fd, SOMAXCONN) == 0)
		return fd;
	error = errno;
	close(fd);
	return -error;
}

static void log_bind_error(const struct bind_address *where, int error, const char *section)
{
	char text[ADDRESS_TEXT_SIZE];
	const char *advice = "check Bind and Port";

	if (error == EADDRINUSE && strcmp(section, "server") == 0)
		advice =
			"LCDd or another glyphd is probably running. Stop it (for LCDd: sudo systemctl "
			"disable --now lcdproc), or choose another Port";
	else if (error == EADDRINUSE)
		advice = "stop the program that has it, or choose another Port";
	else if (error == EADDRNOTAVAIL)
		advice =
			"this machine does not have that address, or not yet; use 0.0.0.0 or :: for Bind";
	else if (error == EACCES)
		advice = "only root may use the low ports; choose a Port from 1024 up";
	else if (error == EPERM)
		advice =
			"before Linux 5.7 only root may name an interface; give its address as Bind";
	log_error("cannot listen on %s%s%s (%s); %s in [%s]",
		  address_text((const struct sockaddr *)&where->address, text),
		  *where->interface ? " of " : "", where->interface, strerror(error), advice,
		  section);
}

bool sockets_open_tcp(struct sockets *sockets, const char *bind, int port, const char *section)
{
	struct bind_address addresses[BIND_MAX];
	int count = bind_list_parse(bind ? bind : "localhost", port, addresses);

	for (int i = 0; i < count; i++) {
		/* On its own or for an interface, "::" takes IPv4 clients too. */
		int fd = listen_on(&addresses[i], count > 1 && !*addresses[i].interface);

		if (fd == -EAFNOSUPPORT && *addresses[i].interface) {
			struct sockaddr_in any = { AF_INET, htons((uint16_t)port) };

			memcpy(&addresses[i].address, &any, sizeof(any));
			fd = listen_on(&addresses[i], false);
		}
		if (fd >= 0) {
			sockets->fds[sockets->count++] = fd;
		} else if (!addresses[i].optional ||
			   (fd != -EAFNOSUPPORT && fd != -EADDRNOTAVAIL)) {
			log_bind_error(&addresses[i], -fd, section);
			return false;
		}
	}
	return true;
}

/* Removes the file if it is a socket on which nobody listens. */
static void remove_if_stale(const struct sockaddr_un *address)
{
	int probe = socket(AF_UNIX, SOCKET_TYPE, 0);
	struct stat status;

	if (probe < 0)
		return;
	if (lstat(address->sun_path, &status) == 0 && S_ISSOCK(status.st_mode) &&
	    connect(probe, (const struct sockaddr *)address, sizeof(*address)) < 0 &&
	    errno == ECONNREFUSED)
		unlink(address->sun_path);
	close(probe);
}

static bool set_group(const char *path, const char *name)
{
	const struct group *group = getgrnam(name);

	if (!group)
		log_error("%s: there is no group \"%s\"; create it, or change SocketGroup", path,
			  name);
	else if (lchown(path, (uid_t)-1, group->gr_gid) < 0)
		log_error("%s: cannot give it to the group \"%s\" (%s); glyphd must be a member",
			  path, name, strerror(errno));
	else
		return true;
	return false;
}

bool sockets_open_unix(struct sockets *sockets, const struct server_settings *settings)
{
	const char *path = settings->socket_path;
	struct bind_address where = { .length = sizeof(struct sockaddr_un) };
	struct sockaddr_un *address = (struct sockaddr_un *)&where.address;
	mode_t old_mask;
	int fd;

	if (!path)
		return true;
	address->sun_family = AF_UNIX;
	snprintf(address->sun_path, sizeof(address->sun_path), "%s", path);
	remove_if_stale(address);

	/* Made with its final mode, so that it is never more open than that. */
	old_mask = umask(~(mode_t)settings_socket_mode(settings) & 0777);
	fd = listen_on(&where, false);
	umask(old_mask);
	if (fd < 0) {
		log_error("cannot listen on %s (%s); %s", path, strerror(-fd),
			  fd == -EADDRINUSE ? "another glyphd or another file has that name"
					    : "its folder must exist and be writable");
		return false;
	}
	sockets->fds[sockets->count++] = fd;
	return !settings->socket_group || set_group(path, settings->socket_group);
}

bool sockets_adopt(struct sockets *sockets, int first_fd, int count)
{
	for (int fd = first_fd; fd < first_fd + count; fd++) {
		int listening = 0;

		getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, &listening, &(socklen_t){ sizeof(int) });
		if (!listening || sockets->count == SOCKETS_MAX) {
			log_error(
				"socket activation must pass at most %d listening stream sockets; "
				"use ListenStream= and Accept=no",
				SOCKETS_MAX);
			return false;
		}
		evutil_make_socket_nonblocking(fd);
		evutil_make_socket_closeonexec(fd);
		sockets->fds[sockets->count++] = fd;
	}
	return true;
}

void sockets_warn_if_exposed(const struct sockets *sockets, const char *allow_list)
{
	for (size_t i = 0; !allow_list && i < sockets->count; i++) {
		struct sockaddr_storage storage;
		struct sockaddr *address = (struct sockaddr *)&storage;
		char text[ADDRESS_TEXT_SIZE];
		char interface[IF_NAMESIZE] = "";

		getsockopt(sockets->fds[i], SOL_SOCKET, SO_BINDTODEVICE, interface,
			   &(socklen_t){ sizeof(interface) });
		if (getsockname(sockets->fds[i], address, &(socklen_t){ sizeof(storage) }) == 0 &&
		    !address_is_local(address) && strcmp(interface, "lo") != 0)
			log_warning("%s is open to the network and asks for no password; "
				    "name the networks that may connect with Allow= in [server]",
				    address_text(address, text));
	}
}

void sockets_close(struct sockets *sockets)
{
	while (sockets->count)
		close(sockets->fds[--sockets->count]);
}
