/*
 * adapterctl.c - puts an adapter in front of a rig's panel, and works it as its input says.
 *
 * Each line is a name and a number, and is answered by the adapter's state as JSON.
 * A serial adapter is on a pty, which takes no notice of the baud rate, so its bytes
 * are paced here. tests/system/adapters.py is the one user.
 */
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/macros.h"
#include "tests/rigs/adapter.h"

static struct rig *rig;
static struct adapter *adapter;

/* The serial line */

static struct {
	int master, slave; /* the slave is held so that the master never hangs up by itself */
	uint8_t waiting[4096];
	size_t count;
	nsec_t next_arrival;
	enum {
		HD44780_ADAPTER,
		MTXORB,
		ICP
	} protocol;
} line = { -1, -1 };

static nsec_t byte_time(void)
{
	return 10 * SECOND / adapter->baud;
}

static bool line_is_set_up(void)
{
	struct termios modes, wanted = { 0 };

	cfsetspeed(&wanted, (speed_t)adapter->baud); /* glibc takes a rate for its code */
	return tcgetattr(line.slave, &modes) == 0 && cfgetospeed(&modes) == cfgetospeed(&wanted) &&
	       (modes.c_cflag & (CSIZE | PARENB | CRTSCTS)) == CS8;
}

static void send_to_host(const uint8_t *bytes, size_t length)
{
	if (length && write(line.master, bytes, length) != (ssize_t)length)
		err(EXIT_FAILURE, "the pty takes no input");
}

static void take_from_host(void)
{
	ssize_t length =
		read(line.master, line.waiting + line.count, sizeof(line.waiting) - line.count);

	if (length <= 0 || !line_is_set_up())
		return;
	if (!line.count)
		line.next_arrival = clock_now() + byte_time();
	line.count += (size_t)length;
}

static size_t receive(nsec_t now, uint8_t byte, uint8_t *reply)
{
	if (line.protocol == MTXORB)
		return sim_mtxorb_receive(&adapter->mtxorb, adapter_module(rig), now, byte, reply);
	if (line.protocol == ICP)
		return sim_icp_receive(&adapter->icp, adapter_module(rig), now, byte, reply);
	return sim_serial_receive(&adapter->serial, adapter_module(rig), now, byte, reply);
}

static void deliver_arrivals(void)
{
	for (; line.count && line.next_arrival <= clock_now(); line.next_arrival += byte_time()) {
		/* To read late is to lose the host's pauses, so the panel is waited for here. */
		nsec_t now = rig_advance(rig, MAX(line.next_arrival,
						  adapter_module(rig)->controllers[0].busy_until));
		uint8_t reply[SIM_ICP_REPLY_SIZE];

		send_to_host(reply, receive(now, line.waiting[0], reply));
		adapter_note_transfer(adapter, rig, now - byte_time(), now);
		memmove(line.waiting, line.waiting + 1, --line.count);
	}
}

/* Commands */

static void open_pty(void)
{
	line.master = posix_openpt(O_RDWR | O_NOCTTY);
	if (line.master < 0 || unlockpt(line.master) < 0 ||
	    (line.slave = open(ptsname(line.master), O_RDWR | O_NOCTTY)) < 0)
		err(EXIT_FAILURE, "no pty can be made");
}

static void plug_mtxorb(long long model)
{
	open_pty();
	line.protocol = MTXORB;
	sim_mtxorb_init(&adapter->mtxorb, (enum sim_mtxorb_model)model, adapter_module(rig));
	sim_mtxorb_power_on(&adapter->mtxorb, adapter_module(rig), rig_advance(rig, clock_now()));
	adapter->mtxorb.deaf_until = 0; /* LCDd does not wait for a backpack to boot */
}

static void plug_icp(long long unused)
{
	open_pty();
	line.protocol = ICP;
	sim_icp_power_on(&adapter->icp, adapter_module(rig), rig_advance(rig, clock_now()));
}

static void hold_icp_keys(long long down)
{
	uint8_t report[SIM_ICP_REPLY_SIZE];

	sim_icp_report_keys((unsigned)down, report);
	send_to_host(report, sizeof(report));
}

static void plug_serial(long long type)
{
	open_pty();
	adapter->serial.type = (enum sim_serial_type)type;
	sim_serial_power_on(&adapter->serial, adapter_module(rig), rig_advance(rig, clock_now()));
}

static void set_width(long long is_eight_bit)
{
	adapter->serial.eight_bit = is_eight_bit;
}

static void unplug_serial(long long unused)
{
	close(line.master);
	close(line.slave);
	line.master = line.slave = -1;
	line.count = 0;
}

static void plug_lcd2usb(long long unused)
{
	sim_lcd2usb_power_on(&adapter->lcd2usb, adapter_module(rig), rig_advance(rig, clock_now()));
}

/* A request that was captured elsewhere, as its number, index and value, from the top down. */
static void replay_request(long long packed)
{
	uint8_t reply[SIM_LCD2USB_REPLY_SIZE];

	rig->time = sim_lcd2usb_request(&adapter->lcd2usb, adapter_module(rig), rig->time,
					(uint8_t)(packed >> 32), (uint16_t)packed,
					(uint16_t)(packed >> 16), reply);
}

/* In one write: LCDd loses a key whose second byte is not there when it has read the first. */
static void send_pair(long long pair)
{
	send_to_host((const uint8_t[]){ (uint8_t)(pair >> 8), (uint8_t)pair }, 2);
}

static void stall(long long is_stalled)
{
	tcflow(line.slave, is_stalled ? TCOOFF : TCOON);
}

static void start_timing(long long unused)
{
	adapter->began_at = adapter->first_change_at = 0;
}

static void run(const char *name, long long value)
{
	const struct {
		const char *name;
		void (*run)(long long value);
		int *setting;
	} commands[] = {
		{ "plug-serial", plug_serial },
		{ "plug-mtxorb", plug_mtxorb },
		{ "plug-icp", plug_icp },
		{ "icp_keys", hold_icp_keys },
		{ "unplug-serial", unplug_serial },
		{ "plug-lcd2usb", plug_lcd2usb },
		{ "replay-request", replay_request },
		{ "eight_bit", set_width },
		{ "send", send_pair },
		{ "stalled", stall },
		{ "state" },
		{ "start-timing", start_timing },
		{ "open_error", .setting = &adapter->open_error },
		{ "rival", .setting = &adapter->rival },
		{ "baud", .setting = &adapter->baud },
		{ "key_status", .setting = &adapter->serial.key_status },
		{ "keys", .setting = &adapter->lcd2usb.keys },
	};

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(name, commands[i].name) != 0)
			continue;
		if (commands[i].run)
			commands[i].run(value);
		if (commands[i].setting)
			*commands[i].setting = (int)value;
		return;
	}
	errx(EXIT_FAILURE, "\"%s\" is no command", name);
}

static void print_state(void)
{
	printf("{\"pty\":\"%s\",\"transfers\":%u,\"began_at\":%lld,\"first_change_at\":%lld,\"address\":%u,"
	       "\"contrast\":%u,\"brightness\":%u,\"garbled\":%u,\"outputs\":%u,"
	       "\"eeprom_writes\":%u,\"settings\":[",
	       line.master < 0 ? "" : ptsname(line.master), adapter->transfers,
	       (long long)adapter->began_at, (long long)adapter->first_change_at,
	       adapter_module(rig)->controllers[0].address, adapter->lcd2usb.contrast,
	       adapter->lcd2usb.brightness, adapter->icp.garbled + adapter->mtxorb.unknown_commands,
	       adapter->mtxorb.outputs, sim_mtxorb_wear(&adapter->mtxorb));
	for (int i = 0; i < SIM_MTXORB_SETTINGS; i++)
		printf("%s%u", i ? "," : "", adapter->mtxorb.settings[i]);
	puts("]}");
	fflush(stdout);
}

/* The caller waits for each answer, so no second line hides in the stream's buffer. */
static bool run_next_command(void)
{
	char text[64], *number;

	if (!fgets(text, sizeof(text), stdin) || !(number = strchr(text, ' ')))
		return false;
	*number = '\0';
	run(text, strtoll(number + 1, NULL, 10));
	print_state();
	return true;
}

int main(int argc, char **argv)
{
	bool goes_on = true;

	if (argc != 2)
		errx(EXIT_FAILURE, "usage: adapterctl FOLDER");
	if (!(rig = rig_map(argv[1], false)) || !(adapter = adapter_map(argv[1], true)))
		err(EXIT_FAILURE, "no adapter can be made in %s", argv[1]);

	while (goes_on) {
		struct pollfd fds[] = { { STDIN_FILENO, POLLIN }, { line.master, POLLIN } };
		struct timespec wait = { 0, MAX(line.next_arrival - clock_now(), 0) };

		ppoll(fds, ARRAY_SIZE(fds), line.count ? &wait : NULL, NULL);
		rig_lock(rig);
		deliver_arrivals();
		if (fds[1].revents)
			take_from_host();
		if (fds[0].revents)
			goes_on = run_next_command();
		rig_unlock(rig);
	}
	return EXIT_SUCCESS;
}
