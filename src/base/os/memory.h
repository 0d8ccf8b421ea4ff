/* memory.h - gives freed memory back to the system. */
#pragma once

#include <malloc.h>

/* For after a config has been read. glibc would keep those pages; musl returns them by itself. */
static inline void memory_release_unused(void)
{
#ifdef __GLIBC__
	malloc_trim(0);
#endif
}
