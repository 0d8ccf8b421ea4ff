/* dimmer.h - dims or darkens the panel, whatever it shows: when idle, and at night. */
#pragma once

#include "model/model.h"

struct dimmer {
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

/* Takes the content hash of each picture of the visible screen, for WakeOnChange. */
void dimmer_note_picture(struct dimmer *dimmer, struct model *model, uint32_t content);

/* Marks the model dirty if the light is to change. Returns when it next will, or NEVER. */
nsec_t dimmer_update(struct dimmer *dimmer, struct model *model);

void dimmer_apply(const struct dimmer *dimmer, const struct server_settings *settings,
		  struct canvas *canvas);
