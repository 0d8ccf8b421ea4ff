# shellcheck shell=bash disable=SC2034 # the tools that source this use them
# The Debian packages that each kind of work needs.

BUILD_PACKAGES=(gcc libc6-dev make autoconf automake pkgconf libevent-dev libgpiod-dev
	libiniparser-dev libutf8proc-dev libncurses-dev libusb-1.0-0-dev libcurl4-openssl-dev
	libmosquitto-dev libjansson-dev libjq-dev libexpat1-dev libmpdclient-dev)
TEST_PACKAGES=(curl libcmocka-dev mosquitto mosquitto-clients openssl perl python3-luma.oled
	python3-pyte python3-pytest python3-pytest-xdist)
# For lcd4linux, which is unpacked among the peers.
TEST_PACKAGES+=(libdbus-1-3 libftdi1 libgd3 libmariadb3 libmpdclient2 libsqlite3-0 libusb-0.1-4
	libvncserver1 libx11-6)
SERVICE_PACKAGES=(flac mpd polkitd apprise prometheus-alertmanager iproute2 nut-client nut-server prometheus
	smartmontools)
BROWSER_PACKAGES=(chromium chromium-driver python3-pil python3-selenium)
KERNEL_PACKAGES=(cpio qemu-system-x86 libelf1)
CLANG_PACKAGES=(clang libclang-rt-dev)
ARMHF_PACKAGES=(gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user)
DEB_PACKAGES=(build-essential debhelper dpkg-dev libcmocka-dev)
STATIC_PACKAGES=(autoconf automake bzip2 cmake gcc libc6-dev libtool make meson patch perl pkgconf
	xz-utils)
ARTEFACT_PACKAGES=(docker-compose iproute2 mmdebstrap qemu-user-static runc skopeo umoci)
INSPECTION_PACKAGES=(git lintian mandoc systemd)
LINT_PACKAGES=(clang-format clang-tidy flake8 git libcmocka-dev node-typescript shellcheck)

# Not installed, but unpacked for the target of a cross build.
CROSS_LIBRARIES=(libcmocka0 libcmocka-dev libevent-core-2.1-7 libevent-extra-2.1-7 libevent-2.1-7
	libevent-dev libgpiod2 libgpiod-dev libiniparser1 libiniparser-dev libutf8proc2
	libutf8proc-dev)
