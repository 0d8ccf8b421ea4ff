/* library.c - loads a shared library when it is first needed. */
#include "base/os/library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#ifdef LINK_LIBRARIES

const char *library_load(const char *file, const char *package,
			 const struct library_function *functions)
{
	for (; functions->name; functions++)
		memcpy(functions->pointer, &functions->linked, sizeof(functions->linked));
	return NULL;
}

#else

static const char *explain(const char *package)
{
	static char text[256];

	snprintf(text, sizeof(text), "%.160s; install the package %s", dlerror(), package);
	return text;
}

const char *library_load(const char *file, const char *package,
			 const struct library_function *functions)
{
	void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);

	if (!library)
		return explain(package);
	for (; functions->name; functions++) {
		void *address = dlsym(library, functions->name);

		if (!address)
			return explain(package);
		memcpy(functions->pointer, &address, sizeof(address));
	}
	return NULL;
}

#endif
