/*
 * library.h - loads a shared library when it is first needed.
 *
 * Linked in, a library costs memory and start-up time even where the config has no use for
 * it. libcurl and libmosquitto bring some thirty more with them, and libusb brings libudev.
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
