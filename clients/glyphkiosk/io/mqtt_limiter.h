/*
 * mqtt_limiter.h - shortens a broker's huge packets before libmosquitto reads them.
 *
 * The library holds a whole message twice before its size can be seen. MQTT 5 can ask the
 * broker for a limit, but the broker then drops messages in silence, and old values would stand.
 */
#pragma once

#include <stddef.h>

struct mqtt_limiter;

/*
 * Puts a thread between a connected socket without TLS and its reader, which has read nothing
 * yet and keeps its descriptor. A payload of more than `max_size` bytes may lose its end, but
 * stays longer than that. Returns NULL with errno set on failure.
 */
struct mqtt_limiter *mqtt_limiter_new(int fd, size_t max_size);

/* Sends on what has been written, and closes the connection. Accepts NULL. */
void mqtt_limiter_free(struct mqtt_limiter *limiter);
