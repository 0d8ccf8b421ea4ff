# shellcheck shell=bash
# What the tools share: installing packages, and building variants. Run from the top of the tree.
set -euo pipefail

# shellcheck source=tools/packages.sh
. tools/packages.sh

JOBS=$(nproc)
export PYTHONDONTWRITEBYTECODE=1

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		echo "This takes root, and there is no sudo. Please run as root: $*" >&2
		exit 1
	fi
}

is_debian() {
	command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

# Installs those of the named Debian packages that are missing. Elsewhere, lists them.
need() {
	local package missing=()

	if ! is_debian; then
		echo "This needs your system's equivalents of these Debian packages: $*" >&2
		return
	fi
	for package; do
		[[ $(dpkg-query -Wf '<${db:Status-Status}>' "$package" 2>/dev/null) == *'<installed>'* ]] ||
			missing+=("$package")
	done
	[ ${#missing[@]} = 0 ] && return
	echo "Installing with apt-get: ${missing[*]}" >&2
	as_root apt-get -qq update
	as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null
}

# Unpacks LCDd and its clients, which the tests and the benchmark run beside glyphd.
need_peers() {
	export GLYPHD_PEERS=${GLYPHD_PEERS:-$PWD/build/peers}
	if ! is_debian && [ ! -e "$GLYPHD_PEERS/complete" ]; then
		echo "This needs Debian 12's lcdproc packages. Unpack them with" \
			"tests/rigs/fetch-peers on Debian, and name the folder in GLYPHD_PEERS." >&2
		exit 1
	fi
	tests/rigs/fetch-peers "$GLYPHD_PEERS" 2>/dev/null && return
	echo "Refreshing the package lists with apt-get update" >&2
	as_root apt-get -qq update
	tests/rigs/fetch-peers "$GLYPHD_PEERS"
}

# Debian's own interpreter is the one that sees Debian's Python packages.
python() {
	/usr/bin/python3 "$@"
}

# Sets `options` for a build by clang against Debian 13's libgpiod 2 and iniparser 4.2.
options_for_clang() {
	local usr=$PWD/build/debian13/root/usr lib

	tests/rigs/fetch-debian build/debian13 trixie "$(dpkg --print-architecture)" \
		libgpiod3 libgpiod-dev libiniparser4 libiniparser-dev
	lib=$usr/lib/$(gcc -print-multiarch)
	options=(--enable-werror CC=clang CFLAGS=-O0 "CPPFLAGS=-I$usr/include"
		"LDFLAGS=-L$lib -Wl,-rpath,$lib" GPIOD_CFLAGS=' ' GPIOD_LIBS=-lgpiod)
}

# options_for_cross ARCHITECTURE TRIPLET: sets `options` for a build with Debian 12's libraries.
options_for_cross() {
	local root=$PWD/build/$1-libraries/root

	need "gcc-$2" "libc6-dev-$1-cross" qemu-user
	tests/rigs/fetch-debian "build/$1-libraries" bookworm "$1" "${CROSS_LIBRARIES[@]}"
	options=(--enable-werror --without-ncurses "--host=$2" CFLAGS=-O1
		"CPPFLAGS=-I$root/usr/include -I$root/usr/include/$2"
		"LDFLAGS=-L$root/usr/lib/$2 -Wl,-rpath,$root/usr/lib/$2"
		PKG_CONFIG=pkg-config "PKG_CONFIG_LIBDIR=$root/usr/lib/$2/pkgconfig")
}

configure() {
	local options=()

	[ -x configure ] || autoreconf --install 2>&1 | { grep -v ': installing ' || true; }
	[ -e "build/$1/Makefile" ] && return
	case $1 in
	release) ;;
	asan) options=(--enable-werror "--with-sanitizers=address,undefined" "CFLAGS=-O1 -g") ;;
	tsan) options=(--enable-werror --with-sanitizers=thread "CFLAGS=-O0 -g") ;;
	fuzz)
		need "${CLANG_PACKAGES[@]}"
		options=(--enable-werror "--with-sanitizers=fuzzer-no-link,address,undefined"
			CC=clang "CFLAGS=-O1 -g")
		;;
	clang) need "${CLANG_PACKAGES[@]}" && options_for_clang ;;
	armhf) options_for_cross armhf arm-linux-gnueabihf ;;
	arm64) options_for_cross arm64 aarch64-linux-gnu ;;
	*)
		echo "There is no variant \"$1\"; ./dev help lists them." >&2
		exit 2
		;;
	esac
	mkdir -p "build/$1"
	(cd "build/$1" && ../../configure --quiet "${options[@]}")
}

# build VARIANT [MAKE-ARGUMENT...]
build() {
	echo "Building in build/$1" >&2
	configure "$1"
	make --no-print-directory -s -j"$JOBS" -C "build/$1" AM_DEFAULT_VERBOSITY=1 "${@:2}"
}

# The project's files that match the patterns, committed or not.
files() {
	git ls-files --cached --others --exclude-standard -- "$@"
}
