/*
 * adapter_preload.c - puts an adapter under a program's system calls, through LD_PRELOAD.
 *
 * It plays usbfs beneath libusb, ppdev, and the I/O instructions that LCDd uses
 * instead of ppdev. GLYPHD_RIG names the rig's folder. The devices' paths are looked
 * up there, and no right to I/O ports is granted, so no real hardware is reached.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/ppdev.h>
#include <linux/usbdevice_fs.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <ucontext.h>
#include <unistd.h>

#include "base/macros.h"
#include "tests/rigs/adapter.h"
#include "tests/rigs/hook.h"

static const char *folder;
static struct rig *rig;
static struct adapter *adapter;

__attribute__((constructor)) static void attach(void)
{
	const char *path = getenv("GLYPHD_RIG");

	if (!path || !(rig = rig_map(path, false)) || !(adapter = adapter_map(path, false))) {
		fputs("adapter_preload.so: GLYPHD_RIG must name the folder of an adapter\n",
		      stderr);
		abort();
	}
	folder = path;
}

/* Paths */

static const char *redirect(const char *path, char buffer[PATH_MAX])
{
	static const char *const prefixes[] = {
		"/dev/bus/usb",	    "/dev/parport",	     "/sys/bus/usb",
		"/sys/class/ppdev", "/sys/devices/platform", "/proc/sys/dev/parport",
	};

	for (size_t i = 0; i < ARRAY_SIZE(prefixes) && folder; i++) {
		if (strncmp(path, prefixes[i], strlen(prefixes[i])) == 0) {
			snprintf(buffer, PATH_MAX, "%s%s", folder, path);
			return buffer;
		}
	}
	return path;
}

static bool is_device(const char *path)
{
	return folder && strncmp(path, folder, strlen(folder)) == 0 &&
	       strncmp(path + strlen(folder), "/dev/", strlen("/dev/")) == 0;
}

/* What the kernel would keep for the descriptor of the port that was last opened. */
static struct {
	bool is_exclusive, is_claimed;
} ppdev;

HOOK(int, open64, const char *path, int flags, ...)
{
	char buffer[PATH_MAX];
	va_list rest;
	mode_t mode;

	va_start(rest, flags);
	mode = flags & (O_CREAT | O_TMPFILE) ? va_arg(rest, mode_t) : 0;
	va_end(rest);

	path = redirect(path, buffer);
	if (is_device(path) && adapter->open_error) {
		errno = adapter->open_error;
		return -1;
	}
	if (is_device(path))
		ppdev.is_exclusive = ppdev.is_claimed = false;
	return NEXT(open64)(path, flags, mode);
}

ALIAS(open, open64);
ALIAS(__open_2, open64);
ALIAS(__open64_2, open64);

#define REDIRECT(result, name, parameters, ...)                                                    \
	HOOK(result, name, UNWRAP parameters)                                                      \
	{                                                                                          \
		char buffer[PATH_MAX];                                                             \
		path = redirect(path, buffer);                                                     \
		return NEXT(name)(__VA_ARGS__);                                                    \
	}
#define UNWRAP(...) __VA_ARGS__

REDIRECT(DIR *, opendir, (const char *path), path)
REDIRECT(int, access, (const char *path, int mode), path, mode)
REDIRECT(FILE *, fopen, (const char *path, const char *mode), path, mode)
REDIRECT(int, scandir, (const char *path, void *list, void *filter, void *order), path, list,
	 filter, order)
REDIRECT(FILE *, fopen64, (const char *path, const char *mode), path, mode)
REDIRECT(int, scandir64, (const char *path, void *list, void *filter, void *order), path, list,
	 filter, order)

/* USB */

static int usb_control(const struct usbdevfs_ctrltransfer *setup)
{
	bool is_vendors = (setup->bRequestType & 0x7f) == 0x40;
	int length = setup->bRequestType & 0x80 ? MIN(setup->wLength, SIM_LCD2USB_REPLY_SIZE) : 0;
	uint8_t reply[SIM_LCD2USB_REPLY_SIZE];
	nsec_t start, end;

	if (!is_vendors)
		return -EPIPE;
	rig_lock(rig);
	start = rig_advance(rig, clock_now());
	end = sim_lcd2usb_request(&adapter->lcd2usb, adapter_module(rig), start, setup->bRequest,
				  setup->wValue, setup->wIndex, reply);
	adapter_note_transfer(adapter, rig, start - start % SIM_USB_FRAME, end);
	rig_unlock(rig);
	clock_system()->sleep_until(clock_system(), end);
	if (length)
		memcpy(setup->data, reply, (size_t)length);
	return length;
}

/* libusb 1.0 submits a request, polls, and reaps it. A plain file always polls as ready. */
static int usb_ioctl(unsigned long command, void *argument)
{
	static struct usbdevfs_urb *finished;
	struct usbdevfs_ctrltransfer setup;
	struct usbdevfs_urb *urb = argument;
	int result;

	switch (command) {
	case USBDEVFS_CONTROL:
		return usb_control(argument);
	case USBDEVFS_SUBMITURB:
		memcpy(&setup, urb->buffer, 8);
		setup.data = (char *)urb->buffer + 8;
		result = usb_control(&setup);
		urb->status = MIN(result, 0);
		urb->actual_length = MAX(result, 0);
		finished = urb;
		return 0;
	case USBDEVFS_REAPURBNDELAY:
		*(void **)argument = finished;
		result = finished ? 0 : -EAGAIN;
		finished = NULL;
		return result;
	case USBDEVFS_CONNECTINFO:
		*(struct usbdevfs_connectinfo *)argument = (struct usbdevfs_connectinfo){ 2, true };
		return 0;
	case USBDEVFS_CLAIMINTERFACE:
	case USBDEVFS_RELEASEINTERFACE:
		return 0;
	default:
		return -ENOTTY;
	}
}

/* The parallel port */

static int write_port(enum sim_parport_register which, uint8_t value)
{
	nsec_t start, end;

	rig_lock(rig);
	start = rig_advance(rig, clock_now());
	end = sim_parport_write(&adapter->parport, adapter_module(rig), start, which, value);
	adapter_note_transfer(adapter, rig, start, end);
	rig_unlock(rig);
	return 0;
}

static int claim_port(void)
{
	if (adapter->rival == RIVAL_EXCLUSIVE || (ppdev.is_exclusive && adapter->rival))
		return -ENXIO;
	if (adapter->rival == RIVAL_SHARED) {
		pause();
		return -EINTR;
	}
	ppdev.is_claimed = true;
	return write_port(SIM_PARPORT_CONTROL, SIM_PARPORT_CLAIMED);
}

static int ppdev_ioctl(unsigned long command, void *argument)
{
	uint8_t control = adapter->parport.registers[SIM_PARPORT_CONTROL];
	uint8_t *byte = argument;

	if (ppdev.is_claimed == (command == PPEXCL || command == PPCLAIM))
		return -EINVAL;
	switch (command) {
	case PPEXCL:
		ppdev.is_exclusive = true;
		return 0;
	case PPCLAIM:
		return claim_port();
	case PPWDATA:
		return write_port(SIM_PARPORT_DATA, *byte);
	case PPWCONTROL:
		return write_port(SIM_PARPORT_CONTROL,
				  (*byte & 0x0f) | ((*byte | control) & SIM_PARPORT_REVERSE));
	case PPDATADIR:
		return write_port(SIM_PARPORT_CONTROL,
				  (control & 0x0f) | (*(int *)argument ? SIM_PARPORT_REVERSE : 0));
	case PPRDATA:
		*byte = adapter->parport.registers[SIM_PARPORT_DATA];
		return 0;
	case PPRCONTROL:
		*byte = control & 0x0f;
		return 0;
	default:
		return -ENOTTY;
	}
}

/* A device is a plain file. One on USB is unplugged by deleting that. */
HOOK(int, ioctl, int fd, unsigned long command, ...)
{
	bool is_usb = _IOC_TYPE(command) == _IOC_TYPE(USBDEVFS_CONTROL);
	struct stat file;
	void *argument;
	va_list rest;
	int result;

	va_start(rest, command);
	argument = va_arg(rest, void *);
	va_end(rest);

	if (!is_usb && _IOC_TYPE(command) != PP_IOCTL)
		return NEXT(ioctl)(fd, command, argument);
	if (is_usb && command != USBDEVFS_REAPURBNDELAY && fstat(fd, &file) == 0 && !file.st_nlink)
		result = -ENODEV;
	else
		result = (is_usb ? usb_ioctl : ppdev_ioctl)(command, argument);
	if (result >= 0)
		return result;
	errno = -result;
	return -1;
}

#ifdef __x86_64__

#define IN_AL_DX  0xec
#define OUT_DX_AL 0xee

/* Without the right to I/O ports these two instructions fault, and are carried out here. */
static void emulate_io(int number, siginfo_t *info, void *context)
{
	greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
	unsigned which = (uint16_t)registers[REG_RDX] - ADAPTER_PORT_ADDRESS;
	const uint8_t *opcode;

	memcpy(&opcode, &registers[REG_RIP], sizeof(opcode));
	if (which >= SIM_PARPORT_REGISTERS || (*opcode != IN_AL_DX && *opcode != OUT_DX_AL))
		abort();
	if (*opcode == OUT_DX_AL)
		write_port(which, (uint8_t)registers[REG_RAX]);
	else
		registers[REG_RAX] =
			(registers[REG_RAX] & ~0xff) | adapter->parport.registers[which];
	registers[REG_RIP]++;
}

HOOK(int, ioperm, unsigned long first, unsigned long count, int allow)
{
	const struct sigaction action = { .sa_sigaction = emulate_io, .sa_flags = SA_SIGINFO };

	return sigaction(SIGSEGV, &action, NULL);
}

ALIAS(iopl, ioperm);

/* LCDd asks for real-time priority on this link, which would starve other tests. */
HOOK(int, sched_setscheduler, pid_t pid, int policy, const void *parameters)
{
	return 0;
}

#endif
