/* format.c - writes numbers with their units, and reads limits. */
#include "clients/glyphkiosk/template/format.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define MINUTE 60
#define HOUR   (60 * MINUTE)
#define DAY    (24 * HOUR)

const struct text_choice unit_choices[] = {
	{ "number", UNIT_NUMBER },     { "percent", UNIT_PERCENT },
	{ "bytes", UNIT_BYTES },       { "rate", UNIT_RATE },
	{ "celsius", UNIT_CELSIUS },   { "fahrenheit", UNIT_FAHRENHEIT },
	{ "duration", UNIT_DURATION }, { NULL },
};

static const struct {
	int width; /* without decimals */
	const char *suffix;
} units[] = {
	[UNIT_TEXT] = { 0, "" },      [UNIT_NUMBER] = { 0, "" },       [UNIT_LOAD] = { 4, "" },
	[UNIT_PERCENT] = { 4, "%" },  [UNIT_BYTES] = { 4, "" },	       [UNIT_RATE] = { 6, "/s" },
	[UNIT_CELSIUS] = { 5, "°C" }, [UNIT_FAHRENHEIT] = { 5, "°F" }, [UNIT_DURATION] = { 7, "" },
};

int format_read_limit(const char *text, enum number_mark mark, double *number)
{
	static const char prefixes[] = "KMGT";
	static const struct text_choice byte_suffixes[] = {
		{ "" }, { "B" }, { "iB" }, { "/s" }, { "B/s" }, { "iB/s" }, { NULL },
	};
	static const struct text_choice plain_suffixes[] = {
		{ "" }, { "%" }, { "°" }, { "°C" }, { "°F" }, { "B" }, { "B/s" }, { NULL },
	};
	const char *suffix, *prefix;
	int error = number_read(text, mark, number, &suffix);

	if (error)
		return error;
	if (!(*number > -FIELD_NUMBER_MAX && *number < FIELD_NUMBER_MAX))
		return -EINVAL;
	suffix += strspn(suffix, " ");
	if (text_choice_find(plain_suffixes, suffix))
		return 0;
	prefix = strchr(prefixes, toupper((unsigned char)*suffix));
	if (!prefix || !text_choice_find(byte_suffixes, suffix + 1))
		return -EINVAL;
	for (; prefix > prefixes; prefix--)
		*number *= 1024;
	*number *= 1024;
	return 0;
}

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

void format_number(char text[NUMBER_TEXT_SIZE], double number, enum kiosk_unit unit, int decimals)
{
	if (unit == UNIT_DURATION)
		format_duration(text, number);
	else if (unit == UNIT_BYTES || unit == UNIT_RATE)
		format_bytes(text, number, decimals, units[unit].suffix);
	else if (decimals == DECIMALS_AUTO && unit == UNIT_NUMBER)
		snprintf(text, NUMBER_TEXT_SIZE, "%.12g", number);
	else if (decimals == DECIMALS_AUTO && unit == UNIT_LOAD)
		format_fixed(text, number, (number < 9.995) + (number < 99.95), "", "");
	else
		format_fixed(text, number, MAX(decimals, 0), "", units[unit].suffix);
}

int format_width(enum kiosk_unit unit, int decimals)
{
	int fraction = decimals > 0 ? 1 + decimals : 0;

	if (units[unit].width == 0 || unit == UNIT_DURATION)
		return units[unit].width;
	if (unit == UNIT_LOAD && decimals != DECIMALS_AUTO)
		return 2 + fraction;
	return units[unit].width + fraction;
}
