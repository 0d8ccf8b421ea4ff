/* display_json.c - a display's picture as JSON. page/display.js describes it. */
#include "web/display_json.h"

#include <event2/buffer.h>

#include "base/text/quoted.h"
#include "web/json_string.h"

static void write_dots(struct evbuffer *out, const struct display_snapshot *snapshot)
{
	for (int i = 0; i < snapshot->cols * snapshot->rows; i++)
		for (int y = 0; y < CELL_HEIGHT; y++)
			evbuffer_add_printf(out, "%02x", snapshot->cells[i].dots.rows[y]);
}

static void write_matrix(struct evbuffer *out, const struct snapshot_matrix *matrix)
{
	evbuffer_add_printf(out, "\"matrix\":{\"width\":%d,\"height\":%d,\"dots\":\"",
			    matrix->width, matrix->height);
	for (int y = 0; y < matrix->height; y++) {
		for (int left = 0; left < matrix->width; left += 8) {
			unsigned byte = 0;

			for (int x = left; x < left + 8; x++)
				byte = byte << 1 |
				       (x < matrix->width && snapshot_matrix_dot(matrix, x, y));
			evbuffer_add_printf(out, "%02x", byte);
		}
	}
	evbuffer_add_printf(out, "\"},");
}

void display_json_write(struct evbuffer *out, const struct core *core)
{
	static const char *const cursor_styles[] = {
		[CURSOR_OFF] = "off",
		[CURSOR_UNDERLINE] = "underline",
		[CURSOR_BLOCK] = "block",
	};
	struct display_snapshot snapshot;
	char color[COLOR_TEXT_SIZE], text[SNAPSHOT_ROW_SIZE];

	devices_snapshot(core->devices, &snapshot);
	evbuffer_add_printf(out, "{\"cols\":%d,\"rows\":%d,\"backlight\":%s,\"on\":%s,",
			    snapshot.cols, snapshot.rows, bool_str(snapshot.backlight),
			    bool_str(snapshot.display_on));
	evbuffer_add_printf(out, "\"brightness\":%d,\"color\":\"%s\",", snapshot.brightness,
			    color_format(snapshot.color, color));
	if (snapshot.matrix.width)
		write_matrix(out, &snapshot.matrix);
	evbuffer_add_printf(out, "\"cursor\":{\"style\":\"%s\",\"col\":%d,\"row\":%d},\"text\":[",
			    cursor_styles[snapshot.cursor.style], snapshot.cursor.col,
			    snapshot.cursor.row);
	for (int row = 0; row < snapshot.rows; row++) {
		evbuffer_add_printf(out, "%s", row ? "," : "");
		json_string_write(out, display_snapshot_row_text(&snapshot, row, text), SIZE_MAX);
	}
	evbuffer_add_printf(out, "],\"dots\":\"");
	write_dots(out, &snapshot);
	evbuffer_add_printf(out, "\"}");
}
