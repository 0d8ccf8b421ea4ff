#!/bin/sh
# Installs the programs of this archive, and their services for systemd, OpenRC or procd.
set -eu

usage="usage: sudo ./install.sh [--prefix FOLDER] [--remove]"
cd "$(dirname "$0")"

prefix=/usr/local units=/etc/systemd/system action=install
# OpenWrt has no /usr/local, and LibreELEC can write only to /storage.
if [ -e /etc/rc.common ]; then
	prefix=/usr
elif [ -d /storage/.config/system.d ]; then
	prefix=/storage/glyphd units=/storage/.config/system.d read_only_etc=yes
fi

while [ $# -gt 0 ]; do
	case $1 in
	--prefix) prefix=${2:?$usage} && shift ;;
	--remove) action=remove ;;
	*) echo "$usage" >&2 && exit 2 ;;
	esac
	shift
done

fail() {
	echo "install.sh: $*" >&2
	exit 1
}

# place FILE TARGET [SED-ARGUMENT...]: copies or removes one file. A program that runs can be
# replaced only by renaming.
place() {
	source=$1 target=$2
	shift 2
	if [ $action = remove ]; then
		rm -f "$target"
		return
	fi
	mkdir -p "${target%/*}"
	if [ $# = 0 ]; then
		cat "$source" >"$target.new"
	else
		sed "$@" "$source" >"$target.new"
	fi
	[ ! -x "$source" ] || chmod +x "$target.new"
	mv "$target.new" "$target"
}

place_programs() {
	# A router has little room, and no reader for the manual.
	[ $manager = procd ] && shared=share/doc/glyphd/licences || shared=share
	find bin sbin "$shared" -type f | while read -r file; do
		place "$file" "$prefix/$file"
	done
}

place_units() {
	set -- -e "s|/usr/local|$prefix|"
	# No user can be added there, so the services stay root, without its capabilities.
	[ -z "${read_only_etc-}" ] || set -- "$@" -e '/^\(User\|SupplementaryGroups\|ReadWritePaths\)=/d' \
		-e "s|/etc/glyph|$prefix/glyph|" -e 's|^StateDirectory=.*|Environment=STATE_DIRECTORY='"$prefix"'\nReadWritePaths=/sys/devices '"$prefix|" \
		-e "s|--foreground\$|& --config $prefix/glyphd.conf|" -e 's|--foreground|& --user root|'
	for file in lib/systemd/system/*; do
		place "$file" "$units/${file##*/}" "$@"
	done
	if [ -z "${read_only_etc-}" ]; then
		place lib/sysusers.d/glyphd.conf /etc/sysusers.d/glyphd.conf
		place lib/udev/rules.d/59-glyphd.rules /etc/udev/rules.d/59-glyphd.rules
		[ $action = remove ] || systemd-sysusers /etc/sysusers.d/glyphd.conf
	fi
	if [ -d /run/systemd/system ]; then
		systemctl daemon-reload
		udevadm control --reload || true
		udevadm trigger --action=add --subsystem-match=i2c-dev \
			--subsystem-match=gpio --subsystem-match=pwm --subsystem-match=leds \
			--subsystem-match=backlight || true
	fi
}

place_services() {
	case $manager in
	systemd) place_units ;;
	openrc | procd)
		for name in glyphd glyphkiosk; do
			place $manager/$name /etc/init.d/$name -e "s|/usr/local|$prefix|"
		done
		;;
	esac
}

stop_services() {
	for name in glyphkiosk glyphd; do
		case $manager in
		systemd) systemctl disable --now $name ;;
		openrc) rc-service $name stop && rc-update --all del $name ;;
		procd) /etc/init.d/$name stop && /etc/init.d/$name disable ;;
		esac >/dev/null 2>&1 || true
	done
}

if [ -e /etc/rc.common ]; then
	manager=procd
elif [ ! -d /run/systemd/system ] && [ -x /sbin/openrc-run ]; then
	manager=openrc
elif command -v systemctl >/dev/null; then
	manager=systemd
else
	manager=none
fi

[ "$(id -u)" = 0 ] || fail "this takes root; use sudo"
sbin/glyphd --version >/dev/null 2>&1 ||
	fail "these programs do not run on $(uname -m); take the archive for amd64 (x86_64)," \
		"arm64 (aarch64) or armv6 (any 32-bit ARM from armv6l up)"
umask 022
[ $action = install ] || stop_services
place_programs
place_services

if [ $action = remove ]; then
	echo "glyphd is removed. Its config and kept screens stay."
elif [ -n "${read_only_etc-}" ]; then
	echo "Next: $prefix/sbin/glyphd --setup -c $prefix/glyphd.conf && systemctl enable --now glyphd"
else
	echo "glyphd is in $prefix. Next: sudo glyphd --setup; or after an upgrade, restart its services."
fi
