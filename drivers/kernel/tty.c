/* tty.c - a serial port, through termios. */
#include "drivers/kernel/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static const struct tty_speed {
	int baud;
	speed_t code;
} speeds[] = {
	{ 300, B300 },	     { 600, B600 },	  { 1200, B1200 },     { 1800, B1800 },
	{ 2400, B2400 },     { 4800, B4800 },	  { 9600, B9600 },     { 19200, B19200 },
	{ 38400, B38400 },   { 57600, B57600 },	  { 115200, B115200 }, { 230400, B230400 },
	{ 460800, B460800 }, { 500000, B500000 }, { 921600, B921600 }, { 1000000, B1000000 },
};

static speed_t speed_code(int baud)
{
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].baud == baud)
			return speeds[i].code;
	return B0;
}

bool tty_has_speed(int baud)
{
	return speed_code(baud) != B0;
}

static int make_raw(int fd, int baud)
{
	struct termios modes;

	if (tcgetattr(fd, &modes) < 0)
		return -errno;
	cfmakeraw(&modes);
	modes.c_iflag &= ~(tcflag_t)IXOFF;
	/* With HUPCL, DTR would drop at exit, and that resets an Arduino at the next start. */
	modes.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS | HUPCL);
	modes.c_cflag |= CLOCAL | CREAD;
	cfsetspeed(&modes, speed_code(baud));
	if (tcsetattr(fd, TCSANOW, &modes) < 0 || tcflush(fd, TCIFLUSH) < 0)
		return -errno;
	return 0;
}

static int set_up(int fd, const char *path, int baud, struct fault *fault)
{
	int error;

	if (flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
		return fault_of_busy(fault, path, "port");
	error = make_raw(fd, baud);
	/* A /dev/ttyS node exists even where there is no UART, and gives EIO here. */
	if (error)
		fault_set(fault, error,
			  "%s: not a working serial port (%s); set Device to the adapter's, "
			  "such as /dev/ttyS1 or /dev/ttyUSB0",
			  path, strerror(-error));
	return error;
}

int tty_open(const char *path, int baud, struct fault *fault)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	int error;

	if (fd < 0 && errno == EBUSY)
		return fault_of_busy(fault, path, "port");
	if (fd < 0)
		return fault_of_open(fault, -errno, path,
				     "plug the adapter in, or set Device to its serial port");
	error = set_up(fd, path, baud, fault);
	if (!error)
		return fd;
	close(fd);
	return error;
}

int tty_write(int fd, const uint8_t *bytes, size_t length)
{
	ssize_t written = write(fd, bytes, length);

	if (written < 0)
		return -errno;
	return (size_t)written == length ? 0 : -EAGAIN;
}

int tty_read(int fd, uint8_t *bytes, size_t size)
{
	ssize_t length = read(fd, bytes, size);

	if (length < 0)
		return errno == EAGAIN ? 0 : -errno;
	return length ? (int)length : -EIO;
}

int tty_unsent(int fd)
{
	int count;

	return ioctl(fd, TIOCOUTQ, &count) < 0 ? -errno : count;
}

/* close() would wait up to 30 s for bytes that cannot leave. */
void tty_close(int fd)
{
	if (tty_unsent(fd) > 0)
		tcflush(fd, TCOFLUSH);
	close(fd);
}
