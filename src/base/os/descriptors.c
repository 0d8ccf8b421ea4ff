/* descriptors.c - guards standard input, output and error. */
#include "base/os/descriptors.h"

#include <errno.h>
#include <fcntl.h>
#include <paths.h>
#include <pthread.h>
#include <unistd.h>

void descriptors_hold_standard(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0)
			open(_PATH_DEVNULL, fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

/* poll() is not enough: a terminal with room for one byte is writable, and blocks a longer write.
 */
ssize_t descriptor_write_nowait(int fd, const void *bytes, size_t length)
{
	static pthread_mutex_t flags_lock = PTHREAD_MUTEX_INITIALIZER;
	ssize_t written;
	int flags;

	pthread_mutex_lock(&flags_lock);
	flags = fcntl(fd, F_GETFL);
	fcntl(fd, F_SETFL, flags | O_NONBLOCK);
	written = write(fd, bytes, length);
	if (written < 0)
		written = -errno;
	fcntl(fd, F_SETFL, flags);
	pthread_mutex_unlock(&flags_lock);
	return written;
}
