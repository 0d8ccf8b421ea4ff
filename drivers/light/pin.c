/* pin.c - the light that a link switches or dims itself. */
#include <stdlib.h>

#include "drivers/light/config.h"

struct pin_light {
	struct light light;
	struct link *link;
};

static struct pin_light *pin_of(struct light *light)
{
	return container_of(light, struct pin_light, light);
}

static int pin_set(struct light *light, struct light_state state, struct fault *fault)
{
	struct link *link = pin_of(light)->link;

	link->ops->set_light(link, state.level,
			     link->light == LINK_LIGHT_RGB ? light_channels_on(state) : LINK_WHITE);
	return 0;
}

static void pin_free(struct light *light)
{
	free(pin_of(light));
}

struct light *pin_light_new(struct link *link)
{
	static const struct light_ops ops = { .set = pin_set, .free = pin_free };
	struct pin_light *pin = calloc(1, sizeof(*pin));

	if (!pin)
		return NULL;
	pin->light.ops = &ops;
	pin->light.dims = link->light == LINK_LIGHT_DIMMER;
	pin->link = link;
	return &pin->light;
}
