/* daemonize.c - moves into the background. */
#include "daemon/daemonize.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/os/log.h"

int daemonize_begin(void)
{
	int pipe_fds[2];
	pid_t child = pipe2(pipe_fds, O_CLOEXEC) < 0 ? -1 : fork();
	char started;

	if (child < 0) {
		log_error("cannot move into the background (%s); -f stays in the foreground",
			  strerror(errno));
		return -1;
	}
	if (child > 0) {
		close(pipe_fds[1]);
		_exit(read(pipe_fds[0], &started, 1) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
	}
	close(pipe_fds[0]);
	setsid();
	return pipe_fds[1];
}

bool daemonize_finish(int fd)
{
	int null_fd = open("/dev/null", O_RDWR | O_CLOEXEC);
	struct stat status;
	bool logs_to_file = fstat(STDERR_FILENO, &status) == 0 && S_ISREG(status.st_mode);

	if (null_fd >= 0) {
		dup2(null_fd, STDIN_FILENO);
		dup2(null_fd, STDOUT_FILENO);
		if (!logs_to_file)
			dup2(null_fd, STDERR_FILENO);
		close(null_fd);
	}
	if (chdir("/") < 0 || write(fd, "", 1) < 0)
		log_warning("while moving into the background: %s", strerror(errno));
	close(fd);
	return logs_to_file;
}
