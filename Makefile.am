AM_CPPFLAGS = -include config.h -D_GNU_SOURCE -DSYSCONFDIR='"$(sysconfdir)"' \
	-I$(top_srcdir)/src -I$(top_srcdir) \
	$(EVENT_CFLAGS) $(UTF8PROC_CFLAGS) $(GPIOD_CFLAGS) $(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS) $(HARDENING_CFLAGS) $(SANITIZER_CFLAGS)
AM_LDFLAGS = -pie $(HARDENING_LDFLAGS)

bin_PROGRAMS =
sbin_PROGRAMS =
noinst_LIBRARIES = libbase.a libdrivers.a
check_LIBRARIES = libtest.a
check_PROGRAMS = $(unit_tests)
check_DATA =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = LICENSE

# Shared by all three programs

base_libs = libbase.a $(INIPARSER_LIBS) $(UTF8PROC_LIBS)
libbase_a_SOURCES = \
	src/base/canvas.c src/base/canvas.h \
	src/base/clock.c src/base/clock.h \
	src/base/descriptors.c src/base/descriptors.h \
	src/base/encoding.c src/base/encoding.h \
	src/base/glass.c src/base/glass.h \
	src/base/ini.c src/base/ini.h \
	src/base/ini_dialect.c src/base/ini_dialect.h \
	src/base/log.c src/base/log.h \
	src/base/macros.h \
	src/base/number.c src/base/number.h \
	src/base/schema.c src/base/schema.h \
	src/base/spelling.c src/base/spelling.h \
	src/base/text.c src/base/text.h

# Drivers

driver_libs = libdrivers.a $(GPIOD_LIBS) $(NCURSES_LIBS) $(EVENT_LIBS)
libdrivers_a_SOURCES = drivers/driver.h

# Tests

unit_tests =
libtest_a_SOURCES = tests/unit/unit.c tests/unit/unit.h
test_libs = libtest.a

TESTS = $(unit_tests)
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
AM_TESTS_ENVIRONMENT = export CMOCKA_MESSAGE_OUTPUT=TAP;
LDADD = $(test_libs) $(driver_libs) $(base_libs) $(CMOCKA_LIBS)

include core.am
include glyphs.am
include panel.am
include rigs.am
include clients.am
