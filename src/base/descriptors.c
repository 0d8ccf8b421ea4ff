/* descriptors.c - guards standard input, output and error. */
#include "base/descriptors.h"

#include <fcntl.h>
#include <paths.h>
#include <unistd.h>

void descriptors_hold_standard(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0)
			open(_PATH_DEVNULL, fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}
