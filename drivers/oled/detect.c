/* detect.c - looks for an OLED, without disturbing the modules that share its addresses. */
#include "drivers/oled/detect.h"

#include <string.h>

#include "drivers/oled/settings.h"

#define FIRST_ADDRESS 0x3c
#define LAST_ADDRESS  0x3d

/* The likeliest first. */
static const struct oled_candidate {
	enum oled_model model;
	enum oled_glass_id glass;
	char description[56];
} candidates[] = {
	{ OLED_SSD1306, OLED_128X64, "A 128x64 OLED, as most of 0.96 inches are" },
	{ OLED_SH1106, OLED_128X64, "A 128x64 OLED, as most of 1.3 inches are" },
	{ OLED_SSD1306, OLED_128X32, "A slim 128x32 OLED" },
	{ OLED_SSD1309, OLED_128X64, "A 128x64 OLED of 1.54 or 2.42 inches" },
	{ OLED_SSD1306, OLED_72X40, "A 72x40 OLED of 0.42 inches" },
	{ OLED_SSD1306, OLED_64X48, "A 64x48 OLED of 0.66 inches" },
	{ OLED_SSD1306, OLED_96X16, "A 96x16 OLED of 0.69 inches" },
};

static bool has_module_at(const struct driver_search *search, uint8_t address)
{
	for (size_t i = 0; i < search->count; i++)
		if (search->findings[i].address == address)
			return search->findings[i].certainty == FINDING_POSSIBLE;
	return false;
}

/* No status tells the model or the glass, so these are never more than likely. */
static void add_candidates(struct driver_search *search, uint8_t address)
{
	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++) {
		const struct oled_candidate *each = &candidates[i];
		struct driver_finding finding = { "oled", address, FINDING_LIKELY,
						  each->description, "is a small graphic OLED" };

		memcpy(finding.sizes, oled_glasses[each->glass].sizes, sizeof(finding.sizes));
		driver_search_add(search, finding, "Model=%s\nDots=%s\n",
				  text_choice_name(oled_model_names, each->model),
				  text_choice_name(oled_glass_names, each->glass));
	}
}

/*
 * The HD44780's search has run, and has offered a module wherever a chip answers and is no
 * backpack. Nothing more is sent, since an LCD would take an OLED's commands as its own.
 */
int oled_detect(struct driver_search *search)
{
	for (uint8_t address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++)
		if (has_module_at(search, address))
			add_candidates(search, address);
	return 0;
}
