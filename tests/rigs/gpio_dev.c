/*
 * gpio_dev.c - /dev/gpiochipN, in the two interfaces that libgpiod 1.6 and 2.x use.
 *
 * The first interface is translated into the second. A released line keeps its
 * level, as on Raspberry Pi's kernel. The kernel's debouncing is refused.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/macros.h"
#include "tests/rigs/devices.h"

#define BIT(n) (UINT64_C(1) << (n))

static const struct {
	uint32_t request, info;
	uint64_t flag;
} old_flags[] = {
	{ GPIOHANDLE_REQUEST_INPUT, 0, GPIO_V2_LINE_FLAG_INPUT },
	{ GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT, GPIO_V2_LINE_FLAG_OUTPUT },
	{ GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW, GPIO_V2_LINE_FLAG_ACTIVE_LOW },
	{ GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP,
	  GPIO_V2_LINE_FLAG_BIAS_PULL_UP },
	{ GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN,
	  GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN },
	{ GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE,
	  GPIO_V2_LINE_FLAG_BIAS_DISABLED },
	{ 0, GPIOLINE_FLAG_KERNEL, GPIO_V2_LINE_FLAG_USED },
};

static uint64_t with_bit(uint64_t bits, unsigned n, bool set)
{
	return set ? bits | BIT(n) : bits & ~BIT(n);
}

static bool is_active_low(const struct rig *rig, unsigned line)
{
	return rig->lines[line].flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW;
}

/* A FIFO that nobody reads cannot be opened for writing, so a killed owner lets go too. */
static bool is_held(const struct rig_line *line)
{
	int fd;

	if (line->claimed)
		return true;
	fd = rig_open_request(preload_folder(), line->request, O_WRONLY | O_NONBLOCK);
	if (fd >= 0)
		close(fd);
	return fd >= 0;
}

/* Requests */

/* The flags and the output value that a config gives to a request's `index`th line. */
static uint64_t configured_flags(const struct gpio_v2_line_config *config, unsigned index,
				 bool *value)
{
	uint64_t flags = config->flags;

	*value = false;
	for (unsigned i = config->num_attrs; i-- > 0;) {
		const struct gpio_v2_line_attribute *attribute = &config->attrs[i].attr;

		if (!(config->attrs[i].mask & BIT(index)))
			continue;
		if (attribute->id == GPIO_V2_LINE_ATTR_ID_FLAGS)
			flags = attribute->flags;
		else if (attribute->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
			*value = attribute->values & BIT(index);
	}
	return flags;
}

static int configure(struct rig *rig, const struct rig_file *file,
		     const struct gpio_v2_line_config *config)
{
	struct sim_lines host = rig->host;

	for (unsigned i = 0; i < config->num_attrs; i++)
		if (config->attrs[i].attr.id == GPIO_V2_LINE_ATTR_ID_DEBOUNCE)
			return -EOPNOTSUPP;

	for (unsigned i = 0; i < file->line_count; i++) {
		unsigned line = file->lines[i];
		bool value;
		uint64_t flags = configured_flags(config, i, &value);
		bool is_output = flags & GPIO_V2_LINE_FLAG_OUTPUT;

		rig->lines[line].flags = flags;
		host.driven = with_bit(host.driven, line, is_output);
		host.high = with_bit(host.high, line,
				     is_output ? value != is_active_low(rig, line)
					       : flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP);
	}
	rig_gpio_drive(rig, host);
	return 0;
}

static int set_values(struct rig *rig, const struct rig_file *file,
		      const struct gpio_v2_line_values *values)
{
	struct sim_lines host = rig->host;

	for (unsigned i = 0; i < file->line_count; i++) {
		unsigned line = file->lines[i];
		bool value = values->bits & BIT(i);

		if (!(values->mask & BIT(i)))
			continue;
		if (!(host.driven & BIT(line)))
			return -EPERM;
		host.high = with_bit(host.high, line, value != is_active_low(rig, line));
	}
	rig_gpio_drive(rig, host);
	return 0;
}

static int get_values(struct rig *rig, const struct rig_file *file,
		      struct gpio_v2_line_values *values)
{
	uint64_t lines = 0;
	uint64_t levels;

	for (unsigned i = 0; i < file->line_count; i++)
		lines = with_bit(lines, file->lines[i], values->mask & BIT(i));
	levels = rig_gpio_sample(rig, lines);
	values->bits = 0;
	for (unsigned i = 0; i < file->line_count; i++) {
		bool high = levels & BIT(file->lines[i]);

		values->bits =
			with_bit(values->bits, i, high != is_active_low(rig, file->lines[i]));
	}
	values->bits &= values->mask;
	return 0;
}

static struct gpio_v2_line_values translate_values(const uint8_t values[GPIOHANDLES_MAX])
{
	struct gpio_v2_line_values translated = { .mask = UINT64_MAX };

	for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
		translated.bits = with_bit(translated.bits, i, values[i]);
	return translated;
}

static struct gpio_v2_line_config translate_config(uint32_t flags,
						   const uint8_t values[GPIOHANDLES_MAX])
{
	struct gpio_v2_line_config config = { .num_attrs = 1 };

	config.attrs[0].mask = UINT64_MAX;
	config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
	config.attrs[0].attr.values = translate_values(values).bits;
	for (size_t i = 0; i < ARRAY_SIZE(old_flags); i++)
		if (flags & old_flags[i].request)
			config.flags |= old_flags[i].flag;
	return config;
}

static int old_configure(struct rig *rig, const struct rig_file *file,
			 const struct gpiohandle_config *old)
{
	struct gpio_v2_line_config config = translate_config(old->flags, old->default_values);

	return configure(rig, file, &config);
}

static int old_set_values(struct rig *rig, const struct rig_file *file,
			  const struct gpiohandle_data *old)
{
	struct gpio_v2_line_values values = translate_values(old->values);

	return set_values(rig, file, &values);
}

static int old_get_values(struct rig *rig, const struct rig_file *file, struct gpiohandle_data *old)
{
	struct gpio_v2_line_values values = { .mask = UINT64_MAX };

	get_values(rig, file, &values);
	for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
		old->values[i] = values.bits >> i & 1;
	return 0;
}

int gpio_request_ioctl(struct rig *rig, struct rig_file *file, unsigned long command,
		       void *argument)
{
	rig->counts.gpio_calls++;
	switch (command) {
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		return configure(rig, file, argument);
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		return set_values(rig, file, argument);
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		return get_values(rig, file, argument);
	case GPIOHANDLE_SET_CONFIG_IOCTL:
		return old_configure(rig, file, argument);
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		return old_set_values(rig, file, argument);
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
		return old_get_values(rig, file, argument);
	default:
		return -EINVAL;
	}
}

/* The chip */

static int check_lines(const struct rig *rig, const struct gpio_v2_line_request *request)
{
	uint64_t taken = 0;

	if (request->num_lines == 0 || request->num_lines > RIG_LINES)
		return -EINVAL;
	for (unsigned i = 0; i < request->num_lines; i++) {
		unsigned line = request->offsets[i];

		if (line >= RIG_LINES)
			return -EINVAL;
		if ((taken & BIT(line)) || is_held(&rig->lines[line]))
			return -EBUSY;
		taken |= BIT(line);
	}
	return 0;
}

static int request_lines(struct rig *rig, const struct gpio_v2_line_request *request, bool old,
			 int *fd)
{
	struct rig_file file = { .kind = FILE_REQUEST, .line_count = request->num_lines };
	int result = check_lines(rig, request);

	if (result < 0)
		return result;
	*fd = rig_open_request(preload_folder(), ++rig->requests, O_RDWR | O_CREAT);
	if (*fd < 0)
		return -errno;

	for (unsigned i = 0; i < file.line_count; i++) {
		struct rig_line *line = &rig->lines[request->offsets[i]];

		file.lines[i] = request->offsets[i];
		*line = (struct rig_line){ .request = rig->requests, .old_events = old };
		snprintf(line->consumer, sizeof(line->consumer), "%.31s", request->consumer);
	}
	result = preload_file(*fd) ? configure(rig, &file, &request->config) : -EMFILE;
	if (result < 0)
		close(*fd);
	else
		*preload_file(*fd) = file;
	return result;
}

static int old_request_handle(struct rig *rig, struct gpiohandle_request *old)
{
	struct gpio_v2_line_request request = {
		.num_lines = old->lines,
		.config = translate_config(old->flags, old->default_values),
	};

	for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
		request.offsets[i] = old->lineoffsets[i];
	snprintf(request.consumer, sizeof(request.consumer), "%.31s", old->consumer_label);
	return request_lines(rig, &request, true, &old->fd);
}

static int old_request_events(struct rig *rig, struct gpioevent_request *old)
{
	static const uint8_t no_values[GPIOHANDLES_MAX];
	struct gpio_v2_line_request request = {
		.num_lines = 1,
		.offsets = { old->lineoffset },
		.config = translate_config(old->handleflags | GPIOHANDLE_REQUEST_INPUT, no_values),
	};

	if (old->eventflags & GPIOEVENT_REQUEST_RISING_EDGE)
		request.config.flags |= GPIO_V2_LINE_FLAG_EDGE_RISING;
	if (old->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE)
		request.config.flags |= GPIO_V2_LINE_FLAG_EDGE_FALLING;
	snprintf(request.consumer, sizeof(request.consumer), "%.31s", old->consumer_label);
	return request_lines(rig, &request, true, &old->fd);
}

static int line_info(const struct rig *rig, struct gpio_v2_line_info *info)
{
	const struct rig_line *line;

	if (info->offset >= RIG_LINES)
		return -EINVAL;
	line = &rig->lines[info->offset];
	*info = (struct gpio_v2_line_info){ .offset = info->offset,
					    .flags = GPIO_V2_LINE_FLAG_INPUT };
	snprintf(info->name, sizeof(info->name), "GPIO%u", info->offset);
	if (is_held(line)) {
		info->flags = line->flags | GPIO_V2_LINE_FLAG_USED;
		snprintf(info->consumer, sizeof(info->consumer), "%s", line->consumer);
	}
	return 0;
}

static int old_line_info(const struct rig *rig, struct gpioline_info *old)
{
	struct gpio_v2_line_info info = { .offset = old->line_offset };
	int result = line_info(rig, &info);

	old->flags = 0;
	for (size_t i = 0; i < ARRAY_SIZE(old_flags); i++)
		if (info.flags & old_flags[i].flag)
			old->flags |= old_flags[i].info;
	snprintf(old->name, sizeof(old->name), "%s", info.name);
	snprintf(old->consumer, sizeof(old->consumer), "%s", info.consumer);
	return result;
}

int gpio_chip_ioctl(struct rig *rig, struct rig_file *file, unsigned long command, void *argument)
{
	bool has_lines = (int)file->number == rig->settings.chip_number;

	if (command == GPIO_GET_CHIPINFO_IOCTL) {
		struct gpiochip_info *info = argument;

		snprintf(info->name, sizeof(info->name), "gpiochip%u", file->number);
		snprintf(info->label, sizeof(info->label), "%s", has_lines ? rig->label : "other");
		info->lines = has_lines ? RIG_LINES : 0;
		return 0;
	}
	if (!has_lines)
		return -EINVAL;

	switch (command) {
	case GPIO_V2_GET_LINEINFO_IOCTL:
		return line_info(rig, argument);
	case GPIO_V2_GET_LINE_IOCTL:
		return request_lines(rig, argument, false,
				     &((struct gpio_v2_line_request *)argument)->fd);
	case GPIO_GET_LINEINFO_IOCTL:
		return old_line_info(rig, argument);
	case GPIO_GET_LINEHANDLE_IOCTL:
		return old_request_handle(rig, argument);
	case GPIO_GET_LINEEVENT_IOCTL:
		return old_request_events(rig, argument);
	default:
		return -EINVAL;
	}
}
