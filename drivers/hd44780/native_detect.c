/* native_detect.c - names the modules that may be at an I2C address, without reading it. */
#include "drivers/hd44780/native_detect.h"

#include <linux/i2c.h>

#include "drivers/kernel/i2c.h"

#define FIRST_ADDRESS	 0x3c
#define LAST_ADDRESS	 0x3f
#define AIP31068_ADDRESS 0x3e

/* Of the rows that fit, the first is the likeliest. */
static const struct native_candidate {
	uint8_t address;       /* or 0, for any */
	uint8_t light_address; /* or 0, for none */
	char line[25], product[60];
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
	{ 0, 0, "Model=st7036", "An ST7036; add Size, and on 5 V Supply=5" },
	{ 0x3c, 0, "Backpack=common", "A PCF8574A backpack; add Size" },
	{ 0x3e, 0, "Backpack=common", "Only if you see a PCF8574A on it: this can jam the others" },
};

/* `is_smbus` may be NULL. */
static bool acknowledges(const char *device, unsigned address, bool *is_smbus)
{
	const struct i2c_settings settings = { device, (uint8_t)address, I2C_STANDARD_HZ };
	struct i2c_device *i2c = i2c_device_new(&settings);
	struct fault ignored;
	bool answers;

	if (!i2c)
		return false;
	answers =
		i2c->ops->open(i2c, &ignored) == 0 && i2c->ops->write(i2c, NULL, 0, &ignored) == 0;
	if (is_smbus)
		*is_smbus = i2c->max_write <= 1 + I2C_SMBUS_BLOCK_MAX;
	i2c->ops->free(i2c);
	return answers;
}

static unsigned find_light(const char *device)
{
	for (size_t i = 0; candidates[i].light_address; i++)
		if (acknowledges(device, candidates[i].light_address, NULL))
			return candidates[i].light_address;
	return 0;
}

bool native_detect(const char *device, unsigned address, bool is_first, FILE *out)
{
	const char *prefix = is_first ? "" : "#";
	unsigned light = 0;
	bool is_smbus;

	if (address < FIRST_ADDRESS || address > LAST_ADDRESS ||
	    !acknowledges(device, address, &is_smbus))
		return false;
	/* On a PC's SMBus, 0x30 sets the write protection of the memory modules. */
	if (address == AIP31068_ADDRESS && !is_smbus)
		light = find_light(device);

	fprintf(out, "%s# A chip answers at 0x%02x", is_first ? "" : "\n", address);
	if (light)
		fprintf(out, ", and another at 0x%02x", light);
	fputs(". Such a panel cannot be read,\n"
	      "# so this is a guess: check it with glyphd --test-pattern.\n",
	      out);
	if (is_first)
		fputs("[server]\nDriver=hd44780\n\n", out);
	fprintf(out, "%s[hd44780]\n%sDevice=%s\n%sPort=0x%02x\n", prefix, prefix, device, prefix,
		address);
	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++) {
		const struct native_candidate *candidate = &candidates[i];

		if ((candidate->address && candidate->address != address) ||
		    candidate->light_address != light)
			continue;
		fprintf(out, "# %s:\n%s%s\n", candidate->product, prefix, candidate->line);
		prefix = "#";
	}
	return true;
}
