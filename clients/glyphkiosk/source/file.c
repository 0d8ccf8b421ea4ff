/* file.c - a file's text: {file PATH}, or a [file] section, which has more settings. */
#include "clients/glyphkiosk/source/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text/encoding.h"

/* How much {file PATH} reads. */
#define START_BYTES 16383

struct file_source {
	struct kiosk_source source;
	const char *path;
	int max_size; /* 0 for {file PATH}, which takes the start of a longer file */
};

#define AT(member) offsetof(struct file_source, member)

static const struct schema_key keys[] = {
	{ "Path", KEY_STRING, AT(path), "" },
	{ "Interval", KEY_SECONDS, AT(source.interval), "1", 0, KIOSK_SECONDS_MAX },
	{ "MaxSize", KEY_INT, AT(max_size), SOURCE_SIZE_DEFAULT, 1, SOURCE_SIZE_MAX },
	{ NULL },
};

/* A pipe or a device is read once, for what it has now. Returns the length, or -1. */
static ssize_t read_up_to(int fd, bool to_the_end, char *buffer, size_t size)
{
	size_t length = 0;
	ssize_t got;

	do {
		got = read(fd, buffer + length, size - length);
		length += (size_t)MAX(got, 0);
	} while (to_the_end && got > 0 && length < size);
	return got < 0 ? -1 : (ssize_t)length;
}

/* Returns false with errno set if the file cannot be read. */
static bool read_open_file(struct file_source *file, int fd)
{
	struct kiosk_source *source = &file->source;
	size_t size = file->max_size ? (size_t)file->max_size + 1 : START_BYTES;
	struct stat status;
	ssize_t length;
	char *buffer;

	if (fstat(fd, &status) < 0)
		return false;
	if (!source->time_field &&
	    !source_set_date(source, (double)status.st_mtim.tv_sec +
					     (double)status.st_mtim.tv_nsec / SECOND)) {
		source_fail(source, "%s has not been written within its MaxAge of %g s", file->path,
			    (double)source->max_age / SECOND);
		return true;
	}

	buffer = malloc(size);
	length = buffer ? read_up_to(fd, S_ISREG(status.st_mode), buffer, size) : -1;
	if ((size_t)length == size && file->max_size)
		source_fail(source, "%s is larger than its MaxSize of %d bytes", file->path,
			    file->max_size);
	else if ((size_t)length == size)
		source_set_data(source, buffer, encoding_whole_length(buffer, size));
	else if (length >= 0)
		source_set_data(source, buffer, (size_t)length);
	free(buffer);
	return length >= 0;
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	struct file_source *file = container_of(source, struct file_source, source);
	int fd = open(file->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

	if (fd < 0 || !read_open_file(file, fd)) {
		int error = errno;

		source_fail(source, "cannot read %s: %s", file->path, strerror(error));
		/* A file with a MaxAge has a writer, which has died if the file is gone. */
		source->is_absent = error == ENOENT && !source->max_age;
	}
	if (fd >= 0)
		close(fd);
	source_schedule(source,
			tick_next_multiple(tick, MAX(source->interval, SOURCE_INTERVAL_MIN)));
}

static bool set_up(struct kiosk_source *source, struct kiosk_loader *loader,
		   struct kiosk_source *earlier)
{
	struct file_source *file = container_of(source, struct file_source, source);

	loader_require(loader, &source->section, "Path");
	file->path = loader_expand_home(loader, file->path);
	return true;
}

const struct source_kind file_source_kind = {
	"file", sizeof(struct file_source), keys, set_up, sample, .may_be_absent = true,
};

struct kiosk_source *file_source(struct kiosk_loader *loader, struct kiosk_source **list,
				 const char *path, nsec_t interval)
{
	struct kiosk_source *source = source_use_builtin(loader, list, &file_source_kind,
							 file_source_kind.name, path, interval);

	if (source)
		container_of(source, struct file_source, source)->path =
			loader_expand_home(loader, path);
	return source;
}
