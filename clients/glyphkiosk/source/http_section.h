/* http_section.h - what an [http] section says to send, and the sources that go into it. */
#pragma once

#include "clients/glyphkiosk/io/http_client.h"
#include "clients/glyphkiosk/io/request_text.h"
#include "clients/glyphkiosk/source/source.h"

/* A field of another source, or the date, as a request has it in a placeholder. */
struct http_input {
	struct http_input *next;
	struct request_field *field;
	struct kiosk_source *source; /* NULL for the clock */
	char clock_text[128];
	/* Hashes of its value, or 0 while it has none: */
	uint32_t current;
	uint32_t requested; /* at the latest sample */
	uint32_t answered;  /* in the request that gave the stored value */
	/* For a new login: its source's count of samples when that was asked for. */
	bool is_awaited;
	unsigned samples;
};

enum {
	HTTP_TEXT_URL,
	HTTP_TEXT_USER,
	HTTP_TEXT_PASSWORD,
	HTTP_TEXT_BODY,
	HTTP_TEXT_LOGOUT,
	HTTP_TEXT_HEADERS,
	HTTP_TEXT_COUNT = HTTP_TEXT_HEADERS + HTTP_CLIENT_HEADERS_MAX,
};

/* Starts zeroed. */
struct http_section {
	const char *values[HTTP_TEXT_HEADERS]; /* as the file has them */
	struct key_list headers;
	int max_size;
	struct http_client_options options;

	const struct request_text *texts[HTTP_TEXT_COUNT];
	struct http_input *inputs;
	struct request_field *logout_fields; /* of the section's own source */
	struct request_strings strings;	     /* of the request that was built last */
};

/* The keys that http_section_read() takes. */
extern const struct schema_key http_section_keys[];

/* Reads the source's section. Fields may come from the `earlier` ones. Reports any problem. */
void http_section_read(struct http_section *http, struct kiosk_loader *loader,
		       struct kiosk_source *source, struct kiosk_source *earlier);

/* Refreshes the inputs, and works out their `current` hashes. A pending one keeps its own. */
void http_section_refresh(struct http_section *http, struct kiosk_tick *tick);

/*
 * Fills in what is to be sent, from the inputs as they have just been refreshed. It lasts until
 * the next call. Returns false if it cannot, with the `problem` in `strings`.
 */
bool http_section_build(struct http_section *http, struct http_client_request *built);

/* The same for the Logout, from the source's own fields. False also if there is none. */
bool http_section_build_logout(struct http_section *http, struct kiosk_source *source,
			       struct http_client_request *built);
