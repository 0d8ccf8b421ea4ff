/* buttons.c - keys from buttons and rotary encoders on GPIO lines. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/os/log.h"
#include "drivers/driver.h"
#include "drivers/input/device_retry.h"
#include "drivers/input/gpio_control.h"

#define MAX_BUTTONS  32
#define MAX_ENCODERS 4

struct buttons_settings {
	const char *chip;
	struct key_list buttons, encoders;
	int bias;
	int active_high;
	struct contact_timing timing;
	int encoder_steps;
};

struct buttons_control {
	struct gpio_control_settings settings;
	struct gpio_control *control; /* NULL while its lines are unavailable */
};

struct buttons {
	struct driver driver;
	struct buttons_settings settings;
	struct gpio_control_owner owner;
	struct device_retry retry;
	size_t count;
	struct buttons_control wired[];
};

static const struct text_choice biases[] = {
	{ "pull-up", GPIO_BIAS_PULL_UP },
	{ "pull-down", GPIO_BIAS_PULL_DOWN },
	{ "none", GPIO_BIAS_NONE },
	{ "as-is", GPIO_BIAS_AS_IS },
	{ NULL },
};
static const struct text_choice levels[] = { { "low", false }, { "high", true }, { NULL } };
static const struct text_choice step_counts[] = { { "1", 1 }, { "2", 2 }, { "4", 4 }, { NULL } };

#define AT(member) offsetof(struct buttons_settings, member)

static const struct schema_key keys[] = {
	{ "gpiochip", KEY_STRING, AT(chip) },
	{ "Button", KEY_LIST, AT(buttons), .max = MAX_BUTTONS },
	{ "Encoder", KEY_LIST, AT(encoders), .max = MAX_ENCODERS },
	{ "Bias", KEY_CHOICE, AT(bias), "pull-up", .choices = biases },
	{ "Active", KEY_CHOICE, AT(active_high), "low", .choices = levels },
	{ "Debounce", KEY_SECONDS, AT(timing.debounce), "0.02", 0, 1 },
	{ "RepeatDelay", KEY_SECONDS, AT(timing.repeat_delay), "0.5", 0, 60 },
	{ "RepeatInterval", KEY_SECONDS, AT(timing.repeat_interval), "0.15", 0, 60 },
	{ "EncoderSteps", KEY_CHOICE, AT(encoder_steps), "4", .choices = step_counts },
	{ "File", KEY_UNUSED },
	{ NULL },
};

/* How a Button or an Encoder line is written. */
struct buttons_syntax {
	const char *key;
	unsigned line_count;
	const char *usage;
};

static const struct buttons_syntax button_syntax = { "Button", 1,
						     "a line and a key, such as 17,Enter" };
static const struct buttons_syntax encoder_syntax = {
	"Encoder", 2, "two lines and two keys, such as 5,6,Down,Up"
};

static struct buttons *buttons_of(struct driver *driver)
{
	return container_of(driver, struct buttons, driver);
}

/* Reading the section */

static bool read_option(struct gpio_control_settings *control, const char *word)
{
	const struct text_choice *bias = text_choice_find(biases, word);
	const struct text_choice *level = text_choice_find(levels, word);

	if (bias)
		control->bias = bias->value;
	else if (level)
		control->active_high = level->value;
	else if (strcasecmp(word, "once") == 0)
		control->timing.repeat_delay = 0;
	else
		return false;
	return true;
}

static bool read_wiring(struct gpio_control_settings *control, const struct comma_list *fields)
{
	if (fields->count < 2 * control->line_count)
		return false;
	for (unsigned i = 0; i < control->line_count; i++) {
		if (!comma_list_number(fields, i, UINT16_MAX, &control->lines[i]))
			return false;
		memcpy(control->keys[i], fields->text[control->line_count + i],
		       COMMA_LIST_FIELD_SIZE);
	}
	return true;
}

static unsigned uses_of_line(const struct buttons *buttons, unsigned line)
{
	unsigned uses = 0;

	for (size_t i = 0; i < buttons->count; i++)
		for (unsigned contact = 0; contact < buttons->wired[i].settings.line_count;
		     contact++)
			uses += buttons->wired[i].settings.lines[contact] == line;
	return uses;
}

static void add_control(struct buttons *buttons, const struct buttons_syntax *syntax,
			struct ini *file, const struct ini_entry *entry)
{
	const struct buttons_settings *settings = &buttons->settings;
	struct gpio_control_settings *control = &buttons->wired[buttons->count].settings;
	struct comma_list fields;

	*control = (struct gpio_control_settings){
		.chip = settings->chip,
		.line_count = syntax->line_count,
		.bias = settings->bias,
		.active_high = settings->active_high,
		.timing = settings->timing,
		.steps_per_click = settings->encoder_steps,
	};
	if (!comma_list_split(&fields, entry->value) || !read_wiring(control, &fields)) {
		ini_report(file, entry->line, INI_ERROR, "%s: \"%s\" is not %s", syntax->key,
			   entry->value, syntax->usage);
		return;
	}
	buttons->count++;

	for (size_t i = 2 * syntax->line_count; i < fields.count; i++)
		if (!read_option(control, fields.text[i]))
			ini_report(
				file, entry->line, INI_ERROR,
				"%s: \"%s\" is not an option; use pull-up, pull-down, none, as-is, "
				"low, high or once",
				syntax->key, fields.text[i]);
	for (unsigned i = 0; i < syntax->line_count; i++)
		if (uses_of_line(buttons, control->lines[i]) > 1)
			ini_report(file, entry->line, INI_ERROR,
				   "%s: line %u is used twice; give each contact a line of its own",
				   syntax->key, control->lines[i]);
}

static void read_controls(struct buttons *buttons, const struct ini_section *section)
{
	const struct buttons_settings *settings = &buttons->settings;
	const struct ini_entry *entry = NULL;

	while ((entry = key_list_next(&settings->buttons, entry)))
		add_control(buttons, &button_syntax, section->file, entry);
	while ((entry = key_list_next(&settings->encoders, entry)))
		add_control(buttons, &encoder_syntax, section->file, entry);

	if (settings->buttons.count + settings->encoders.count == 0)
		ini_report(section->file, section->line, INI_ERROR,
			   "[%s] has no Button or Encoder; add a line such as Button=17,Enter",
			   section->name);
	if (settings->timing.repeat_interval < 10 * MILLISECOND)
		ini_report(section->file, ini_line(section, "RepeatInterval"), INI_ERROR,
			   "RepeatInterval: must be 0.01 or more; RepeatDelay=0 turns repeats off");
}

static struct driver *create(const struct ini_section *section)
{
	unsigned errors_before = ini_problems(section->file, INI_ERROR);
	struct buttons_settings settings = { 0 };
	struct buttons *buttons;

	schema_read(keys, section, &settings);
	buttons = calloc(1, sizeof(*buttons) + (settings.buttons.count + settings.encoders.count) *
						       sizeof(buttons->wired[0]));
	if (!buttons) {
		log_error("buttons: out of memory");
		return NULL;
	}
	buttons->driver.ops = &buttons_driver;
	buttons->settings = settings;
	read_controls(buttons, section);
	if (ini_problems(section->file, INI_ERROR) == errors_before)
		return &buttons->driver;
	free(buttons);
	return NULL;
}

static void print(const struct driver *driver, FILE *out)
{
	schema_print(keys, &container_of(driver, const struct buttons, driver)->settings, out);
}

/* Running */

/* One unavailable line leaves the others working. Reports the first fault. */
static int open_controls(struct device_retry *retry, struct fault *fault)
{
	struct buttons *buttons = container_of(retry, struct buttons, retry);
	struct fault later_fault;
	int first_error = 0;

	for (size_t i = 0; i < buttons->count; i++) {
		struct buttons_control *wired = &buttons->wired[i];
		int error;

		if (wired->control)
			continue;
		error = gpio_control_open(&wired->settings, &buttons->owner, &wired->control,
					  first_error ? &later_fault : fault);
		if (!first_error)
			first_error = error;
	}
	return first_error;
}

static void close_controls(struct buttons *buttons)
{
	for (size_t i = 0; i < buttons->count; i++) {
		gpio_control_close(buttons->wired[i].control);
		buttons->wired[i].control = NULL;
	}
}

/* A line fails only when its chip is removed, and all lines are on one chip. */
static void on_failed(void *context, const struct fault *fault)
{
	struct buttons *buttons = context;

	close_controls(buttons);
	device_retry_lost(&buttons->retry, fault);
}

static int open_buttons(struct driver *driver, const struct driver_host *host)
{
	struct buttons *buttons = buttons_of(driver);

	buttons->owner = (struct gpio_control_owner){ host, on_failed, buttons };
	buttons->retry = (struct device_retry){ "buttons", open_controls };
	return device_retry_start(&buttons->retry, host->loop);
}

static void destroy(struct driver *driver)
{
	struct buttons *buttons = buttons_of(driver);

	device_retry_stop(&buttons->retry);
	close_controls(buttons);
	free(buttons);
}

const struct driver_ops buttons_driver = {
	.create = create,
	.print = print,
	.open = open_buttons,
	.destroy = destroy,
};
