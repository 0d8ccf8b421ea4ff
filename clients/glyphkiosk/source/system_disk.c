/* system_disk.c - which file systems are real storage, and how full they are. */
#include <errno.h>
#include <fnmatch.h>
#include <mntent.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "base/text/number.h"
#include "clients/glyphkiosk/source/system_reading.h"

/* A device or a ZFS dataset, at the first place where it is mounted. */
struct system_mount {
	struct system_mount *next;
	const char *source;
	const char *path;
	size_t disk_length; /* of the start of `source` that names its disk: for ZFS, the pool */
	bool is_listed;	    /* it stands for its disk */
};

struct system_mounts {
	struct kiosk_pool pool;
	struct system_mount root; /* the first, and disk 1, whatever it is */
};

struct disk_usage {
	double used, free, total;
};

static const char *const virtual_devices[] = {
	"/dev/zram*", "/dev/ram*", "/dev/loop*", "/dev/fuse", NULL,
};
static const char *const image_types[] = { "squashfs", "erofs", "iso9660", "udf", NULL };
/* These name their storage by something other than a device's path. */
static const char *const pool_types[] = { "zfs", "bcachefs", "ubifs", "jffs2", NULL };
static const char *const boot_paths[] = { "/boot", "/boot/*", "/efi", NULL };

static bool matches(const char *text, const char *const *patterns)
{
	while (*patterns && fnmatch(*patterns, text, 0) != 0)
		patterns++;
	return *patterns;
}

/* A container mounts single files too. */
static bool is_folder(const char *root, const char *path)
{
	char rooted[PATH_MAX];
	struct stat status;

	snprintf(rooted, sizeof(rooted), "%s%s", root, path);
	return stat(rooted, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Network mounts are left out before anything touches them, since they can hang. */
static bool is_storage(const char *root, const struct mntent *entry)
{
	bool is_device = strncmp(entry->mnt_fsname, "/dev/", strlen("/dev/")) == 0 &&
			 !matches(entry->mnt_fsname, virtual_devices);
	bool is_snapshot = strchr(entry->mnt_fsname, '@');

	return (is_device || (matches(entry->mnt_type, pool_types) && !is_snapshot)) &&
	       !matches(entry->mnt_type, image_types) && !matches(entry->mnt_dir, boot_paths) &&
	       is_folder(root, entry->mnt_dir);
}

static bool share_disk(const struct system_mount *a, const struct system_mount *b)
{
	return a->disk_length == b->disk_length &&
	       strncmp(a->source, b->source, a->disk_length) == 0;
}

/* This and the next return false if memory is short. */
static bool fill_mount(struct kiosk_pool *pool, struct system_mount *mount,
		       const struct mntent *entry)
{
	char *strings = pool_alloc(pool, strlen(entry->mnt_fsname) + strlen(entry->mnt_dir) + 2);
	char *path;

	if (!strings)
		return false;
	path = stpcpy(strings, entry->mnt_fsname) + 1;
	stpcpy(path, entry->mnt_dir);
	*mount = (struct system_mount){
		.source = strings,
		.path = path,
		.disk_length = strcspn(strings, strcmp(entry->mnt_type, "zfs") == 0 ? "/" : ""),
		.is_listed = true,
	};
	return true;
}

static bool add_mount(struct system_mounts *mounts, const struct mntent *entry)
{
	struct system_mount *last = &mounts->root;
	struct system_mount *added;

	for (struct system_mount *each = last; each; last = each, each = each->next)
		if (strcmp(each->source, entry->mnt_fsname) == 0)
			return true;
	added = pool_alloc(&mounts->pool, sizeof(*added));
	if (!added || !fill_mount(&mounts->pool, added, entry))
		return false;
	for (struct system_mount *each = &mounts->root; each; each = each->next)
		added->is_listed &= !share_disk(each, added);
	last->next = added;
	return true;
}

/* The root is found first, since other mounts of its device may come before it. */
static bool read_table(struct system_mounts *mounts, FILE *table, const char *root)
{
	struct mntent entry;
	char strings[PATH_MAX];
	bool complete = true;

	while (complete && getmntent_r(table, &entry, strings, sizeof(strings)))
		if (strcmp(entry.mnt_dir, "/") == 0)
			complete = fill_mount(&mounts->pool, &mounts->root, &entry);
	rewind(table);
	while (complete && getmntent_r(table, &entry, strings, sizeof(strings)))
		if (strcmp(entry.mnt_dir, "/") != 0 && is_storage(root, &entry))
			complete = add_mount(mounts, &entry);
	return complete;
}

/* Without a table of mounts there is only the root. The caller releases the pool in any case. */
static bool load_mounts(struct system_reading *reading, struct system_mounts *mounts)
{
	char path[PATH_MAX];
	FILE *table;
	bool complete;

	*mounts =
		(struct system_mounts){ .root = { .source = "", .path = "/", .is_listed = true } };
	snprintf(path, sizeof(path), "%s/proc/mounts", reading->root);
	table = setmntent(path, "re");
	if (!table)
		return true;
	complete = read_table(mounts, table, reading->root);
	endmntent(table);
	if (!complete)
		reading_fail(reading, "out of memory");
	return complete;
}

/* As df(1) counts: the blocks reserved for root are neither used nor free. */
static bool measure_path(struct system_reading *reading, const char *path, struct disk_usage *usage)
{
	char rooted[PATH_MAX];
	struct statvfs disk;
	double block;

	errno = ENAMETOOLONG;
	if (snprintf(rooted, sizeof(rooted), "%s%s", reading->root, path) >= PATH_MAX ||
	    statvfs(rooted, &disk) < 0) {
		reading_fail(reading, "cannot measure %s%s: %s", reading->root, path,
			     strerror(errno));
		return false;
	}
	block = (double)disk.f_frsize;
	*usage =
		(struct disk_usage){ block * (double)(disk.f_blocks - disk.f_bfree),
				     block * (double)disk.f_bavail, block * (double)disk.f_blocks };
	return true;
}

/* A ZFS dataset counts only its own files as used, and shares its pool's free space. */
static enum kiosk_value_state measure_disk(struct system_reading *reading,
					   const struct system_mount *disk)
{
	struct disk_usage usage, dataset;

	if (!measure_path(reading, disk->path, &usage))
		return VALUE_FAILED;
	for (const struct system_mount *each = disk->next; each; each = each->next) {
		if (share_disk(disk, each) && measure_path(reading, each->path, &dataset)) {
			usage.used += dataset.used;
			usage.total += dataset.used;
		}
	}
	return reading_set_usage(reading, usage.used, usage.free, usage.total);
}

static enum kiosk_value_state name_disk(struct system_reading *reading,
					const struct system_mount *disk)
{
	snprintf(reading->text, sizeof(reading->text), "%s", disk->path);
	return VALUE_KNOWN;
}

/* Calls `read` for the disk that the argument gives, by a path or by its number from 1. */
static enum kiosk_value_state
with_disk(struct system_reading *reading,
	  enum kiosk_value_state (*read)(struct system_reading *reading,
					 const struct system_mount *disk))
{
	const char *argument = reading->argument;
	int number = number_loose(argument);
	enum kiosk_value_state state = VALUE_FAILED;
	struct system_mounts mounts;

	if (argument[strspn(argument, "0123456789")])
		return read(reading, &(struct system_mount){ .path = argument });
	if (load_mounts(reading, &mounts)) {
		const struct system_mount *disk = &mounts.root;

		while (disk && (!disk->is_listed || --number != 0))
			disk = disk->next;
		state = disk ? read(reading, disk)
			     : reading_fail(reading, "no disk of that number is mounted");
	}
	pool_release(&mounts.pool);
	return state;
}

enum kiosk_value_state read_disk(struct system_reading *reading)
{
	return with_disk(reading, measure_disk);
}

enum kiosk_value_state read_disk_name(struct system_reading *reading)
{
	return with_disk(reading, name_disk);
}

/* A disk that cannot be measured is listed by its name alone. */
enum kiosk_value_state read_disks(struct system_reading *reading)
{
	struct field_tree *tree = &reading->fields;
	struct system_mounts mounts;
	bool loaded = load_mounts(reading, &mounts);

	for (const struct system_mount *disk = &mounts.root; loaded && disk; disk = disk->next) {
		if (!disk->is_listed)
			continue;
		reading->target = field_add(tree, &tree->root, NULL);
		if (reading->target)
			reading->target->type = FIELD_GROUP;
		field_set_text(tree, field_add(tree, reading->target, "name"), disk->path,
			       strlen(disk->path));
		measure_disk(reading, disk);
	}
	pool_release(&mounts.pool);
	return loaded ? VALUE_KNOWN : VALUE_FAILED;
}
