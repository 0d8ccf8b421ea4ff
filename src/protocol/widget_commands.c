/* widget_commands.c - adding, setting and deleting widgets. */
#include <limits.h>
#include <string.h>

#include "base/text/number.h"
#include "protocol/request.h"
#include "render/icons.h"

/* What a widget_set is about to store. */
struct widget_value {
	struct widget_shape shape;
	struct label text;
};

/* How widget_set reads the data of one type. */
struct widget_syntax {
	const char *name;
	int min_words, max_words;
	int coordinates; /* the leading words: left, top, right, bottom, width, height */
	/* Reads the words after the coordinates. Returns the error, or NULL. */
	const char *(*read)(const struct request *request, char *const *words, int count,
			    struct widget_value *value);
};

static bool starts_with_digit(const char *word)
{
	return *word >= '0' && *word <= '9';
}

static const char *read_text(const struct request *request, char *const *words, int count,
			     struct widget_value *value)
{
	value->text = request_label(request, words[0]);
	return NULL;
}

static const char *read_bar(const struct request *request, char *const *words, int count,
			    struct widget_value *value)
{
	value->shape.value = number_loose(words[0]);
	return NULL;
}

static const char *read_pbar(const struct request *request, char *const *words, int count,
			     struct widget_value *value)
{
	value->shape.width = MAX(number_loose(words[0]), 0);
	value->shape.value = number_loose(words[1]);
	value->text = count > 2 ? request_label(request, words[2]) : request_cell(request, '[');
	value->shape.split = (int)value->text.length;
	if (count != 3)
		value->text.length += count > 3 ? request_label(request, words[3]).length
						: request_cell(request, ']').length;
	return NULL;
}

static const char *read_icon(const struct request *request, char *const *words, int count,
			     struct widget_value *value)
{
	uint32_t glyph = glyph_set_code(&request->client->glyphs, words[0], strlen(words[0]));

	if (glyph)
		value->text = request_cell(request, glyph);
	value->shape.value = glyph ? -1 : builtin_icon_find(words[0]);
	return glyph || value->shape.value >= 0 ? NULL : "Invalid icon name";
}

static const char *read_motion(char *const *words, const char *directions,
			       struct widget_shape *shape)
{
	shape->direction = (unsigned char)words[0][0];
	shape->speed = number_loose(words[1]);
	return shape->direction && strchr(directions, shape->direction) ? NULL
									: "Invalid direction";
}

static const char *read_scroller(const struct request *request, char *const *words, int count,
				 struct widget_value *value)
{
	struct widget_shape *shape = &value->shape;
	const char *error = read_motion(words, "hvmp", shape);

	value->text = request_label(request, words[2]);
	/* A page's speed is a time to read it in, and so counts as a duration does. */
	if (shape->direction == 'p' && shape->speed > 0)
		shape->speed =
			(int)CLAMP(model_frames(request->model, request->client, shape->speed) /
					   model_frames(request->model, NULL, 1),
				   1, INT_MAX);
	return error;
}

static const char *read_frame(const struct request *request, char *const *words, int count,
			      struct widget_value *value)
{
	return read_motion(words, "hv", &value->shape);
}

static const char *read_num(const struct request *request, char *const *words, int count,
			    struct widget_value *value)
{
	value->shape.value = number_loose(words[0]);
	return starts_with_digit(words[0]) ? NULL : "Invalid number";
}

static const struct widget_syntax syntaxes[WIDGET_TYPES] = {
	[WIDGET_STRING] = { "string", 3, 3, 2, read_text },
	[WIDGET_TITLE] = { "title", 1, 1, 0, read_text },
	[WIDGET_HBAR] = { "hbar", 3, 3, 2, read_bar },
	[WIDGET_VBAR] = { "vbar", 3, 3, 2, read_bar },
	[WIDGET_PBAR] = { "pbar", 4, 6, 2, read_pbar },
	[WIDGET_ICON] = { "icon", 3, 3, 2, read_icon },
	[WIDGET_SCROLLER] = { "scroller", 7, 7, 4, read_scroller },
	[WIDGET_FRAME] = { "frame", 8, 8, 6, read_frame },
	[WIDGET_NUM] = { "num", 2, 2, 1, read_num },
};

static const char *read_value(const struct request *request, const struct widget_syntax *syntax,
			      struct widget_value *value)
{
	struct widget_shape *shape = &value->shape;
	int *const places[] = { &shape->left,	&shape->top,   &shape->right,
				&shape->bottom, &shape->width, &shape->height };
	char *const *words = request->args + 2;
	int count = request->arg_count - 2;

	if (count < syntax->min_words || count > syntax->max_words)
		return "Wrong number of arguments";
	for (int i = 0; i < syntax->coordinates; i++) {
		if (!starts_with_digit(words[i]))
			return "Invalid coordinates";
		*places[i] = number_loose(words[i]);
	}
	return syntax->read(request, words + syntax->coordinates, count - syntax->coordinates,
			    value);
}

static void run_widget_set(struct request *request)
{
	struct screen *screen = request_screen(request, request->args[0], "Unknown screen id");
	struct widget_value value = { .shape = { .left = 1, .top = 1 } };
	struct widget *widget;
	const char *error;

	if (!screen)
		return;
	widget = widget_find(&screen->widgets, request->args[1]);
	error = widget ? read_value(request, &syntaxes[widget->type], &value) : "Unknown widget id";
	if (error) {
		reply_error(request, "%s", error);
		return;
	}
	reply_outcome(request,
		      model_set_widget(request->model, screen, widget, &value.shape, value.text));
}

static enum widget_type find_type(const char *name)
{
	enum widget_type type = 0;

	while (type < WIDGET_TYPES && strcmp(syntaxes[type].name, name) != 0)
		type++;
	return type;
}

/* Leaves *frame alone unless the request has "-in". Returns the error, or NULL. */
static const char *find_frame(const struct request *request, const struct screen *screen,
			      struct widget **frame)
{
	if (request->arg_count < 4 || strcmp(skip_dash(request->args[3]), "in") != 0)
		return NULL;
	if (request->arg_count < 5)
		return "Specify a frame to place widget in";
	*frame = widget_find(&screen->widgets, request->args[4]);
	return *frame && (*frame)->type == WIDGET_FRAME ? NULL : "Error finding frame";
}

static void run_widget_add(struct request *request)
{
	struct screen *screen = request_screen(request, request->args[0], "Invalid screen id");
	enum widget_type type = find_type(request->args[2]);
	struct widget *frame = NULL;
	struct widget *widget;
	const char *error;

	if (!screen)
		return;
	error = type == WIDGET_TYPES ? "Invalid widget type" : find_frame(request, screen, &frame);
	if (error) {
		reply_error(request, "%s", error);
		return;
	}
	widget = widget_add(&screen->widgets, frame, request->args[1], type,
			    request->model->settings.limits.widgets);
	if (widget)
		model_touch(request->model, screen);
	reply_outcome(request, widget);
}

static void run_widget_del(struct request *request)
{
	struct screen *screen = request_screen(request, request->args[0], "Invalid screen id");
	struct widget *widget;

	if (!screen)
		return;
	widget = widget_find(&screen->widgets, request->args[1]);
	if (!widget) {
		reply_error(request, "Invalid widget id");
		return;
	}
	model_delete_widget(request->model, screen, widget);
	reply_success(request);
}

const struct protocol_command widget_commands[] = {
	{ "widget_set", run_widget_set, 3, ANY_NUMBER,
	  "<screenid> <widgetid> <widget-SPECIFIC-data>" },
	{ "widget_add", run_widget_add, 3, 5, "<screenid> <widgetid> <widgettype> [-in <id>]" },
	{ "widget_del", run_widget_del, 2, 2, "<screenid> <widgetid>" },
	{ NULL },
};
