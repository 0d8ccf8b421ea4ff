/* standing.c - whether a kept screen can be seen, and why not. */
#include "core/standing.h"

#include <stdarg.h>

static struct standing PRINTF_LIKE(2, 3) stands(const char *state, const char *format, ...)
{
	struct standing standing = { state };
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(standing.reason, sizeof(standing.reason), format, arguments);
	va_end(arguments);
	return standing;
}

struct standing standing_of(const struct core *core, const struct kept *kept)
{
	const struct model *model = &core->model;
	const struct screen *visible = model->scheduler.visible;
	const struct screen *screen = kept_screen(kept);

	if (kept_priority(kept) == PRIORITY_HIDDEN)
		return stands("hidden", "its priority is hidden");
	for (size_t i = 0; i < devices_display_count(core->devices); i++) {
		struct display_status status = devices_status(core->devices, i);

		if (status.health == DISPLAY_DOWN && !status.shows_text)
			return stands(STANDING_PANEL_DOWN, "the panel is down: %s", status.fault);
	}
	if (!screen)
		return stands("covered", "it is beyond MaxKeptScreens, and is only counted");
	if (screen == visible)
		return stands("visible", "it is on the panel");
	if (model_gets_turn(model, screen))
		return stands("waiting", "its turn will come");
	if (menu_owns(core->menu, visible))
		return stands("covered", "the menu is open");
	if (visible->priority > screen->priority)
		return stands("covered", "a screen of the priority %s is up",
			      priority_name(visible->priority));
	if (model->scheduler.held)
		return stands("covered", "the rotation is on Hold; the %s key resumes it",
			      model->settings.toggle_rotate_key);
	if (!model->settings.auto_rotate)
		return stands("covered", "AutoRotate is off, and another screen is up");
	return stands("covered", "another screen of its priority does not take turns");
}
