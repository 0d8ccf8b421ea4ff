/* request.c - helpers to read a command's arguments and reply. */
#include "protocol/request.h"

#include <errno.h>
#include <string.h>

#include "base/os/log.h"
#include "base/text/number.h"

/* Nearly every reply is this one, so it skips the formatting. */
void reply_success(const struct request *request)
{
	static const char success[] = "success\n";
	struct client_output *output = request->client->output;

	output->write(output, success, sizeof(success) - 1);
}

void reply_usage(const struct request *request)
{
	reply_error(request, "Usage: %s %s", request->command->name, request->command->usage);
}

void reply_refusal(const struct request *request)
{
	static struct log_limit log_limit;
	const char *limit = account_refusal(&request->client->account);

	if (limit)
		reply_error(request, "Limit reached: %s", limit);
	else
		reply_error(request, "Out of memory");
	log_limited(&log_limit, request->model->now, LEVEL_WARNING, "client %s: %s refused: %s%s",
		    request->client->peer, request->command->name,
		    limit ? "it has reached the limit on " : "out of memory", limit ? limit : "");
}

void reply_outcome(const struct request *request, bool success)
{
	if (success)
		reply_success(request);
	else
		reply_refusal(request);
}

bool request_require_local(const struct request *request)
{
	if (!request->state->local)
		reply_error(request, "Only local clients may ask for %s", request->command->name);
	return request->state->local;
}

bool request_number(const struct request *request, const char *word, int64_t *number)
{
	int result = number_strict(word, number);

	if (result == -ERANGE)
		reply_error(request, "number argument: Numerical result out of range");
	else if (result < 0)
		reply_error(request, "invalid parameter...");
	return result == 0;
}

void request_rename(const struct request *request, struct account *account, char **name,
		    const char *value)
{
	bool same = *name && strcmp(*name, value) == 0;

	request->model->revision += !same;
	reply_outcome(request, same || account_replace(account, name, value));
}

struct screen *request_screen(const struct request *request, const char *id, const char *error)
{
	struct screen *screen = index_find(&request->client->screens_by_id, id);

	if (!screen)
		reply_error(request, "%s", error);
	return screen;
}

struct label request_cell(const struct request *request, uint32_t value)
{
	uint32_t *cell = &request->decoded->cells[request->decoded->used++];

	*cell = value;
	return (struct label){ cell, 1 };
}

static void decode(const struct request *request, const char *from, const char *end)
{
	struct request_cells *decoded = request->decoded;

	decoded->used += text_decoder_run(model_decoder(request->model, request->client), from,
					  (size_t)(end - from), decoded->cells + decoded->used);
}

/* The glyph that "g(NAME)" at `mark` names, or 0. Sets *after to what follows it. */
static uint32_t glyph_at(const struct request *request, const char *mark, const char *end,
			 const char **after)
{
	const char *name = mark + strlen("g(");
	const char *close;

	if (name >= end || mark[1] != '(')
		return 0;
	close = memchr(name, ')', MIN((size_t)(end - name), GLYPH_NAME_MAX + 1));
	if (!close)
		return 0;
	*after = close + 1;
	return glyph_set_code(&request->client->glyphs, name, (size_t)(close - name));
}

struct label request_text(const struct request *request, const char *bytes, size_t length)
{
	const struct words *words = request->words;
	size_t start = request->decoded->used;
	const char *end = bytes + length;

	for (size_t i = 0; i < words->mark_count; i++) {
		const char *mark = words->text + words->marks[i];
		const char *after = NULL;
		uint32_t glyph =
			mark >= bytes && mark < end ? glyph_at(request, mark, end, &after) : 0;

		if (glyph) {
			decode(request, bytes, mark);
			request_cell(request, glyph);
			bytes = after;
		}
	}
	decode(request, bytes, end);
	return (struct label){ request->decoded->cells + start, request->decoded->used - start };
}

struct label request_label(const struct request *request, const char *word)
{
	return request_text(request, word, strlen(word));
}

const char *skip_dash(const char *word)
{
	return word + (*word == '-');
}

int name_index(const char *const *names, int count, const char *word)
{
	for (int i = 0; i < count; i++)
		if (strcmp(names[i], word) == 0)
			return i;
	return -1;
}
