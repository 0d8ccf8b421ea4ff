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

#include "base/log.h"
#include "base/number.h"
#include "drivers/charset/slots.h"
#include "model/kept.h"
#include "protocol/session.h"

#define CLIENTS 3

#define TEXT(size) "[text]\nSize=" size "\n[server]\nDriver=text\n"
#define THREE_KEYS "[menu]\nMenuKey=M\nEnterKey=E\nDownKey=D\n"
#define SIX_KEYS   THREE_KEYS "UpKey=U\nLeftKey=L\nRightKey=R\n"

static const char *const configs[] = {
	TEXT("20x4") SIX_KEYS,
	TEXT("8x2") "BacklightTimeout=2\nServerScreen=no\n" THREE_KEYS "PermissiveGoto=yes\n",
	TEXT("16x1") "Encoding=utf-8\nTitleSpeed=1\nHello=hi\nFrameInterval=60000000\n" SIX_KEYS,
	TEXT("1x3") "Encoding=latin-1\nFrameInterval=1000\n" SIX_KEYS,
	TEXT("40x2") SIX_KEYS
	"[limits]\nMaxClientMemory=16\nMaxTotalMemory=24\nMaxScreens=2\n"
	"MaxWidgets=5\nMaxKeys=2\nMaxMenuItems=5\nMaxGlyphs=2\nMaxKeptScreens=1\n",
};

struct world {
	struct core *core;
	const struct rom *rom;
	struct fitting fitting;
	struct session *sessions[CLIENTS];
	size_t speaker;
	bool omit_line_end;
	nsec_t now;
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_line(struct outlet *outlet, const char *line, size_t length)
{
	assert(length > 0 && memchr(line, '\n', length) == &line[length - 1]);
	assert(!memchr(line, '\r', length) && !memchr(line, '\0', length));
}

static void update(struct world *world)
{
	struct update update = core_update(world->core, world->now);
	const struct canvas *canvas = update.canvas;

	assert(update.next > world->now);
	assert(world->core->model.scheduler.visible);
	if (!canvas)
		return;
	for (int i = 0; i < canvas->cols * canvas->rows; i++)
		assert(!text_is_control(cell_as_text(&canvas->cells[i])) &&
		       cell_as_text(&canvas->cells[i]) < FIRST_GLYPH_CODE);
	assert(canvas->cursor.col >= 0 && canvas->cursor.col < canvas->cols);
	assert(canvas->cursor.row >= 0 && canvas->cursor.row < canvas->rows);
	fit_glyphs(&world->fitting, world->rom, true, canvas->cells,
		   (size_t)canvas->cols * (size_t)canvas->rows);
}

/* If the server has not asked to compose again, then doing so must change nothing. */
static void check_nothing_was_missed(struct world *world)
{
	update(world);
	world->now += 2 * MILLISECOND;
	update(world);
	world->core->composed_at -= SECOND;
	if (world->core->model.stale)
		update(world);
	world->core->composed_at -= SECOND;
	world->core->model.stale = true;
	assert(!core_update(world->core, world->now).canvas);
}

static void disconnect(struct world *world, size_t client)
{
	session_free(world->sessions[client], world->now);
	world->sessions[client] = NULL;
}

static void speak(struct world *world, const char *bytes, size_t length)
{
	static struct outlet outlet = { check_line };
	struct session **session = &world->sessions[world->speaker];

	if (!*session)
		*session = session_new(world->core, &outlet, "peer", true, world->now);
	for (size_t at = 0; *session && at < length;) {
		at += session_feed(*session, bytes + at, length - at, world->now);
		if (session_is_over(*session))
			disconnect(world, world->speaker);
	}
}

static void direct(struct world *world, const char *line, size_t length)
{
	char order[16] = "";
	int number;

	memcpy(order, line, MIN(length - (line[length - 1] == '\n'), sizeof(order) - 1));
	number = abs(number_loose(order + 2));
	if (order[1] == 'c')
		world->speaker = (size_t)number % CLIENTS;
	else if (order[1] == 'q')
		disconnect(world, world->speaker);
	else if (order[1] == 'k')
		core_press(world->core, order + 2, world->now);
	else if (order[1] == 't')
		world->now += number * MILLISECOND;
	world->omit_line_end = order[1] == 'p';
}

static void play(struct world *world, const char *input, size_t size)
{
	for (size_t at = 0, length; at < size; at += length) {
		const char *end = memchr(input + at, '\n', size - at);

		length = end ? (size_t)(end - input) + 1 - at : size - at;
		if (input[at] == '@') {
			direct(world, input + at, length);
		} else {
			speak(world, input + at, length - world->omit_line_end);
			world->omit_line_end = false;
		}
		check_nothing_was_missed(world);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *config =
		configs[size > 1 && data[0] == '@' ? (data[1] - '0' + 0U) % ARRAY_SIZE(configs)
						   : 0];
	struct ini *file = ini_parse("fuzz", config, strlen(config), INI_SETTINGS);
	struct rom *rom = rom_new("a00", file, 0);
	struct world world = { .rom = rom, .now = SECOND };
	struct server_settings settings;
	struct devices *devices;
	struct model *model;
	size_t memory_at_start;

	log_configure(LEVEL_CRITICAL, TO_STDERR);
	settings_load(&settings, file);
	devices = devices_new(&settings, file);
	world.core = core_new(&settings, devices, world.now);
	model = &world.core->model;
	memory_at_start = model->account.used;

	play(&world, (const char *)data, size);

	for (size_t client = 0; client < CLIENTS; client++)
		disconnect(&world, client);
	while (model->keeper_count)
		kept_remove(model, TAILQ_FIRST(&model->keepers)->name);
	assert(model->account.used == memory_at_start);
	core_free(world.core);
	devices_free(devices);
	rom_free(rom);
	ini_free(file);
	return 0;
}
