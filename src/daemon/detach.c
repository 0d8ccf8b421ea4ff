/* detach.c - moves into the background. */
#include "daemon/detach.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"

int detach_begin(void)
{
	int ends[2];
	pid_t child = pipe2(ends, O_CLOEXEC) < 0 ? -1 : fork();
	char started;

	if (child < 0) {
		log_error("cannot move into the background (%s); -f stays in the foreground",
			  strerror(errno));
		return -1;
	}
	if (child > 0) {
		close(ends[1]);
		_exit(read(ends[0], &started, 1) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
	}
	close(ends[0]);
	setsid();
	return ends[1];
}

bool detach_finish(int fd)
{
	int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
	struct stat status;
	bool logs_to_file = fstat(STDERR_FILENO, &status) == 0 && S_ISREG(status.st_mode);

	if (nowhere >= 0) {
		dup2(nowhere, STDIN_FILENO);
		dup2(nowhere, STDOUT_FILENO);
		if (!logs_to_file)
			dup2(nowhere, STDERR_FILENO);
		close(nowhere);
	}
	if (chdir("/") < 0 || write(fd, "", 1) < 0)
		log_warning("while moving into the background: %s", strerror(errno));
	close(fd);
	return logs_to_file;
}
