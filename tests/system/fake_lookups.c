/* fake_lookups.c - preloaded: looking up hangs.test never returns, and unknown.test fails. */
#include <dlfcn.h>
#include <netdb.h>
#include <string.h>
#include <unistd.h>

int getaddrinfo(const char *name, const char *service, const struct addrinfo *req,
		struct addrinfo **pai)
{
	__typeof__(getaddrinfo) *next;

	while (name && strcmp(name, "hangs.test") == 0)
		pause();
	if (name && strstr(name, ".test"))
		return EAI_NONAME;
	*(void **)&next = dlsym(RTLD_NEXT, "getaddrinfo");
	return next(name, service, req, pai);
}
