/* watch.c - tells the clients that have asked of keys, the light and the displays' health. */
#include "core/watch.h"

#include <stdarg.h>
#include <string.h>

#include "base/hash.h"
#include "base/text/quoted.h"

void watch_start(struct watch_list *list, struct watch *watch, enum watch_topic topic,
		 struct devices *devices)
{
	if (!watch->listed)
		LIST_INSERT_HEAD(list, watch, link);
	if (topic == WATCH_HEALTH && !watch->topics[topic])
		devices_watch(devices, true);
	watch->listed = watch->topics[topic] = true;
	watch->told[topic] = 0;
}

void watch_stop(struct watch *watch, struct devices *devices)
{
	if (watch->listed)
		LIST_REMOVE(watch, link);
	if (watch->topics[WATCH_HEALTH])
		devices_watch(devices, false);
}

void watch_tell_key(const struct watch_list *list, const char *key)
{
	const struct watch *watch;

	LIST_FOREACH (watch, list, link)
		if (watch->topics[WATCH_KEYS])
			client_send(watch->client, "pressed %s", quoted(key).text);
}

static void PRINTF_LIKE(3, 4)
	tell_if_new(struct watch *watch, enum watch_topic topic, const char *format, ...)
{
	char line[1024];
	va_list arguments;
	uint32_t hash;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	hash = hash_bytes(HASH_START, line, strlen(line));
	if (hash != watch->told[topic])
		client_send(watch->client, "%s", line);
	watch->told[topic] = hash;
}

static void tell_light(struct watch *watch, const struct dimmer *dimmer, bool lit,
		       const struct display_traits *traits)
{
	char color[COLOR_TEXT_SIZE];

	tell_if_new(
		watch, WATCH_LIGHT,
		"light state \"%s\" brightness %d color \"%s\" can_switch %s can_dim %s can_color %s",
		lit ? "on" : "off", dimmer->light.brightness,
		color_format(dimmer->light.color, color), bool_str(traits->light_switches),
		bool_str(traits->light_dims), bool_str(traits->light_has_color));
}

/* That of the first display that is down, or else of any that is still starting. */
static void tell_health(struct watch *watch, const struct devices *devices)
{
	struct display_status worst = { DISPLAY_UP };
	char fault[2 * sizeof(worst.fault)];

	for (size_t i = 0; i < devices_display_count(devices) && worst.health != DISPLAY_DOWN;
	     i++) {
		struct display_status status = devices_status(devices, i);

		if (status.health != DISPLAY_UP)
			worst = status;
	}
	text_quote(fault, sizeof(fault),
		   watch->local || worst.health != DISPLAY_DOWN ? worst.fault : "see glyphd's log");
	tell_if_new(watch, WATCH_HEALTH, "health state \"%s\" fault %s",
		    display_health_name(worst.health), fault);
}

void watch_update(const struct watch_list *list, const struct dimmer *dimmer,
		  const struct server_settings *settings, const struct devices *devices)
{
	struct watch *watch;

	LIST_FOREACH (watch, list, link) {
		if (watch->topics[WATCH_LIGHT])
			tell_light(watch, dimmer,
				   !dimmer->asleep && settings->backlight != OVERRIDE_OFF,
				   devices_traits(devices));
		if (watch->topics[WATCH_HEALTH])
			tell_health(watch, devices);
	}
}
