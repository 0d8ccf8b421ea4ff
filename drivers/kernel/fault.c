/* fault.c - why a device cannot be used, in words for the log. */
#include "drivers/kernel/fault.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define NAME_SIZE   40
#define RECORD_SIZE 4096

#define SETTLING_TIME (10 * SECOND)

int fault_set(struct fault *fault, int error, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(fault->text, sizeof(fault->text), format, arguments);
	va_end(arguments);
	return error;
}

static void name_user(char name[NAME_SIZE], char *record)
{
	struct passwd user, *found;

	if (record && getpwuid_r(geteuid(), &user, record, RECORD_SIZE, &found) == 0 && found)
		snprintf(name, NAME_SIZE, "%s", user.pw_name);
	else
		snprintf(name, NAME_SIZE, "%u", (unsigned)geteuid());
}

/* Finds the group, other than root's, whose members may use the node. */
static bool name_group(const char *path, char name[NAME_SIZE], char *record)
{
	const mode_t access = S_IRGRP | S_IWGRP;
	struct group group, *found;
	struct stat node;

	if (stat(path, &node) < 0 || node.st_gid == 0 || (node.st_mode & access) != access)
		return false;
	if (!record || getgrgid_r(node.st_gid, &group, record, RECORD_SIZE, &found) != 0 || !found)
		return false;
	snprintf(name, NAME_SIZE, "%s", group.gr_name);
	return true;
}

static int explain_refusal(struct fault *fault, int error, const char *path)
{
	char user[NAME_SIZE], group[NAME_SIZE];
	char *record = malloc(RECORD_SIZE);
	bool has_group = name_group(path, group, record);

	name_user(user, record);
	free(record);
	if (has_group)
		return fault_set(fault, error,
				 "%s: no permission for user %s (%s); add that user to the "
				 "group %s, and restart",
				 path, user, strerror(-error), group);
	return fault_set(fault, error,
			 "%s: no permission for user %s (%s); give one of that user's groups "
			 "read and write access, with a udev rule",
			 path, user, strerror(-error));
}

int fault_of_open(struct fault *fault, int error, const char *path, const char *if_missing)
{
	if (error == -EACCES || error == -EPERM)
		return explain_refusal(fault, error, path);
	return fault_set(fault, error, "%s: cannot be opened (%s); %s", path, strerror(-error),
			 if_missing);
}

int fault_of_replug(struct fault *fault, int error, bool *opened_as_root)
{
	struct fault refusal = *fault;

	*opened_as_root |= !error && geteuid() == 0;
	if (error != -EACCES || !*opened_as_root)
		return error;
	return fault_set(fault, error, "the adapter is back, but glyphd is no longer root: %s",
			 refusal.text);
}

int fault_of_busy(struct fault *fault, const char *path, const char *kind)
{
	return fault_set(fault, -EBUSY,
			 "%s: another program is using the %s; stop it (fuser -v names it)", path,
			 kind);
}

void fault_log_write(struct fault_log *log, nsec_t now, enum log_level level, const char *format,
		     ...)
{
	unsigned left_out = log->limit.suppressed;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(log->pending.text, sizeof(log->pending.text), format, arguments);
	va_end(arguments);
	log_limited(&log->limit, now, level, "%s", log->pending.text);
	if (log->limit.suppressed <= left_out)
		log->pending.text[0] = '\0';
	log->level = level;
	log->due = now + SETTLING_TIME;
}

nsec_t fault_log_deadline(const struct fault_log *log)
{
	return log->pending.text[0] ? log->due : NEVER;
}

void fault_log_flush(struct fault_log *log, nsec_t now)
{
	if (!log->pending.text[0] || now < log->due)
		return;
	log_write(log->level, "%s", log->pending.text);
	log->pending.text[0] = '\0';
}
