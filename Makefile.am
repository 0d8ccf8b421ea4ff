AM_CPPFLAGS = -include config.h -D_GNU_SOURCE -DSYSCONFDIR='"$(sysconfdir)"' \
	-I$(top_srcdir)/src -I$(top_srcdir) \
	$(EVENT_CFLAGS) $(UTF8PROC_CFLAGS) $(GPIOD_CFLAGS) $(NCURSES_CFLAGS) $(LIBUSB_CFLAGS) \
	$(CURL_CFLAGS) $(MOSQUITTO_CFLAGS) $(JANSSON_CFLAGS) $(EXPAT_CFLAGS) $(MPDCLIENT_CFLAGS) \
	$(CMOCKA_CFLAGS)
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

libbase_a_SOURCES = \
	src/base/hash.h \
	src/base/macros.h \
	src/base/nsec.h \
	src/base/config/ini.c src/base/config/ini.h \
	src/base/config/ini_dialect.c src/base/config/ini_dialect.h \
	src/base/config/ini_entry.h \
	src/base/config/key.c src/base/config/key.h \
	src/base/config/schema.c src/base/config/schema.h \
	src/base/display/color.c src/base/display/color.h \
	src/base/display/protocol_names.c src/base/display/protocol_names.h \
	src/base/os/clock.c src/base/os/clock.h \
	src/base/os/descriptors.c src/base/os/descriptors.h \
	src/base/os/library.c src/base/os/library.h \
	src/base/os/line_reader.c src/base/os/line_reader.h \
	src/base/os/log.c src/base/os/log.h \
	src/base/os/memory.h \
	src/base/os/tcp.c src/base/os/tcp.h \
	src/base/text/choice.c src/base/text/choice.h \
	src/base/text/encoding.c src/base/text/encoding.h \
	src/base/text/hours.c src/base/text/hours.h \
	src/base/text/key_syntax.h \
	src/base/text/quoted.h \
	src/base/text/scan.c src/base/text/scan.h \
	src/base/text/spelling.c src/base/text/spelling.h \
	src/base/text/text.c src/base/text/text.h

# The daemon. libcore.a is the part of it that does no I/O.

glyphd_LDADD = $(core_libs) $(EVENT_HTTP_LIBS)
glyphd_SOURCES = \
	src/main.c \
	src/cli/check.c \
	src/cli/commands.h \
	src/cli/i2c_buses.c src/cli/i2c_buses.h \
	src/cli/report.c \
	src/cli/setup.c \
	src/cli/test_pattern.c \
	src/daemon/daemon.c src/daemon/daemon.h \
	src/daemon/daemonize.c src/daemon/daemonize.h \
	src/daemon/loop.c src/daemon/loop.h \
	src/daemon/night_timer.c src/daemon/night_timer.h \
	src/daemon/privilege.c src/daemon/privilege.h \
	src/daemon/setup.c src/daemon/setup.h \
	src/daemon/systemd.c src/daemon/systemd.h
nodist_glyphd_SOURCES = web_assets.c

libcore_a_SOURCES = \
	src/config/addresses.c src/config/addresses.h \
	src/config/loader.c src/config/loader.h \
	src/config/options.c src/config/options.h \
	src/config/settings.c src/config/settings.h \
	src/config/web_token.c src/config/web_token.h

# Drivers

libdrivers_a_SOURCES = $(model_sources)
nodist_libdrivers_a_SOURCES = font_table.c

font_sources = $(srcdir)/drivers/charset/font.awk $(srcdir)/drivers/charset/font.txt
font_table.c: $(font_sources)
	$(AM_V_GEN)LC_ALL=C $(AWK) -f $(font_sources) >$@.tmp && mv $@.tmp $@

# Clients

libclient_a_SOURCES =

glyphctl_LDADD = $(client_libs)
glyphctl_SOURCES =

glyphkiosk_LDADD = $(kiosk_libs)
glyphkiosk_SOURCES =
nodist_glyphkiosk_SOURCES = monitor_file.c

libkiosk_a_SOURCES =

monitor_file.c: $(srcdir)/conf/kiosk-monitor.conf Makefile
	$(AM_V_GEN){ echo '#include "clients/glyphkiosk/kiosk.h"' && \
	  echo 'const unsigned char monitor_file[] = {' && \
	  od -An -v -tu1 $(srcdir)/conf/kiosk-monitor.conf | sed 's/[0-9][0-9]*/&,/g' && \
	  echo '}; const unsigned monitor_file_size = sizeof(monitor_file);'; } >$@.tmp && \
	  mv $@.tmp $@

# What is installed beside the programs. Configs go only among the examples: a glyphd.conf
# would hide the LCDd.conf of somebody who is switching.

dist_man_MANS = docs/man/glyphctl.1 docs/man/glyphd.8 docs/man/glyphkiosk.1 \
	docs/man/glyphkiosk.conf.5
nodist_man_MANS = glyphd.conf.5
dist_doc_DATA = docs/architecture.md docs/configuration.md docs/demo.gif docs/hardware.md \
	docs/keys.md docs/kiosk.md docs/light.md docs/links.md docs/modules.md \
	docs/moving-from-lcdd.md docs/performance.md docs/protocol.md docs/security.md \
	docs/getting-started.md docs/install.md docs/recipes.md docs/text.md docs/web.md \
	docs/web.png

picturedir = $(docdir)/pictures
dist_picture_DATA = docs/pictures/all-blocks.svg docs/pictures/cron.svg docs/pictures/dark.svg \
	docs/pictures/empty.svg docs/pictures/garbage.svg docs/pictures/hello.svg \
	docs/pictures/home-assistant.svg docs/pictures/monitor.svg docs/pictures/nas.svg \
	docs/pictures/now-playing.svg docs/pictures/pattern.svg docs/pictures/prometheus.svg \
	docs/pictures/python.svg docs/pictures/row-of-blocks.svg docs/pictures/sign.svg \
	docs/pictures/ups.svg docs/pictures/wiring.svg

exampledir = $(docdir)/examples
dist_example_DATA = conf/glyphd-ezio.conf conf/glyphd-gpio.conf conf/glyphd-i2c.conf \
	conf/glyphd-lcd2usb.conf conf/glyphd-parport.conf conf/glyphd-virtual.conf \
	conf/grove-rgb.conf conf/kiosk-countdown.conf conf/kiosk-departures.conf \
	conf/kiosk-home-assistant.conf conf/kiosk-home-server.conf conf/kiosk-monitor.conf \
	conf/kiosk-octoprint.conf conf/kiosk-pihole.conf conf/kiosk-shop.conf \
	conf/kiosk-weather.conf conf/kiosk-zigbee2mqtt.conf

key_pages = $(srcdir)/docs/configuration.md $(srcdir)/docs/hardware.md $(srcdir)/docs/text.md \
	$(srcdir)/docs/keys.md $(srcdir)/docs/web.md $(srcdir)/docs/modules.md \
	$(srcdir)/docs/light.md $(srcdir)/docs/links.md $(srcdir)/docs/displays.md
glyphd.conf.5: $(srcdir)/docs/man/glyphd.conf.awk $(key_pages) Makefile
	$(AM_V_GEN)$(AWK) -v docdir='$(docdir)' -f $(srcdir)/docs/man/glyphd.conf.awk $(key_pages) \
		>$@.tmp && mv $@.tmp $@

service_sources = $(srcdir)/conf/systemd/glyphd.service.in \
	$(srcdir)/conf/systemd/glyphkiosk.service.in
unitdir = $(system_libdir)/systemd/system
dist_unit_DATA = conf/systemd/glyphd.socket
unit_DATA = glyphd.service glyphd@.service glyphkiosk.service glyphkiosk@.service
sysusersdir = $(prefix)/lib/sysusers.d
dist_sysusers_DATA = conf/systemd/sysusers.d/glyphd.conf
udevrulesdir = $(system_libdir)/udev/rules.d
dist_udevrules_DATA = conf/systemd/59-glyphd.rules

# Each service and its template come from one source, so that their confinement cannot drift apart.
fill_in_paths = -e 's|@bindir[@]|$(bindir)|' -e 's|@sbindir[@]|$(sbindir)|'
glyphd.service glyphkiosk.service: $(service_sources) Makefile
	$(AM_V_GEN)sed $(fill_in_paths) -e 's|@kiosk_screens[@]|--monitor|' \
		-e 's|@[a-z_]*instance[a-z_]*[@]||' $(srcdir)/conf/systemd/$@.in >$@
glyphd@.service glyphkiosk@.service: $(service_sources) Makefile
	$(AM_V_GEN)sed $(fill_in_paths) -e 's|@for_instance[@]| (%i)|' -e 's|@instance_suffix[@]|-%i|' \
		-e 's|@instance_config[@]| --config $(sysconfdir)/glyphd/%i.conf|' \
		-e 's|@kiosk_screens[@]|$(sysconfdir)/glyphkiosk/%i.conf|' \
		$(srcdir)/conf/systemd/$(@:@.service=.service).in >$@

completiondir = $(datadir)/bash-completion/completions
completion_DATA = completion/glyphctl completion/glyphd completion/glyphkiosk
$(completion_DATA): $(srcdir)/conf/completion.bash
	$(AM_V_GEN)$(MKDIR_P) completion && cat $(srcdir)/conf/completion.bash >$@

# Unit tests, which are what `make check` runs

TESTS = \
	tests/unit/test_addresses \
	tests/unit/test_color \
	tests/unit/test_ini \
	tests/unit/test_loader \
	tests/unit/test_log \
	tests/unit/test_night_timer \
	tests/unit/test_text
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
AM_TESTS_ENVIRONMENT = export CMOCKA_MESSAGE_OUTPUT=TAP;

check_PROGRAMS = $(TESTS) tests/bench/load tests/rigs/preload.so tests/rigs/rigctl \
	tests/rigs/adapter_preload.so tests/rigs/adapterctl
check_LIBRARIES = libtest.a
libtest_a_SOURCES = \
	tests/rigs/faults.c tests/rigs/faults.h \
	tests/rigs/paper.c tests/rigs/paper.h \
	tests/unit/fitted.c tests/unit/fitted.h \
	tests/unit/kiosk_bench.c tests/unit/kiosk_bench.h \
	tests/unit/served.c tests/unit/served.h \
	tests/unit/unit.c tests/unit/unit.h

LDADD = libtest.a $(core_libs) $(CMOCKA_LIBS)
client_test_libs = libtest.a $(kiosk_libs) $(CMOCKA_LIBS)

tests_unit_test_loader_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=access -Wl,--wrap=ini_load
tests_unit_test_night_timer_SOURCES = tests/unit/test_night_timer.c src/daemon/night_timer.c
tests_unit_test_night_timer_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=clock_gettime,--wrap=timerfd_settime

# Not in libtest.a, since it replaces the I2C and GPIO calls of whatever it is linked with.
testbed_sources = tests/unit/testbed.c tests/unit/testbed.h
# For the system tests and the benchmark

tests_bench_load_LDADD = $(base_libs)

test-programs: all-am $(check_PROGRAMS)

# Fuzzers. They need clang, and --with-sanitizers=fuzzer-no-link,...

EXTRA_PROGRAMS = tests/fuzz/fuzz_config tests/fuzz/fuzz_kiosk tests/fuzz/fuzz_protocol
tests_fuzz_fuzz_config_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer
tests_fuzz_fuzz_kiosk_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer -Wl,--wrap=filter_compile
tests_fuzz_fuzz_kiosk_LDADD = $(client_test_libs)
tests_fuzz_fuzz_protocol_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer

fuzzers: $(EXTRA_PROGRAMS)

.PHONY: fuzzers test-programs

CLEANFILES = font_table.c monitor_file.c web_assets.c $(EXTRA_PROGRAMS) \
	$(nodist_man_MANS) $(unit_DATA) $(completion_DATA)

EXTRA_DIST = CONTRIBUTING.md LICENSE README.md debian dev packaging pytest.ini tools $(font_sources) $(page_sources) \
	$(service_sources) conf/completion.bash docs/man/glyphd.conf.awk src/web/jsconfig.json \
	$(srcdir)/tests/bench/*.py tests/browser tests/cases tests/conftest.py tests/fuzz/seeds \
	tests/artefacts tests/boot tests/kernel tests/package tests/rigs/fetch-debian tests/rigs/fetch-peers tests/system \
	tests/release tests/services

include mk/core.am
include mk/messages.am
include mk/web.am
include mk/alarms.am
include mk/sources.am
include mk/values.am
include mk/panel.am
include mk/links.am
