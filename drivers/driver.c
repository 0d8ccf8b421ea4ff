/* driver.c - the names that Driver= takes. */
#include "drivers/driver.h"

#include "drivers/hd44780/config.h"
#include "drivers/icp/icp.h"
#include "drivers/mtxorb/mtxorb.h"

const struct driver_name driver_names[] = {
	{ "hd44780", &hd44780_driver },
	{ "oled", &oled_driver },
	{ "MtxOrb", &mtxorb_driver },
	{ "icp_a106", &icp_driver },
	{ "virtual", &virtual_driver },
	{ "curses", &curses_driver },
	{ "text", &text_driver },
	{ "buttons", &buttons_driver },
	{ "linux_input", &linux_input_driver },
	{ NULL },
};

const char *driver_section_of(const char *key)
{
	return hd44780_has_key(key) ? "hd44780" : NULL;
}
