/* dimmer.h - dims or darkens the panel, whatever it shows: when idle, at night, or if told to. */
#pragma once

#include "model/model.h"

/* What a client has set for the whole panel. */
struct dimmer_light {
	bool off;
	int brightness; /* scales that of every screen but an alert; 0 is as off */
	color_t color;	/* for screens that have none */
};

struct dimmer {
	struct dimmer_light light;
	bool night; /* it is within NightHours; the caller sets this */
	bool asleep, dimmed;

	nsec_t active_at;		     /* the last thing that restarted BacklightTimeout */
	nsec_t key_at;			     /* the last key or input screen, or NEVER */
	enum screen_priority shown_priority; /* of the last picture */
	uint64_t turns;			     /* the scheduler's, at the last update */
	bool alerting;
};

void dimmer_init(struct dimmer *dimmer, nsec_t now);

void dimmer_note_key(struct dimmer *dimmer, nsec_t now);

/* Off takes effect at once. If it was `switched` on, that wakes the panel as a key does. */
void dimmer_set_light(struct dimmer *dimmer, struct model *model, struct dimmer_light light,
		      bool switched);

/* Takes the content hash of each picture of the visible screen, for WakeOnChange. */
void dimmer_note_picture(struct dimmer *dimmer, struct model *model, uint32_t content);

/* Marks the model dirty if the light is to change. Returns when it next will, or NEVER. */
nsec_t dimmer_update(struct dimmer *dimmer, struct model *model);

void dimmer_apply(const struct dimmer *dimmer, const struct server_settings *settings,
		  struct canvas *canvas);
