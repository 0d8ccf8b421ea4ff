/* lcd2usb.c - a simulated LCD2USB adapter. A request's number is its kind, target and length. */
#include "drivers/sim/lcd2usb.h"

#include "base/macros.h"
#include "drivers/sim/firmware.h"

#define FIRMWARE_VERSION 0x0901 /* 1.09, with the major number in the first byte */

enum lcd2usb_kind {
	KIND_ECHO,
	KIND_INSTRUCTIONS,
	KIND_DATA,
	KIND_SET,
	KIND_GET,
};

void sim_lcd2usb_power_on(struct sim_lcd2usb *adapter, struct sim_module *module, nsec_t now)
{
	adapter->found = ((1 << sim_module_controller_count(module)) - 1) & ~adapter->lost_enables;
	sim_firmware_start(module, now, false);
	sim_firmware_set_light(module, now, adapter->brightness != 0);
}

static nsec_t write_bytes(struct sim_module *module, nsec_t now, unsigned controllers, bool is_data,
			  uint32_t bytes, int count)
{
	for (int i = 0; i < count && controllers; i++) {
		for (int index = 0; index < 2; index++)
			if (controllers >> index & 1)
				now = MAX(now, module->controllers[index].busy_until);
		now = sim_firmware_write(module, now, controllers, is_data,
					 (uint8_t)(bytes >> 8 * i));
	}
	return now;
}

static void store(struct sim_lcd2usb *adapter, uint8_t *level, uint8_t value)
{
	adapter->eeprom_writes += *level != value;
	*level = value;
}

nsec_t sim_lcd2usb_request(struct sim_lcd2usb *adapter, struct sim_module *module, nsec_t now,
			   uint8_t request, uint16_t value, uint16_t index,
			   uint8_t reply[SIM_LCD2USB_REPLY_SIZE])
{
	const int readings[4] = { FIRMWARE_VERSION, adapter->keys, adapter->found };
	int kind = request >> 5, target = request >> 3 & 0x03;
	int answer = kind == KIND_GET ? readings[target] : value;
	nsec_t done = now;

	if (kind == KIND_INSTRUCTIONS || kind == KIND_DATA) {
		done = write_bytes(module, now, target & adapter->found, kind == KIND_DATA,
				   value | (uint32_t)index << 16,
				   adapter->is_clone ? 1 : (request & 0x03) + 1);
	} else if (kind == KIND_SET && target == 0) {
		store(adapter, &adapter->contrast, (uint8_t)value);
	} else if (kind == KIND_SET && target == 1) {
		store(adapter, &adapter->brightness, (uint8_t)value);
		sim_firmware_set_light(module, now, adapter->brightness != 0);
	}
	reply[0] = (uint8_t)answer;
	reply[1] = (uint8_t)(answer >> 8);
	return (done / SIM_USB_FRAME + 1) * SIM_USB_FRAME;
}
