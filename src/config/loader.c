/* loader.c - finds and loads the config file. */
#include "config/loader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/os/log.h"
#include "base/text/spelling.h"
#include "config/web_token.h"
#include "drivers/driver.h"

/* /etc is where people look, and where LCDd has its file, whatever our own prefix is. */
static const char *const default_paths[] = {
	SYSCONFDIR "/glyphd.conf",
	"/etc/glyphd.conf",
	SYSCONFDIR "/LCDd.conf",
	"/etc/LCDd.conf",
};

static const char built_in[] = "[server]\n"
			       "Driver=virtual\n"
			       "[menu]\n"
			       "MenuKey=Escape\n"
			       "EnterKey=Enter\n"
			       "UpKey=Up\n"
			       "DownKey=Down\n"
			       "LeftKey=Left\n"
			       "RightKey=Right\n";

/* An unreadable file counts as found, so that its error is reported. */
static const char *find_default_file(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(default_paths); i++)
		if (access(default_paths[i], F_OK) == 0 || errno != ENOENT)
			return default_paths[i];
	return NULL;
}

/* Not realpath(): a link that is pointed elsewhere should be followed afresh on a reload. */
static char *absolute_path(const char *path)
{
	char *folder, *result;

	if (path[0] == '/')
		return strdup(path);
	folder = getcwd(NULL, 0);
	if (!folder || asprintf(&result, "%s/%s", folder, path) < 0)
		result = NULL;
	free(folder);
	return result;
}

/* Use LCDd's default, but warn: the file is probably empty or the wrong one. */
static void use_default_driver(struct daemon_config *config)
{
	static const struct ini_entry curses = { .key = "driver", .value = "curses" };

	config->settings.drivers = (struct key_list){ &curses, &curses, 1 };
	ini_report(config->file, ini_section(config->file, "server").line, INI_MISTAKE,
		   "[server] names no Driver, so the panel is a virtual one; "
		   "set Driver=hd44780 for a real one");
}

static bool names_a_driver(const struct server_settings *settings, const char *name)
{
	const struct ini_entry *driver = key_list_next(&settings->drivers, NULL);

	while (driver && strcasecmp(driver->value, name) != 0)
		driver = key_list_next(&settings->drivers, driver);
	return driver != NULL;
}

/* Unknown sections belong to LCDd's other drivers, unless they are one typo from ours. */
static void report_misspelt_sections(const struct daemon_config *config)
{
	for (size_t i = 0; i < ini_section_count(config->file); i++) {
		struct ini_section section = ini_section_at(config->file, i);
		struct spelling spelling = { .word = section.name };

		for (const struct settings_section *each = settings_sections; each->name; each++)
			spelling_offer(&spelling, each->name);
		if (spelling.distance == 1 && !names_a_driver(&config->settings, section.name))
			ini_report(config->file, section.line, INI_MISTAKE,
				   "there is no section [%s], so its lines are ignored; "
				   "the nearest is [%s]",
				   section.name, spelling.nearest);
	}
}

/* For advice about a key in the wrong section. */
static const char *section_of(const char *key)
{
	for (const struct settings_section *each = settings_sections; each->name; each++)
		if (schema_find(each->keys, key))
			return each->name;
	return driver_section_of(key);
}

static bool read_config(struct daemon_config *config, const char *path,
			const struct daemon_options *options)
{
	if (options->config_text) {
		config->file = ini_parse("the new config", options->config_text,
					 strlen(options->config_text), INI_SETTINGS);
	} else if (path) {
		config->path = absolute_path(path);
		if (!config->path) {
			log_error("%s: cannot be read: %s", path, strerror(errno));
			return false;
		}
		config->file = ini_load(path, INI_SETTINGS);
	} else {
		if (options->driver_count == 0)
			log_warning("there is no %s, so the panel is a virtual one",
				    default_paths[0]);
		config->file =
			ini_parse("built-in config", built_in, strlen(built_in), INI_SETTINGS);
	}
	if (!config->file)
		return false;

	ini_set_key_finder(config->file, section_of);
	settings_load(&config->settings, config->file);
	if (!options_apply(options, &config->settings))
		return false;
	if (!config->settings.drivers.count)
		use_default_driver(config);
	report_misspelt_sections(config);
	config->token_from_file = web_token_load(&config->settings.web, config->file);
	return true;
}

struct daemon_config *config_load(const char *path, const struct daemon_options *options)
{
	struct daemon_config *config = calloc(1, sizeof(*config));

	if (!config) {
		log_error("out of memory");
		return NULL;
	}
	if (!read_config(config, path ? path : find_default_file(), options)) {
		config_free(config);
		return NULL;
	}
	return config;
}

void config_free(struct daemon_config *config)
{
	if (!config)
		return;
	ini_free(config->file);
	free(config->token_from_file);
	free(config->path);
	free(config);
}

void config_print(const struct daemon_config *config, FILE *out)
{
	for (const struct settings_section *each = settings_sections; each->name; each++) {
		fprintf(out, "%s[%s]\n", each == settings_sections ? "" : "\n", each->name);
		schema_print(each->keys, &config->settings, out);
	}
}

static bool same_entries(const struct ini_section *a, const struct ini_section *b)
{
	if (a->count != b->count)
		return false;
	for (size_t i = 0; i < a->count; i++)
		if (strcmp(a->entries[i].key, b->entries[i].key) != 0 ||
		    strcmp(a->entries[i].value, b->entries[i].value) != 0)
			return false;
	return true;
}

void config_explain_restart(const struct daemon_config *running, const struct daemon_config *fresh)
{
	const struct ini_entry *driver = NULL;

	for (const struct settings_section *each = settings_sections; each->name; each++)
		for (const struct schema_key *key = each->keys; key->name; key++)
			if (key->flags & KEY_RESTART &&
			    !schema_same(key, &running->settings, &fresh->settings))
				log_warning("%s: the change to [%s] %s needs a restart",
					    fresh->path, each->name, key->name);

	while ((driver = key_list_next(&running->settings.drivers, driver))) {
		struct ini_section before = ini_section(running->file, driver->value);
		struct ini_section after = ini_section(fresh->file, driver->value);

		if (!same_entries(&before, &after))
			log_warning("%s: the change to [%s] needs a restart", fresh->path,
				    driver->value);
	}
}
