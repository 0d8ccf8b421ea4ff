/* hook.h - defines functions that take the place of libc's, in a preloaded library. */
#pragma once

#include <dlfcn.h>

/*
 * Begins the definition of such a function. It has a name of its own in C, since
 * libc's headers rename and inline some of these.
 */
#define HOOK(result, name, ...)                                                                    \
	__attribute__((visibility("default"))) result hook_##name(__VA_ARGS__) __asm__(#name);     \
	result hook_##name(__VA_ARGS__)

/* Gives a hook another name, such as that of its fortified form. */
#define ALIAS(name, target)                                                                        \
	__attribute__((                                                                            \
		visibility("default"),                                                             \
		alias(#target))) extern __typeof__(hook_##target) alias_##name __asm__(#name)

/* The function that a hook hides: a sanitizer's, or else libc's. */
#define NEXT(name)                                                                                 \
	__extension__({                                                                            \
		static void *_Atomic next;                                                         \
		(__typeof__(&hook_##name))hook_find_next(&next, #name);                            \
	})

static inline void *hook_find_next(void *_Atomic *cache, const char *name)
{
	if (!*cache)
		*cache = dlsym(RTLD_NEXT, name);
	return *cache;
}
