AC_PREREQ([2.69])
AC_INIT([glyphd], [0.3.0])
AC_CONFIG_SRCDIR([drivers/driver.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
AC_PROG_RANLIB
: "${AR_FLAGS=cr}"
AC_SUBST([ARFLAGS], [$AR_FLAGS])
AM_PROG_AR
AC_SYS_LARGEFILE

# Libraries

PKG_CHECK_MODULES([EVENT], [libevent_core >= 2.1])
PKG_CHECK_MODULES([EVENT_HTTP], [libevent_extra >= 2.1])
PKG_CHECK_MODULES([UTF8PROC], [libutf8proc])

PKG_CHECK_MODULES([GPIOD], [libgpiod >= 1.6])
glyphd_saved_CPPFLAGS=$CPPFLAGS
CPPFLAGS="$CPPFLAGS $GPIOD_CFLAGS"
AC_CHECK_DECL([gpiod_chip_request_lines], [gpiod_api=2], [gpiod_api=1], [[#include <gpiod.h>]])
CPPFLAGS=$glyphd_saved_CPPFLAGS
AM_CONDITIONAL([GPIOD_2], [test "$gpiod_api" = 2])

# iniparser 4.1 has no pkg-config file, and distributions differ on its header's folder.
AC_CHECK_HEADERS([iniparser/iniparser.h iniparser.h], [have_iniparser=yes; break])
AS_IF([test "$have_iniparser" != yes], [AC_MSG_ERROR([iniparser 4.1 or later is needed])])
AC_CHECK_LIB([iniparser], [iniparser_set_error_callback],
	[AC_SUBST([INIPARSER_LIBS], [-liniparser])],
	[AC_MSG_ERROR([iniparser 4.1 or later is needed])])
AC_CHECK_LIB([iniparser], [iniparser_load_file],
	[AC_DEFINE([HAVE_INIPARSER_LOAD_FILE], [1], [Whether iniparser reads from a stream.])])

GLYPHD_OPTIONAL([ncurses], [NCURSES], [ncursesw], [print the virtual panel as plain text only])
GLYPHD_OPTIONAL([libusb], [LIBUSB], [libusb-1.0 >= 1.0.25], [leave out the lcd2usb link])
GLYPHD_OPTIONAL([curl], [CURL], [libcurl], [leave out the kiosk's HTTP sources])
GLYPHD_OPTIONAL([mosquitto], [MOSQUITTO], [libmosquitto], [leave out the kiosk's MQTT sources])
GLYPHD_OPTIONAL([jansson], [JANSSON], [jansson], [leave out webhooks and the kiosk's JSON fields])
GLYPHD_OPTIONAL([expat], [EXPAT], [expat], [leave out the kiosk's XML fields])
GLYPHD_OPTIONAL([mpdclient], [MPDCLIENT], [libmpdclient], [leave out the kiosk's MPD sources])

# jq 1.6 has no pkg-config file.
AC_ARG_WITH([jq], [AS_HELP_STRING([--without-jq], [leave out the kiosk's filters])])
have_jq=no
AS_IF([test "$with_jq" != no],
	[AC_CHECK_HEADER([jq.h], [have_jq=yes],
		[AS_IF([test "$with_jq" = yes], [AC_MSG_ERROR([jq.h was not found])])])])
AS_IF([test "$have_jq" = yes], [AC_DEFINE([HAVE_JQ], [1], [Whether libjq is used.])])
AM_CONDITIONAL([JQ], [test "$have_jq" = yes])

AC_CHECK_HEADER([sys/queue.h], [],
	[AC_MSG_ERROR([sys/queue.h is needed; with musl, Alpine has it in bsd-compat-headers])])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([timer_create], [rt])

PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [AC_MSG_WARN([make check needs cmocka])])

# Debian 12's packages keep units and udev rules under /lib.
AC_ARG_WITH([system-libdir],
	[AS_HELP_STRING([--with-system-libdir=DIR], [where systemd/ and udev/ are @<:@PREFIX/lib@:>@])],
	[], [with_system_libdir='${prefix}/lib'])
AC_SUBST([system_libdir], [$with_system_libdir])

# Compiler flags

GLYPHD_TRY_FLAGS([WARNING_CFLAGS], [-Wall -Wextra -Wshadow -Wformat=2 -Wundef -Wvla \
	-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wpointer-arith \
	-Wimplicit-fallthrough -Wno-unused-parameter -Wno-missing-field-initializers])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])

AC_ARG_WITH([sanitizers],
	[AS_HELP_STRING([--with-sanitizers=LIST], [build with -fsanitize=LIST, for testing])],
	[], [with_sanitizers=no])
AS_IF([test "$with_sanitizers" != no], [
	SANITIZER_CFLAGS="-fsanitize=$with_sanitizers -fno-sanitize-recover=all"
	SANITIZER_CFLAGS="$SANITIZER_CFLAGS -fno-omit-frame-pointer"
], [
	# Fortified calls hide from the sanitizers. A distribution's own level stands.
	AS_CASE(["$CPPFLAGS $CFLAGS"], [*_FORTIFY_SOURCE*], [],
		[GLYPHD_TRY_FLAGS([HARDENING_CFLAGS], [-D_FORTIFY_SOURCE=2])])
])
AC_SUBST([SANITIZER_CFLAGS])
GLYPHD_TRY_FLAGS([HARDENING_CFLAGS],
	[-fPIE -fstack-protector-strong -fstack-clash-protection -fcf-protection])
GLYPHD_TRY_FLAGS([HARDENING_LDFLAGS],
	[-Wl,-z,relro -Wl,-z,now -Wl,-z,noexecstack -Wl,--as-needed])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
