/* home_assistant.c - [home-assistant]: joins the broker's topics to the server's commands. */
#include "clients/glyphkiosk/home_assistant/home_assistant.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/hash.h"
#include "base/os/clock.h"
#include "base/os/log.h"
#include "clients/glyphkiosk/home_assistant/discovery.h"
#include "clients/glyphkiosk/home_assistant/notify.h"
#include "clients/glyphkiosk/home_assistant/panel_state.h"
#include "clients/lib/connection.h"

#define LABEL "[home-assistant]"

/* Home Assistant says "online" here when it has started, whatever its discovery prefix. */
#define BIRTH_TOPIC "homeassistant/status"

#define PAYLOAD_BYTES_MAX 65536
#define SERVER_RETRY	  SECOND

enum ha_server_state {
	SERVER_UNTRIED,
	SERVER_AWAY,
	SERVER_ASKED, /* what it has */
	SERVER_READY,
};

struct home_assistant {
	struct ha_device device;
	nsec_t duration, alert_duration;
	char id[sizeof("12345678")];
	char client_id[sizeof("glyphd-") + HA_ID_LENGTH_MAX];
	char command_filter[HA_TOPIC_SIZE], status_topic[HA_TOPIC_SIZE];

	struct broker_user commands, births;
	bool has_successor; /* which will go on as this device */
	bool loss_logged;
	struct log_limit log_limit;

	const struct lcd_address *address;
	const char *root;
	struct lcd_connection *connection; /* NULL until it starts */
	struct event *retry;
	enum ha_server_state state;
	bool has_keys;
	struct ha_panel panel;
	struct ha_messages messages;
};

#define AT(member) offsetof(struct home_assistant, member)

static const struct schema_key keys[] = {
	{ "Name", KEY_STRING, AT(device.name), "" },
	{ "Id", KEY_STRING, AT(device.id) },
	{ "Prefix", KEY_STRING, AT(device.prefix), "homeassistant" },
	{ "Duration", KEY_SECONDS, AT(duration), "30", 0, KIOSK_SECONDS_MAX },
	{ "AlertDuration", KEY_SECONDS, AT(alert_duration), "0", 0, KIOSK_SECONDS_MAX },
	{ NULL },
};

#define warn(ha, ...) log_limited(&(ha)->log_limit, clock_now(), LEVEL_WARNING, LABEL __VA_ARGS__)

/* Towards Home Assistant. What is lost while the broker is away is sent when it is back. */

static void publish(struct home_assistant *ha, const char *ending, const char *payload, bool retain)
{
	char topic[HA_TOPIC_SIZE];

	broker_publish(&ha->commands, discovery_topic(&ha->device, ending, topic), payload, retain);
}

static void publish_light(struct home_assistant *ha)
{
	const struct ha_panel *panel = &ha->panel;
	color_t color = panel->color == COLOR_DEFAULT ? COLOR_WHITE_LIGHT : panel->color;
	char text[32];

	snprintf(text, sizeof(text), "%d", panel->brightness);
	if (panel->can_dim)
		publish(ha, "brightness", text, true);
	snprintf(text, sizeof(text), "%u,%u,%u", color_channel(color, CHANNEL_RED),
		 color_channel(color, CHANNEL_GREEN), color_channel(color, CHANNEL_BLUE));
	if (panel->can_color)
		publish(ha, "color", text, true);
	publish(ha, "light", panel->is_lit ? "ON" : "OFF", true);
}

static void publish_health(struct home_assistant *ha)
{
	static const char *const problem[] = {
		[HA_HEALTH_UNKNOWN] = "None",
		[HA_HEALTH_UP] = "OFF",
		[HA_HEALTH_DOWN] = "ON",
	};
	char quoted[2 * HA_VALUE_SIZE];
	char json[sizeof(quoted) + 16];

	snprintf(json, sizeof(json), "{\"cause\":%s}",
		 text_quote(quoted, sizeof(quoted), ha->panel.fault));
	publish(ha, "cause", json, true);
	publish(ha, "problem", problem[ha->panel.health], true);
}

static unsigned features_of(const struct home_assistant *ha)
{
	const struct ha_panel *panel = &ha->panel;

	return HA_SERVER | (ha->has_keys ? HA_KEYS : 0) |
	       (panel->can_switch || panel->can_dim || panel->can_color ? HA_LIGHT : 0) |
	       (panel->can_dim ? HA_BRIGHTNESS : 0) | (panel->can_color ? HA_COLOR : 0);
}

/* Publishes the states, and before them the entities if they have changed or are asked for. */
static void report(struct home_assistant *ha, bool announce)
{
	bool is_ready = ha->state == SERVER_READY;

	if (!is_ready && ha->state != SERVER_AWAY)
		return;
	if (is_ready && features_of(ha) != ha->device.features) {
		ha->device.features = features_of(ha);
		announce = true;
	}
	if (announce)
		discovery_announce(&ha->device, &ha->commands);
	if (is_ready && ha->device.features & HA_LIGHT)
		publish_light(ha);
	publish_health(ha);
	publish(ha, "server", is_ready ? "online" : "offline", true);
	if (announce)
		publish(ha, "status", "online", true);
}

static void publish_key(struct home_assistant *ha, const char *key)
{
	char quoted[2 * HA_VALUE_SIZE];
	char json[sizeof(quoted) + 64];

	snprintf(json, sizeof(json), "{\"event_type\":\"%.8s\",\"key\":%s}",
		 discovery_event_type(key), text_quote(quoted, sizeof(quoted), key));
	publish(ha, "key", json, false);
}

/* From the server. */

static void on_ready(void *context)
{
	struct home_assistant *ha = context;
	struct lcd_server *server = lcd_connection_server(ha->connection);

	ha->state = SERVER_ASKED;
	ha->panel = (struct ha_panel){ 0 };
	ha->has_keys = server->since_0_3;
	lcd_server_send(server, "client_set -name home-assistant");
	if (!server->since_0_3)
		return;
	lcd_server_send(server, "watch keys");
	lcd_server_send(server, "watch light");
	lcd_server_send(server, "watch health");
}

static void on_caught_up(void *context)
{
	struct home_assistant *ha = context;

	if (ha->state != SERVER_ASKED)
		return;
	ha->state = SERVER_READY;
	report(ha, true);
}

static void on_refused(void *context, const char *reason)
{
	struct home_assistant *ha = context;

	if (!strstr(reason, "Only local clients")) {
		if (!lcd_message_refusal_is_harmless(reason))
			warn(ha, ": the server refused: %s", reason);
	} else if (ha->state == SERVER_ASKED) {
		warn(ha, ": glyphd tells its keys only to a kiosk on its own machine");
		ha->has_keys = false;
	}
}

static void on_line(void *context, const char *line)
{
	struct home_assistant *ha = context;
	const char *key = lcd_after_word(line, "pressed");
	const char *client = lcd_after_word(line, "client");
	char value[HA_VALUE_SIZE];

	if (key)
		publish_key(ha, panel_state_value(key, NULL, value));
	else if (client)
		notify_clear_kept(lcd_connection_server(ha->connection),
				  panel_state_value(client, "name", value));
	else if (panel_state_update(&ha->panel, line))
		report(ha, false);
}

/* The kiosk's own connection logs the loss. */
static void on_server_lost(void *context, const char *message)
{
	struct home_assistant *ha = context;
	struct timeval delay = clock_timeval(SERVER_RETRY);

	evtimer_add(ha->retry, &delay);
	if (ha->state == SERVER_AWAY)
		return;
	ha->state = SERVER_AWAY;
	ha->panel.health = HA_HEALTH_DOWN;
	snprintf(ha->panel.fault, sizeof(ha->panel.fault), "%s", message);
	notify_forget_screens(&ha->messages);
	report(ha, true);
}

static const struct lcd_connection_handlers handlers = {
	on_ready, on_caught_up, on_refused, on_line, on_server_lost,
};

static void on_retry(evutil_socket_t fd, short what, void *context)
{
	struct home_assistant *ha = context;

	lcd_connection_open(ha->connection);
}

/* From Home Assistant. */

static bool is_for(const struct home_assistant *ha, const struct mqtt_message *message,
		   const char *ending)
{
	char topic[HA_TOPIC_SIZE];

	return strcmp(message->topic, discovery_topic(&ha->device, ending, topic)) == 0;
}

/* Returns NULL, or else why it has had no effect. */
static const char *run_command(struct home_assistant *ha, const struct mqtt_message *message)
{
	struct lcd_server *server = lcd_connection_server(ha->connection);
	bool is_alert = is_for(ha, message, "alert/set");
	nsec_t duration = is_alert ? ha->alert_duration : ha->duration;

	if (message->length > PAYLOAD_BYTES_MAX)
		return "it is larger than 64 KiB";
	if (ha->state != SERVER_READY)
		return "there is no server";
	if (is_alert || is_for(ha, message, "message/set"))
		return notify_show(&ha->messages, server, message->payload, message->length,
				   is_alert ? PRIORITY_ALERT : PRIORITY_FOREGROUND,
				   duration ? duration : NEVER);
	if (is_for(ha, message, "light/set"))
		return panel_state_switch(server, message->payload);
	if (is_for(ha, message, "brightness/set"))
		return panel_state_dim(server, message->payload);
	if (is_for(ha, message, "color/set"))
		return panel_state_color(server, message->payload);
	if (!is_for(ha, message, "clear/set"))
		return "there is no such command";
	notify_clear(&ha->messages, server);
	return NULL;
}

/* A stored command is an old one, and an empty one only takes that off the broker. */
static void on_command(struct broker_user *user, const struct mqtt_message *message)
{
	struct home_assistant *ha = container_of(user, struct home_assistant, commands);
	const char *problem = NULL;

	if (message->refused)
		problem = "the broker refuses the subscription; let this User read it";
	else if (message->retention != MQTT_REPLAYED && message->length > 0)
		problem = run_command(ha, message);
	if (problem)
		warn(ha, ": nothing done for %s: %s", message->topic, problem);
}

static void on_birth(struct broker_user *user, const struct mqtt_message *message)
{
	if (message->payload && message->retention != MQTT_REPLAYED &&
	    strcmp(message->payload, "online") == 0)
		report(container_of(user, struct home_assistant, births), true);
}

static void on_broker_connected(struct broker_user *user)
{
	struct home_assistant *ha = container_of(user, struct home_assistant, commands);

	ha->loss_logged = false;
	report(ha, true);
}

static void on_broker_lost(struct broker_user *user, const char *reason)
{
	struct home_assistant *ha = container_of(user, struct home_assistant, commands);

	if (!ha->loss_logged)
		warn(ha, ": %s", reason);
	ha->loss_logged = true;
}

/* Adds the start of a file to the hash. Returns false if it has none. */
static bool hash_file(uint32_t *hash, const char *root, const char *name)
{
	char bytes[PATH_MAX];
	size_t length;
	FILE *file;

	snprintf(bytes, sizeof(bytes), "%s%s", root, name);
	file = fopen(bytes, "re");
	if (!file)
		return false;
	length = fread(bytes, 1, sizeof(bytes), file);
	fclose(file);
	*hash = hash_bytes(*hash, bytes, length);
	return length > 0;
}

/*
 * A panel is a server as one machine reaches it. The board's serial number tells copies of one
 * SD card apart. A container or a router may have no id at all, and goes by the Name.
 */
static void make_id(struct home_assistant *ha, const struct lcd_address *address, const char *root)
{
	uint32_t hash = HASH_START;
	bool has_machine_id = hash_file(&hash, root, "/etc/machine-id");
	const char *server = address->is_local_socket ? address->text : address->host;

	if (!hash_file(&hash, root, "/sys/firmware/devicetree/base/serial-number") &&
	    !has_machine_id)
		hash = hash_bytes(hash, ha->device.name, strlen(ha->device.name));
	if (strcmp(server, "127.0.0.1") == 0 || strcmp(server, "::1") == 0)
		server = "localhost";
	hash = hash_bytes(hash, server, strlen(server) + 1);
	if (!address->is_local_socket)
		hash = hash_bytes(hash, address->port, strlen(address->port));
	snprintf(ha->id, sizeof(ha->id), "%08" PRIx32, hash);
	ha->device.id = ha->id;
}

bool home_assistant_start(struct home_assistant *ha, struct event_base *loop,
			  const struct lcd_address *address, const char *root)
{
	if (!ha || ha->connection)
		return true;
	ha->address = address;
	ha->root = root;
	ha->retry = evtimer_new(loop, on_retry, ha);
	ha->connection = ha->retry ? lcd_connection_new(loop, address, &handlers, ha) : NULL;
	if (!ha->connection)
		return false;
	if (!ha->device.id)
		make_id(ha, address, root);
	/* The broker ends an old connection of that id first, so its will cannot come late. */
	snprintf(ha->client_id, sizeof(ha->client_id), "glyphd-%s", ha->device.id);
	ha->commands.id = ha->client_id;
	ha->commands.will_topic = discovery_topic(&ha->device, "status", ha->status_topic);
	ha->commands.filter = discovery_topic(&ha->device, "+/set", ha->command_filter);
	log_info(LABEL ": the panel's Id is %s", ha->device.id);
	broker_start(&ha->commands, loop);
	broker_start(&ha->births, loop);
	lcd_connection_open(ha->connection);
	return true;
}

/* A login that has changed may fail, and nothing could then take back the "online". */
void home_assistant_inherit(struct home_assistant *ha, struct home_assistant *old)
{
	if (!ha || !old || !old->connection)
		return;
	if (!ha->device.id)
		make_id(ha, old->address, old->root);
	old->has_successor = strcmp(ha->device.id, old->device.id) == 0 &&
			     broker_has_same_login(&ha->commands, &old->commands);
}

void home_assistant_stop(struct home_assistant *ha)
{
	if (!ha)
		return;
	if (ha->connection && !ha->has_successor)
		publish(ha, "status", ha->commands.will, true);
	broker_stop(&ha->commands);
	broker_stop(&ha->births);
	lcd_connection_free(ha->connection);
	if (ha->retry)
		event_free(ha->retry);
}

static void check_names(struct kiosk_loader *loader, const struct ini_section *section,
			const struct ha_device *device)
{
	static const char allowed[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
	const char *id = device->id;

	loader_require(loader, section, "Name");
	loader->line = ini_line(section, "Id");
	if (id && (!*id || id[strspn(id, allowed)] || strlen(id) > HA_ID_LENGTH_MAX))
		loader_fail(loader, "Id must be up to %d letters, digits, \"_\" and \"-\"",
			    HA_ID_LENGTH_MAX);
	loader->line = ini_line(section, "Prefix");
	if (!*device->prefix || strpbrk(device->prefix, "+#"))
		loader_fail(loader, "Prefix must be a topic without + or #, such as homeassistant");
}

struct home_assistant *home_assistant_read(struct kiosk_loader *loader,
					   const struct ini_section *section)
{
	struct home_assistant *ha = loader_alloc(loader, sizeof(*ha));

	if (!ha)
		return NULL;
	schema_read_part(keys, section, ha);
	schema_report_unknown((const struct schema_key *[]){ keys, broker_keys, NULL }, section);
	check_names(loader, section, &ha->device);
	ha->commands = (struct broker_user){
		.max_size = PAYLOAD_BYTES_MAX,
		.will = "offline",
		.connected = on_broker_connected,
		.message = on_command,
		.lost = on_broker_lost,
	};
	broker_read(loader, section, &ha->commands);
	ha->births = (struct broker_user){
		.filter = BIRTH_TOPIC,
		.message = on_birth,
		.broker = ha->commands.broker,
	};
	return ha;
}
