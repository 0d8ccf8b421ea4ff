/* client.c - the lines that go to a client. */
#include "model/client.h"

#include <stdarg.h>
#include <string.h>

/* Room for any word that fitted in a command, and the reply around it. */
#define REPLY_SIZE 8448
#define CLIP_BYTES 40

static void write_line(struct client_output *output, const char *text)
{
	static char line[2 * REPLY_SIZE];
	size_t length = 0;

	for (; *text; text++) {
		if (*text == '\n' || *text == '\r') {
			line[length++] = '\\';
			line[length++] = *text == '\n' ? 'n' : 'r';
		} else {
			line[length++] = *text;
		}
	}
	line[length++] = '\n';
	output->write(output, line, length);
}

void client_send(const struct client *client, const char *format, ...)
{
	/* Static, like `line` above, so that only the pages in use are ever touched. */
	static char text[REPLY_SIZE];
	va_list arguments;

	if (!client || !client->output)
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	write_line(client->output, text);
}

int client_clip(const char *word)
{
	size_t length = strlen(word);
	int cut = CLIP_BYTES;

	if (length <= CLIP_BYTES)
		return (int)length;
	if (text_is_utf8(word, length))
		while (((uint8_t)word[cut] & 0xc0) == 0x80)
			cut--;
	return cut;
}
