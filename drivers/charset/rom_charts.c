/*
 * rom_charts.c - the ROMs that are built in, by their CharMap names.
 *
 * Glyphs whose meaning the datasheets leave in doubt are left out.
 */
#include "drivers/charset/rom_charts.h"

#include <stddef.h>

/* Hitachi's Japanese ROM, and that of most clones. */
static const char a00[] = "0x5c ¥\n"
			  "0x7b {|}→←\n"
			  "0xa1 ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ\n"
			  "0xa5 ·\n"
			  "0xb0 ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ\n"
			  "0xc0 ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ\n"
			  "0xd0 ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞ°\n"
			  "0xdf ﾟ\n"
			  "0xe0 αäβεμσρ\n"
			  "0xe2 ß\n"
			  "0xe8 √\n"
			  "0xeb ˣ¢\n"
			  "0xee ñö\n"
			  "0xf2 θ∞ΩüΣπ\n"
			  "0xfa 千万円÷\n"
			  "0xff █\n";

/* Hitachi's European ROM. */
static const char a02[] = "0x10 ▶◀“”⏫⏬●↵↑↓→←≤≥▲▼\n"
			  "0x5c \\\n"
			  "0x7b {|}~⌂\n"
			  "0x80 БДЖЗИЙЛПУЦЧШЩЪЫЭ\n"
			  "0x90 α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩\n"
			  "0xa1 ¡¢£¤¥¦§ƒ©ª«ЮЯ®‘\n"
			  "0xb0 °±²³₧µ¶·ω¹º»¼½¾¿\n"
			  "0xc0 ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ\n"
			  "0xd0 ÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß\n"
			  "0xd8 Ф\n"
			  "0xe0 àáâãäåæçèéêëìíîï\n"
			  "0xf0 ðñòóôõö÷øùúûüýþÿ\n";

/* The other ROM that is sold as European: ST7066U-0B, SED1278F-0B and Winstar's "European II". */
static const char european[] = "0x10 ±≡\n"
			       "0x1a ≈\n"
			       "0x1e ²³\n"
			       "0x5c \\\n"
			       "0x7b {|}~\n"
			       "0x80 ÇüéâäàåçêëèïîìÄÅ\n"
			       "0x90 ÉæÆôöòûùÿÖÜñÑªº¿\n"
			       "0xa0 áíóú¢£¥\n"
			       "0xa8 ƒ¡ÃãÕõØø\n"
			       "0xb0 ˙¨°\n"
			       "0xb4 ´½¼×÷≤≥«»≠√¯\n"
			       "0xc2 ∞◸↵↑↓→←┌┐└┘·®©\n"
			       "0xd0 ™†§¶ΓΔΘΛΞΠΣΥΦΨΩα\n"
			       "0xe0 βγδεζηθικλμνξπρσ\n"
			       "0xf0 τυχψω▼▶◀\n";

static const char cyrillic[] = "0x5c ¢\n"
			       "0x7e ↵\n"
			       "0xa0 БГЁЖЗИЙЛПУФЧШЪЫЭ\n"
			       "0xb0 ЮЯбвгёжзийклмнпт\n"
			       "0xc0 чшъыьэюя«»\n"
			       "0xcb ”№¿ƒ£\n"
			       "0xd9 ↑↓\n"
			       "0xe0 ДЦЩдфцщ\n"
			       "0xea éç\n"
			       "0xef ○\n"
			       "0xf0 ¼⅓½¾\n"
			       "0xfd §¶█\n";

/* Only where it departs from ASCII, and where the displaced characters went. */
static const char ks0073[] = "0x1d ^\n"
			     "0x24 ¤\n"
			     "0x40 ¡\n"
			     "0x5b ÄÖÑÜ§¿\n"
			     "0x7b äöñü\n"
			     "0xc4 _\n"
			     "0xda |\n"
			     "0xfa [\n"
			     "0xfc ]{\n"
			     "0xff }\n";

static const char16_t koi8_r[] = u"   ё            "
				 u"   Ё            "
				 u"юабцдефгхийклмно"
				 u"пярстужвьызшэщчъ"
				 u"ЮАБЦДЕФГХИЙКЛМНО"
				 u"ПЯРСТУЖВЬЫЗШЭЩЧЪ";

static const char16_t cp1251[] = u" ЎўЈ Ґ  Ё Є    Ї"
				 u"  Ііґ   ё№є јЅѕї"
				 u"АБВГДЕЖЗИЙКЛМНОП"
				 u"РСТУФХЦЧШЩЪЫЬЭЮЯ"
				 u"абвгдежзийклмноп"
				 u"рстуфхцчшщъыьэюя";

static const char16_t iso_8859_5[] = u" ЁЂЃЄЅІЇЈЉЊЋЌ ЎЏ"
				     u"АБВГДЕЖЗИЙКЛМНОП"
				     u"РСТУФХЦЧШЩЪЫЬЭЮЯ"
				     u"абвгдежзийклмноп"
				     u"рстуфхцчшщъыьэюя"
				     u"№ёђѓєѕіїјљњћќ§ўџ";

const struct rom_chart rom_charts[] = {
	{ "a00", a00 },
	{ "a02", a02 },
	{ "european", european },
	{ "cyrillic", cyrillic },
	{ "ascii", "" },
	/* The rest are LCDd's names. Under "none", the map only serves to picture the glass. */
	{ "none", a00, .takes_bytes = true },
	{ "hd44780_default", a00 },
	{ "hd44780_euro", a02 },
	{ "hd44780_koi8_r", cyrillic, koi8_r },
	{ "hd44780_cp1251", cyrillic, cp1251 },
	{ "hd44780_8859_5", cyrillic, iso_8859_5 },
	{ "sed1278f_0b", european },
	{ "ea_ks0073", ks0073, .incomplete = true },
	{ "upd16314", "", .incomplete = true },
	{ "weh001602a_1", "", .incomplete = true },
	{ NULL },
};
