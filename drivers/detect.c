/* detect.c - has each driver look for its panels on an I2C bus, and prints what they find. */
#include <string.h>

#include "base/os/log.h"
#include "base/text/number.h"
#include "drivers/driver.h"

int driver_detect(const char *device, bool is_watched, struct driver_search *search)
{
	/* Only "0x" marks an address, since a link to a bus may have colons in its name. */
	const char *suffix = strstr(device, ":0x");
	int64_t only = 0;
	int error = 0;

	if (suffix && (number_strict(suffix + 1, &only) < 0 || only < 1 || only > UINT8_MAX))
		only = UINT8_MAX; /* which no panel has */
	*search = (struct driver_search){ .only = (uint8_t)only, .is_watched = is_watched };
	snprintf(search->bus, sizeof(search->bus), "%.*s",
		 (int)(suffix ? (size_t)(suffix - device) : strlen(device)), device);
	for (const struct driver_name *each = driver_names; each->name && !error; each++)
		error = each->ops->detect ? each->ops->detect(search) : 0;
	return error;
}

static void print_lines(const char *lines, bool as_comments, FILE *out)
{
	for (int length; *lines; lines += length + 1) {
		length = (int)strcspn(lines, "\n");
		fprintf(out, "%s%.*s\n", as_comments && *lines != '#' ? "#" : "", length, lines);
	}
}

static void print_heading(const struct driver_search *search, const struct driver_finding *finding,
			  FILE *out)
{
	const char *prefix = finding == search->findings ? "" : "#";

	if (finding->certainty == FINDING_CONFIRMED)
		fprintf(out, "%s# %s.\n", *prefix ? "\n" : "", finding->description);
	else
		fprintf(out, "%s# This is a guess: check it with glyphd --test-pattern.\n",
			*prefix ? "\n" : "");
	if (!*prefix)
		fprintf(out, "[server]\nDriver=%s\nServerScreen=no\nStateFile=glyphd.state\n\n",
			finding->driver);
	fprintf(out, "%s[%s]\n%sDevice=%s\n%sPort=0x%02x\n", prefix, finding->driver, prefix,
		search->bus, prefix, finding->address);
}

bool driver_print_findings(const struct driver_search *search, FILE *out)
{
	for (size_t i = 0; i < search->count; i++) {
		const struct driver_finding *finding = &search->findings[i];

		if (i == 0 || finding[-1].address != finding->address ||
		    strcmp(finding[-1].driver, finding->driver) != 0)
			print_heading(search, finding, out);
		if (finding->certainty != FINDING_CONFIRMED)
			fprintf(out, "# %s:\n", finding->description);
		print_lines(finding->lines, i > 0, out);
		if (finding->sizes[0].cols)
			fprintf(out,
				"# The size cannot be read: count the columns and rows.\n%sSize=%dx%d\n",
				i > 0 ? "#" : "", finding->sizes[0].cols, finding->sizes[0].rows);
	}
	if (!search->count)
		log_error(
			"%s: no panel was found; check its power, SDA and SCL, or try another bus",
			search->bus);
	return search->count;
}
