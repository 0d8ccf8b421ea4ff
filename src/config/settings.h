/* settings.h - the daemon's own settings, and the tables that define them. */
#pragma once

#include "base/config/schema.h"
#include "base/text/hours.h"
#include "base/text/text.h"

#define DRIVERS_MAX 8

/* On, off, or left to the client or the screen. The order is also that of a menu's checkbox. */
enum settings_override {
	OVERRIDE_OFF,
	OVERRIDE_ON,
	OVERRIDE_OPEN,
};

enum server_screen {
	SERVER_SCREEN_IDLE,    /* only when no client has anything to show */
	SERVER_SCREEN_ROTATES, /* among the clients' screens */
	SERVER_SCREEN_BLANK,   /* as IDLE, but empty */
};

enum exit_light {
	EXIT_LIGHT_AUTO, /* on, unless Backlight or NightHours say otherwise */
	EXIT_LIGHT_ON,
	EXIT_LIGHT_OFF,
	EXIT_LIGHT_KEEP,
};

enum menu_key {
	MENU_KEY_MENU,
	MENU_KEY_ENTER,
	MENU_KEY_UP,
	MENU_KEY_DOWN,
	MENU_KEY_LEFT,
	MENU_KEY_RIGHT,
	MENU_KEYS,
};

struct server_limits {
	int connections;
	int screens; /* for each client */
	int widgets; /* on each screen */
	int keys;    /* for each client, and for each screen */
	int menu_items;
	int glyphs;
	int kept_screens;
	int client_memory; /* KiB */
	int total_memory;  /* KiB */
	nsec_t hello_timeout, reply_timeout;
};

struct web_settings {
	int port; /* 0 if there is no web page */
	const char *bind;
	const char *hosts; /* NULL, or names that the Host header may carry */
	bool allow_keys;
	const char *token; /* NULL while posting is off; the loader fills it from token_file */
	const char *token_file;
	nsec_t ntfy_duration, alertmanager_duration;
};

/* A plain value that may be copied. Its strings are borrowed from the config it came from. */
struct server_settings {
	struct key_list drivers;

	const char *bind; /* NULL for both loopbacks */
	int port;
	const char *socket_path, *socket_mode, *socket_group;
	const char *allow; /* NULL, or the networks from which clients may connect */

	const char *user;
	const char *state_file; /* NULL for none */
	bool foreground;
	bool to_syslog;
	int report_level;

	nsec_t wait_time;
	int frame_interval; /* microseconds */
	bool auto_rotate;
	enum server_screen server_screen;
	enum settings_override backlight, heartbeat;
	nsec_t backlight_timeout; /* 0 for none */
	bool wake_on_change;
	struct hours night_hours;
	int night_brightness;
	enum exit_light exit_light;
	int title_speed;
	enum text_encoding encoding;
	struct key_list hello, goodbye;
	const char *toggle_rotate_key, *prev_screen_key, *next_screen_key;

	const char *menu_keys[MENU_KEYS]; /* NULL where there is none */
	bool permissive_goto;

	struct server_limits limits;
	struct web_settings web;
};

/* The values of Encoding. */
extern const struct text_choice encoding_names[];

struct settings_section {
	const char *name;
	const struct schema_key *keys;
};

/* Every section that fills struct server_settings, [server] first. Ends with a NULL name. */
extern const struct settings_section settings_sections[];

/* Fills in all the settings. Problems go to ini_report(). */
void settings_load(struct server_settings *settings, struct ini *ini);

/* The permission bits that SocketMode gives, or -1 if it is no mode. */
int settings_socket_mode(const struct server_settings *settings);
