/* discovery.c - the entities of a panel, as Home Assistant's MQTT discovery describes them. */
#include "clients/glyphkiosk/home_assistant/discovery.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/text/text.h"

/* Home Assistant drops an event whose type it has not been told, and a server lists no keys. */
#define NAMED_KEYS "Up", "Down", "Left", "Right", "Enter", "Escape"

#define TEXT_OF(...)   #__VA_ARGS__
#define JSON_LIST(...) "[" TEXT_OF(__VA_ARGS__) "]"

/* In a topic, ~ stands for the device's own. */
static const struct ha_entity {
	const char *component, *id, *name;
	unsigned needs;
	const char *members;
} entities[] = {
	{ "binary_sensor", "problem", "Problem", 0,
	  "\"device_class\":\"problem\",\"entity_category\":\"diagnostic\","
	  "\"state_topic\":\"~/problem\",\"json_attributes_topic\":\"~/cause\"" },
	{ "notify", "message", "Message", HA_SERVER, "\"command_topic\":\"~/message/set\"" },
	{ "notify", "alert", "Alert", HA_SERVER, "\"command_topic\":\"~/alert/set\"" },
	{ "button", "clear", "Clear", HA_SERVER, "\"command_topic\":\"~/clear/set\"" },
	{ "event", "key", "Key", HA_KEYS,
	  "\"device_class\":\"button\",\"state_topic\":\"~/key\",\"event_types\":" JSON_LIST(
		  NAMED_KEYS, "other") },
	{ "light", "light", "Light", HA_LIGHT,
	  "\"command_topic\":\"~/light/set\",\"state_topic\":\"~/light\"" },
};

static const char brightness_members[] =
	",\"brightness_command_topic\":\"~/brightness/set\","
	"\"brightness_state_topic\":\"~/brightness\",\"brightness_scale\":1000";

static const char color_members[] =
	",\"rgb_command_topic\":\"~/color/set\",\"rgb_state_topic\":\"~/color\"";

char *discovery_topic(const struct ha_device *device, const char *ending, char topic[HA_TOPIC_SIZE])
{
	snprintf(topic, HA_TOPIC_SIZE, "glyphd/%s%s%s", device->id, *ending ? "/" : "", ending);
	return topic;
}

/* The problem sensor stays available without the server, in order to say so. */
static void describe(const struct ha_device *device, const struct ha_entity *entity, char *json,
		     size_t size)
{
	unsigned light = entity->needs == HA_LIGHT ? device->features : 0;
	char base[HA_TOPIC_SIZE];
	char name[256];

	discovery_topic(device, "", base);
	snprintf(json, size,
		 "{\"~\":\"%s\",\"unique_id\":\"glyphd_%s_%s\",\"name\":\"%s\",%s%s%s,"
		 "\"availability_mode\":\"all\",\"availability\":[{\"topic\":\"~/status\"}%s],"
		 "\"device\":{\"identifiers\":[\"glyphd_%s\"],\"name\":%s,\"model\":\"glyphd\","
		 "\"sw_version\":\"" PACKAGE_VERSION "\"},"
		 "\"origin\":{\"name\":\"glyphkiosk\",\"sw_version\":\"" PACKAGE_VERSION "\"}}",
		 base, device->id, entity->id, entity->name, entity->members,
		 light & HA_BRIGHTNESS ? brightness_members : "",
		 light & HA_COLOR ? color_members : "",
		 entity->needs ? ",{\"topic\":\"~/server\"}" : "", device->id,
		 text_quote(name, sizeof(name), device->name));
}

void discovery_announce(const struct ha_device *device, struct broker_user *user)
{
	for (const struct ha_entity *entity = entities; entity < entities + ARRAY_SIZE(entities);
	     entity++) {
		char topic[PATH_MAX];
		char json[2048] = "";

		if ((device->features & entity->needs) == entity->needs)
			describe(device, entity, json, sizeof(json));
		else if (!(device->features & HA_SERVER))
			continue;
		snprintf(topic, sizeof(topic), "%s/%s/glyphd_%s/%s/config", device->prefix,
			 entity->component, device->id, entity->id);
		broker_publish(user, topic, json, true);
	}
}

const char *discovery_event_type(const char *key)
{
	static const char *const announced[] = { NAMED_KEYS };

	for (size_t i = 0; i < ARRAY_SIZE(announced); i++)
		if (strcmp(key, announced[i]) == 0)
			return key;
	return "other";
}
