/* library.c - loads a shared library when it is first needed. */
#include "base/os/library.h"

#include <dlfcn.h>
#include <string.h>

const char *library_load(const char *file, const struct library_function *functions)
{
	void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);

	if (!library)
		return dlerror();
	for (; functions->name; functions++) {
		void *address = dlsym(library, functions->name);

		if (!address)
			return dlerror();
		memcpy(functions->pointer, &address, sizeof(address));
	}
	return NULL;
}
