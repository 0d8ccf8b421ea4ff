# GLYPHD_TRY_FLAGS(VARIABLE, FLAGS)
# Appends to VARIABLE each of FLAGS with which a program compiles and links.
AC_DEFUN([GLYPHD_TRY_FLAGS], [
for glyphd_flag in $2; do
	glyphd_saved_CFLAGS=$CFLAGS
	CFLAGS="$CFLAGS -Werror $glyphd_flag"
	AC_MSG_CHECKING([whether $CC takes $glyphd_flag])
	AC_LINK_IFELSE([AC_LANG_SOURCE([[#include <string.h>
			int main(void) { return 0; }]])],
		[AC_MSG_RESULT([yes]); $1="$$1 $glyphd_flag"],
		[AC_MSG_RESULT([no])])
	CFLAGS=$glyphd_saved_CFLAGS
done
AC_SUBST([$1])
])
