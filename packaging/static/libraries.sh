# shellcheck shell=bash disable=SC2034,SC2154 # it shares its variables with tools/release-static
# The libraries of the static programs, and how each is built. A recipe runs in its source's folder.

# In the order of building: Debian's source package, its suite, whether Debian's patches are
# applied, and the files that hold its licence.
LIBRARIES=(
	"musl trixie patched COPYRIGHT"
	"libevent bookworm patched LICENSE"
	"utf8proc bookworm upstream LICENSE.md"
	"iniparser trixie upstream LICENSE"
	"libgpiod trixie upstream COPYING LICENSES/LGPL-2.1-or-later.txt"
	"libusb-1.0 bookworm patched COPYING"
	"ncurses bookworm patched COPYING"
	"jansson bookworm patched LICENSE"
	"expat bookworm patched expat/COPYING"
	"libonig bookworm patched COPYING"
	"jq bookworm patched COPYING"
	"libmpdclient trixie upstream LICENSES/BSD-2-Clause.txt LICENSES/BSD-3-Clause.txt AUTHORS"
	"zlib bookworm patched LICENSE"
	"openssl bookworm patched LICENSE.txt"
	"curl bookworm patched COPYING"
	"mosquitto bookworm patched LICENSE.txt edl-v10 NOTICE.md"
)

# These make Debian's other builds of curl, for other TLS libraries.
SKIPPED_PATCHES='gnutls|_nss'

with_configure() {
	./configure --host="$triplet" --prefix=/usr --disable-shared --enable-static "$@"
}

with_cmake() {
	cmake -B static -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_INSTALL_PREFIX=/usr \
		-DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_FIND_ROOT_PATH="$root" -DBUILD_SHARED_LIBS=OFF \
		-DCMAKE_FIND_ROOT_PATH_MODE_{LIBRARY,INCLUDE,PACKAGE}=ONLY "$@"
	make -C static install
}

build_musl() {
	local headers=/usr/$triplet/include folder

	CC="$triplet-gcc $machine_flags" CFLAGS="-fPIE -ffile-prefix-map=$PWD=." \
		./configure --target="$triplet" --prefix=/usr --disable-shared --disable-wrapper
	make install
	[ -d "$headers" ] || headers=/usr/include
	# The kernel's headers, and the BSD list macros that distributions add to musl.
	for folder in linux asm asm-generic sys/queue.h; do
		cp -RL "$(realpath -qe {"$headers","$headers/$triplet"}/"$folder" | head -n 1)" \
			"$root/usr/include/$folder"
	done
}

build_libevent() {
	with_configure --disable-{openssl,samples,libevent-regress,debug-mode,thread-support}
	make install
}

build_utf8proc() {
	with_cmake -DUTF8PROC_INSTALL=ON
}

build_iniparser() {
	with_cmake -DBUILD_STATIC_LIBS=ON -DBUILD_{DOCS,EXAMPLES,TESTING}=OFF
}

build_libgpiod() {
	with_configure ac_cv_func_{malloc,realloc}_0_nonnull=yes
	make install
}

build_libusb-1.0() {
	with_configure --disable-udev
	make -C libusb install
	make install-pkgconfigDATA
}

build_ncurses() {
	with_configure --enable-widec --enable-pc-files --with-pkg-config-libdir=/usr/lib/pkgconfig \
		--without-{cxx,cxx-binding,ada,manpages,progs,tests,debug} --with-build-cc=gcc \
		--with-terminfo-dirs=/etc/terminfo:/lib/terminfo:/usr/share/terminfo
	make -C include install
	make -C ncurses install
	make -C misc install.libs
}

build_jansson() {
	with_cmake -DJANSSON_{BUILD_DOCS,EXAMPLES}=OFF -DJANSSON_WITHOUT_TESTS=ON
}

build_expat() {
	cd expat || exit
	./buildconf.sh
	with_configure --without-{xmlwf,examples,tests,docbook}
	make install
	cd ..
}

build_libonig() {
	with_cmake -DBUILD_TEST=OFF -DINSTALL_DOCUMENTATION=OFF
}

build_jq() {
	autoreconf --install
	with_configure --disable-{maintainer-mode,docs,valgrind}
	make src/builtin.inc src/version.h
	make install-libLTLIBRARIES install-includeHEADERS
}

build_libmpdclient() {
	printf '%s\n' '[binaries]' "c = '$CC'" "ar = '$AR'" '[host_machine]' "system = 'linux'" \
		"cpu_family = '${triplet%%-*}'" "cpu = '${triplet%%-*}'" "endian = 'little'" >cross.ini
	env -u CC meson setup static --cross-file cross.ini --prefix=/usr --libdir=lib \
		--default-library=static --buildtype=plain -Ddocumentation=false
	ninja -C static "libmpdclient.a"
	cp static/libmpdclient.a "$root/usr/lib"
	cp static/meson-private/libmpdclient.pc "$root/usr/lib/pkgconfig"
	cp -R include/mpd "$root/usr/include"
	cp "$(find static -name version.h)" "$root/usr/include/mpd"
}

build_zlib() {
	./configure --static --prefix=/usr
	make libz.a
	make install
}

# /etc/ssl is where every distribution has either cert.pem or certs/.
build_openssl() {
	./Configure "$openssl_target" --prefix=/usr --libdir=lib --openssldir=/etc/ssl \
		no-{shared,dso,module,engine,tests,async,autoload-config,legacy,comp,dtls} \
		no-{cms,cmp,ts,ct,srp,srtp,ec2m,sm2,sm3,sm4,aria,camellia,seed,idea,bf,cast,rc2,rc4} \
		no-{mdc2,whirlpool,blake2,ocb,siv,scrypt}
	make build_libs
	make install_dev
}

build_curl() {
	with_configure --with-openssl --with-zlib --with-ca-fallback --without-ca-{bundle,path} \
		--without-{libpsl,libidn2,brotli,zstd,nghttp2,librtmp,libgsasl} \
		--disable-{ftp,file,ldap,rtsp,dict,telnet,tftp,pop3,imap,smb,smtp,gopher,mqtt} \
		--disable-{manual,ntlm,tls-srp}
	make -C lib install
	make -C include install
	make install-pkgconfigDATA
}

build_mosquitto() {
	make -C lib libmosquitto.a WITH_STATIC_LIBRARIES=yes WITH_SHARED_LIBRARIES=no CROSS_COMPILE=
	cp lib/libmosquitto.a "$root/usr/lib"
	cp include/*.h "$root/usr/include"
	sed -e 's|@CMAKE_INSTALL_PREFIX@|/usr|' -e 's|@[A-Z_]*LIBDIR@|lib|' -e 's|@VERSION@|2.0|' \
		libmosquitto.pc.in >"$root/usr/lib/pkgconfig/libmosquitto.pc"
}
