/* detect.c - looks for a panel on an I2C bus, and prints a config for it. */
#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "drivers/driver.h"
#include "drivers/hd44780/models.h"
#include "drivers/link/probe.h"

#define I2C_ADDRESSES 128

/* Short enough for any panel, and with each data line at both levels. */
#define GREETING "Found :)"

struct finding {
	struct i2c_settings i2c;
	enum expander_part part;
	struct guess guess;
};

static struct controller_contents greeting(void)
{
	struct controller_contents contents = { .display_on = true };

	ram_fill(&contents.ram, 0, RAM_ANY);
	for (size_t i = 0; i < strlen(GREETING); i++)
		contents.ram.at[RAM_DDRAM + i] = (unsigned char)GREETING[i];
	return contents;
}

static bool takes_greeting(struct link *link)
{
	/* Slow enough for any model that has been on since the user began to type. */
	const struct controller_settings settings = {
		.model = controller_models[MODEL_STANDARD],
		.timing = { 40 * MILLISECOND, 90 * MICROSECOND, 7 * MILLISECOND },
	};
	struct controller controller = { .settings = &settings,
					 .link = link,
					 .lines = DDRAM_TWO_LINES };
	const struct controller_contents contents = greeting();
	bool holds;

	link->ops->reset(link);
	link->clock->sleep_until(link->clock, link_now(link) + settings.timing.power_on);
	controller_set_modes(&controller, CONTROLLER_COLD);
	controller_clear(&controller);
	controller_show(&controller, &contents);
	holds = controller_holds(&controller, &contents);
	link->ops->flush(link);
	return holds && !link->error;
}

static bool confirm(const struct finding *finding)
{
	struct expander_setup settings = { finding->part, backpacks[finding->guess.backpack].wiring,
					   true };
	struct link *link;
	bool confirmed;

	settings.wiring.light_active_low = finding->guess.light_active_low;
	link = expander_new(&settings, i2c_device_new(&finding->i2c), clock_system());
	if (!link) {
		log_error("%s: out of memory", finding->i2c.device);
		return false;
	}
	confirmed = takes_greeting(link);
	link->ops->free(link);
	return confirmed;
}

static void explain_silence(const struct finding *finding)
{
	const char *likely = finding->part == EXPANDER_MCP23008 ? "adafruit or jeelabs" : "common";

	if (finding->part == EXPANDER_MCP23017)
		likely = "piplate";
	log_warning("%s: an expander answers at 0x%02x, but no panel reads back through it; if "
		    "there is one whose RW is grounded, set Port=0x%02x and Backpack=%s, and "
		    "try glyphd --test-pattern",
		    finding->i2c.device, finding->i2c.address, finding->i2c.address, likely);
}

/* Returns 0 if a panel is there, -ENXIO if none is, or why the bus itself is of no use. */
static int look_at(struct finding *finding)
{
	struct i2c_device *device = i2c_device_new(&finding->i2c);
	struct fault fault = { "out of memory" };
	int error = device ? device->ops->open(device, &fault) : -ENOMEM;
	struct probe probe;
	bool is_expander = !error && probe_backpack(device, &probe);

	if (device)
		device->ops->free(device);
	if (error == -EBUSY) {
		log_warning("%s: skipping 0x%02x, which a kernel driver holds", finding->i2c.device,
			    finding->i2c.address);
	} else if (error) {
		log_error("%s", fault.text);
		return error;
	}
	if (!is_expander)
		return -ENXIO;

	finding->part = probe.part;
	for (size_t i = 0; i < probe.count; i++) {
		finding->guess = probe.guesses[i];
		if (confirm(finding))
			return 0;
	}
	explain_silence(finding);
	return -ENXIO;
}

static void print_section(const struct finding *finding, const char *prefix, FILE *out)
{
	const struct backpack *preset = &backpacks[finding->guess.backpack];

	fprintf(out, "%s[hd44780]\n", prefix);
	fprintf(out, "%sConnectionType=i2c\n", prefix);
	fprintf(out, "%sDevice=%s\n", prefix, finding->i2c.device);
	fprintf(out, "%sPort=0x%02x\n", prefix, finding->i2c.address);
	fprintf(out, "%sBackpack=%s\n", prefix,
		choice_name(backpack_names, finding->guess.backpack));
	if (finding->part != preset->part)
		fprintf(out, "%sExpander=%s\n", prefix, choice_name(expander_names, finding->part));
	if (finding->part != EXPANDER_MCP23017) {
		fprintf(out,
			"%s# Some boards mislead here: if the backlight is dark, swap yes and no.\n",
			prefix);
		fprintf(out, "%sBacklightInvert=%s\n", prefix,
			finding->guess.light_active_low ? "no" : "yes");
	}
	fprintf(out, "%s# The size cannot be read: count the columns and rows.\n", prefix);
	fprintf(out, "%sSize=%s\n", prefix, finding->part == EXPANDER_MCP23017 ? "16x2" : "20x4");
}

static void print_finding(const struct finding *finding, bool is_first, FILE *out)
{
	if (is_first)
		fputs("# The panel now shows \"" GREETING "\".\n[server]\nDriver=hd44780\n\n", out);
	else
		fputs("\n# There is another panel:\n", out);
	print_section(finding, is_first ? "" : "#", out);
}

int driver_detect(const char *device, FILE *out)
{
	int found = 0;

	log_warning("writing to addresses 0x20-0x27 and 0x38-0x3f on %s, to look for a panel",
		    device);
	for (uint8_t address = 0; address < I2C_ADDRESSES; address++) {
		struct finding finding = { .i2c = { .device = device, .address = address } };
		int error = i2c_is_expander_address(address) ? look_at(&finding) : -ENXIO;

		if (!error)
			print_finding(&finding, found++ == 0, out);
		else if (error != -ENXIO)
			return error;
	}
	if (found)
		return 0;
	log_error("%s: no panel was found; check its power, SDA and SCL, or try another bus",
		  device);
	return -ENXIO;
}
