/* monitor.h - conf/kiosk-monitor.conf, which the build compiles in. */
#pragma once

extern const unsigned char monitor_file[];
extern const unsigned monitor_file_size;
