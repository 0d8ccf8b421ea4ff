/* setup.c - glyphd --setup: from a panel on an I2C bus to a config and a running service. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/os/log.h"
#include "base/text/scan.h"
#include "cli/commands.h"
#include "cli/i2c_buses.h"
#include "drivers/driver.h"
#include "net/sockets.h"

#define DEFAULT_PATH SYSCONFDIR "/glyphd.conf"
#define DEFAULT_PORT 13666

enum setup_outcome {
	SETUP_NOT_FOUND,
	SETUP_WRITTEN,
	SETUP_FAILED,
};

/* Each is known by a file that exists only while it runs the machine. */
static const struct service_manager {
	const char *sign, *start;
} service_managers[] = {
	{ "/run/systemd/system", "systemctl enable --now glyphd" },
	{ "/run/openrc", "rc-update add glyphd default && rc-service glyphd start" },
	{ "/etc/rc.common", "/etc/init.d/glyphd enable && /etc/init.d/glyphd start" },
};

static const char *config_path(const struct daemon_options *options)
{
	return options->config_path ? options->config_path : DEFAULT_PATH;
}

static bool parse_size(const char *text, const char *origin, struct canvas_size *size)
{
	static const struct canvas_size largest = { CANVAS_MAX_COLS, CANVAS_MAX_ROWS };
	static const struct schema_key keys[] = { { "Size", KEY_SIZE, .largest = &largest },
						  { NULL } };

	return schema_set(keys, "Size", text, origin, size);
}

/* Before anything is written to a bus. A server that has the port has the panel too. */
static bool can_set_up(const struct daemon_options *options)
{
	const char *path = config_path(options);
	struct sockets sockets = { 0 };
	char folder[PATH_MAX];
	bool port_is_free;

	snprintf(folder, sizeof(folder), "%s", path);
	if (access(path, F_OK) == 0) {
		log_error("%s exists, and stays as it is; to set up afresh, move it away", path);
		return false;
	}
	if (access(dirname(folder), W_OK) < 0) {
		log_error("%s cannot be written (%s); use sudo, or name another file with -c", path,
			  strerror(errno));
		return false;
	}
	if (!options->config_path && access("/etc/LCDd.conf", F_OK) == 0)
		printf("glyphd can also use /etc/LCDd.conf as it is. %s will take its place.\n",
		       path);
	port_is_free =
		options->config_path || sockets_open_tcp(&sockets, NULL, DEFAULT_PORT, "server");
	sockets_close(&sockets);
	return port_is_free;
}

/* The config of that finding alone, to free(). */
static char *config_for(const struct driver_search *search, const struct driver_finding *finding)
{
	struct driver_search alone = *search;
	char *text = NULL;
	size_t length;
	FILE *out = open_memstream(&text, &length);

	alone.count = 1;
	alone.findings[0] = *finding;
	if (out) {
		driver_print_findings(&alone, out);
		fclose(out);
	}
	return text;
}

static bool write_config(const char *path, const char *text)
{
	FILE *file = fopen(path, "wxe");
	/* The service's user must be able to read it, whatever the umask. */
	bool written = file && fchmod(fileno(file), 0644) == 0 && fputs(text, file) != EOF &&
		       fflush(file) == 0 && fsync(fileno(file)) == 0;

	if (!written)
		log_error("%s cannot be written (%s)", path, strerror(errno));
	else
		printf("Wrote %s.\n", path);
	if (file && !written)
		unlink(path);
	if (file)
		fclose(file);
	return written;
}

enum setup_answer {
	ANSWER_YES,
	ANSWER_NO,
	ANSWER_SIZE,
	ANSWER_NONE,
};

/* `size` is NULL if no size may be given. */
static enum setup_answer ask(const char *condition, struct canvas_size *size)
{
	for (;;) {
		const char *answer;
		char line[80];
		bool yes = true;

		printf("\nIf the panel %s, press Enter. If not, type n%s: ", condition,
		       size ? ".\nFor another size, type its columns and rows, such as 16x2" : "");
		fflush(stdout);
		if (!fgets(line, sizeof(line), stdin))
			break;
		answer = trim_blanks(line);
		if (!*answer || text_choice_bool(answer, &yes))
			return yes ? ANSWER_YES : ANSWER_NO;
		if (size && parse_size(answer, "the size", size))
			return ANSWER_SIZE;
	}
	putchar('\n');
	log_error("no answer came, so nothing is set up; a script can give --yes and --size");
	return ANSWER_NONE;
}

/* Shows the pattern and asks about it. The list of wrong looks is only for who says no. */
static enum setup_answer try_config(const char *config, bool assume_yes, struct canvas_size *size)
{
	const struct daemon_options trial = { .config_text = config };
	enum setup_answer answer = ANSWER_YES;
	char *description = NULL;
	const char *wrong_looks;
	size_t length;
	FILE *out = config ? open_memstream(&description, &length) : NULL;
	bool shown = out && test_pattern_run(&trial, out);

	if (!out || fclose(out) != 0) {
		log_error("out of memory");
		free(description);
		return ANSWER_NONE;
	}
	wrong_looks = strstr(description, "If instead");
	if (!wrong_looks)
		wrong_looks = description + length;
	if (size)
		printf("\nTrying the size %dx%d. ", size->cols, size->rows);
	printf("%.*s", (int)(wrong_looks - description), description);
	if (!assume_yes) {
		puts("If it is blank or all blocks, turn its contrast trimmer, if it has one.");
		answer = ask("shows that", size);
	}
	if (answer == ANSWER_NO)
		printf("\n%s", wrong_looks);
	free(description);
	return answer == ANSWER_YES && !shown ? ANSWER_NO : answer;
}

static enum setup_outcome try_finding(const struct daemon_options *options,
				      const struct driver_search *search,
				      struct driver_finding finding)
{
	enum setup_answer answer = ANSWER_SIZE;
	enum setup_outcome outcome;
	struct canvas_size *size = finding.sizes[0].cols ? &finding.sizes[0] : NULL;
	char *config = NULL;

	if (options->size && size)
		parse_size(options->size, "--size", size);
	printf("\n%s at 0x%02x on %s: %s.\n",
	       finding.certainty == FINDING_CONFIRMED ? "Found" : "Trying a guess", finding.address,
	       search->bus, finding.description);
	while (answer == ANSWER_SIZE) {
		free(config);
		config = config_for(search, &finding);
		answer = try_config(config, options->yes, size);
	}
	if (answer == ANSWER_YES && write_config(config_path(options), config))
		outcome = SETUP_WRITTEN;
	else
		outcome = answer == ANSWER_NO ? SETUP_NOT_FOUND : SETUP_FAILED;
	free(config);
	return outcome;
}

static enum setup_outcome try_bus(const struct daemon_options *options, const char *bus)
{
	enum setup_outcome outcome = SETUP_NOT_FOUND;
	enum setup_answer answer = ANSWER_YES;
	const char *mark = NULL;
	struct driver_search search;

	if (driver_detect(bus, !options->yes, &search) < 0)
		return outcome;
	for (size_t i = 0; i < search.count && outcome == SETUP_NOT_FOUND; i++) {
		/* One answer serves a run of findings that have the same mark. */
		if (search.findings[i].mark != mark && !options->yes) {
			mark = search.findings[i].mark;
			answer = mark ? ask(mark, NULL) : ANSWER_YES;
		}
		if (answer == ANSWER_YES)
			outcome = try_finding(options, &search, search.findings[i]);
		else if (answer == ANSWER_NONE)
			outcome = SETUP_FAILED;
	}
	return outcome;
}

static enum setup_outcome try_buses(const struct daemon_options *options)
{
	enum setup_outcome outcome = SETUP_NOT_FOUND;
	bool has_bus = options->bus;

	if (options->bus)
		outcome = try_bus(options, options->bus);
	for (struct i2c_bus_entry bus = { -1 };
	     !options->bus && outcome == SETUP_NOT_FOUND && i2c_bus_next(&bus);) {
		if (bus.is_reserved)
			printf("Leaving out %s (%s); --bus %s looks there.\n", bus.device, bus.name,
			       bus.device);
		else
			outcome = try_bus(options, bus.device);
		has_bus |= !bus.is_reserved;
	}
	if (outcome == SETUP_NOT_FOUND)
		log_error(
			"%s. To turn I2C on, on a Raspberry Pi: sudo raspi-config nonint do_i2c 0. "
			"On other boards, enable its device-tree overlay, and reboot",
			has_bus ? "no panel is set up; check its power, SDA, SCL and contrast "
				  "trimmer, and that its bus is on"
				: "I2C is off: there is no bus for a panel");
	return outcome;
}

static bool run_command(const char *command)
{
	printf("Running: %s\n", command);
	fflush(stdout);
	return system(command) == 0; /* NOLINT(cert-env33-c): all are constants */
}

static bool start_service(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(service_managers); i++) {
		if (access(service_managers[i].sign, F_OK) < 0)
			continue;
		/* An alert fails unless the panel has shown it. */
		if (run_command(service_managers[i].start) &&
		    run_command("glyphctl --wait=10 alert --duration 3 Ready"))
			return true;
		log_error("the service does not show text; its log says why");
		return false;
	}
	puts("No systemd, OpenRC or procd is running here. Start the server with: glyphd");
	return true;
}

bool setup_run(const struct daemon_options *options)
{
	if ((options->size && !parse_size(options->size, "--size", &(struct canvas_size){ 0 })) ||
	    !can_set_up(options) || try_buses(options) != SETUP_WRITTEN)
		return false;
	if (!options->config_path)
		return start_service();
	printf("Start the server with: glyphd -c %s\n", options->config_path);
	return true;
}
