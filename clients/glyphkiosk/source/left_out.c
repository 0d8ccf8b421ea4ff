/* left_out.c - stands in for the kinds of source whose libraries this build lacks. */
#include "clients/glyphkiosk/source/mqtt.h"

#if !defined(HAVE_CURL) || !defined(HAVE_MOSQUITTO)

/* The source is still made, so that the placeholders that name it draw no errors of their own. */
static struct kiosk_source *refuse(struct kiosk_loader *loader, const struct source_kind *kind,
				   const char *library, const char *name)
{
	struct kiosk_source *source = loader_alloc(loader, sizeof(*source));

	loader_fail(loader, "this glyphkiosk was built without %s, which this section needs",
		    library);
	if (source)
		source_init(source, loader, kind, name, "");
	return source;
}

#endif
#ifndef HAVE_CURL

static struct kiosk_source *read_http(struct kiosk_loader *loader,
				      const struct ini_section *section, const char *name,
				      struct kiosk_source *earlier)
{
	return refuse(loader, &http_source_kind, "libcurl", name);
}

const struct source_kind http_source_kind = { "http", read_http };

#endif
#ifndef HAVE_MOSQUITTO

static struct kiosk_source *read_mqtt(struct kiosk_loader *loader,
				      const struct ini_section *section, const char *name,
				      struct kiosk_source *earlier)
{
	return refuse(loader, &mqtt_source_kind, "libmosquitto", name);
}

const struct source_kind mqtt_source_kind = { "mqtt", read_mqtt };

struct kiosk_source *mqtt_read_publisher(struct kiosk_loader *loader,
					 const struct ini_section *section,
					 const struct key *other_keys, struct kiosk_source *earlier)
{
	return read_mqtt(loader, section, "", earlier);
}

const char *mqtt_publish(struct kiosk_source *publisher)
{
	return "this glyphkiosk was built without libmosquitto";
}

#endif
