/* format.c - writes numbers with their units. */
#include "clients/glyphkiosk/template/format.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/display/lcd_cells.h"

#define DIGITS "0123456789"

#define MINUTE 60
#define HOUR   (60 * MINUTE)
#define DAY    (24 * HOUR)

const struct text_choice unit_choices[] = {
	{ "number", UNIT_NUMBER },
	{ "percent", UNIT_PERCENT },
	{ "bytes", UNIT_BYTES },
	{ "rate", UNIT_RATE },
	{ "celsius", UNIT_CELSIUS },
	{ "fahrenheit", UNIT_FAHRENHEIT },
	{ "duration", UNIT_DURATION },
	{ "clock", UNIT_CLOCK },
	{ "si", UNIT_SI },
	{ NULL },
};

static const struct {
	int width; /* without decimals */
	const char *suffix;
} units[] = {
	[UNIT_TEXT] = { 0, "" },      [UNIT_NUMBER] = { 0, "" },       [UNIT_LOAD] = { 4, "" },
	[UNIT_PERCENT] = { 4, "%" },  [UNIT_BYTES] = { 4, "" },	       [UNIT_RATE] = { 6, "/s" },
	[UNIT_CELSIUS] = { 5, "°C" }, [UNIT_FAHRENHEIT] = { 5, "°F" }, [UNIT_DURATION] = { 7, "" },
	[UNIT_CLOCK] = { 0, "" },     [UNIT_SI] = { 4, "" },
};

static void format_fixed(char *text, double number, int decimals, const char *prefix,
			 const char *suffix)
{
	double half_step = 0.5;

	for (int i = 0; i < decimals; i++)
		half_step /= 10;
	if (fabs(number) <= half_step)
		number = 0; /* not "-0" */
	snprintf(text, NUMBER_TEXT_SIZE, "%.*f%s%s", decimals, number, prefix, suffix);
}

/* Three digits at most: 999K is followed by 1.0M. */
static void format_bytes(char *text, double number, int decimals, const char *suffix)
{
	static const char *const prefixes[] = { "B", "K", "M", "G", "T", "P", "E" };
	size_t power = 0;

	for (; fabs(number) >= 999.5 && power + 1 < ARRAY_SIZE(prefixes); power++)
		number /= 1024;
	if (decimals == DECIMALS_AUTO)
		decimals = power > 0 && fabs(number) < 9.95;
	format_fixed(text, number, decimals, prefixes[power], suffix);
}

static void format_si(char *text, double number, int decimals, const char *symbol)
{
	int prefix = QUANTITY_PREFIX_NONE;

	for (; fabs(number) >= 999.5 && prefix + 1 < QUANTITY_PREFIX_COUNT; prefix++)
		number /= 1000;
	for (; number != 0 && fabs(number) < 0.9995 && prefix > 0; prefix--)
		number *= 1000;
	if (decimals == DECIMALS_AUTO)
		decimals = number != 0 && fabs(number) < 9.95;
	format_fixed(text, number, decimals, quantity_prefixes[prefix], symbol);
}

/* Twelve digits hide the rounding of `scale` and `offset`, but a large number keeps its cents. */
static void format_plain(char *text, double number)
{
	double size = fabs(number);

	number_write(text, number, 12 + (size >= 1e9) + (size >= 1e10) + (size >= 1e11));
}

/* As a player counts: 3:07, 1:02:03. */
static void format_clock(char *text, double number)
{
	int64_t seconds = (int64_t)CLAMP(number, 0, FIELD_NUMBER_MAX);

	if (seconds >= HOUR)
		snprintf(text, NUMBER_TEXT_SIZE, "%" PRId64 ":%02d:%02d", seconds / HOUR,
			 (int)(seconds % HOUR / MINUTE), (int)(seconds % MINUTE));
	else
		snprintf(text, NUMBER_TEXT_SIZE, "%d:%02d", (int)seconds / MINUTE,
			 (int)seconds % MINUTE);
}

/* The two largest parts: 12d 03h, 3h 05m, 5m 09s. */
static void format_duration(char *text, double number)
{
	static const struct {
		int seconds;
		char letter;
	} parts[] = { { DAY, 'd' }, { HOUR, 'h' }, { MINUTE, 'm' }, { 1, 's' } };
	int64_t seconds = (int64_t)CLAMP(number, 0, FIELD_NUMBER_MAX);
	size_t i = seconds >= DAY ? 0 : seconds >= HOUR ? 1 : 2;
	int64_t major = seconds / parts[i].seconds;
	int minor = (int)(seconds % parts[i].seconds / parts[i + 1].seconds);

	if (major >= 100)
		snprintf(text, NUMBER_TEXT_SIZE, "%" PRId64 "%c", major, parts[i].letter);
	else
		snprintf(text, NUMBER_TEXT_SIZE, "%" PRId64 "%c %02d%c", major, parts[i].letter,
			 minor, parts[i + 1].letter);
}

void format_apply_style(char text[NUMBER_TEXT_SIZE], const struct format_style *style)
{
	char plain[NUMBER_WRITTEN_SIZE];
	const char *at = plain;
	char *to = text;

	snprintf(plain, sizeof(plain), "%.*s", (int)sizeof(plain) - 1, text);
	if (*at == '-')
		*to++ = *at++;
	else if (style->has_plus && strpbrk(at, "123456789"))
		*to++ = '+';
	for (size_t left = strspn(at, DIGITS); left > 0; left--) {
		*to++ = *at++;
		if (style->thousands && left % 3 == 1 && left > 1)
			to = stpcpy(to, style->thousands);
	}
	stpcpy(to, at);
	if (style->thousands && *style->thousands == '.' && *to == '.')
		*to = ',';
}

void format_number(char text[NUMBER_TEXT_SIZE], double number, enum kiosk_unit unit, int decimals,
		   const struct format_style *style)
{
	if (unit == UNIT_DURATION)
		format_duration(text, number);
	else if (unit == UNIT_CLOCK)
		format_clock(text, number);
	else if (unit == UNIT_BYTES || unit == UNIT_RATE)
		format_bytes(text, number, decimals, units[unit].suffix);
	else if (unit == UNIT_SI)
		format_si(text, number, decimals, style->symbol);
	else if (decimals == DECIMALS_AUTO && unit == UNIT_NUMBER)
		format_plain(text, number);
	else if (decimals == DECIMALS_AUTO && unit == UNIT_LOAD)
		format_fixed(text, number, (number < 9.995) + (number < 99.95), "", "");
	else
		format_fixed(text, number, MAX(decimals, 0), "", units[unit].suffix);
	format_apply_style(text, style);
}

int format_width(enum kiosk_unit unit, int decimals, const struct format_style *style)
{
	int extra = (decimals > 0 ? 1 + decimals : 0) + style->has_plus;

	if (units[unit].width == 0 || unit == UNIT_DURATION)
		return units[unit].width;
	if (unit == UNIT_LOAD && decimals != DECIMALS_AUTO)
		return 2 + extra;
	if (unit == UNIT_SI)
		extra += lcd_cells_measure(style->symbol);
	return units[unit].width + extra;
}
