/* rig.c - a simulated board that processes share. */
#include "tests/rigs/rig.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/macros.h"

static void init_lock(struct rig *rig)
{
	pthread_mutexattr_t attributes;

	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
	pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
	pthread_mutex_init(&rig->lock, &attributes);
	pthread_mutexattr_destroy(&attributes);
}

struct rig *rig_map(const char *folder, bool create)
{
	struct rig *rig = MAP_FAILED;
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/state", folder);
	fd = open(path, O_RDWR | O_CLOEXEC | (create ? O_CREAT | O_EXCL : 0), 0666);
	if (fd < 0)
		return NULL;
	if (!create || ftruncate(fd, sizeof(*rig)) == 0)
		rig = mmap(NULL, sizeof(*rig), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	close(fd);
	if (rig == MAP_FAILED)
		return NULL;
	if (create)
		init_lock(rig);
	return rig;
}

void rig_lock(struct rig *rig)
{
	if (pthread_mutex_lock(&rig->lock) == EOWNERDEAD)
		pthread_mutex_consistent(&rig->lock);
}

void rig_unlock(struct rig *rig)
{
	pthread_mutex_unlock(&rig->lock);
}

nsec_t rig_advance(struct rig *rig, nsec_t real_time)
{
	rig->time = MAX(rig->time, real_time + rig->skipped);
	return rig->time;
}

void rig_note_changes(struct rig *rig, nsec_t now)
{
	for (size_t i = 0; i < ARRAY_SIZE(rig->seen); i++) {
		const uint8_t *ddram = rig->expander.module.controllers[i].ddram;

		if (memcmp(rig->seen[i], ddram, sizeof(rig->seen[i])) != 0) {
			memcpy(rig->seen[i], ddram, sizeof(rig->seen[i]));
			rig->changed_at = now - rig->skipped;
		}
	}
}

static nsec_t bus_time(const struct rig *rig, unsigned bits)
{
	return bits * SECOND / rig->settings.hz;
}

/* Returns how many bytes were acknowledged. */
static size_t write_to_panel(struct rig *rig, const uint8_t *bytes, size_t length)
{
	struct rig_settings *settings = &rig->settings;
	size_t sent = 0;

	sim_expander_begin_write(&rig->expander);
	while (sent < length && !settings->unplugged) {
		nsec_t acknowledged = rig->time + bus_time(rig, sim_transfer_bits(sent + 1) - 1);

		sim_expander_write_byte(&rig->expander, acknowledged, bytes[sent++]);
		rig_note_changes(rig, acknowledged);
		if (settings->bytes_to_unplug > 0 && --settings->bytes_to_unplug == 0)
			settings->unplugged = true;
	}
	return sent;
}

static void occupy_bus(struct rig *rig, size_t length)
{
	unsigned bits = sim_transfer_bits(length);

	rig->counts.bytes += length;
	rig->counts.bit_times += bits;
	rig->time += bus_time(rig, bits);
	if (!rig->settings.blocking)
		rig->skipped += bus_time(rig, bits);
}

/* Returns whether the message was acknowledged. None of these chips answers a read. */
static bool message_to_module(struct rig *rig, unsigned address, bool is_read, const uint8_t *bytes,
			      size_t length)
{
	struct sim_module *module = &rig->expander.module;

	if (rig->settings.unplugged || rig->native.is_jammed)
		return false;
	if ((int)address == rig->settings.light_address) {
		sim_light_chip_write(&rig->light, bytes, is_read ? 0 : length);
	} else if (is_read) {
		sim_native_read(&rig->native, module);
	} else {
		sim_native_write(&rig->native, module, rig->time, rig->settings.hz, bytes, length);
		rig_note_changes(rig, rig->time + bus_time(rig, sim_transfer_bits(length) - 1));
	}
	return !is_read;
}

/* Returns how many bytes were acknowledged. */
static size_t message_to_oled(struct rig *rig, bool is_read, uint8_t *bytes, size_t length)
{
	struct rig_settings *settings = &rig->settings;

	if (is_read) {
		memset(bytes, sim_oled_read(&rig->oled), length);
		return settings->mute ? 0 : length;
	}
	if (settings->bytes_to_unplug > 0) {
		length = MIN(length, (size_t)settings->bytes_to_unplug);
		settings->bytes_to_unplug -= (int)length;
		settings->unplugged = settings->bytes_to_unplug == 0;
	}
	sim_oled_write(&rig->oled, bytes, length);
	rig->changed_at = rig->time + bus_time(rig, sim_transfer_bits(length) - 1) - rig->skipped;
	return length;
}

int rig_i2c_message(struct rig *rig, unsigned address, bool is_read, uint8_t *bytes, size_t length)
{
	const struct rig_settings *settings = &rig->settings;
	bool answers = (int)address == settings->address && !settings->unplugged && !rig->on_gpio;
	size_t done = answers ? length : 0;

	if (address != 0 && (int)address == settings->claimed_address)
		rig->counts.claimed_messages++;
	rig->counts.i2c_reads += answers && is_read;
	if ((answers && rig->is_native) ||
	    (address != 0 && (int)address == settings->light_address)) {
		answers = message_to_module(rig, address, is_read, bytes, length);
		occupy_bus(rig, answers ? length : 0);
		return answers ? 0 : -settings->nack_error;
	}
	rig->expander.grounded = settings->keys;
	if (answers && rig->oled.width)
		done = message_to_oled(rig, is_read, bytes, length);
	else if (answers && is_read)
		sim_expander_read(&rig->expander, rig->time, settings->hz, bytes, length);
	else if (answers)
		done = write_to_panel(rig, bytes, length);
	occupy_bus(rig, done);
	return answers && done == length ? 0 : -settings->nack_error;
}

void rig_gpio_drive(struct rig *rig, struct sim_lines host)
{
	rig->host = host;
	if (!rig->on_gpio)
		return;
	sim_module_drive(&rig->expander.module, rig->time, host);
	rig_note_changes(rig, rig->time);
}

uint64_t rig_gpio_sample(struct rig *rig, uint64_t lines)
{
	struct sim_module *module = &rig->expander.module;
	uint64_t levels = rig->host.high;

	/* Reading a button is no read of the panel, and must not be timed as one. */
	if (rig->on_gpio && (lines >> module->wiring.data[7] & 1)) {
		levels = sim_module_sample(module, rig->time);
		rig->counts.gpio_reads++;
	}
	return ((levels & ~rig->outside.driven) | rig->outside.high) & lines;
}

int rig_open_request(const char *folder, unsigned request, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/request-%u", folder, request);
	if ((flags & O_CREAT) && mkfifo(path, 0666) < 0)
		return -1;
	return open(path, (flags & ~O_CREAT) | O_CLOEXEC);
}
