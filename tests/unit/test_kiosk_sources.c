/* test_kiosk_sources.c - the built-in sources, against sample /proc and /sys trees. */
#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "tests/unit/kiosk_bench.h"

#define ROUTES "Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\n"
#define RX     "sys/class/net/eth0/statistics/rx_bytes"

#define SHOW(cols, line) bench_show(cols, 1, "[screen a]\nLine=" line)

static struct sockaddr *parse_address(const char *text, struct sockaddr_storage *storage)
{
	struct sockaddr_in *v4 = (void *)storage;
	struct sockaddr_in6 *v6 = (void *)storage;

	if (inet_pton(AF_INET, text, &v4->sin_addr) == 1)
		storage->ss_family = AF_INET;
	else if (inet_pton(AF_INET6, text, &v6->sin6_addr) == 1)
		storage->ss_family = AF_INET6;
	else
		return NULL;
	return (struct sockaddr *)storage;
}

/* No file holds the addresses, so this and the next stand in for the C library's. */
int getifaddrs(struct ifaddrs **ifap)
{
	static struct {
		char name[IF_NAMESIZE];
		const char *address;
		struct sockaddr_storage storage;
		struct ifaddrs entry;
	} samples[] = {
		{ "lo", "127.0.0.1" },	   { "tun0", "" },	  { "eth0", "192.0.2.7" },
		{ "wlan0", "192.0.2.8" },  { "lo", "::1" },	  { "eth0", "fe80::7" },
		{ "eth0", "2001:db8::7" }, { "eth0", "fd00::7" }, { "wlan0", "fe80::8" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		samples[i].entry.ifa_name = samples[i].name;
		samples[i].entry.ifa_addr = parse_address(samples[i].address, &samples[i].storage);
		*ifap = &samples[i].entry;
		ifap = &samples[i].entry.ifa_next;
	}
	return 0;
}

void freeifaddrs(struct ifaddrs *ifa)
{
}

/* Every file system has 100 KiB: 10 used, 85 free, and 5 reserved for root. */
int statvfs(const char *file, struct statvfs *buf)
{
	*buf = (struct statvfs){ .f_frsize = 1024, .f_blocks = 100, .f_bfree = 90, .f_bavail = 85 };
	return access(file, F_OK);
}

static void time_turns_on_the_second(void **state)
{
	bench.tick.wall += 59 * SECOND + 700 * MILLISECOND;
	SHOW(29, "{date} {time} {time %a %H:%M:%S}");
	bench_wait(299 * MILLISECOND);
	assert_picture("|2026-01-05 00:00 Mon 00:00:59|");
	bench_wait(MILLISECOND);
	assert_picture("|2026-01-05 00:01 Mon 00:01:00|");
}

static void host_uptime_and_load(void **state)
{
	bench_write("proc/sys/kernel/hostname", "attic\n");
	bench_write("proc/uptime", "1047723.51 4000000.00\n");
	bench_write("proc/loadavg", "0.42 12.34 123.45 2/345 6789\n");
	SHOW(28, "{hostname} {uptime} {load} {load.5} {load.15}");
	assert_picture("|attic 12d 03h 0.42 12.3  123|");
}

static void memory_and_swap(void **state)
{
	bench_write("proc/meminfo",
		    "MemTotal: 4000000 kB\nMemFree: 10 kB\nMemAvailable: 3000000 kB\n"
		    "SwapCached: 5 kB\nSwapTotal: 102400 kB\nSwapFree: 92160 kB\n");
	SHOW(19, "{memory} {memory.used} {memory.free} {memory.total}");
	assert_picture("| 25% 977M 2.9G 3.8G|");
	SHOW(19, "{swap} {swap.used} {swap.free} {swap.total}");
	assert_picture("| 10%  10M  90M 100M|");

	bench_write("proc/meminfo", "SwapTotal: 0 kB\nSwapFree: 0 kB\n");
	SHOW(9, "{swap} {memory}");
	assert_picture("|  0%   --|");
}

static void cpu_needs_two_samples(void **state)
{
	bench_write("proc/stat", "cpu  100 0 100 700 100 0 0 0 50 0\ncpu1 0 0 0 0 0 0 0 0 0 0\n");
	SHOW(14, "{cpu} {cpu 1} {cpu 7}");
	assert_picture("|            --|");

	/* Waiting for a disk is idle, and guests are counted within the first column already. */
	bench_write("proc/stat", "cpu  120 5 110 750 110 2 2 1 70 0\ncpu1 9 0 0 1 0 0 0 0 0 0\n");
	bench_wait(SECOND / 4);
	assert_picture("| 40%  90%   --|");

	bench_write("proc/stat", "cpu  60 0 50 300 50 0 0 0 0 0\n");
	bench_wait(SECOND);
	assert_picture("| 40%   --   --|");
}

static void a_counter_wraps_or_is_reset(void **state)
{
	bench_write(RX, "4294966272\n");
	SHOW(6, "{net.rx eth0}");
	bench_write(RX, "4294966784\n");
	bench_wait(SECOND / 4);
	assert_picture("|2.0K/s|");
	bench_wait(3 * SECOND / 4);
	assert_picture("|  0B/s|");

	bench_write(RX, "2560\n");
	bench_wait(SECOND);
	assert_picture("|3.0K/s|");

	/* Neither a small count nor one beyond 32 bits can have wrapped. */
	bench_write(RX, "10\n");
	bench_wait(SECOND);
	assert_picture("|3.0K/s|");
	bench_write(RX, "8589934602\n");
	bench_wait(SECOND);
	assert_picture("|8.0G/s|");
	bench_write(RX, "100\n");
	bench_wait(SECOND);
	bench_write(RX, "300\n");
	bench_wait(SECOND);
	assert_picture("|200B/s|");
}

static void an_interface_vanishes_and_is_logged_once(void **state)
{
	bench_write(RX, "5000\n");
	SHOW(6, "{net.rx eth0}");
	bench_wait(SECOND);
	bench_write(RX, NULL);
	bench_wait(3600 * SECOND);
	assert_picture("|    --|");
	assert_contains(captured_log(), "{net.rx eth0}: cannot read /tmp/");
	assert_string_equal(strchr(captured_log(), '\n'), "\n");

	captured_log_reset();
	bench_write(RX, "900000\n");
	bench_wait(2 * SECOND);
	assert_picture("|  0B/s|");
	assert_string_equal(captured_log(), "{net.rx eth0}: works again\n");
}

static void a_flapping_source_does_not_fill_the_log(void **state)
{
	SHOW(4, "{file v}");
	for (int i = 0; i < 100; i++) {
		bench_write("v", i % 2 ? NULL : "up");
		bench_wait(SECOND);
		assert_picture(i % 2 ? "|--  |" : "|up  |");
	}
	assert_string_equal(captured_log(), "{file v}: cannot read v: No such file or directory\n"
					    "{file v}: works again\n");
}

static void a_failure_that_lasts_is_logged_though_it_followed_another(void **state)
{
	SHOW(2, "{file v}");
	bench_write("v", "up");
	bench_wait(SECOND);
	captured_log_reset();
	bench_write("v", NULL);
	bench_wait(599 * SECOND);
	assert_string_equal(captured_log(), "");
	bench_wait(3600 * SECOND);
	assert_string_equal(captured_log(), "{file v}: cannot read v: No such file or directory\n");
}

static void the_default_interface_has_the_best_route(void **state)
{
	bench_write("sys/class/net/lo/statistics/rx_bytes", "0\n");
	bench_write("sys/class/net/lo/statistics/tx_bytes", "0\n");
	bench_write("proc/net/route", ROUTES "docker0\t000011AC\t0\t1\t0\t0\t0\t0000FFFF\t0\n"
					     "wlan0\t00000000\t1\t3\t0\t0\t600\t00000000\t0\n"
					     "lo\t00000000\t1\t3\t0\t0\t100\t00000000\t0\n");
	SHOW(19, "{net.name} {net.address} {net.tx}");
	bench_write("sys/class/net/lo/statistics/tx_bytes", "100\n");
	bench_wait(SECOND / 4);
	assert_picture("|lo 127.0.0.1 400B/s|");

	bench_write("proc/net/route", ROUTES);
	bench_wait(5 * SECOND);
	assert_picture("|-- --     --       |");
}

static void an_address_is_the_first_that_reaches_beyond_its_link(void **state)
{
	SHOW(21, "{net.address eth0} {net.address6 eth0}");
	assert_picture("|192.0.2.7 2001:db8::7|");
	SHOW(15, "{net.address wlan0} {net.address6 wlan0} {net.address tun0}");
	assert_picture("|192.0.2.8 -- --|");
	assert_string_equal(captured_log(), "{net.address6 wlan0}: wlan0 has no IPv6 address\n"
					    "{net.address tun0}: tun0 has no IPv4 address\n");
}

static void temperature_prefers_the_processor(void **state)
{
	SHOW(5, "{temperature}");
	assert_picture("|   --|");
	assert_contains(captured_log(), "{temperature}: no sensor answers in /sys/class/thermal");

	bench_write("sys/class/thermal/thermal_zone0/type", "acpitz\n");
	bench_write("sys/class/thermal/thermal_zone0/temp", "-4600\n");
	bench_wait(2 * SECOND);
	assert_picture("| -5°C|");

	bench_write("sys/class/hwmon/hwmon3/name", "k10temp\n");
	bench_write("sys/class/hwmon/hwmon3/temp1_input", "48312\n");
	SHOW(27, "{temperature}{temperature.f | width 6}{temperature acpitz}"
		 "{temperature hwmon3 | decimals 1}{temperature x | width 4}");
	assert_picture("| 48°C 119°F -5°C 48.3°C  --|");
}

static void disks_are_numbered_and_measured(void **state)
{
	bench_write("mnt/my data/x", "");
	bench_write("boot/firmware/x", "");
	bench_write("snap/x", "");
	bench_write("home/x", "");
	bench_write("etc/hosts", "");
	bench_write("proc/mounts", "/dev/sda2 / ext4 rw 0 0\ntmpfs /home tmpfs rw 0 0\n"
				   "/dev/sda2 /home ext4 rw 0 0\n/dev/loop0 /snap squashfs ro 0 0\n"
				   "/dev/sda1 /boot/firmware vfat rw 0 0\n"
				   "/dev/sdc1 /etc/hosts ext4 rw 0 0\n"
				   "/dev/sdb1 /mnt/my\\040data ext4 rw,errors=remount-ro 0 0\n");
	SHOW(22, "{disk.name 1} {disk.name 2} {disk.name 3} {disk /no}");
	assert_picture("|/ /mnt/my data --   --|");

	SHOW(19, "{disk 2} {disk.used 2} {disk.free /home} {disk.total}");
	assert_picture("| 11%  10K  85K 100K|");
}

/* The picture of {disks} for a table of mounts, all of whose mount points exist. */
static void show_disks(int rows, const char *table)
{
	char path[64];

	for (const char *line = table; *line; line = strchr(line, '\n') + 1) {
		const char *folder = strchr(line, ' ') + 1;

		snprintf(path, sizeof(path), ".%.*s/x", (int)strcspn(folder, " "), folder);
		bench_write(path, "");
	}
	bench_write("proc/mounts", table);
	bench_show(14, rows, "[screen a]\nRowPerItem={disks}\nLine={item name}{fill}{item used}");
}

static void only_real_storage_is_listed(void **state)
{
	/* Armbian, with a few more that are no storage, and a service's read-only view. */
	show_disks(4, "/dev/mmcblk0p1 /var/log.hdd ext4 rw 0 0\n/dev/mmcblk0p1 / ext4 ro 0 0\n"
		      "/dev/zram1 /var/log ext4 rw 0 0\n/dev/sda1 /efi vfat rw 0 0\n"
		      "/dev/sr0 /cd iso9660 ro 0 0\nnas:/a /nas nfs4 rw 0 0\n"
		      "/dev/sda2 /bootleg ext4 ro 0 0\n/dev/sdb1 /usb fuseblk rw 0 0\n"
		      "ubi0:data /data ubifs rw 0 0\n");
	assert_picture("|/          10K||/bootleg   10K||/usb       10K||/data      10K|");
}

static void a_zfs_pool_is_one_disk_with_all_its_datasets(void **state)
{
	/* Proxmox, with its root on ZFS. */
	show_disks(3,
		   "rpool/ROOT/pve-1 / zfs rw 0 0\nrpool /rpool zfs rw 0 0\n"
		   "bpool/BOOT /boot zfs rw 0 0\ntank /tank zfs rw 0 0\n"
		   "tank/a /tank/a zfs rw 0 0\ntank/b /srv zfs rw 0 0\ntank/b /export zfs rw 0 0\n"
		   "tank/b@monday /srv/.zfs/snapshot/monday zfs ro 0 0\n"
		   "/dev/fuse /etc/pve fuse rw 0 0\n");
	assert_picture("|/          20K||/tank      30K||              |");
	SHOW(14, "{disk 2} {disk.total 2} {disk.used /tank}");
	assert_picture("| 26% 120K  10K|");
}

static void a_file_is_only_ever_text(void **state)
{
	bench_write("v", "{cpu} \"a\\g(x)\"\n$(id)\r\n\n");
	SHOW(21, "{file v}");
	assert_picture("|{cpu} \"a\\g(x)\" $(id) |");
	SHOW(10, "<{file v | line 2}><{file v | line 3}>");
	assert_picture("|<$(id)><> |");

	assert_int_equal(mkfifo("pipe", 0600), 0);
	SHOW(2, "<{file pipe}>");
	assert_picture("|<>|");
}

static void numbers_get_units_and_fixed_widths(void **state)
{
	static const char *const cases[][3] = {
		{ "0", "unit bytes", "  0B" },
		{ "999", "unit bytes", "999B" },
		{ "1000", "unit bytes", "1.0K" },
		{ "10188", "unit bytes", "9.9K" },
		{ "10189", "unit bytes", " 10K" },
		{ "1023488", "unit bytes", "1.0M" },
		{ "5e12", "unit rate", "4.5T/s" },
		{ "99.6", "unit percent", "100%" },
		{ "-0.3", "unit celsius", "  0°C" },
		{ "59", "unit duration", " 0m 59s" },
		{ "3660", "unit duration", " 1h 01m" },
		{ "9e6", "unit duration", "   104d" },
		{ "3300 mV", "scale 0.001", "3.3" },
		{ "2.5", "decimals 2 | width 5", " 2.50" },
		{ "123456", "decimals 0 | width 3", "123456" },
		{ "nan", "unit percent", "  --" },
		{ "warm", "decimals 1 | else ?", "?" },
	};
	char file[128];
	char expected[32];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		bench_write("v", cases[i][0]);
		snprintf(file, sizeof(file), "[screen a]\nLine=<{file v | %s}>", cases[i][1]);
		snprintf(expected, sizeof(expected), "|<%s>|", cases[i][2]);
		bench_show(lcd_cells_measure(cases[i][2]) + 2, 1, file);
		assert_picture(expected);
	}
	assert_contains(captured_log(), "{file v}: \"warm\" is not a number");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(time_turns_on_the_second),
		BENCH_TEST(host_uptime_and_load),
		BENCH_TEST(memory_and_swap),
		BENCH_TEST(cpu_needs_two_samples),
		BENCH_TEST(a_counter_wraps_or_is_reset),
		BENCH_TEST(an_interface_vanishes_and_is_logged_once),
		BENCH_TEST(a_flapping_source_does_not_fill_the_log),
		BENCH_TEST(a_failure_that_lasts_is_logged_though_it_followed_another),
		BENCH_TEST(the_default_interface_has_the_best_route),
		BENCH_TEST(an_address_is_the_first_that_reaches_beyond_its_link),
		BENCH_TEST(temperature_prefers_the_processor),
		BENCH_TEST(disks_are_numbered_and_measured),
		BENCH_TEST(only_real_storage_is_listed),
		BENCH_TEST(a_zfs_pool_is_one_disk_with_all_its_datasets),
		BENCH_TEST(a_file_is_only_ever_text),
		BENCH_TEST(numbers_get_units_and_fixed_widths),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
