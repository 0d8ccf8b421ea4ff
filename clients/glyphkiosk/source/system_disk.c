/* system_disk.c - how full the file systems are. */
#include <errno.h>
#include <mntent.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "base/number.h"
#include "clients/glyphkiosk/source/system_reading.h"

#define DISKS_MAX   32
#define DEVICE_SIZE 128

/* The devices that have been given a number: one may be mounted in many places. */
struct system_devices {
	char names[DISKS_MAX][DEVICE_SIZE];
	int count;
};

static bool add_device(struct system_devices *devices, const char *name)
{
	for (int i = 0; i < devices->count; i++)
		if (strncmp(devices->names[i], name, DEVICE_SIZE - 1) == 0)
			return false;
	if (devices->count == DISKS_MAX)
		return false;
	snprintf(devices->names[devices->count++], DEVICE_SIZE, "%s", name);
	return true;
}

static bool is_folder(const char *root, const char *path)
{
	char rooted[PATH_MAX];
	struct stat status;

	snprintf(rooted, sizeof(rooted), "%s%s", root, path);
	return stat(rooted, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Whether it holds a user's files: not an image, the boot files, or one file in a container. */
static bool is_data_disk(const char *root, const struct mntent *mount)
{
	return strncmp(mount->mnt_fsname, "/dev/", strlen("/dev/")) == 0 &&
	       strncmp(mount->mnt_dir, "/boot", strlen("/boot")) != 0 &&
	       !hasmntopt(mount, MNTOPT_RO) && is_folder(root, mount->mnt_dir);
}

/* Puts the mount point of disk `number` into the text. Disk 1 is the root, and is not looked up. */
static bool find_in_table(struct system_reading *reading, FILE *table, int number)
{
	struct system_devices devices = { 0 };
	struct mntent mount;
	char strings[PATH_MAX];
	int found = 1;

	while (getmntent_r(table, &mount, strings, sizeof(strings))) {
		if (strcmp(mount.mnt_dir, "/") == 0) {
			add_device(&devices, mount.mnt_fsname);
		} else if (is_data_disk(reading->root, &mount) &&
			   add_device(&devices, mount.mnt_fsname) && ++found == number) {
			snprintf(reading->text, sizeof(reading->text), "%s", mount.mnt_dir);
			return true;
		}
	}
	return false;
}

/* To a confined service every mount is read-only, so init's table is better, unless hidden. */
static FILE *open_table(const char *root, char path[PATH_MAX])
{
	FILE *table;

	snprintf(path, PATH_MAX, "%s/proc/1/mounts", root);
	table = setmntent(path, "re");
	if (table)
		return table;
	snprintf(path, PATH_MAX, "%s/proc/mounts", root);
	return setmntent(path, "re");
}

enum kiosk_value_state read_disk_name(struct system_reading *reading)
{
	const char *argument = reading->argument;
	bool numbered = !argument[strspn(argument, "0123456789")];
	char path[PATH_MAX];
	FILE *table;
	bool found;

	if (!numbered || number_loose(argument) == 1) {
		snprintf(reading->text, sizeof(reading->text), "%s", numbered ? "/" : argument);
		return VALUE_KNOWN;
	}
	table = open_table(reading->root, path);
	if (!table)
		return reading_fail(reading, "cannot read %s: %s", path, strerror(errno));
	found = find_in_table(reading, table, number_loose(argument));
	endmntent(table);
	return found ? VALUE_KNOWN : reading_fail(reading, "no disk of that number is mounted");
}

/* As df(1) counts: the blocks reserved for root are neither used nor free. */
enum kiosk_value_state read_disk(struct system_reading *reading)
{
	char path[PATH_MAX];
	struct statvfs disk;
	double block;

	if (read_disk_name(reading) == VALUE_FAILED)
		return VALUE_FAILED;
	if (snprintf(path, sizeof(path), "%s%s", reading->root, reading->text) >= PATH_MAX)
		return reading_fail(reading, "the path is too long");
	if (statvfs(path, &disk) < 0)
		return reading_fail(reading, "cannot measure %s: %s", path, strerror(errno));
	block = (double)disk.f_frsize;
	return reading_set_usage(reading, block * (double)(disk.f_blocks - disk.f_bfree),
				 block * (double)disk.f_bavail, block * (double)disk.f_blocks);
}

enum kiosk_value_state read_disks(struct system_reading *reading)
{
	struct field_tree *tree = &reading->fields;
	char number[16];

	reading->argument = number;
	for (int i = 1; i <= DISKS_MAX; i++) {
		snprintf(number, sizeof(number), "%d", i);
		if (read_disk_name(reading) == VALUE_FAILED)
			break;
		reading->target = field_add(tree, &tree->root, NULL);
		if (reading->target)
			reading->target->type = FIELD_GROUP;
		field_set_text(tree, field_add(tree, reading->target, "name"), reading->text,
			       strlen(reading->text));
		read_disk(reading);
	}
	reading->argument = "";
	return VALUE_KNOWN;
}
