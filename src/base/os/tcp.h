/* tcp.h - the socket options that the server and its clients share. */
#pragma once

/*
 * Sends small writes at once, and lets keep-alives notice a vanished peer after
 * about `timeout_seconds`. Best effort: a socket that is not TCP is left as it is.
 */
void tcp_tune(int fd, int timeout_seconds);
