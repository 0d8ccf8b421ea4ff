/* left_out.c - stands in for the kinds of source whose libraries this build lacks. */
#include "clients/glyphkiosk/source/mqtt.h"

#if !defined(HAVE_CURL) || !defined(HAVE_MOSQUITTO)

/* The source is kept, so that the placeholders that name it draw no errors of their own. */
static bool refuse(struct kiosk_source *source, struct kiosk_loader *loader,
		   struct kiosk_source *earlier)
{
	loader_fail(loader, "this glyphkiosk was built without %s, which this section needs",
		    source->kind == &http_source_kind ? "libcurl" : "libmosquitto");
	return true;
}

#endif
#ifndef HAVE_CURL

const struct source_kind http_source_kind = { "http", sizeof(struct kiosk_source), NULL, refuse };

#endif
#ifndef HAVE_MOSQUITTO

const struct source_kind mqtt_source_kind = { "mqtt", sizeof(struct kiosk_source), NULL, refuse };

struct kiosk_source *mqtt_read_publisher(struct kiosk_loader *loader,
					 const struct ini_section *section,
					 const struct schema_key *other_keys,
					 struct kiosk_source *earlier)
{
	return source_read(loader, &mqtt_source_kind, section, "", earlier);
}

const char *mqtt_publish(struct kiosk_source *publisher)
{
	return "this glyphkiosk was built without libmosquitto";
}

#endif
