/* served.h - a server without sockets or panels, on a clock that only the test moves. */
#pragma once

#include "core/core.h"
#include "tests/unit/unit.h"

#define FRAME (125 * MILLISECOND)

/* Long enough for a new screen to take over, and much shorter than a frame. */
#define MOMENT (10 * MILLISECOND)

#define SIX_KEYS                                                                                   \
	"[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\nLeftKey=Left\n"           \
	"RightKey=Right\n"

struct peer;

/* Starts over with a text display of that size. `config` begins in the [server] section. */
void serve(const char *size, const char *config);

/* A group teardown. Like serve(), it fails if the clients' memory has not all come back. */
int stop_serving(void **state);

struct core *served_core(void);

/* A client on this machine that has said hello. */
struct peer *join(void);

/* One that is elsewhere, and has said nothing yet. */
struct peer *join_remotely(void);

void leave(struct peer *peer);

/* Sends bytes as they are. Returns what the peer has been sent since it last looked. */
const char *send_bytes(struct peer *peer, const char *bytes, size_t length);

/* The same for formatted lines, to which it adds a final line end. */
const char *ask(struct peer *peer, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same, failing the test if any is answered with an error. */
void tell(struct peer *peer, const char *format, ...) PRINTF_LIKE(2, 3);

const char *heard(struct peer *peer);

/* A client whose screen "s" is up, with no heartbeat, and whose frame 0 begins now. */
struct peer *join_with_screen(const char *commands);

/* To follow a change that the test has made directly. */
void update_server(void);

/* Moves the clock on, updating the server only at the times that it asks for. */
void pass(nsec_t span);

/* Presses the keys that a blank-separated list names. */
void press(const char *keys);

/* The last canvas, and the same as text with '|' between its rows. */
const struct canvas *canvas(void);
const char *picture(void);

/* How many new canvases there have been since the last call. */
int pictures_made(void);

/* Night hours begin or end, and a moment passes. */
void set_night(bool night);

/* How long the connection would now pause for, after a batch of the peer's commands. */
nsec_t pace(struct peer *peer, bool has_backlog);

/* The start of the first row in each of so many frames, with '|' between them. */
const char *film(int cols, int frames);

/* When the server has asked to be updated next, from now; or NEVER. */
nsec_t next_wake_up(void);
