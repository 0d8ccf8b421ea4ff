/* settings.c - the daemon's own settings. */
#include "config/settings.h"

#include <stdlib.h>

#include "base/display/canvas.h"
#include "config/addresses.h"

#define AT(member) offsetof(struct server_settings, member)

#define DAY	   (24 * 60 * 60)
#define COUNT_MAX  1000000
#define GIB_IN_KIB (1024 * 1024)

static const struct text_choice overrides[] = {
	{ "open", OVERRIDE_OPEN },
	{ "on", OVERRIDE_ON },
	{ "off", OVERRIDE_OFF },
	{ "2", OVERRIDE_OPEN },
	{ NULL },
};

static const struct text_choice server_screens[] = {
	{ "yes", SERVER_SCREEN_ROTATES },
	{ "no", SERVER_SCREEN_IDLE },
	{ "blank", SERVER_SCREEN_BLANK },
	{ "2", SERVER_SCREEN_BLANK },
	{ NULL },
};

static const struct text_choice exit_lights[] = {
	{ "auto", EXIT_LIGHT_AUTO },
	{ "on", EXIT_LIGHT_ON },
	{ "off", EXIT_LIGHT_OFF },
	{ "keep", EXIT_LIGHT_KEEP },
	{ NULL },
};

const struct text_choice encoding_names[] = {
	{ "auto", TEXT_AUTO },
	{ "utf-8", TEXT_UTF8 },
	{ "utf8", TEXT_UTF8 },
	{ "latin-1", TEXT_LATIN1 },
	{ "latin1", TEXT_LATIN1 },
	{ "iso-8859-1", TEXT_LATIN1 },
	{ NULL },
};

static const struct schema_key server_keys[] = {
	{ "Driver", KEY_LIST, AT(drivers), .max = DRIVERS_MAX, .flags = KEY_RESTART },
	{ "DriverPath", KEY_UNUSED },

	{ "Bind", KEY_STRING, AT(bind), .flags = KEY_RESTART },
	{ "Port", KEY_INT, AT(port), "13666", 1, 65535, .flags = KEY_LENIENT | KEY_RESTART },
	{ "Socket", KEY_STRING, AT(socket_path), .flags = KEY_RESTART },
	{ "SocketMode", KEY_STRING, AT(socket_mode), "0660", .flags = KEY_RESTART },
	{ "SocketGroup", KEY_STRING, AT(socket_group), .flags = KEY_RESTART },
	{ "Allow", KEY_STRING, AT(allow) },

	{ "User", KEY_STRING, AT(user), "nobody", .flags = KEY_RESTART },
	{ "StateFile", KEY_STRING, AT(state_file), .flags = KEY_RESTART },
	{ "Foreground", KEY_BOOL, AT(foreground), "no", .flags = KEY_LENIENT | KEY_RESTART },
	{ "ReportToSyslog", KEY_BOOL, AT(to_syslog), "no", .flags = KEY_LENIENT },
	{ "ReportLevel", KEY_INT, AT(report_level), "2", 0, 5, .flags = KEY_LENIENT | KEY_CLAMPED },

	{ "WaitTime", KEY_SECONDS, AT(wait_time), "4", 2, 365 * DAY,
	  .flags = KEY_LENIENT | KEY_CLAMPED },
	{ "FrameInterval", KEY_INT, AT(frame_interval), "125000", 1000, 60000000,
	  .flags = KEY_LENIENT | KEY_CLAMPED },
	{ "AutoRotate", KEY_BOOL, AT(auto_rotate), "yes", .flags = KEY_LENIENT },
	{ "ServerScreen", KEY_CHOICE, AT(server_screen), "yes", .choices = server_screens,
	  .flags = KEY_LENIENT | KEY_OR_BOOL },
	{ "Backlight", KEY_CHOICE, AT(backlight), "open", .choices = overrides,
	  .flags = KEY_LENIENT | KEY_OR_BOOL },
	{ "BacklightTimeout", KEY_SECONDS, AT(backlight_timeout), "0", 0, 365 * DAY },
	{ "WakeOnChange", KEY_BOOL, AT(wake_on_change), "no" },
	{ "NightHours", KEY_CUSTOM, AT(night_hours), .syntax = &hours_syntax },
	{ "NightBrightness", KEY_INT, AT(night_brightness), "0", 0, BRIGHTNESS_FULL },
	{ "BacklightAtExit", KEY_CHOICE, AT(exit_light), "auto", .choices = exit_lights },
	{ "Heartbeat", KEY_CHOICE, AT(heartbeat), "open", .choices = overrides,
	  .flags = KEY_LENIENT | KEY_OR_BOOL },
	{ "TitleSpeed", KEY_INT, AT(title_speed), "10", 0, 10, .flags = KEY_LENIENT | KEY_CLAMPED },
	{ "Encoding", KEY_CHOICE, AT(encoding), "auto", .choices = encoding_names },
	{ "Hello", KEY_LIST, AT(hello), .max = CANVAS_MAX_ROWS, .flags = KEY_LENIENT },
	{ "GoodBye", KEY_LIST, AT(goodbye), .max = CANVAS_MAX_ROWS, .flags = KEY_LENIENT },

	{ "ToggleRotateKey", KEY_STRING, AT(toggle_rotate_key), "Enter" },
	{ "PrevScreenKey", KEY_STRING, AT(prev_screen_key), "Left" },
	{ "NextScreenKey", KEY_STRING, AT(next_screen_key), "Right" },
	{ "ScrollUpKey", KEY_UNUSED },
	{ "ScrollDownKey", KEY_UNUSED },
	{ NULL },
};

static const struct schema_key menu_keys[] = {
	{ "MenuKey", KEY_STRING, AT(menu_keys[MENU_KEY_MENU]) },
	{ "EnterKey", KEY_STRING, AT(menu_keys[MENU_KEY_ENTER]) },
	{ "UpKey", KEY_STRING, AT(menu_keys[MENU_KEY_UP]) },
	{ "DownKey", KEY_STRING, AT(menu_keys[MENU_KEY_DOWN]) },
	{ "LeftKey", KEY_STRING, AT(menu_keys[MENU_KEY_LEFT]) },
	{ "RightKey", KEY_STRING, AT(menu_keys[MENU_KEY_RIGHT]) },
	{ "PermissiveGoto", KEY_BOOL, AT(permissive_goto), "no", .flags = KEY_LENIENT },
	{ NULL },
};

static const struct schema_key limit_keys[] = {
	{ "MaxConnections", KEY_INT, AT(limits.connections), "2048", 1, COUNT_MAX },
	{ "MaxScreens", KEY_INT, AT(limits.screens), "256", 1, COUNT_MAX },
	{ "MaxWidgets", KEY_INT, AT(limits.widgets), "2048", 1, COUNT_MAX },
	{ "MaxKeys", KEY_INT, AT(limits.keys), "256", 1, COUNT_MAX },
	{ "MaxMenuItems", KEY_INT, AT(limits.menu_items), "4096", 1, COUNT_MAX },
	{ "MaxGlyphs", KEY_INT, AT(limits.glyphs), "64", 1, 1024 },
	{ "MaxKeptScreens", KEY_INT, AT(limits.kept_screens), "32", 0, 1024 },
	{ "MaxClientMemory", KEY_INT, AT(limits.client_memory), "4096", 16, GIB_IN_KIB },
	{ "MaxTotalMemory", KEY_INT, AT(limits.total_memory), "32768", 16, GIB_IN_KIB },
	{ "HelloTimeout", KEY_SECONDS, AT(limits.hello_timeout), "30", 0, DAY },
	{ "ReplyTimeout", KEY_SECONDS, AT(limits.reply_timeout), "5", 0, DAY },
	{ NULL },
};

static const struct schema_key web_keys[] = {
	{ "Port", KEY_INT, AT(web.port), "0", 0, 65535, .flags = KEY_RESTART },
	{ "Bind", KEY_STRING, AT(web.bind), .flags = KEY_RESTART },
	{ "Hosts", KEY_STRING, AT(web.hosts) },
	{ "AllowKeys", KEY_BOOL, AT(web.allow_keys), "no" },
	{ "Token", KEY_STRING, AT(web.token), .flags = KEY_SECRET },
	{ "TokenFile", KEY_STRING, AT(web.token_file) },
	{ "NtfyDuration", KEY_SECONDS, AT(web.ntfy_duration), "1h", 1, 365 * DAY },
	/* Three of Alertmanager's repeats, which come every four hours. */
	{ "AlertmanagerDuration", KEY_SECONDS, AT(web.alertmanager_duration), "13h", 1, 365 * DAY },
	{ NULL },
};

const struct settings_section settings_sections[] = {
	{ "server", server_keys },
	{ "menu", menu_keys },
	{ "limits", limit_keys },
	{ "web", web_keys },
	{ NULL },
};

int settings_socket_mode(const struct server_settings *settings)
{
	const char *text = settings->socket_mode;
	char *end;
	unsigned long mode = strtoul(text, &end, 8);

	return end == text || *end || mode > 0777 ? -1 : (int)mode;
}

static void report_invalid(struct ini *ini, const char *section_name, const char *key,
			   const char *value, const char *allowed)
{
	struct ini_section section = ini_section(ini, section_name);

	ini_report(ini, ini_line(&section, key), INI_ERROR, "%s cannot be \"%s\": it must be %s",
		   key, value, allowed);
}

/* The strings whose form the tables cannot express. */
static void check_strings(const struct server_settings *settings, struct ini *ini)
{
	if (settings->bind && !bind_list_is_valid(settings->bind))
		report_invalid(ini, "server", "Bind", settings->bind, BIND_LIST_FORM);
	if (settings->web.bind && !bind_list_is_valid(settings->web.bind))
		report_invalid(ini, "web", "Bind", settings->web.bind, BIND_LIST_FORM);
	if (settings->allow && !allow_list_is_valid(settings->allow))
		report_invalid(ini, "server", "Allow", settings->allow, ALLOW_LIST_FORM);
	if (settings_socket_mode(settings) < 0)
		report_invalid(ini, "server", "SocketMode", settings->socket_mode,
			       "permissions in octal, such as 0660");
	if (settings->socket_path && !socket_path_is_valid(settings->socket_path))
		report_invalid(ini, "server", "Socket", settings->socket_path,
			       "an absolute path of at most 107 bytes");
}

/* "UpKey=" says that there is no such key. */
static void unset_if_empty(const char **string)
{
	if (*string && !**string)
		*string = NULL;
}

void settings_load(struct server_settings *settings, struct ini *ini)
{
	*settings = (struct server_settings){ 0 };
	for (const struct settings_section *each = settings_sections; each->name; each++) {
		struct ini_section section = ini_section(ini, each->name);

		schema_read(each->keys, &section, settings);
	}
	for (int key = 0; key < MENU_KEYS; key++)
		unset_if_empty(&settings->menu_keys[key]);
	unset_if_empty(&settings->state_file);
	unset_if_empty(&settings->socket_path);
	unset_if_empty(&settings->socket_group);
	check_strings(settings, ini);
}
