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

# GLYPHD_OPTIONAL(NAME, PREFIX, MODULE, HELP)
# Uses a pkg-config module if it is there, or as --with-NAME or --without-NAME says.
# Gives PREFIX_CFLAGS, PREFIX_LIBS, the macro HAVE_PREFIX and the conditional PREFIX.
AC_DEFUN([GLYPHD_OPTIONAL], [
AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [$4])])
have_$1=no
AS_IF([test "$with_$1" != no],
	[PKG_CHECK_MODULES([$2], [$3], [have_$1=yes],
		[AS_IF([test "$with_$1" = yes], [AC_MSG_ERROR([$3 was not found])])])])
AS_IF([test "$have_$1" = yes], [AC_DEFINE([HAVE_$2], [1], [Whether $3 is used.])])
AM_CONDITIONAL([$2], [test "$have_$1" = yes])
])
