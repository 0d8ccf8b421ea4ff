/*
 * fuzz_protocol.c - several clients, keys and the clock against the server, down to the glyph
 * slots.
 *
 * The input is what the clients say, except for lines that begin with '@':
 *
 *     @c2     client 2 speaks from here on      @q      it disconnects
 *     @kUp    a key is pressed                  @t250   so many milliseconds pass
 *     @p      the next line lacks its line end
 *
 * A first line of "@" and a digit picks the panel and its settings.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "base/text/number.h"
#include "drivers/charset/slots.h"
#include "model/kept.h"
#include "protocol/session.h"

#define CLIENTS 3

#define TEXT(size) "[text]\nSize=" size "\n[server]\nDriver=text\n"
#define THREE_KEYS "[menu]\nMenuKey=M\nEnterKey=E\nDownKey=D\n"
#define SIX_KEYS   THREE_KEYS "UpKey=U\nLeftKey=L\nRightKey=R\n"

static const char *const configs[] = {
	TEXT("20x4") SIX_KEYS,
	TEXT("8x2") "BacklightTimeout=2\nWakeOnChange=yes\nServerScreen=no\n" THREE_KEYS
		    "PermissiveGoto=yes\n",
	TEXT("16x1") "Encoding=utf-8\nTitleSpeed=1\nHello=hi\nFrameInterval=60000000\n" SIX_KEYS,
	TEXT("1x3") "Encoding=latin-1\nFrameInterval=1000\n" SIX_KEYS,
	TEXT("40x2") SIX_KEYS
	"[limits]\nMaxClientMemory=16\nMaxTotalMemory=24\nMaxScreens=2\n"
	"MaxWidgets=5\nMaxKeys=2\nMaxMenuItems=5\nMaxGlyphs=2\nMaxKeptScreens=1\n",
};

struct fuzz_server {
	struct core *core;
	const struct rom *rom;
	struct glyph_fitting fitting;
	struct protocol_session *sessions[CLIENTS];
	size_t current;
	bool omit_line_end;
	nsec_t now;
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_line(struct client_output *output, const char *line, size_t length)
{
	assert(length > 0 && memchr(line, '\n', length) == &line[length - 1]);
	assert(!memchr(line, '\r', length) && !memchr(line, '\0', length));
}

static void update(struct fuzz_server *server)
{
	struct core_result update = core_update(server->core, server->now);
	const struct canvas *canvas = update.canvas;

	assert(update.next > server->now);
	assert(server->core->model.scheduler.visible);
	if (!canvas)
		return;
	for (int i = 0; i < canvas->cols * canvas->rows; i++)
		assert(!text_is_control(cell_as_text(&canvas->cells[i])) &&
		       cell_as_text(&canvas->cells[i]) < FIRST_GLYPH_CODE);
	assert(canvas->cursor.col >= 0 && canvas->cursor.col < canvas->cols);
	assert(canvas->cursor.row >= 0 && canvas->cursor.row < canvas->rows);
	fit_glyphs(&server->fitting, server->rom, true, canvas->cells,
		   (size_t)canvas->cols * (size_t)canvas->rows);
}

/* If the server has not asked to compose again, then doing so must change nothing. */
static void check_nothing_was_missed(struct fuzz_server *server)
{
	update(server);
	server->now += 2 * MILLISECOND;
	update(server);
	server->core->composed_at -= SECOND;
	if (server->core->model.dirty)
		update(server);
	server->core->composed_at -= SECOND;
	server->core->model.dirty = true;
	assert(!core_update(server->core, server->now).canvas);
}

static void disconnect(struct fuzz_server *server, size_t client)
{
	protocol_session_free(server->sessions[client], server->now);
	server->sessions[client] = NULL;
}

static void feed(struct fuzz_server *server, const char *bytes, size_t length)
{
	static struct client_output output = { check_line };
	struct protocol_session **session = &server->sessions[server->current];

	if (!*session)
		*session = protocol_session_new(server->core, &output, "peer", true, server->now);
	for (size_t at = 0; *session && at < length;) {
		at += protocol_session_feed(*session, bytes + at, length - at, server->now);
		if (protocol_session_is_over(*session))
			disconnect(server, server->current);
	}
}

static void run_directive(struct fuzz_server *server, const char *line, size_t length)
{
	char directive[16] = "";
	int number;

	memcpy(directive, line, MIN(length - (line[length - 1] == '\n'), sizeof(directive) - 1));
	number = abs(number_loose(directive + 2));
	if (directive[1] == 'c')
		server->current = (size_t)number % CLIENTS;
	else if (directive[1] == 'q')
		disconnect(server, server->current);
	else if (directive[1] == 'k')
		core_press(server->core, directive + 2, server->now);
	else if (directive[1] == 't')
		server->now += number * MILLISECOND;
	server->omit_line_end = directive[1] == 'p';
}

static void play(struct fuzz_server *server, const char *input, size_t size)
{
	for (size_t at = 0, length; at < size; at += length) {
		const char *end = memchr(input + at, '\n', size - at);

		length = end ? (size_t)(end - input) + 1 - at : size - at;
		if (input[at] == '@') {
			run_directive(server, input + at, length);
		} else {
			feed(server, input + at, length - server->omit_line_end);
			server->omit_line_end = false;
		}
		check_nothing_was_missed(server);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *config =
		configs[size > 1 && data[0] == '@' ? (data[1] - '0' + 0U) % ARRAY_SIZE(configs)
						   : 0];
	struct ini *file = ini_parse("fuzz", config, strlen(config), INI_SETTINGS);
	struct rom *rom = rom_new("a00", file, 0);
	struct fuzz_server server = { .rom = rom, .now = SECOND };
	struct server_settings settings;
	struct devices *devices;
	struct model *model;
	size_t memory_at_start;

	log_configure(LEVEL_CRITICAL, TO_STDERR);
	settings_load(&settings, file);
	devices = devices_new(&settings, file);
	server.core = core_new(&settings, devices, server.now);
	model = &server.core->model;
	memory_at_start = model->account.used;

	play(&server, (const char *)data, size);

	for (size_t client = 0; client < CLIENTS; client++)
		disconnect(&server, client);
	kept_clear(&server.core->kept);
	assert(model->account.used == memory_at_start);
	core_free(server.core);
	devices_free(devices);
	rom_free(rom);
	ini_free(file);
	return 0;
}
