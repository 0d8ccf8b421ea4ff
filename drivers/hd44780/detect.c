/* detect.c - looks for backpacks, and for modules that speak I2C themselves. */
#include "drivers/hd44780/detect.h"

#include <errno.h>
#include <linux/i2c.h>
#include <string.h>

#include "base/os/log.h"
#include "drivers/hd44780/models.h"
#include "drivers/link/probe.h"

#define I2C_ADDRESSES 128

/* Controllers that speak I2C themselves share the backpacks' last four addresses. */
#define FIRST_NATIVE_ADDRESS 0x3c
#define AIP31068_ADDRESS     0x3e

/* Short enough for any panel, and with each data line at both levels. */
#define GREETING "Found :)"

/* Those whose RW is wired, the likeliest first. */
static const enum backpack_id readable_backpacks[] = { BACKPACK_COMMON, BACKPACK_MJKDZ,
						       BACKPACK_LCDPROC, BACKPACK_WIDEHK,
						       BACKPACK_PIPLATE };

/* What to try on an expander through which nothing reads back, the likeliest first. */
static const struct unread_backpack {
	enum backpack_id id;
	char description[56];
} unread_backpacks[] = {
	{ BACKPACK_COMMON, "The common backpack, with RW grounded" },
	{ BACKPACK_LCM1602, "The common backpack, with its light inverted" },
	{ BACKPACK_ADAFRUIT, "Adafruit's I2C/SPI backpack" },
	{ BACKPACK_JEELABS, "The JeeLabs LCD Plug" },
	{ BACKPACK_PIPLATE, "Adafruit's LCD plate" },
};

/* What has been found at one address. */
struct detect_result {
	struct i2c_settings i2c;
	bool clock_is_known;
	enum backpack_id backpack;
	struct expander_setup setup;
};

/* Backpacks */

static bool greeting_reads_back(struct link *link)
{
	/* Slow enough for any model that has had power for a while. */
	const struct controller_settings settings = {
		.model = controller_models[MODEL_STANDARD],
		.timing = { 40 * MILLISECOND, 90 * MICROSECOND, 7 * MILLISECOND },
	};
	struct controller controller = { .settings = &settings,
					 .link = link,
					 .lines = DDRAM_TWO_LINES };
	struct controller_contents contents = { .display_on = true };
	bool holds;

	ram_fill(&contents.ram, 0, RAM_ANY);
	for (size_t i = 0; i < strlen(GREETING); i++)
		contents.ram.at[RAM_DDRAM + i] = (unsigned char)GREETING[i];
	link->ops->reset(link);
	link->clock->sleep_until(link->clock, link_now(link) + settings.timing.power_on);
	controller_set_modes(&controller, CONTROLLER_COLD);
	controller_clear(&controller);
	controller_show(&controller, &contents);
	holds = controller_verify_ram(&controller, &contents);
	link->ops->flush(link);
	return holds && !link->error;
}

static bool confirm(const struct detect_result *result)
{
	struct link *link =
		expander_new(&result->setup, i2c_device_new(&result->i2c), clock_system());
	bool confirmed;

	if (!link) {
		log_error("%s: out of memory", result->i2c.device);
		return false;
	}
	confirmed = greeting_reads_back(link);
	link->ops->free(link);
	return confirmed;
}

static void report_no_panel(const struct detect_result *result)
{
	const char *likely =
		result->setup.part == EXPANDER_MCP23008 ? "adafruit or jeelabs" : "common";

	if (result->setup.part == EXPANDER_MCP23017)
		likely = "piplate";
	log_warning("%s: an expander answers at 0x%02x, but no panel reads back through it; if "
		    "there is one whose RW is grounded, set Port=0x%02x and Backpack=%s, and "
		    "try glyphd --test-pattern",
		    result->i2c.device, result->i2c.address, result->i2c.address, likely);
}

static void add_backpack(struct driver_search *search, const struct detect_result *result,
			 enum finding_certainty certainty, const char *description)
{
	enum expander_part part = result->setup.part;
	struct driver_finding finding = { "hd44780", result->i2c.address, certainty, description,
					  .sizes = { { 20, 4 }, { 16, 2 }, { 20, 2 }, { 16, 4 } } };
	bool cannot_read = certainty == FINDING_UNREAD && result->setup.wiring.rw;
	char expander[32] = "", invert[96] = "", speed[96] = "";

	if (part != backpacks[result->backpack].part)
		snprintf(expander, sizeof(expander), "Expander=%s\n",
			 text_choice_name(expander_names, part));
	if (part == EXPANDER_MCP23017)
		memcpy(finding.sizes, (struct canvas_size[]){ { 16, 2 }, { 20, 4 } },
		       2 * sizeof(finding.sizes[0]));
	else
		snprintf(invert, sizeof(invert),
			 "# Some boards mislead here: if the backlight is dark, swap yes and no.\n"
			 "BacklightInvert=%s\n",
			 result->setup.wiring.light_active_low ? "no" : "yes");
	if (!result->clock_is_known)
		snprintf(speed, sizeof(speed),
			 "# The bus clock is unknown. If it is 100000, say so for faster updates.\n"
			 "BusSpeed=%u\n",
			 result->i2c.hz);
	driver_search_add(search, finding, "Backpack=%s\nConnectionType=i2c\n%s%s%s%s",
			  text_choice_name(backpack_names, result->backpack), expander, invert,
			  speed, cannot_read ? "ReadBack=no\n" : "");
}

static void guess_backpack(struct driver_search *search, struct detect_result *result)
{
	enum expander_part part = result->setup.part;

	for (size_t i = 0; i < ARRAY_SIZE(unread_backpacks); i++) {
		const struct unread_backpack *each = &unread_backpacks[i];

		/* Boards with a PCA9554 are wired as those with a PCF8574. */
		if (backpacks[each->id].part !=
		    (part == EXPANDER_PCA9554 ? EXPANDER_PCF8574 : part))
			continue;
		result->backpack = each->id;
		result->setup.wiring = backpacks[each->id].wiring;
		add_backpack(search, result, FINDING_UNREAD, each->description);
	}
}

static void identify_backpack(struct driver_search *search, struct i2c_device *device,
			      struct detect_result *result)
{
	struct expander_setup *setup = &result->setup;

	for (size_t i = 0; i < ARRAY_SIZE(readable_backpacks); i++) {
		result->backpack = readable_backpacks[i];
		if (probe_wiring(device, setup->part, result->backpack, &setup->wiring) &&
		    confirm(result)) {
			add_backpack(search, result, FINDING_CONFIRMED,
				     "A panel on a backpack, which now shows \"" GREETING "\"");
			return;
		}
	}
	if (search->is_watched)
		guess_backpack(search, result);
	else
		report_no_panel(result);
}

/* Modules without a backpack */

/* Of the rows that fit, the first is the likeliest. */
static const struct native_candidate {
	uint8_t address;       /* or 0, for any */
	uint8_t light_address; /* or 0, for none */
	char line[25], product[60];
	struct canvas_size size; /* unless the line settles it */
	bool is_read;
} candidates[] = {
	{ 0x3e, 0x62, "Module=grove_rgb_v4", "Grove LCD RGB Backlight, up to v4" },
	{ 0x3e, 0x30, "Module=grove_rgb_v5", "Grove LCD RGB Backlight v5" },
	{ 0x3e, 0x60, "Module=waveshare_rgb", "Waveshare LCD1602 RGB" },
	{ 0x3e, 0x60, "Module=dfrobot_rgb_v1", "DFRobot Gravity RGB v1.0" },
	{ 0x3e, 0x60, "Module=dfrobot_1602_v1", "DFRobot Gravity v1.0, in one colour" },
	/* Of these two, this one drives its LED with less current. */
	{ 0x3e, 0x6b, "Module=dfrobot_1602_v1.1", "DFRobot Gravity v1.1, in one colour" },
	{ 0x3e, 0x6b, "Module=waveshare_1602", "Waveshare LCD1602 I2C" },
	{ 0x3e, 0x2d, "Module=dfrobot_rgb_v2", "DFRobot Gravity RGB v2.0" },
	/* First the one that cannot turn on an ST703x's booster at the wrong supply. */
	{ 0x3e, 0, "Module=grove_16x2", "Grove 16x2, or another AiP31068" },
	{ 0x3e, 0, "Module=AQM1602", "A 16x2 ST7032; on 5 V, add Supply=5" },
	{ 0x3e, 0, "Module=AQM0802", "An 8x2 ST7032; on 5 V, add Supply=5" },
	{ 0x3c, 0, "Module=NHD-C0220BiZ", "Newhaven's 20x2" },
	{ 0, 0, "Model=st7036", "An ST7036; on 5 V, add Supply=5", { 16, 2 } },
	{ 0x3c, 0, "Backpack=common", "A PCF8574A backpack", { 20, 4 }, true },
	{ 0x3e,
	  0,
	  "Backpack=common",
	  "Only if you see a PCF8574A on it: this can jam the others",
	  { 20, 4 },
	  true },
};

static bool acknowledges(const char *device, uint8_t address)
{
	struct i2c_device *i2c =
		i2c_device_new(&(struct i2c_settings){ device, address, I2C_STANDARD_HZ });
	struct fault ignored;
	bool answers = i2c && i2c->ops->open(i2c, &ignored) == 0 &&
		       i2c->ops->write(i2c, NULL, 0, &ignored) == 0;

	if (i2c)
		i2c->ops->free(i2c);
	return answers;
}

static unsigned find_light(const char *device)
{
	for (size_t i = 0; candidates[i].light_address; i++)
		if (acknowledges(device, candidates[i].light_address))
			return candidates[i].light_address;
	return 0;
}

/* For a chip that answers, and is not known to be an expander. Sends no payload to any chip. */
static void guess_module(struct driver_search *search, uint8_t address, bool is_smbus)
{
	/* On a PC's SMBus, 0x30 sets the write protection of the memory modules. */
	unsigned light = address == AIP31068_ADDRESS && !is_smbus ? find_light(search->bus) : 0;

	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++) {
		const struct native_candidate *each = &candidates[i];
		const struct driver_finding finding = { "hd44780",
							address,
							light ? FINDING_LIKELY : FINDING_POSSIBLE,
							each->product,
							each->is_read ? "has a chip marked PCF8574A"
								      : NULL,
							.sizes = { each->size } };

		if ((!each->address || each->address == address) && each->light_address == light)
			driver_search_add(search, finding, "%s\n", each->line);
	}
}

/* The search */

static void identify(struct driver_search *search, struct i2c_device *device,
		     struct detect_result *result)
{
	uint8_t address = result->i2c.address;
	/* Known modules have these two, and a read can jam one until it loses power. */
	bool may_read =
		search->only || (address != FIRST_NATIVE_ADDRESS && address != AIP31068_ADDRESS);
	struct fault ignored;

	if (may_read && probe_expander(device, &result->setup.part)) {
		identify_backpack(search, device, result);
		return;
	}
	if (address < FIRST_NATIVE_ADDRESS || device->ops->write(device, NULL, 0, &ignored) < 0)
		return;
	if (!may_read && !search->is_watched)
		log_warning(
			"%s: something answers at 0x%02x, but is not read, since that can jam a "
			"panel without a backpack. If it is a backpack, run glyphd --detect "
			"%s:0x%02x",
			search->bus, address, search->bus, address);
	guess_module(search, address, device->max_write <= 1 + I2C_SMBUS_BLOCK_MAX);
}

/* Returns 0, or why the whole bus is unusable. */
static int probe_address(struct driver_search *search, uint8_t address, unsigned hz)
{
	struct detect_result result = { { search->bus, address, hz ? hz : I2C_FAST_HZ },
					.clock_is_known = hz,
					.setup.may_read = true };
	struct i2c_device *device = i2c_device_new(&result.i2c);
	struct fault fault = { "out of memory" };
	int error = device ? device->ops->open(device, &fault) : -ENOMEM;

	if (!error)
		identify(search, device, &result);
	else if (error == -EBUSY)
		log_warning("%s: skipping 0x%02x, which a kernel driver holds", search->bus,
			    address);
	else
		log_error("%s", fault.text);
	if (device)
		device->ops->free(device);
	return error == -EBUSY ? 0 : error;
}

int hd44780_detect(struct driver_search *search)
{
	const char *node = search->bus;
	unsigned hz = i2c_bus_hz(node), only = search->only;
	int error = 0;

	if (only && !i2c_is_expander_address(only)) {
		log_error("%s: a panel's address is from 0x20 to 0x27, or from 0x38 to 0x3f", node);
		return -EINVAL;
	}
	if (only)
		log_warning("writing to address 0x%02x on %s, to look for a panel", only, node);
	else
		log_warning(
			"writing to addresses 0x20-0x27 and 0x38-0x3f on %s, to look for a panel",
			node);
	for (uint8_t address = 0; address < I2C_ADDRESSES && !error; address++)
		if (only ? address == only : i2c_is_expander_address(address))
			error = probe_address(search, address, hz);
	return error;
}
