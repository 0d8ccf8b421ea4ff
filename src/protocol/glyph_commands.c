/* glyph_commands.c - a client's own glyphs. */
#include <string.h>

#include "base/text/number.h"
#include "protocol/request.h"

#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.-"

/* Reads the arguments of glyph_set. Returns the error, or NULL. */
static const char *read_glyph(char *const *args, struct canvas_cell *cell)
{
	size_t name_length = strspn(args[0], NAME_CHARACTERS);
	unsigned char stand_in = (unsigned char)args[1][0];

	if (name_length == 0 || name_length > GLYPH_NAME_MAX || args[0][name_length])
		return "Invalid glyph name: use 1 to 32 letters, digits, _ . or -";
	if (stand_in < ' ' || stand_in > '~' || args[1][1])
		return "Invalid stand-in: use one ASCII character";
	*cell = (struct canvas_cell){ .kind = CELL_ICON, .stand_in = stand_in };

	for (int row = 0; row < CELL_HEIGHT; row++) {
		int64_t dots;

		if (number_strict(args[2 + row], &dots) < 0 || dots < 0 || dots >= 1 << CELL_WIDTH)
			return "Invalid row: use a number from 0 to 31";
		cell->bitmap.rows[row] = (uint8_t)dots;
	}
	return NULL;
}

/* Its glyphs may be on its visible screen, or in its items in the open menu. */
static void glyphs_changed(const struct request *request)
{
	const struct screen *visible = request->model->scheduler.visible;

	request->model->dirty |=
		visible->owner == request->client || menu_owns(request->core->menu, visible);
}

static void run_glyph_set(struct request *request)
{
	struct client *client = request->client;
	uint32_t code = glyph_set_code(&client->glyphs, request->args[0], strlen(request->args[0]));
	struct canvas_cell old = glyph_set_cell(&client->glyphs, code);
	struct canvas_cell cell;
	const char *error = read_glyph(request->args, &cell);

	if (error) {
		reply_error(request, "%s", error);
		return;
	}
	if (memcmp(&old, &cell, sizeof(cell)) != 0)
		glyphs_changed(request);
	reply_outcome(request,
		      glyph_set_define(&client->glyphs, request->args[0], cell,
				       request->model->settings.limits.glyphs, &client->account));
}

static void run_glyph_del(struct request *request)
{
	if (!glyph_set_remove(&request->client->glyphs, request->args[0],
			      &request->client->account)) {
		reply_error(request, "Unknown glyph");
		return;
	}
	glyphs_changed(request);
	reply_success(request);
}

const struct protocol_command glyph_commands[] = {
	{ "glyph_set", run_glyph_set, 2 + CELL_HEIGHT, 2 + CELL_HEIGHT,
	  "<name> <stand-in> <row 1> ... <row 8>" },
	{ "glyph_del", run_glyph_del, 1, 1, "<name>" },
	{ NULL },
};
