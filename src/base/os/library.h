/*
 * library.h - loads a shared library when it is first needed.
 *
 * Linked in, a library costs memory and start-up time even where the config has no use for
 * it. libcurl and libmosquitto bring some thirty more with them, and libusb brings libudev.
 * A static program cannot load any, so with LINK_LIBRARIES the linker supplies the functions.
 */
#pragma once

struct library_function {
	const char *name;
	void *pointer;	      /* to the function pointer that is to hold it */
	void (*linked)(void); /* the function, if it is linked in */
};

/* A row of the table, as in LIBRARY_FUNCTION(libcurl.easy_init, curl_easy_init). */
#ifdef LINK_LIBRARIES
#define LIBRARY_FUNCTION(pointer, function)                                                        \
	{                                                                                          \
#function, &(pointer), (void (*)(void))(function)                                  \
	}
#else
#define LIBRARY_FUNCTION(pointer, function)                                                        \
	{                                                                                          \
#function, &(pointer)                                                              \
	}
#endif

/*
 * Loads the library for good, and looks up the functions, up to one without a name.
 * Returns NULL, or else what is wrong and which Debian package to install, in a text
 * that lasts until the next call.
 */
const char *library_load(const char *file, const char *package,
			 const struct library_function *functions);
