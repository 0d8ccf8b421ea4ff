/* devices.h - the kernel's I2C and GPIO character devices, played on the rig. */
#pragma once

#include <sys/types.h>

#include "tests/rigs/rig.h"

enum rig_file_kind {
	FILE_ORDINARY,
	FILE_I2C,
	FILE_CHIP,
	FILE_REQUEST,
};

/* What the kernel would keep for an open file. */
struct rig_file {
	enum rig_file_kind kind;
	unsigned number; /* the I2C address in use, or the chip's number */
	unsigned line_count;
	uint8_t lines[RIG_LINES];
};

/* These are called with the rig locked, and return a result or a negative errno. */

ssize_t i2c_dev_transfer(struct rig *rig, struct rig_file *file, bool is_read, void *bytes,
			 size_t length);
int i2c_dev_ioctl(struct rig *rig, struct rig_file *file, unsigned long command, void *argument);

int gpio_chip_ioctl(struct rig *rig, struct rig_file *file, unsigned long command, void *argument);
int gpio_request_ioctl(struct rig *rig, struct rig_file *file, unsigned long command,
		       void *argument);

/* From preload.c: the rig's folder, and the record for a descriptor, or NULL if it is too high. */
const char *preload_folder(void);
struct rig_file *preload_file(int fd);
