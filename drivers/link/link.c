/* link.c - the list of links, and what they all begin with. */
#include "drivers/link/link.h"

#include <string.h>

/* LCDd's other types. */
#define ABSENT_TYPES                                                                               \
	"serialLpt, vdr-wakeup, lis2, mplay, usblcd, bwctusb, usbtiny, uss720, usb4all, ftdi, "    \
	"spi, pifacecad and ethlcd"

extern const struct link_type expander_link_type, native_i2c_link_type, gpio_link_type,
	lcd2usb_link_type, serial_link_type, parport_link_type;

/* In the order in which messages name them. */
const struct link_type *const link_types[] = { &expander_link_type,
					       &native_i2c_link_type,
					       &gpio_link_type,
					       &lcd2usb_link_type,
					       &serial_link_type,
					       &parport_link_type,
					       NULL };

const struct text_choice link_no_or_yes[] = { { "no", false }, { "yes", true }, { NULL } };

static void report_unknown_type(const char *name, const struct ini_section *section)
{
	char names[256] = "";

	for (const struct link_type *const *type = link_types; *type; type++)
		for (const struct text_choice *row = (*type)->names; row->name; row++)
			snprintf(names + strlen(names), sizeof(names) - strlen(names), "%s%s",
				 names[0] ? ", " : "", row->name);
	ini_report(section->file, ini_line(section, "connectiontype"), INI_ERROR,
		   "ConnectionType cannot be \"%s\": glyphd lacks that type, and has %s. Of "
		   "LCDd's, it lacks " ABSENT_TYPES,
		   name, names);
}

const struct link_type *link_type_find(const char *name, const struct ini_section *section,
				       const struct text_choice **variant)
{
	for (const struct link_type *const *type = link_types; *type; type++) {
		*variant = text_choice_find((*type)->names, name);
		if (*variant)
			return *type;
	}
	report_unknown_type(name, section);
	return NULL;
}

void link_init(struct link *link, const struct link_ops *ops, struct clock *clock, const char *name)
{
	*link = (struct link){ .ops = ops, .clock = clock, .next_poll = NEVER, .poll_fd = -1 };
	snprintf(link->name, sizeof(link->name), "%s", name);
}

struct link_costs link_costs_of_pins(const struct link *link, nsec_t wait)
{
	return (struct link_costs){ .word = (unsigned)(wait / MICROSECOND), .rs_change = 1 };
}

void link_flush_nothing(struct link *link)
{
}

bool link_check_one_controller(const struct link_request *request, const char *name)
{
	if (request->controllers > 1)
		ini_report(request->section->file, ini_line(request->section, "size"), INI_ERROR,
			   "%s drives one controller, and this panel needs two; check Size", name);
	return request->controllers == 1;
}
