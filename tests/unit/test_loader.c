/* test_loader.c - which config is used when none is named. The linker stands in for the files. */
#include <errno.h>
#include <string.h>

#include "config/loader.h"
#include "tests/unit/unit.h"

int __wrap_access(const char *path, int mode);
struct ini *__wrap_ini_load(const char *path, enum ini_dialect dialect);

static const char *present[2];

int __wrap_access(const char *path, int mode)
{
	for (size_t i = 0; i < ARRAY_SIZE(present); i++)
		if (strcmp(present[i], path) == 0)
			return 0;
	errno = ENOENT;
	return -1;
}

struct ini *__wrap_ini_load(const char *path, enum ini_dialect dialect)
{
	static const char text[] = "[server]\nDriver=text\n";

	return ini_parse(path, text, strlen(text), dialect);
}

static void assert_chosen(const char *one, const char *other, const char *path, const char *driver)
{
	static const struct daemon_options no_flags;
	struct daemon_config *config;

	present[0] = one;
	present[1] = other;
	captured_log_reset();
	config = config_load(NULL, &no_flags);
	assert_string_equal(ini_path(config->file), path);
	assert_string_equal(config->settings.drivers.first->value, driver);
	config_free(config);
}

static void our_own_file_comes_before_lcdds(void **state)
{
	assert_chosen(SYSCONFDIR "/LCDd.conf", SYSCONFDIR "/glyphd.conf", SYSCONFDIR "/glyphd.conf",
		      "text");
	assert_chosen(SYSCONFDIR "/LCDd.conf", "/etc/glyphd.conf", "/etc/glyphd.conf", "text");
	assert_chosen(SYSCONFDIR "/LCDd.conf", "", SYSCONFDIR "/LCDd.conf", "text");
	assert_chosen("/etc/LCDd.conf", "", "/etc/LCDd.conf", "text");
	assert_string_equal(captured_log(), "");
}

static void without_a_file_the_panel_is_virtual(void **state)
{
	assert_chosen("", "", "built-in config", "virtual");
	assert_contains(captured_log(), "glyphd.conf, so the panel is a virtual one");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(our_own_file_comes_before_lcdds),
		cmocka_unit_test(without_a_file_the_panel_is_virtual),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
