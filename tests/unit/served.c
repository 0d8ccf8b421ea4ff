/* served.c - a server without sockets or panels. */
#include "tests/unit/served.h"

#include <stdlib.h>
#include <string.h>

#include "model/kept.h"
#include "protocol/session.h"

#define PEERS_MAX 8

struct peer {
	struct client_output output;
	struct protocol_session *session;
	size_t length;
	char received[1 << 18];
};

static struct {
	struct ini *file;
	struct devices *devices;
	struct core *core;
	size_t memory_at_start;
	nsec_t now, next;
	struct canvas canvas;
	int pictures;
	struct peer peers[PEERS_MAX];
} served;

void update_server(void)
{
	struct core_result update = core_update(served.core, served.now);

	assert_true(update.next > served.now);
	served.next = update.next;
	served.pictures += update.canvas != NULL;
	if (update.canvas)
		served.canvas = *update.canvas;
}

int stop_serving(void **state)
{
	struct model *model;

	if (!served.core)
		return 0;
	model = &served.core->model;
	for (size_t i = 0; i < PEERS_MAX; i++)
		leave(&served.peers[i]);
	kept_clear(&served.core->kept);
	assert_int_equal(model->account.used, served.memory_at_start);

	core_free(served.core);
	served.core = NULL;
	devices_free(served.devices);
	ini_free(served.file);
	return 0;
}

void serve(const char *size, const char *config)
{
	struct server_settings settings;
	char text[1024];

	stop_serving(NULL);
	captured_log_reset();
	snprintf(text, sizeof(text), "[text]\nSize=%s\n[server]\nDriver=text\n%s", size, config);
	served.file = ini_parse("test", text, strlen(text), INI_SETTINGS);
	assert_non_null(served.file);
	settings_load(&settings, served.file);
	assert_string_equal(captured_log(), "");

	served.now = 1000 * SECOND;
	served.devices = devices_new(&settings, served.file);
	served.core = core_new(&settings, served.devices, served.now);
	served.memory_at_start = served.core->model.account.used;
	update_server();
}

struct core *served_core(void)
{
	return served.core;
}

static void collect(struct client_output *output, const char *lines, size_t length)
{
	struct peer *peer = container_of(output, struct peer, output);

	assert_true(peer->length + length < sizeof(peer->received));
	assert_int_equal(lines[length - 1], '\n');
	memcpy(peer->received + peer->length, lines, length);
	peer->length += length;
}

static struct peer *connect_peer(const char *address, bool local)
{
	struct peer *peer = served.peers;

	while (peer->session)
		peer++;
	peer->output.write = collect;
	peer->length = 0;
	peer->session =
		protocol_session_new(served.core, &peer->output, address, local, served.now);
	assert_non_null(peer->session);
	return peer;
}

struct peer *join_remotely(void)
{
	return connect_peer("192.0.2.1:1", false);
}

struct peer *join(void)
{
	struct peer *peer = connect_peer("127.0.0.1:1", true);

	tell(peer, "hello");
	return peer;
}

void leave(struct peer *peer)
{
	protocol_session_free(peer->session, served.now);
	peer->session = NULL;
	update_server();
}

const char *heard(struct peer *peer)
{
	peer->received[peer->length] = '\0';
	peer->length = 0;
	return peer->received;
}

const char *send_bytes(struct peer *peer, const char *bytes, size_t length)
{
	for (size_t at = 0; at < length && !protocol_session_is_over(peer->session);)
		at += protocol_session_feed(peer->session, bytes + at, length - at, served.now);
	update_server();
	return heard(peer);
}

static const char *PRINTF_LIKE(2, 0)
	ask_with(struct peer *peer, const char *format, va_list arguments)
{
	static char lines[1 << 16];
	size_t length = (size_t)vsnprintf(lines, sizeof(lines), format, arguments);

	assert_true(length < sizeof(lines));
	lines[length] = '\n';
	return send_bytes(peer, lines, length + 1);
}

const char *ask(struct peer *peer, const char *format, ...)
{
	const char *reply;
	va_list arguments;

	va_start(arguments, format);
	reply = ask_with(peer, format, arguments);
	va_end(arguments);
	return reply;
}

void tell(struct peer *peer, const char *format, ...)
{
	const char *reply;
	va_list arguments;

	va_start(arguments, format);
	reply = ask_with(peer, format, arguments);
	va_end(arguments);
	if (strstr(reply, "huh?"))
		fail_msg("%s\ngave\n%s", format, reply);
}

struct peer *join_with_screen(const char *commands)
{
	struct peer *peer = join();

	tell(peer, "screen_add s\nscreen_set s -priority foreground -heartbeat off\n%s", commands);
	for (int turns = 0; !strstr(heard(peer), "listen s\n"); turns++) {
		assert_true(turns < 10);
		pass(next_wake_up());
	}
	return peer;
}

void pass(nsec_t span)
{
	nsec_t end = served.now + span;

	while (served.next <= end) {
		served.now = served.next;
		update_server();
	}
	served.now = end;
}

void press(const char *keys)
{
	char key[32];

	while (list_next_item(&keys, key, sizeof(key))) {
		core_press(served.core, key, served.now);
		update_server();
		pass(MOMENT);
	}
}

const struct canvas *canvas(void)
{
	return &served.canvas;
}

/* Appends cells as text, and a '|' after them. */
static char *write_cells(char *to, const struct canvas_cell *cells, int count)
{
	for (int i = 0; i < count; i++)
		to += text_encode(cell_as_text(&cells[i]), to);
	*to++ = '|';
	return to;
}

const char *picture(void)
{
	static char text[CANVAS_MAX_CELLS * UTF8_MAX + CANVAS_MAX_ROWS];
	char *end = text;

	for (int row = 0; row < served.canvas.rows; row++)
		end = write_cells(end, &served.canvas.cells[row * served.canvas.cols],
				  served.canvas.cols);
	end[-1] = '\0';
	return text;
}

int pictures_made(void)
{
	int count = served.pictures;

	served.pictures = 0;
	return count;
}

void set_night(bool night)
{
	core_set_night(served.core, night);
	update_server();
	pass(MOMENT);
}

nsec_t pace(struct peer *peer, bool has_backlog)
{
	return protocol_session_pace(peer->session, has_backlog, served.now);
}

const char *film(int cols, int frames)
{
	static char text[8192];
	char *end = text;

	for (int frame = 0; frame < frames; frame++) {
		end = write_cells(end, served.canvas.cells, cols);
		pass(FRAME);
	}
	end[-1] = '\0';
	return text;
}

nsec_t next_wake_up(void)
{
	return served.next == NEVER ? NEVER : served.next - served.now;
}
