/*
 * library.h - loads a shared library when a kiosk file first needs it.
 *
 * libcurl and libmosquitto bring some thirty more libraries with them. Linked in, they
 * would cost the monitor several times its own memory and start-up time.
 */
#pragma once

/* A function's name, and the address of the pointer that is to hold it. */
struct library_function {
	const char *name;
	void *pointer;
};

/*
 * Loads the library for good, and looks up the functions, up to one without a name.
 * Returns NULL, or else what is wrong, which lasts until the next call.
 */
const char *library_load(const char *file, const struct library_function *functions);
