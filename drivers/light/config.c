/* config.c - the Light keys of the [hd44780] section, and the light that they describe. */
#include "drivers/light/config.h"

#define AT(member) offsetof(struct light_settings, member)

static const struct text_choice type_names[] = {
	{ "link", LIGHT_LINK },
	{ "rgb", LIGHT_LINK_RGB },
	{ "pca9633", LIGHT_PCA9633 },
	{ "pca9632", LIGHT_PCA9633 },
	{ "sgm31323", LIGHT_SGM31323 },
	{ "sn3193", LIGHT_SN3193 },
	{ "is31fl3193", LIGHT_SN3193 },
	{ "dfrobot", LIGHT_DFROBOT },
	{ "pwm", LIGHT_PWM },
	{ "led", LIGHT_LED },
	{ "backlight", LIGHT_BACKLIGHT },
	{ "hwmon", LIGHT_HWMON },
	{ NULL },
};

const struct schema_key light_keys[] = {
	{ "Light", KEY_CHOICE, AT(type), .choices = type_names },
	{ "LightDevice", KEY_STRING, AT(device) },
	{ "LightPort", KEY_INT, AT(port), NULL, 0x08, 0x77, .flags = KEY_HEX },
	{ "LightChannel", KEY_INT, AT(channel), NULL, 0, 255 },
	{ "LightFrequency", KEY_INT, AT(frequency), NULL, 50, 1000000 },
	{ "LightCurrent", KEY_CHOICE, AT(current), .choices = chip_light_currents },
	{ "LightInvert", KEY_CHOICE, AT(invert), .choices = link_no_or_yes, .flags = KEY_OR_BOOL },
	{ "Color", KEY_CUSTOM, AT(color), .syntax = &color_key_syntax },
	{ NULL },
};

static struct light *link_light_new(struct light_settings *settings,
				    const struct light_request *request)
{
	struct light *light;

	if (settings->type == LIGHT_LINK_RGB && request->link->light != LINK_LIGHT_RGB) {
		ini_report(
			request->section->file, ini_line(request->section, "light"), INI_ERROR,
			"Light=rgb is for the Adafruit plate; for a colour backlight on I2C, set "
			"Module, or Light to its chip");
		return NULL;
	}
	light = pin_light_new(request->link);
	if (light)
		light->has_colors = settings->type == LIGHT_LINK_RGB;
	return light;
}

static void warn_of_keys_without_light(const struct ini_section *section)
{
	for (const struct schema_key *key = light_keys; key->name; key++)
		if (key->offset != AT(type) && key->offset != AT(color))
			link_advise_key(section, key->name, "Light",
					"it is ignored until Light says what drives the backlight, "
					"as in Light=pwm");
}

bool light_new(struct light_settings *settings, const struct light_request *request,
	       struct light **light)
{
	static struct light *(*const constructors[LIGHT_TYPES])(struct light_settings *,
								const struct light_request *) = {
		[LIGHT_LINK] = link_light_new,	   [LIGHT_LINK_RGB] = link_light_new,
		[LIGHT_PCA9633] = chip_light_new,  [LIGHT_SGM31323] = chip_light_new,
		[LIGHT_SN3193] = chip_light_new,   [LIGHT_DFROBOT] = chip_light_new,
		[LIGHT_PWM] = pwm_light_new,	   [LIGHT_LED] = led_light_new,
		[LIGHT_BACKLIGHT] = led_light_new, [LIGHT_HWMON] = hwmon_light_new,
	};
	int type;

	*light = NULL;
	warn_of_keys_without_light(request->section);
	/* Only on request: a plate may have one LED, and is then dark when asked for blue. */
	if (settings->color && request->link->light == LINK_LIGHT_RGB)
		default_to(&settings->type, LIGHT_LINK_RGB);
	type = settings->type == UNSET ? LIGHT_LINK : settings->type;
	if (type == LIGHT_LINK && request->switches_light &&
	    request->link->light == LINK_LIGHT_NONE)
		ini_report(
			request->section->file, ini_line(request->section, "backlight"),
			INI_WARNING,
			"this ConnectionType cannot switch a backlight; set Backlight=no, or name "
			"one with Light");
	if (type == LIGHT_LINK &&
	    (!request->switches_light || request->link->light < LINK_LIGHT_SWITCH))
		return true;
	*light = constructors[type](settings, request);
	if (*light)
		(*light)->default_color = settings->color ? settings->color : COLOR_WHITE_LIGHT;
	return *light;
}
