AM_CPPFLAGS = -include config.h -D_GNU_SOURCE -DSYSCONFDIR='"$(sysconfdir)"' \
	-I$(top_srcdir)/src -I$(top_srcdir) \
	$(EVENT_CFLAGS) $(UTF8PROC_CFLAGS) $(GPIOD_CFLAGS) $(NCURSES_CFLAGS) $(LIBUSB_CFLAGS) \
	$(CURL_CFLAGS) $(MOSQUITTO_CFLAGS) $(JANSSON_CFLAGS) $(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS) $(HARDENING_CFLAGS) $(SANITIZER_CFLAGS)
AM_LDFLAGS = -pie $(HARDENING_LDFLAGS)

sbin_PROGRAMS = glyphd
bin_PROGRAMS = glyphctl glyphkiosk
noinst_LIBRARIES = libbase.a libdrivers.a libcore.a libclient.a libkiosk.a

# Each library, followed by all that it needs.
base_libs = libbase.a $(INIPARSER_LIBS) $(UTF8PROC_LIBS)
core_libs = libcore.a libdrivers.a $(base_libs) $(GPIOD_LIBS) $(NCURSES_LIBS) $(EVENT_LIBS)
client_libs = libclient.a $(base_libs) $(EVENT_LIBS)
kiosk_libs = libkiosk.a $(client_libs)

# Shared by all three programs

# The daemon. libcore.a is the part of it that does no I/O.

# Drivers

font_sources = $(srcdir)/drivers/charset/font.awk $(srcdir)/drivers/charset/font.txt
font_table.c: $(font_sources)
	$(AM_V_GEN)LC_ALL=C $(AWK) -f $(font_sources) >$@.tmp && mv $@.tmp $@

# Clients

# What is installed beside the programs. Configs go only among the examples: a glyphd.conf
# would hide the LCDd.conf of somebody who is switching.

dist_man_MANS = docs/man/glyphctl.1 docs/man/glyphd.8 docs/man/glyphkiosk.1 \
	docs/man/glyphkiosk.conf.5
nodist_man_MANS = glyphd.conf.5
dist_doc_DATA = docs/architecture.md docs/configuration.md docs/hardware.md docs/keys.md \
	docs/kiosk.md docs/moving-from-lcdd.md docs/performance.md docs/protocol.md \
	docs/security.md docs/text.md docs/web.md docs/web.png

exampledir = $(docdir)/examples
dist_example_DATA = conf/glyphd-gpio.conf conf/glyphd-i2c.conf conf/glyphd-virtual.conf \
	conf/kiosk-home-server.conf conf/kiosk-monitor.conf conf/kiosk-shop.conf

key_pages = $(srcdir)/docs/configuration.md $(srcdir)/docs/hardware.md $(srcdir)/docs/text.md \
	$(srcdir)/docs/keys.md $(srcdir)/docs/web.md
glyphd.conf.5: $(srcdir)/docs/man/glyphd.conf.awk $(key_pages) Makefile
	$(AM_V_GEN)$(AWK) -v docdir='$(docdir)' -f $(srcdir)/docs/man/glyphd.conf.awk $(key_pages) \
		>$@.tmp && mv $@.tmp $@

completiondir = $(datadir)/bash-completion/completions
completion_DATA = completion/glyphctl completion/glyphd completion/glyphkiosk
$(completion_DATA): $(srcdir)/conf/completion.bash
	$(AM_V_GEN)$(MKDIR_P) completion && cat $(srcdir)/conf/completion.bash >$@

# Unit tests, which are what `make check` runs

TESTS = \
	tests/unit/test_addresses \
	tests/unit/test_client_lib \
	tests/unit/test_debounce \
	tests/unit/test_editors \
	tests/unit/test_fit \
	tests/unit/test_gpio_chips \
	tests/unit/test_healing \
	tests/unit/test_i2c_adapters \
	tests/unit/test_index \
	tests/unit/test_ini \
	tests/unit/test_keys \
	tests/unit/test_kiosk_screens \
	tests/unit/test_kiosk_sources \
	tests/unit/test_letters \
	tests/unit/test_loader \
	tests/unit/test_log \
	tests/unit/test_menus \
	tests/unit/test_panel_keys \
	tests/unit/test_plan \
	tests/unit/test_rom \
	tests/unit/test_scheduling \
	tests/unit/test_scrolling \
	tests/unit/test_session \
	tests/unit/test_sim_controller \
	tests/unit/test_sim_module \
	tests/unit/test_text \
	tests/unit/test_widgets \
	tests/unit/test_wirings
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
AM_TESTS_ENVIRONMENT = export CMOCKA_MESSAGE_OUTPUT=TAP;

check_PROGRAMS = $(TESTS) tests/bench/load tests/rigs/preload.so tests/rigs/rigctl
check_LIBRARIES = libtest.a
libtest_a_SOURCES = \
	tests/rigs/faults.c tests/rigs/faults.h \
	tests/rigs/paper.c tests/rigs/paper.h \
	tests/unit/fitted.c tests/unit/fitted.h \
	tests/unit/kiosk_bench.c tests/unit/kiosk_bench.h \
	tests/unit/served.c tests/unit/served.h \
	tests/unit/unit.c tests/unit/unit.h

# A test links the daemon or the clients, never both: they have names in common.
LDADD = libtest.a $(core_libs) $(CMOCKA_LIBS)
client_test_libs = libtest.a $(kiosk_libs) $(CMOCKA_LIBS)
tests_unit_test_client_lib_LDADD = $(client_test_libs)
tests_unit_test_kiosk_screens_LDADD = $(client_test_libs)
tests_unit_test_kiosk_sources_LDADD = $(client_test_libs)

tests_unit_test_loader_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=access -Wl,--wrap=ini_load

# For the system tests and the benchmark

tests_bench_load_LDADD = $(base_libs)

# Fuzzers. They need clang, and --with-sanitizers=fuzzer-no-link,...

EXTRA_PROGRAMS = tests/fuzz/fuzz_config tests/fuzz/fuzz_kiosk tests/fuzz/fuzz_protocol
tests_fuzz_fuzz_config_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer
tests_fuzz_fuzz_kiosk_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer
tests_fuzz_fuzz_kiosk_LDADD = $(client_test_libs)
tests_fuzz_fuzz_protocol_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer

fuzzers: $(EXTRA_PROGRAMS)

.PHONY: fuzzers test-programs

CLEANFILES = font_table.c monitor_file.c web_assets.c $(EXTRA_PROGRAMS) \
	$(nodist_man_MANS) $(unit_DATA) $(completion_DATA)

EXTRA_DIST = LICENSE README.md debian dev pytest.ini tools \
	$(font_sources) $(page_sources) $(service_sources) \
	conf/completion.bash docs/man/glyphd.conf.awk src/web/jsconfig.json \
	$(srcdir)/tests/bench/*.py tests/browser tests/cases tests/conftest.py tests/fuzz/seeds \
	tests/kernel tests/package tests/rigs/fetch-debian tests/rigs/fetch-peers tests/system

include make/ctl.am
include make/server.am
include make/panel.am
include make/web.am
include make/links.am
include make/lights.am
include make/kiosk.am

libdrivers_a_SOURCES += \
	drivers/charset/slots.c drivers/charset/slots.h \
	drivers/charset/fallback.c drivers/charset/fallback.h \
	drivers/charset/font.c drivers/charset/font.h \
	drivers/charset/font_table.h \
	drivers/charset/rom.c drivers/charset/rom.h \
	drivers/charset/rom_charts.c drivers/charset/rom_charts.h \
	drivers/charset/rom_map.c drivers/charset/rom_map.h \
	drivers/input/buttons.c \
	drivers/input/debounce.c drivers/input/debounce.h \
	drivers/input/gpio_control.c drivers/input/gpio_control.h \
	drivers/kernel/evdev.c drivers/kernel/evdev.h \
	drivers/input/comma_list.c drivers/input/comma_list.h \
	drivers/input/linux_input.c \
	drivers/input/device_retry.c drivers/input/device_retry.h \
	drivers/text/text.c

libbase_a_SOURCES += src/base/frame_printer.c src/base/frame_printer.h

test-programs: all-am $(check_PROGRAMS)
