/* privilege.c - gives up root. */
#include "daemon/privilege.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/os/log.h"

bool privilege_check_user(const struct daemon_config *config)
{
	struct ini_section server = ini_section(config->file, "server");

	if (geteuid() != 0 || getpwnam(config->settings.user))
		return true;
	ini_report(config->file, ini_line(&server, "User"), INI_ERROR,
		   "User cannot be \"%s\": there is no such user, and glyphd will not stay root; "
		   "create the user, or name another",
		   config->settings.user);
	return false;
}

static bool switch_user(const char *name)
{
	const struct passwd *user = getpwnam(name);
	uid_t uid;
	gid_t gid;

	if (!user)
		return false;
	uid = user->pw_uid;
	gid = user->pw_gid;
	/* User=root asks for no change, and works also where root may not set its groups. */
	if (uid == 0)
		return true;
	return initgroups(name, gid) == 0 && setresgid(gid, gid, gid) == 0 &&
	       setresuid(uid, uid, uid) == 0;
}

bool privilege_drop(const char *name)
{
	if (geteuid() == 0 && !switch_user(name)) {
		log_error("cannot become the user \"%s\" (%s); start glyphd as that user instead",
			  name, strerror(errno));
		return false;
	}
	if (prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL) < 0) {
		log_error("cannot set no-new-privileges (%s)", strerror(errno));
		return false;
	}
	return true;
}
