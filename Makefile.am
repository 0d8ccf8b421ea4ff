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
	src/base/config/message_keys.c src/base/config/message_keys.h \
	src/base/config/schema.c src/base/config/schema.h \
	src/base/display/canvas.c src/base/display/canvas.h \
	src/base/display/color.c src/base/display/color.h \
	src/base/display/display_snapshot.c src/base/display/display_snapshot.h \
	src/base/display/frame_printer.c src/base/display/frame_printer.h \
	src/base/display/lcd_cells.c src/base/display/lcd_cells.h \
	src/base/display/lcd_widget.c src/base/display/lcd_widget.h \
	src/base/display/message.c src/base/display/message.h \
	src/base/display/protocol_names.c src/base/display/protocol_names.h \
	src/base/os/clock.c src/base/os/clock.h \
	src/base/os/descriptors.c src/base/os/descriptors.h \
	src/base/os/flags.c src/base/os/flags.h \
	src/base/os/library.c src/base/os/library.h \
	src/base/os/line_reader.c src/base/os/line_reader.h \
	src/base/os/log.c src/base/os/log.h \
	src/base/os/memory.h \
	src/base/os/tcp.c src/base/os/tcp.h \
	src/base/text/choice.c src/base/text/choice.h \
	src/base/text/encoding.c src/base/text/encoding.h \
	src/base/text/hours.c src/base/text/hours.h \
	src/base/text/key_syntax.h \
	src/base/text/number.c src/base/text/number.h \
	src/base/text/quoted.h \
	src/base/text/scan.c src/base/text/scan.h \
	src/base/text/spelling.c src/base/text/spelling.h \
	src/base/text/text.c src/base/text/text.h \
	src/base/text/translit.c src/base/text/translit.h \
	src/base/text/wrap.c src/base/text/wrap.h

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
	src/daemon/systemd.c src/daemon/systemd.h \
	src/net/connection.c src/net/connection.h \
	src/net/listener.c src/net/listener.h \
	src/net/server.c src/net/server.h \
	src/net/sockets.c src/net/sockets.h \
	src/web/access.c src/web/access.h \
	src/web/alertmanager.c src/web/alertmanager.h \
	src/web/assets.h \
	src/web/display_json.c src/web/display_json.h \
	src/web/event_stream.c src/web/event_stream.h \
	src/web/http_listener.c src/web/http_listener.h \
	src/web/http_reply.c src/web/http_reply.h \
	src/web/http_request.c src/web/http_request.h \
	src/web/json_body.c src/web/json_body.h \
	src/web/json_string.c src/web/json_string.h \
	src/web/monitoring.c src/web/monitoring.h \
	src/web/ntfy.c src/web/ntfy.h \
	src/web/plain.c src/web/plain.h \
	src/web/post.c src/web/post.h \
	src/web/screens_json.c src/web/screens_json.h \
	src/web/state_json.c src/web/state_json.h \
	src/web/web.c src/web/web.h
nodist_glyphd_SOURCES = web_assets.c

libcore_a_SOURCES = \
	src/config/addresses.c src/config/addresses.h \
	src/config/loader.c src/config/loader.h \
	src/config/options.c src/config/options.h \
	src/config/settings.c src/config/settings.h \
	src/config/web_token.c src/config/web_token.h \
	src/core/core.c src/core/core.h \
	src/core/dimmer.c src/core/dimmer.h \
	src/core/removal.c src/core/removal.h \
	src/core/standing.c src/core/standing.h \
	src/core/watch.c src/core/watch.h \
	src/devices/devices.c src/devices/devices.h \
	src/menu/draw.c \
	src/menu/edit_address.c \
	src/menu/edit_text.c \
	src/menu/editor.c src/menu/editor.h \
	src/menu/internal.h \
	src/menu/item.c src/menu/item.h \
	src/menu/letters.c src/menu/letters.h \
	src/menu/menu.c src/menu/menu.h \
	src/menu/navigate.c \
	src/menu/server_items.c src/menu/server_items.h \
	src/model/account.c src/model/account.h \
	src/model/client.c src/model/client.h \
	src/model/glyphs.c src/model/glyphs.h \
	src/model/index.c src/model/index.h \
	src/model/kept.c src/model/kept.h \
	src/model/kept_life.c src/model/kept_life.h \
	src/model/kept_set.c src/model/kept_set.h \
	src/model/key_set.c src/model/key_set.h \
	src/model/label.c src/model/label.h \
	src/model/message_screen.c src/model/message_screen.h \
	src/model/model.c src/model/model.h \
	src/model/rebuild.c src/model/rebuild.h \
	src/model/reservations.c src/model/reservations.h \
	src/model/scheduler.c src/model/scheduler.h \
	src/model/screen.c src/model/screen.h \
	src/model/scroll.c src/model/scroll.h \
	src/model/widget.c src/model/widget.h \
	src/protocol/client_commands.c \
	src/protocol/glyph_commands.c \
	src/protocol/inspect_commands.c \
	src/protocol/item_options.c src/protocol/item_options.h \
	src/protocol/key_commands.c \
	src/protocol/menu_commands.c \
	src/protocol/panel_commands.c \
	src/protocol/request.c src/protocol/request.h \
	src/protocol/screen_commands.c \
	src/protocol/session.c src/protocol/session.h \
	src/protocol/widget_commands.c \
	src/protocol/words.c src/protocol/words.h \
	src/render/compose.c src/render/compose.h \
	src/render/icons.c src/render/icons.h \
	src/render/painter.c src/render/painter.h \
	src/render/server_screens.c src/render/server_screens.h \
	src/render/shapes.c src/render/shapes.h \
	src/render/widgets.c src/render/widgets.h \
	src/state/decode.c src/state/decode.h \
	src/state/encode.c src/state/encode.h \
	src/state/file.c src/state/file.h \
	src/state/format.c src/state/format.h \
	src/state/replace.c src/state/replace.h \
	src/web/mime.c src/web/mime.h \
	src/web/token.c src/web/token.h

page_sources = $(srcdir)/src/web/assets.awk \
	$(srcdir)/src/web/page/clients.js \
	$(srcdir)/src/web/page/display.js \
	$(srcdir)/src/web/page/dom.js \
	$(srcdir)/src/web/page/feed.js \
	$(srcdir)/src/web/page/health.js \
	$(srcdir)/src/web/page/icon.svg \
	$(srcdir)/src/web/page/index.html \
	$(srcdir)/src/web/page/keys.js \
	$(srcdir)/src/web/page/main.js \
	$(srcdir)/src/web/page/messages.js \
	$(srcdir)/src/web/page/palette.js \
	$(srcdir)/src/web/page/picture.js \
	$(srcdir)/src/web/page/post.js \
	$(srcdir)/src/web/page/style.css
web_assets.c: $(page_sources)
	$(AM_V_GEN)LC_ALL=C $(AWK) -f $(page_sources) >$@.tmp && mv $@.tmp $@

# Drivers

model_sources = \
	drivers/sim/controller.c drivers/sim/controller.h \
	drivers/sim/controller_state.h \
	drivers/sim/expander.c drivers/sim/expander.h \
	drivers/sim/instructions.c drivers/sim/instructions.h \
	drivers/sim/light_chip.c drivers/sim/light_chip.h \
	drivers/sim/module.c drivers/sim/module.h \
	drivers/sim/native.c drivers/sim/native.h \
	drivers/sim/oled.c drivers/sim/oled.h

libdrivers_a_SOURCES = $(model_sources) \
	drivers/detect.c \
	drivers/driver.c drivers/driver.h \
	drivers/search.c \
	drivers/charset/fallback.c drivers/charset/fallback.h \
	drivers/charset/font.c drivers/charset/font.h \
	drivers/charset/font_table.h \
	drivers/charset/rom.c drivers/charset/rom.h \
	drivers/charset/rom_charts.c drivers/charset/rom_charts.h \
	drivers/charset/rom_map.c drivers/charset/rom_map.h \
	drivers/charset/slots.c drivers/charset/slots.h \
	drivers/hd44780/config.c drivers/hd44780/config.h \
	drivers/hd44780/controller.c drivers/hd44780/controller.h \
	drivers/hd44780/detect.c drivers/hd44780/detect.h \
	drivers/hd44780/device.c drivers/hd44780/device.h \
	drivers/hd44780/geometry.c drivers/hd44780/geometry.h \
	drivers/hd44780/hd44780.c \
	drivers/hd44780/models.c drivers/hd44780/models.h \
	drivers/hd44780/modules.c drivers/hd44780/modules.h \
	drivers/hd44780/pattern.c drivers/hd44780/pattern.h \
	drivers/hd44780/picture.c drivers/hd44780/picture.h \
	drivers/hd44780/plan.c drivers/hd44780/plan.h \
	drivers/hd44780/ram.c drivers/hd44780/ram.h \
	drivers/hd44780/settings.c drivers/hd44780/settings.h \
	drivers/hd44780/st703x.c drivers/hd44780/st703x.h \
	drivers/icp/icp.c drivers/icp/icp.h \
	drivers/input/buttons.c \
	drivers/input/comma_list.c drivers/input/comma_list.h \
	drivers/input/contact.c drivers/input/contact.h \
	drivers/input/device_retry.c drivers/input/device_retry.h \
	drivers/input/gpio_control.c drivers/input/gpio_control.h \
	drivers/input/linux_input.c \
	drivers/kernel/evdev.c drivers/kernel/evdev.h \
	drivers/kernel/fault.c drivers/kernel/fault.h \
	drivers/kernel/fine_clock.c drivers/kernel/fine_clock.h \
	drivers/kernel/gpio.c drivers/kernel/gpio.h \
	drivers/kernel/i2c.c drivers/kernel/i2c.h \
	drivers/kernel/ppdev.c drivers/kernel/ppdev.h \
	drivers/kernel/sysfs.c drivers/kernel/sysfs.h \
	drivers/kernel/sysfs_gpio.c drivers/kernel/sysfs_gpio.h \
	drivers/kernel/tty.c drivers/kernel/tty.h \
	drivers/kernel/usb.h \
	drivers/light/config.c drivers/light/config.h \
	drivers/light/hwmon.c \
	drivers/light/i2c_chip.c \
	drivers/light/led.c \
	drivers/light/light.c drivers/light/light.h \
	drivers/light/pin.c \
	drivers/light/pwm.c \
	drivers/link/backpack.c drivers/link/backpack.h \
	drivers/link/eeprom_cell.c drivers/link/eeprom_cell.h \
	drivers/link/expander.c drivers/link/expander.h \
	drivers/link/ezio_keys.c drivers/link/ezio_keys.h \
	drivers/link/gpio.c \
	drivers/link/keypad.c drivers/link/keypad.h \
	drivers/link/lcd2usb.c \
	drivers/link/link.c drivers/link/link.h \
	drivers/link/native_i2c.c \
	drivers/link/parport.c \
	drivers/link/probe.c drivers/link/probe.h \
	drivers/link/serial.c \
	drivers/link/serial_line.c drivers/link/serial_line.h \
	drivers/mtxorb/backlight.c drivers/mtxorb/backlight.h \
	drivers/mtxorb/cells.c drivers/mtxorb/cells.h \
	drivers/mtxorb/commands.h \
	drivers/mtxorb/mtxorb.c drivers/mtxorb/mtxorb.h \
	drivers/mtxorb/settings.c drivers/mtxorb/settings.h \
	drivers/oled/chip.c drivers/oled/chip.h \
	drivers/oled/detect.c drivers/oled/detect.h \
	drivers/oled/device.c drivers/oled/device.h \
	drivers/oled/oled.c \
	drivers/oled/pattern.c drivers/oled/pattern.h \
	drivers/oled/raster.c drivers/oled/raster.h \
	drivers/oled/settings.c drivers/oled/settings.h \
	drivers/panel/device.h \
	drivers/panel/panel.c drivers/panel/panel.h \
	drivers/panel/serial_panel.c drivers/panel/serial_panel.h \
	drivers/panel/writer.c drivers/panel/writer.h \
	drivers/sim/i2c_bus.c drivers/sim/i2c_bus.h \
	drivers/sim/render.c \
	drivers/text/text.c \
	drivers/virtual/simulated_lcd.c \
	drivers/virtual/simulated_oled.c \
	drivers/virtual/simulation.h \
	drivers/virtual/view_draw.h \
	drivers/virtual/view_terminal.h \
	drivers/virtual/virtual.c
nodist_libdrivers_a_SOURCES = font_table.c

if GPIOD_2
libdrivers_a_SOURCES += drivers/kernel/gpiod2.c
else
libdrivers_a_SOURCES += drivers/kernel/gpiod1.c
endif

# It loads libusb itself, so nothing links with that.
if LIBUSB
libdrivers_a_SOURCES += drivers/kernel/usb.c
endif

if NCURSES
libdrivers_a_SOURCES += \
	drivers/virtual/view_log.c drivers/virtual/view_log.h \
	drivers/virtual/view_draw.c \
	drivers/virtual/view_terminal.c
endif

font_sources = $(srcdir)/drivers/charset/font.awk $(srcdir)/drivers/charset/font.txt
font_table.c: $(font_sources)
	$(AM_V_GEN)LC_ALL=C $(AWK) -f $(font_sources) >$@.tmp && mv $@.tmp $@

# Clients

libclient_a_SOURCES = \
	clients/lib/address.c clients/lib/address.h \
	clients/lib/cli.c clients/lib/cli.h \
	clients/lib/connection.c clients/lib/connection.h \
	clients/lib/message.c clients/lib/message.h \
	clients/lib/screen.c clients/lib/screen.h \
	clients/lib/server.c clients/lib/server.h

glyphctl_LDADD = $(client_libs)
glyphctl_SOURCES = \
	clients/glyphctl/clear.c \
	clients/glyphctl/commands.h \
	clients/glyphctl/input.c clients/glyphctl/input.h \
	clients/glyphctl/inspect.c \
	clients/glyphctl/lifetime.c clients/glyphctl/lifetime.h \
	clients/glyphctl/main.c \
	clients/glyphctl/percentage.c clients/glyphctl/percentage.h \
	clients/glyphctl/request.c clients/glyphctl/request.h \
	clients/glyphctl/session.c clients/glyphctl/session.h \
	clients/glyphctl/show.c \
	clients/glyphctl/status_record.c clients/glyphctl/status_record.h

glyphkiosk_LDADD = $(kiosk_libs)
glyphkiosk_SOURCES = \
	clients/glyphkiosk/kiosk.c clients/glyphkiosk/kiosk.h \
	clients/glyphkiosk/main.c \
	clients/glyphkiosk/sample.c clients/glyphkiosk/sample.h \
	clients/glyphkiosk/watch.c clients/glyphkiosk/watch.h
nodist_glyphkiosk_SOURCES = monitor_file.c

libkiosk_a_SOURCES = \
	clients/glyphkiosk/runtime.c clients/glyphkiosk/runtime.h \
	clients/glyphkiosk/action/action.c clients/glyphkiosk/action/action.h \
	clients/glyphkiosk/action/controls.c clients/glyphkiosk/action/controls.h \
	clients/glyphkiosk/action/dialog.c clients/glyphkiosk/action/dialog.h \
	clients/glyphkiosk/action/menu.c clients/glyphkiosk/action/menu.h \
	clients/glyphkiosk/action/mpd_command.c \
	clients/glyphkiosk/action/publish.c \
	clients/glyphkiosk/action/run.c \
	clients/glyphkiosk/common/loader.c clients/glyphkiosk/common/loader.h \
	clients/glyphkiosk/common/name_index.c clients/glyphkiosk/common/name_index.h \
	clients/glyphkiosk/common/pool.c clients/glyphkiosk/common/pool.h \
	clients/glyphkiosk/config/action_section.c \
	clients/glyphkiosk/config/config.c clients/glyphkiosk/config/config.h \
	clients/glyphkiosk/config/screen_section.c \
	clients/glyphkiosk/data/calendar.c clients/glyphkiosk/data/calendar.h \
	clients/glyphkiosk/data/column.c clients/glyphkiosk/data/column.h \
	clients/glyphkiosk/data/field.c clients/glyphkiosk/data/field.h \
	clients/glyphkiosk/data/field_json.c clients/glyphkiosk/data/field_json.h \
	clients/glyphkiosk/data/field_pairs.c clients/glyphkiosk/data/field_pairs.h \
	clients/glyphkiosk/data/field_parse.c clients/glyphkiosk/data/field_parse.h \
	clients/glyphkiosk/data/field_xml.c clients/glyphkiosk/data/field_xml.h \
	clients/glyphkiosk/data/filter.c clients/glyphkiosk/data/filter.h \
	clients/glyphkiosk/data/quantity.c clients/glyphkiosk/data/quantity.h \
	clients/glyphkiosk/data/timestamp.c clients/glyphkiosk/data/timestamp.h \
	clients/glyphkiosk/home_assistant/discovery.c \
	clients/glyphkiosk/home_assistant/discovery.h \
	clients/glyphkiosk/home_assistant/home_assistant.c \
	clients/glyphkiosk/home_assistant/home_assistant.h \
	clients/glyphkiosk/home_assistant/notify.c clients/glyphkiosk/home_assistant/notify.h \
	clients/glyphkiosk/home_assistant/panel_state.c \
	clients/glyphkiosk/home_assistant/panel_state.h \
	clients/glyphkiosk/io/broker.c clients/glyphkiosk/io/broker.h \
	clients/glyphkiosk/io/filter_worker.c clients/glyphkiosk/io/filter_worker.h \
	clients/glyphkiosk/io/http_client.h \
	clients/glyphkiosk/io/http_url.h \
	clients/glyphkiosk/io/left_out.c \
	clients/glyphkiosk/io/mpd_client.c clients/glyphkiosk/io/mpd_client.h \
	clients/glyphkiosk/io/mqtt_client.h \
	clients/glyphkiosk/io/process.c clients/glyphkiosk/io/process.h \
	clients/glyphkiosk/io/request_text.c clients/glyphkiosk/io/request_text.h \
	clients/glyphkiosk/io/secret_mask.c clients/glyphkiosk/io/secret_mask.h \
	clients/glyphkiosk/io/status_list.c clients/glyphkiosk/io/status_list.h \
	clients/glyphkiosk/screen/alert.c clients/glyphkiosk/screen/alert.h \
	clients/glyphkiosk/screen/dates.c clients/glyphkiosk/screen/dates.h \
	clients/glyphkiosk/screen/notice.c clients/glyphkiosk/screen/notice.h \
	clients/glyphkiosk/screen/paint.c clients/glyphkiosk/screen/paint.h \
	clients/glyphkiosk/screen/row.c clients/glyphkiosk/screen/row.h \
	clients/glyphkiosk/screen/schedule.c clients/glyphkiosk/screen/schedule.h \
	clients/glyphkiosk/screen/screen.c clients/glyphkiosk/screen/screen.h \
	clients/glyphkiosk/screen/screen_list.c clients/glyphkiosk/screen/screen_list.h \
	clients/glyphkiosk/source/command.c \
	clients/glyphkiosk/source/file.c clients/glyphkiosk/source/file.h \
	clients/glyphkiosk/source/http.c \
	clients/glyphkiosk/source/http_section.c clients/glyphkiosk/source/http_section.h \
	clients/glyphkiosk/source/mpd.c clients/glyphkiosk/source/mpd.h \
	clients/glyphkiosk/source/mpd_status.c clients/glyphkiosk/source/mpd_status.h \
	clients/glyphkiosk/source/mqtt.c \
	clients/glyphkiosk/source/mqtt_topics.c clients/glyphkiosk/source/mqtt_topics.h \
	clients/glyphkiosk/source/source.c clients/glyphkiosk/source/source.h \
	clients/glyphkiosk/source/source_data.c \
	clients/glyphkiosk/source/source_list.c \
	clients/glyphkiosk/source/stream.c \
	clients/glyphkiosk/source/system.c clients/glyphkiosk/source/system.h \
	clients/glyphkiosk/source/system_disk.c \
	clients/glyphkiosk/source/system_host.c \
	clients/glyphkiosk/source/system_network.c \
	clients/glyphkiosk/source/system_reading.c clients/glyphkiosk/source/system_reading.h \
	clients/glyphkiosk/source/system_temperature.c \
	clients/glyphkiosk/template/comparison.c clients/glyphkiosk/template/comparison.h \
	clients/glyphkiosk/template/condition.c clients/glyphkiosk/template/condition.h \
	clients/glyphkiosk/template/format.c clients/glyphkiosk/template/format.h \
	clients/glyphkiosk/template/icon.c clients/glyphkiosk/template/icon.h \
	clients/glyphkiosk/template/item.c clients/glyphkiosk/template/item.h \
	clients/glyphkiosk/template/options.c clients/glyphkiosk/template/options.h \
	clients/glyphkiosk/template/placeholder.h \
	clients/glyphkiosk/template/placeholder_parse.c \
	clients/glyphkiosk/template/placeholder_parse.h \
	clients/glyphkiosk/template/plain_value.c clients/glyphkiosk/template/plain_value.h \
	clients/glyphkiosk/template/template.c clients/glyphkiosk/template/template.h \
	clients/glyphkiosk/template/value.c clients/glyphkiosk/template/value.h

# It loads libcurl and libmosquitto itself, so nothing links with those.
if CURL
libkiosk_a_SOURCES += clients/glyphkiosk/io/http_client.c clients/glyphkiosk/io/http_url.c \
	clients/glyphkiosk/io/libcurl.c clients/glyphkiosk/io/libcurl.h
endif
if MOSQUITTO
libkiosk_a_SOURCES += clients/glyphkiosk/io/mqtt_client.c \
	clients/glyphkiosk/io/mqtt_fault.c clients/glyphkiosk/io/mqtt_fault.h \
	clients/glyphkiosk/io/mqtt_limiter.c clients/glyphkiosk/io/mqtt_limiter.h
endif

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
dist_doc_DATA = docs/architecture.md docs/configuration.md docs/demo.gif docs/displays.md \
	docs/getting-started.md docs/hardware.md docs/home-assistant.md docs/install.md \
	docs/keys.md docs/kiosk.md docs/light.md docs/links.md docs/messages.md docs/modules.md \
	docs/moving-from-lcdd.md docs/oled.png docs/performance.md docs/protocol.md \
	docs/recipes.md docs/security.md docs/text.md docs/upgrading.md docs/web.md docs/web.png \
	docs/webhooks.md

picturedir = $(docdir)/pictures
dist_picture_DATA = docs/pictures/all-blocks.svg docs/pictures/cron.svg \
	docs/pictures/dark.svg docs/pictures/empty.svg docs/pictures/garbage.svg \
	docs/pictures/hello.svg docs/pictures/home-assistant.svg docs/pictures/monitor.svg \
	docs/pictures/nas.svg docs/pictures/now-playing.svg docs/pictures/pattern.svg \
	docs/pictures/prometheus.svg docs/pictures/python.svg docs/pictures/row-of-blocks.svg \
	docs/pictures/sign.svg docs/pictures/ups.svg docs/pictures/wiring.svg

exampledir = $(docdir)/examples
dist_example_DATA = conf/glyphd-ezio.conf conf/glyphd-gpio.conf conf/glyphd-i2c.conf \
	conf/glyphd-lcd2usb.conf conf/glyphd-mtxorb.conf conf/glyphd-oled.conf \
	conf/glyphd-parport.conf conf/glyphd-qnap.conf conf/glyphd-virtual.conf \
	conf/grove-rgb.conf conf/kiosk-countdown.conf conf/kiosk-departures.conf \
	conf/kiosk-discovery.conf conf/kiosk-docker.conf conf/kiosk-home-assistant.conf \
	conf/kiosk-home-server.conf conf/kiosk-monitor.conf conf/kiosk-mpd.conf \
	conf/kiosk-nas.conf conf/kiosk-nas.rules conf/kiosk-news.conf conf/kiosk-nut.conf \
	conf/kiosk-octoprint.conf conf/kiosk-pihole.conf conf/kiosk-prometheus.conf \
	conf/kiosk-shop.conf conf/kiosk-smart.conf conf/kiosk-weather.conf \
	conf/kiosk-zigbee2mqtt.conf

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
	tests/unit/test_adapters \
	tests/unit/test_addresses \
	tests/unit/test_client_lib \
	tests/unit/test_color \
	tests/unit/test_contacts \
	tests/unit/test_data_cleaning \
	tests/unit/test_dimming \
	tests/unit/test_editors \
	tests/unit/test_fit \
	tests/unit/test_gpio_chips \
	tests/unit/test_healing \
	tests/unit/test_i2c_adapters \
	tests/unit/test_index \
	tests/unit/test_ini \
	tests/unit/test_invisible_healing \
	tests/unit/test_keys \
	tests/unit/test_kiosk_actions \
	tests/unit/test_kiosk_alert_promise \
	tests/unit/test_kiosk_alerts \
	tests/unit/test_kiosk_conditions \
	tests/unit/test_kiosk_currency \
	tests/unit/test_kiosk_freshness \
	tests/unit/test_kiosk_readers \
	tests/unit/test_kiosk_schedule \
	tests/unit/test_kiosk_screens \
	tests/unit/test_kiosk_sources \
	tests/unit/test_kiosk_values \
	tests/unit/test_letters \
	tests/unit/test_lifetime \
	tests/unit/test_lights \
	tests/unit/test_loader \
	tests/unit/test_log \
	tests/unit/test_menus \
	tests/unit/test_messages \
	tests/unit/test_native_i2c \
	tests/unit/test_night_timer \
	tests/unit/test_oled \
	tests/unit/test_panel_keys \
	tests/unit/test_plan \
	tests/unit/test_rebuilding \
	tests/unit/test_rom \
	tests/unit/test_scheduling \
	tests/unit/test_scroll_position \
	tests/unit/test_scrolling \
	tests/unit/test_serial_panels \
	tests/unit/test_session \
	tests/unit/test_sim_controller \
	tests/unit/test_sim_module \
	tests/unit/test_state \
	tests/unit/test_text \
	tests/unit/test_token \
	tests/unit/test_turns \
	tests/unit/test_viewer \
	tests/unit/test_visible_characters \
	tests/unit/test_watching \
	tests/unit/test_widgets \
	tests/unit/test_wirings \
	tests/unit/test_wrap \
	tests/unit/test_written_forms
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
	tests/unit/messages.c tests/unit/messages.h \
	tests/unit/served.c tests/unit/served.h \
	tests/unit/unit.c tests/unit/unit.h

LDADD = libtest.a $(core_libs) $(CMOCKA_LIBS)
client_test_libs = libtest.a $(kiosk_libs) $(CMOCKA_LIBS)
tests_unit_test_client_lib_LDADD = $(client_test_libs)
tests_unit_test_kiosk_actions_LDADD = $(client_test_libs)
tests_unit_test_kiosk_alert_promise_LDADD = $(client_test_libs)
tests_unit_test_kiosk_alerts_LDADD = $(client_test_libs)
tests_unit_test_kiosk_conditions_LDADD = $(client_test_libs)
tests_unit_test_kiosk_currency_LDADD = $(client_test_libs)
tests_unit_test_kiosk_freshness_LDADD = $(client_test_libs)
tests_unit_test_kiosk_readers_LDADD = $(client_test_libs)
tests_unit_test_kiosk_schedule_LDADD = $(client_test_libs)
tests_unit_test_kiosk_screens_LDADD = $(client_test_libs)
tests_unit_test_kiosk_sources_LDADD = $(client_test_libs)
tests_unit_test_kiosk_values_LDADD = $(client_test_libs)
tests_unit_test_visible_characters_LDADD = libtest.a libclient.a $(core_libs) $(CMOCKA_LIBS)

tests_unit_test_kiosk_alert_promise_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=mqtt_client_load_library \
	-Wl,--wrap=mqtt_client_new,--wrap=mqtt_client_free,--wrap=mqtt_topic_is_valid \
	-Wl,--wrap=mqtt_message_matches
tests_unit_test_lifetime_SOURCES = tests/unit/test_lifetime.c clients/glyphctl/lifetime.c
tests_unit_test_loader_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=access -Wl,--wrap=ini_load
tests_unit_test_night_timer_SOURCES = tests/unit/test_night_timer.c src/daemon/night_timer.c
tests_unit_test_night_timer_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=clock_gettime,--wrap=timerfd_settime
tests_unit_test_state_LDFLAGS = $(AM_LDFLAGS) \
	-Wl,--wrap=unlink,--wrap=write,--wrap=fsync,--wrap=rename,--wrap=sysinfo

adapter_model_sources = \
	drivers/sim/firmware.c drivers/sim/firmware.h \
	drivers/sim/icp.c drivers/sim/icp.h \
	drivers/sim/lcd2usb.c drivers/sim/lcd2usb.h \
	drivers/sim/mtxorb.c drivers/sim/mtxorb.h \
	drivers/sim/parport.c drivers/sim/parport.h \
	drivers/sim/serial.c drivers/sim/serial.h

# Not in libtest.a, since it replaces the I2C and GPIO calls of whatever it is linked with.
testbed_sources = tests/unit/testbed.c tests/unit/testbed.h
adapter_testbed_sources = $(testbed_sources) $(adapter_model_sources) \
	tests/unit/adapter_testbed.c tests/unit/adapter_testbed.h
tests_unit_test_adapters_SOURCES = tests/unit/test_adapters.c $(adapter_testbed_sources)
tests_unit_test_healing_SOURCES = tests/unit/test_healing.c $(testbed_sources)
tests_unit_test_invisible_healing_SOURCES = tests/unit/test_invisible_healing.c $(testbed_sources)
tests_unit_test_lights_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=write
tests_unit_test_lights_SOURCES = tests/unit/test_lights.c $(testbed_sources)
tests_unit_test_native_i2c_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=i2c_device_new
tests_unit_test_native_i2c_SOURCES = tests/unit/test_native_i2c.c $(testbed_sources) \
	tests/unit/native_board.c tests/unit/native_board.h
tests_unit_test_panel_keys_SOURCES = tests/unit/test_panel_keys.c $(testbed_sources)
tests_unit_test_plan_SOURCES = tests/unit/test_plan.c $(testbed_sources)
tests_unit_test_serial_panels_SOURCES = tests/unit/test_serial_panels.c $(adapter_testbed_sources)
tests_unit_test_wirings_SOURCES = tests/unit/test_wirings.c $(testbed_sources)

# For the system tests and the benchmark

# Built without sanitizers, so that any program can load it.
tests_rigs_preload_so_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden $(WARNING_CFLAGS)
tests_rigs_preload_so_LDADD = -ldl
tests_rigs_preload_so_LDFLAGS = -shared
tests_rigs_preload_so_SOURCES = $(model_sources) src/base/os/clock.c \
	tests/rigs/devices.h \
	tests/rigs/gpio_dev.c \
	tests/rigs/hook.h \
	tests/rigs/i2c_dev.c \
	tests/rigs/preload.c \
	tests/rigs/rig.c tests/rigs/rig.h

tests_rigs_rigctl_SOURCES = \
	tests/rigs/report.c tests/rigs/report.h \
	tests/rigs/rig.c tests/rigs/rig.h \
	tests/rigs/rigctl.c

adapter_rig_sources = $(adapter_model_sources) \
	tests/rigs/adapter.c tests/rigs/adapter.h \
	tests/rigs/rig.c
tests_rigs_adapter_preload_so_CFLAGS = $(tests_rigs_preload_so_CFLAGS)
tests_rigs_adapter_preload_so_LDADD = -ldl
tests_rigs_adapter_preload_so_LDFLAGS = -shared
tests_rigs_adapter_preload_so_SOURCES = $(model_sources) $(adapter_rig_sources) src/base/os/clock.c \
	tests/rigs/adapter_preload.c \
	tests/rigs/hook.h
tests_rigs_adapterctl_SOURCES = $(adapter_rig_sources) tests/rigs/adapterctl.c

tests_bench_load_LDADD = $(base_libs)

test-programs: all-am $(check_PROGRAMS)

# Fuzzers. They need clang, and --with-sanitizers=fuzzer-no-link,...

EXTRA_PROGRAMS = tests/fuzz/fuzz_config tests/fuzz/fuzz_kiosk tests/fuzz/fuzz_protocol \
	tests/fuzz/fuzz_state tests/fuzz/fuzz_values
tests_fuzz_fuzz_config_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer
tests_fuzz_fuzz_kiosk_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer -Wl,--wrap=filter_compile
tests_fuzz_fuzz_kiosk_LDADD = $(client_test_libs)
tests_fuzz_fuzz_protocol_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer
tests_fuzz_fuzz_state_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer
tests_fuzz_fuzz_values_LDADD = $(client_test_libs)
tests_fuzz_fuzz_values_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer

fuzzers: $(EXTRA_PROGRAMS)

.PHONY: fuzzers test-programs

CLEANFILES = font_table.c monitor_file.c web_assets.c $(EXTRA_PROGRAMS) \
	$(nodist_man_MANS) $(unit_DATA) $(completion_DATA)

EXTRA_DIST = CONTRIBUTING.md LICENSE README.md conf/completion.bash debian dev \
	docs/man/glyphd.conf.awk packaging pytest.ini src/web/jsconfig.json tests/artefacts \
	tests/boot tests/browser tests/cases tests/conftest.py tests/fuzz/seeds tests/kernel \
	tests/package tests/release tests/rigs/fetch-debian tests/rigs/fetch-peers tests/services \
	tests/system tools $(font_sources) $(page_sources) $(service_sources) \
	$(srcdir)/tests/bench/*.py
