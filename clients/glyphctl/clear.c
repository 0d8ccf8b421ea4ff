/* clear.c - the command that removes kept screens. */
#include <stdlib.h>
#include <string.h>

#include "clients/glyphctl/commands.h"
#include "clients/glyphctl/status_record.h"

static void remove_named(struct lcd_server *server, const char *name)
{
	struct lcd_quoted quoted;

	lcd_server_send(server, "kept_del %s", lcd_server_quote(server, name, &quoted));
}

/* Takes a line of `status`, in which a kept screen appears as a client. */
static void remove_if_kept(void *context, const char *line)
{
	struct status_record *record = status_record_read(context, line);
	const struct status_field *kept = record ? status_record_find(record, "kept") : NULL;
	const struct status_field *name = record ? status_record_find(record, "name") : NULL;

	if (kept && name && strcmp(kept->value, "true") == 0)
		remove_named(ctl_server(context), name->value);
	free(record);
}

static void clear(struct ctl_session *session, void *name)
{
	struct lcd_server *server = ctl_server(session);

	if (name)
		remove_named(server, name);
	else if (server->since_0_2)
		lcd_server_send(server, "kept_clear");
	else
		ctl_ask(session, "status", remove_if_kept, session);
	ctl_sync(session);
}

void ctl_command_clear(struct ctl_session *session, const struct ctl_request *request)
{
	if (request->if_exists)
		ctl_tolerate(session, "Unknown kept screen");
	ctl_connect(session, clear, request->all ? NULL : request->words[0]);
}
