/*
 * rigctl.c - makes a rig in a folder, and works it as the lines of its input say.
 *
 * Each command is answered by a line of JSON; a wrong one ends the program.
 * tests/system/rig.py is its one user.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/macros.h"
#include "base/text/number.h"
#include "drivers/charset/rom.h"
#include "tests/rigs/faults.h"
#include "tests/rigs/report.h"

#define MAX_MESSAGE 8192

static const char *folder;
static struct rig *rig;
static struct rom *rom;
static char *rest_of_line;

/* Arguments */

static const char *next_word(void)
{
	const char *word = strsep(&rest_of_line, " ");

	if (!word)
		errx(EXIT_FAILURE, "an argument is missing");
	return word;
}

static int64_t next_number(void)
{
	const char *word = next_word();
	int64_t value;

	if (number_strict(word, &value) < 0)
		errx(EXIT_FAILURE, "\"%s\" is not a number", word);
	return value;
}

#define NEXT_CHOICE(names) next_choice(names, ARRAY_SIZE(names))

static size_t next_choice(const char *const *names, size_t count)
{
	const char *word = next_word();

	for (size_t i = 0; i < count; i++)
		if (strcmp(word, names[i]) == 0)
			return i;
	errx(EXIT_FAILURE, "\"%s\" is unknown", word);
}

static unsigned next_line_number(void)
{
	int64_t line = next_number();

	if (line < 0 || line >= RIG_LINES)
		errx(EXIT_FAILURE, "the chip has lines 0 to %d", RIG_LINES - 1);
	return line;
}

/* RS RW E1 E2 LIGHT D0..D7 ACTIVE-LOW */
static struct sim_wiring next_wiring(void)
{
	struct sim_wiring wiring = { 0 };

	wiring.rs = next_number();
	wiring.rw = next_number();
	wiring.enable[0] = next_number();
	wiring.enable[1] = next_number();
	wiring.light = next_number();
	for (size_t pin = 0; pin < ARRAY_SIZE(wiring.data); pin++)
		wiring.data[pin] = next_number();
	wiring.light_active_low = next_number();
	return wiring;
}

/* COLS ROWS SPLIT */
static struct sim_geometry next_geometry(enum sim_part part)
{
	int cols = next_number();
	struct sim_geometry geometry = sim_geometry(part, cols, next_number());

	geometry.split = next_number();
	return geometry;
}

/* Commands */

/* BUS PART KHZ WIRING GEOMETRY. The panel has had power since the clock began. */
static void run_panel(void)
{
	static const char *const buses[] = {
		[SIM_PCF8574] = "pcf8574",
		[SIM_PCA9554] = "pca9554",
		[SIM_MCP23008] = "mcp23008",
		[SIM_MCP23017] = "mcp23017",
		"gpio",
	};
	static const char *const parts[SIM_PARTS] = {
		[SIM_HD44780] = "hd44780", [SIM_KS0066] = "ks0066", [SIM_PT0066] = "pt0066",
		[SIM_SPLC780] = "splc780", [SIM_ST7066] = "st7066", [SIM_KS0073] = "ks0073",
		[SIM_WS0010] = "ws0010",   [SIM_PT6314] = "pt6314",
	};
	size_t bus = NEXT_CHOICE(buses);
	enum sim_part part = NEXT_CHOICE(parts);
	int khz = next_number();
	struct sim_wiring wiring = next_wiring();
	struct sim_module module;

	sim_module_init(&module, 0, part, next_geometry(part), wiring);
	module.controllers[0].oscillator_khz = module.controllers[1].oscillator_khz = khz;
	rig->on_gpio = bus == ARRAY_SIZE(buses) - 1;
	if (rig->on_gpio)
		rig->expander.module = module;
	else
		sim_expander_init(&rig->expander, 0, bus, &module);
}

/* PART: after "panel", gives it a controller that speaks I2C itself. */
static void run_native(void)
{
	static const char *const parts[] = {
		[SIM_AIP31068] = "aip31068", [SIM_ST7032] = "st7032", [SIM_ST7036] = "st7036"
	};
	struct sim_module *module = &rig->expander.module;

	sim_native_init(&rig->native, module, 0, NEXT_CHOICE(parts), module->geometry.cols,
			module->geometry.rows);
	rig->is_native = true;
}

/* PART WIDTH HEIGHT: puts an OLED at the panel's address. */
static void run_oled(void)
{
	static const char *const parts[] = {
		[SIM_SSD1306] = "ssd1306", [SIM_SSD1309] = "ssd1309", [SIM_SH1106] = "sh1106"
	};
	enum sim_oled_part part = NEXT_CHOICE(parts);
	int width = next_number();

	sim_oled_init(&rig->oled, part, width, next_number());
}

/* PART ADDRESS */
static void run_light(void)
{
	static const char *const parts[] = { [SIM_PCA9633] = "pca9633",
					     [SIM_SGM31323] = "sgm31323",
					     [SIM_SN3193] = "sn3193",
					     [SIM_DFROBOT_RGB] = "dfrobot" };

	rig->light.part = NEXT_CHOICE(parts);
	rig->settings.light_address = next_number();
	sim_light_chip_power_on(&rig->light);
}

/* CHARMAP */
static void run_rom(void)
{
	struct ini *no_file = ini_parse("rigctl", "", 0, INI_SETTINGS);

	rom_free(rom);
	rom = no_file ? rom_new(next_word(), no_file, 0) : NULL;
	if (!rom)
		errx(EXIT_FAILURE, "the ROM cannot be made");
	ini_free(no_file);
}

/* NAME VALUE */
static void run_set(void)
{
	struct rig_settings *all = &rig->settings;
	const struct {
		const char *name;
		int *value;
	} settings[] = {
		{ "open_error", &all->open_error },
		{ "address", &all->address },
		{ "hz", &all->hz },
		{ "functions", &all->functions },
		{ "max_length", &all->max_length },
		{ "length_error", &all->length_error },
		{ "hangs", &all->hangs },
		{ "blocking", &all->blocking },
		{ "unplugged", &all->unplugged },
		{ "nack_error", &all->nack_error },
		{ "bytes_to_unplug", &all->bytes_to_unplug },
		{ "claimed_address", &all->claimed_address },
		{ "chip_number", &all->chip_number },
		{ "mute", &all->mute },
		{ "keys", &all->keys },
	};
	const char *name = next_word();

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		if (strcmp(name, settings[i].name) == 0) {
			*settings[i].value = next_number();
			return;
		}
	}
	errx(EXIT_FAILURE, "\"%s\" is no setting", name);
}

/* LABEL */
static void run_label(void)
{
	snprintf(rig->label, sizeof(rig->label), "%s", next_word());
}

/* LINE [CONSUMER]. Without a consumer, lets the line go. */
static void run_claim(void)
{
	struct rig_line *line = &rig->lines[next_line_number()];

	line->claimed = rest_of_line != NULL;
	snprintf(line->consumer, sizeof(line->consumer), "%s", line->claimed ? rest_of_line : "");
}

static void report_edge(unsigned offset, bool high)
{
	const struct rig_line *line = &rig->lines[offset];
	bool rising = high != !!(line->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW);
	uint64_t wanted = rising ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING;
	const struct gpio_v2_line_event event = {
		.timestamp_ns = clock_now(),
		.id = rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
		.offset = offset,
	};
	int fd;

	if (!(line->flags & wanted))
		return;
	fd = rig_open_request(folder, line->request, O_WRONLY | O_NONBLOCK);
	if (fd < 0)
		return;
	/* The first interface's event is the head of the second's. */
	if (write(fd, &event, line->old_events ? sizeof(struct gpioevent_data) : sizeof(event)) < 0)
		err(EXIT_FAILURE, "the events of line %u are not being read", offset);
	close(fd);
}

/* LINE low|high|open: what a switch connects it to. */
static void run_switch(void)
{
	static const char *const positions[] = { "low", "high", "open" };
	unsigned line = next_line_number();
	const char *position = positions[NEXT_CHOICE(positions)];
	uint64_t mask = UINT64_C(1) << line;
	uint64_t before = rig_gpio_sample(rig, mask);

	rig->outside.driven &= ~mask;
	rig->outside.high &= ~mask;
	if (strcmp(position, "open") != 0)
		rig->outside.driven |= mask;
	if (strcmp(position, "high") == 0)
		rig->outside.high |= mask;
	if (rig_gpio_sample(rig, mask) != before)
		report_edge(line, !before);
}

/* NAME CHANCE. An OLED has only the one fault, a loss of power. */
static void run_fault(void)
{
	enum fault_kind fault = NEXT_CHOICE(fault_names);
	nsec_t now = rig_advance(rig, clock_now());

	if (rig->oled.width)
		sim_oled_power_on(&rig->oled);
	else if (rig->on_gpio)
		fault_module(&rig->expander.module, now, fault, next_number());
	else
		fault_expander(&rig->expander, now, fault, next_number());
}

/* TIME BYTE...: an I2C write that was captured elsewhere. */
static void run_replay_write(void)
{
	static uint8_t bytes[MAX_MESSAGE];
	size_t length = 0;

	rig_advance(rig, next_number());
	while (rest_of_line && length < sizeof(bytes))
		bytes[length++] = next_number();
	rig_i2c_message(rig, rig->settings.address, false, bytes, length);
}

/* ADDRESS IS_READ BYTE...: an I2C message, now. Answers with its bytes, or null for no answer. */
static void run_message(void)
{
	static uint8_t bytes[MAX_MESSAGE];
	unsigned address = next_number();
	bool is_read = next_number();
	size_t length = 0;

	rig_advance(rig, clock_now());
	while (rest_of_line && length < sizeof(bytes))
		bytes[length++] = next_number();
	if (rig_i2c_message(rig, address, is_read, bytes, length) < 0) {
		puts("null");
		return;
	}
	putchar('[');
	for (size_t i = 0; i < length; i++)
		printf("%s%u", i ? "," : "", bytes[i]);
	puts("]");
}

/* TIME DRIVEN HIGH: a state of the GPIO lines that was captured elsewhere. */
static void run_replay_lines(void)
{
	struct sim_lines lines;

	rig_advance(rig, next_number());
	lines.driven = next_number();
	lines.high = next_number();
	rig_gpio_drive(rig, lines);
}

/* Powers the panel anew, at the time of the last event replayed. */
static void run_replay_plug(void)
{
	sim_expander_power_on(&rig->expander, rig->time);
	sim_oled_power_on(&rig->oled);
}

static void run_snapshot(void)
{
	report_snapshot(rig, rom);
}

static void run_oled_snapshot(void)
{
	report_oled(&rig->oled);
}

static void run_state(void)
{
	report_state(rig);
}

static const struct rigctl_command {
	const char *name;
	void (*run)(void);
	bool answers;
} commands[] = {
	{ "panel", run_panel },
	{ "native", run_native },
	{ "oled", run_oled },
	{ "light", run_light },
	{ "rom", run_rom },
	{ "set", run_set },
	{ "label", run_label },
	{ "claim", run_claim },
	{ "switch", run_switch },
	{ "fault", run_fault },
	{ "replay-write", run_replay_write },
	{ "replay-lines", run_replay_lines },
	{ "replay-plug", run_replay_plug },
	{ "message", run_message, true },
	{ "snapshot", run_snapshot, true },
	{ "oled-snapshot", run_oled_snapshot, true },
	{ "state", run_state, true },
};

static const struct rigctl_command *next_command(void)
{
	const char *name = next_word();

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (strcmp(name, commands[i].name) == 0)
			return &commands[i];
	errx(EXIT_FAILURE, "\"%s\" is no command", name);
}

static void run_line(char *line)
{
	const struct rigctl_command *command;

	line[strcspn(line, "\n")] = '\0';
	rest_of_line = line;
	command = next_command();
	rig_lock(rig);
	command->run();
	rig_unlock(rig);
	if (!command->answers)
		puts("null");
	fflush(stdout);
}

int main(int argc, char **argv)
{
	char *line = NULL;
	size_t room = 0;

	if (argc != 2)
		errx(EXIT_FAILURE, "usage: rigctl FOLDER");
	folder = argv[1];
	rig = rig_map(folder, true);
	if (!rig)
		err(EXIT_FAILURE, "no rig can be made in %s", folder);

	while (getline(&line, &room, stdin) > 0)
		run_line(line);
	free(line);
	rom_free(rom);
	return EXIT_SUCCESS;
}
