/* inspect.c - the commands that ask glyphd what it is doing. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphctl/commands.h"
#include "clients/glyphctl/status_record.h"

#define COLUMNS_MAX 10
#define COLUMN_GAP  2

struct ctl_column {
	const char *heading;
	const char *key;
};

/* The kinds of record that we know. Others are left out. */
static const struct ctl_table {
	const char *kind;
	const char *json_list; /* NULL for the kind that comes only once */
	struct ctl_column columns[COLUMNS_MAX + 1];
	const char *only_with; /* a key: this is another view of some records, and not for JSON */
} tables[] = {
	{ "server",
	  NULL,
	  { { "VERSION", "version" },
	    { "UPTIME", "uptime" },
	    { "COLS", "cols" },
	    { "ROWS", "rows" },
	    { "HOLD", "hold" } } },
	{ "display",
	  "displays",
	  { { "DISPLAY", "name" },
	    { "COLS", "cols" },
	    { "ROWS", "rows" },
	    { "HEALTH", "health" },
	    { "FRAMES", "frames" },
	    { "BUS-BYTES", "bus_bytes" },
	    { "ERRORS", "errors" },
	    { "RECOVERIES", "recoveries" },
	    { "FAULT", "fault" },
	    { "CONFIRMED", "confirmed" } } },
	{ "client",
	  "clients",
	  { { "CLIENT", "id" }, { "NAME", "name" }, { "PEER", "peer" }, { "KEPT", "kept" } } },
	{ "screen",
	  "screens",
	  { { "CLIENT", "client" },
	    { "SCREEN", "id" },
	    { "NAME", "name" },
	    { "PRIORITY", "priority" },
	    { "VISIBLE", "visible" },
	    { "WIDGETS", "widgets" } } },
	{ "screen",
	  NULL,
	  { { "KEPT", "name" },
	    { "STATE", "state" },
	    { "SEEN", "seen" },
	    { "EXPIRES-IN", "expires_in" },
	    { "REASON", "reason" },
	    { "TEXT", "text" } },
	  "state" },
};

struct ctl_status {
	struct ctl_session *session;
	struct status_record *first;
	struct status_record **end;
};

static void print_row(void *context, const char *line)
{
	const char *quoted = lcd_after_word(line, "row");
	char *text;

	if (!quoted)
		return;
	text = strdup(quoted);
	if (!text)
		ctl_fail(context, "out of memory");
	else if (!status_record_unquote(text))
		ctl_fail(context, "cannot parse the server's line \"%s\"", line);
	else
		puts(text);
	free(text);
}

static void print_snapshot(struct ctl_session *session, void *context)
{
	ctl_ask(session, "snapshot", print_row, session);
}

void ctl_command_snapshot(struct ctl_session *session, const struct ctl_request *request)
{
	ctl_connect(session, print_snapshot, NULL);
}

static void collect_record(void *context, const char *line)
{
	struct ctl_status *status = context;

	*status->end = status_record_read(status->session, line);
	if (*status->end)
		status->end = &(*status->end)->next;
}

/* The first record of the table's kind from `record` on, or NULL. */
static const struct status_record *next_of(const struct ctl_table *table,
					   const struct status_record *record)
{
	while (record && (strcmp(record->kind, table->kind) != 0 ||
			  (table->only_with && !status_record_find(record, table->only_with))))
		record = record->next;
	return record;
}

/* What a column says of a record; with no record, its heading. */
static const char *entry_of(const struct ctl_column *column, const struct status_record *record)
{
	const struct status_field *field;

	if (!record)
		return column->heading;
	field = status_record_find(record, column->key);
	if (!field || !*field->value)
		return "-";
	if (!field->is_string && strcmp(field->value, "true") == 0)
		return "yes";
	if (!field->is_string && strcmp(field->value, "false") == 0)
		return "no";
	return field->value;
}

static void widen_columns(const struct ctl_table *table, const struct status_record *record,
			  int *widths)
{
	for (int i = 0; table->columns[i].key; i++) {
		int width = lcd_cells_measure(entry_of(&table->columns[i], record));

		widths[i] = MAX(widths[i], width);
	}
}

static void print_entries(const struct ctl_table *table, const struct status_record *record,
			  const int *widths)
{
	int padding = 0;

	for (int i = 0; table->columns[i].key; i++) {
		const char *entry = entry_of(&table->columns[i], record);

		printf("%*s%s", padding, "", entry);
		padding = widths[i] - lcd_cells_measure(entry) + COLUMN_GAP;
	}
	putchar('\n');
}

static void print_table(const struct ctl_table *table, const struct status_record *first)
{
	int widths[COLUMNS_MAX] = { 0 };

	widen_columns(table, NULL, widths);
	for (const struct status_record *record = first; record;
	     record = next_of(table, record->next))
		widen_columns(table, record, widths);
	print_entries(table, NULL, widths);
	for (const struct status_record *record = first; record;
	     record = next_of(table, record->next))
		print_entries(table, record, widths);
}

static void print_tables(const struct status_record *records)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		const struct status_record *first = next_of(&tables[i], records);

		if (!first)
			continue;
		if (i > 0)
			putchar('\n');
		print_table(&tables[i], first);
	}
}

static void print_json_string(const char *text)
{
	putchar('"');
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			putchar('\\');
		putchar(*text);
	}
	putchar('"');
}

static void print_json_object(const struct status_record *record)
{
	putchar('{');
	for (size_t i = 0; record && i < record->count; i++) {
		const struct status_field *field = &record->fields[i];

		fputs(i ? ", " : "", stdout);
		print_json_string(field->key);
		fputs(": ", stdout);
		if (field->is_string)
			print_json_string(field->value);
		else
			fputs(field->value, stdout);
	}
	putchar('}');
}

static void print_json_list(const struct ctl_table *table, const struct status_record *first)
{
	putchar('[');
	for (const struct status_record *record = first; record;
	     record = next_of(table, record->next)) {
		fputs(record == first ? "\n    " : ",\n    ", stdout);
		print_json_object(record);
	}
	fputs(first ? "\n  ]" : "]", stdout);
}

static void print_json(const struct status_record *records)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		const struct ctl_table *table = &tables[i];

		if (table->only_with)
			continue;
		printf("%s\n  \"%s\": ", i ? "," : "{",
		       table->json_list ? table->json_list : table->kind);
		if (table->json_list)
			print_json_list(table, next_of(table, records));
		else
			print_json_object(next_of(table, records));
	}
	puts("\n}");
}

static void print_status(struct ctl_session *session, void *context)
{
	struct ctl_status status = { .session = session, .end = &status.first };
	const bool *json = context;

	if (ctl_ask(session, "status", collect_record, &status)) {
		if (*json)
			print_json(status.first);
		else
			print_tables(status.first);
	}
	while (status.first) {
		struct status_record *next = status.first->next;

		free(status.first);
		status.first = next;
	}
}

void ctl_command_status(struct ctl_session *session, const struct ctl_request *request)
{
	ctl_connect(session, print_status, &(bool){ request->json });
}
