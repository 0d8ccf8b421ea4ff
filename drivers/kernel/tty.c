/* tty.c - a serial port, through termios. */
#include "drivers/kernel/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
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

static int make_raw(struct tty *tty, int baud)
{
	struct termios modes;

	if (tcgetattr(tty->fd, &modes) < 0)
		return -errno;
	cfmakeraw(&modes);
	modes.c_iflag &= ~(tcflag_t)IXOFF;
	/* With HUPCL, DTR would drop at exit, and that resets an Arduino at the next start. */
	modes.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS | HUPCL);
	modes.c_cflag |= CLOCAL | CREAD;
	cfsetspeed(&modes, speed_code(baud));
	if (tcsetattr(tty->fd, TCSANOW, &modes) < 0 || tcgetattr(tty->fd, &tty->modes) < 0 ||
	    tcflush(tty->fd, TCIFLUSH) < 0)
		return -errno;
	return 0;
}

static int set_up(struct tty *tty, const char *path, int baud, struct fault *fault)
{
	int error;

	if (flock(tty->fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
		return fault_of_busy(fault, path, "port");
	error = make_raw(tty, baud);
	/* A /dev/ttyS node exists even where there is no UART, and gives EIO here. */
	if (error)
		fault_set(fault, error,
			  "%s: not a working serial port (%s); set Device to the adapter's, "
			  "such as /dev/ttyS1 or /dev/ttyUSB0",
			  path, strerror(-error));
	return error;
}

int tty_open(struct tty *tty, const char *path, int baud, struct fault *fault)
{
	int error;

	tty->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (tty->fd < 0 && errno == EBUSY)
		return fault_of_busy(fault, path, "port");
	if (tty->fd < 0)
		return fault_of_open(fault, -errno, path,
				     "plug the adapter in, or set Device to its serial port");
	error = set_up(tty, path, baud, fault);
	if (error) {
		close(tty->fd);
		tty->fd = -1;
	}
	return error;
}

/* The modes belong to the port and not to the descriptor, and flock() binds only those who ask. */
static int check_modes(const struct tty *tty)
{
	const struct termios *ours = &tty->modes;
	struct termios modes;

	if (tcgetattr(tty->fd, &modes) < 0)
		return -errno;
	if (modes.c_iflag != ours->c_iflag || modes.c_oflag != ours->c_oflag ||
	    modes.c_cflag != ours->c_cflag || modes.c_lflag != ours->c_lflag ||
	    modes.c_cc[VMIN] != ours->c_cc[VMIN] || cfgetospeed(&modes) != cfgetospeed(ours))
		return -EBUSY;
	return 0;
}

static void discard_unsent(struct tty *tty)
{
	if (tty_unsent(tty) > 0)
		tcflush(tty->fd, TCOFLUSH);
}

int tty_reset(struct tty *tty)
{
	int error = check_modes(tty);

	discard_unsent(tty);
	if (error != -EBUSY)
		return error;
	/* What came at another speed is noise. */
	return tcsetattr(tty->fd, TCSANOW, &tty->modes) < 0 || tcflush(tty->fd, TCIFLUSH) < 0
		       ? -errno
		       : 0;
}

int tty_write(struct tty *tty, const uint8_t *bytes, size_t length)
{
	int error = check_modes(tty);
	ssize_t written;

	if (error)
		return error;
	written = write(tty->fd, bytes, length);
	if (written < 0)
		return -errno;
	return (size_t)written == length ? 0 : -EAGAIN;
}

int tty_read(struct tty *tty, uint8_t *bytes, size_t size)
{
	ssize_t length = read(tty->fd, bytes, size);

	if (length < 0)
		return errno == EAGAIN ? 0 : -errno;
	if (length == 0)
		return check_modes(tty) == -EBUSY ? -EBUSY : -EIO;
	return (int)length;
}

int tty_unsent(struct tty *tty)
{
	int count;

	return ioctl(tty->fd, TIOCOUTQ, &count) < 0 ? -errno : count;
}

/* close() would wait up to 30 s for bytes that cannot leave. */
void tty_close(struct tty *tty)
{
	if (tty->fd < 0)
		return;
	discard_unsent(tty);
	close(tty->fd);
	tty->fd = -1;
}
