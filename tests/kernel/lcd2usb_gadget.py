"""Runs in the guest as an LCD2USB, through FunctionFS, and prints the requests that it gets."""

import errno
import os
import struct
import sys

FULL_SPEED, HIGH_SPEED, ALL_CONTROL_REQUESTS = 0x01, 0x02, 0x40
SETUP_EVENT = 4
GET_CONTROLLERS = 0x90

INTERFACE = bytes([9, 4, 0, 0, 0, 0xff, 0, 0, 0])

ep0 = os.open(sys.argv[1], os.O_RDWR)
os.write(ep0, struct.pack("<5I", 3, 20 + 2 * len(INTERFACE),
                          FULL_SPEED | HIGH_SPEED | ALL_CONTROL_REQUESTS, 1, 1) + 2 * INTERFACE)
os.write(ep0, struct.pack("<4I", 2, 16, 0, 0))
print("ready", flush=True)

while True:
    try:
        kind, request, value, index, _, event = struct.unpack("<BBHHHB3x", os.read(ep0, 12))
        if event != SETUP_EVENT:
            continue
        if kind & 0x80:
            os.write(ep0, bytes([request == GET_CONTROLLERS, 0]))
        else:
            print(request, value, index, flush=True)
            os.read(ep0, 0)
    except OSError as error:
        # Unplugging cancels the request that is under way.
        if error.errno not in (errno.ESHUTDOWN, errno.EIDRM, errno.ECONNRESET):
            raise
