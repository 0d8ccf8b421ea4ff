/*
 * rom_charts.c - the ROMs that are built in, by their CharMap names.
 *
 * Glyphs whose meaning the datasheets leave in doubt are left out.
 */
#include "drivers/charset/rom_charts.h"

#include <stddef.h>

#define BLANK_8	 "U+20 U+20 U+20 U+20 U+20 U+20 U+20 U+20 "
#define BLANK_16 BLANK_8 BLANK_8

/* Hitachi's Japanese ROM, and that of most clones. */
static const char a00[] = "0x10 " BLANK_16 "\n"
			  "0x5c ¥\n"
			  "0x7b {|}→←\n"
			  "0x80 " BLANK_16 BLANK_16 "\n"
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

/* Winstar's "Western European I": a WS0010 with FontBank=1. */
static const char ws0010_western[] = "0x5c ¥\n"
				     "0x7b {|}→←\n"
				     "0x80 ÛÙÚÜûùúÔÒÓºôòóö¿\n"
				     "0x90 ÊÈÉËêèéë\n"
				     "0x99 Ä\n"
				     "0x9b âàáä\n"
				     "0xa0 ªîìíï¡Ññ\n"
				     "0xaf Æ\n"
				     "0xb0 §±ĳ↑↓↵ƒ£\n"
				     "0xbc ¶½⅓¼\n"
				     "0xc0 øĿÐßç\n"
				     "0xc6 ¤\n"
				     "0xc8 µØÿÃ¢ãÕõ\n"
				     "0xd0 ˙¨°\n"
				     "0xd4 ´˜÷«»ŀ\\×®©\n"
				     "0xe0 α\n"
				     "0xe6 ρ\n"
				     "0xf2 θ∞ΩβΣ\n"
				     "0xff █\n";

/* As fitted to the EA DIP204-4. Many ASCII signs are not at their ASCII codes. */
static const char ks0073[] = "0x10 ▶◀⏫⏬«»↖↗↙↘▲▼↵^ˇ█\n"
			     "0x24 ¤\n"
			     "0x40 ¡\n"
			     "0x5b ÄÖÑÜ§¿\n"
			     "0x7b äöñüà\n"
			     "0x80 °¹²³⁴⁵⁶⁷⁸⁹½¼±≥≤µ\n"
			     "0x80 ⁰\n"
			     "0x90 ♪♫🔔♥◆\n"
			     "0x96 ｢｣“”\n"
			     "0x9c αεδ∞\n"
			     "0xa0 @£$¥èéùìòÇ\n"
			     "0xab Øø\n"
			     "0xae Åå\n"
			     "0xb0 Δ¢ΦτλΩπΨΣΘΞ●ÆæßÉ\n"
			     "0xc0 ΓΛΠΥ_ÈÊêçğŞşİı~◇\n"
			     "0xd5 ƒ\n"
			     "0xda |\n"
			     "0xdb ₧□·↑→\n"
			     "0xe0 ↓←ÁÍÓÚÝáíóúýÔôŮů\n"
			     "0xf0 ČĚŘŠŽčěřšž[\\]{¦}\n";

/* The µPD16314-002 and PT6314-001 VFD controllers. */
static const char upd16314[] = "0x19 ♪℃℉▼▶◀▲\n"
			       "0x5c ¥\n"
			       "0x7b {|}→←\n"
			       "0x80 Ä\n"
			       "0x82 Åáå\n"
			       "0x86 ÖöØøÜü\\≠~§\n"
			       "0x90 Ææ£₧●○◆◇¦Ç\n"
			       "0x9b ≤≥↵↑↓\n"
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

/* ST7032-0D and ST7036-0A. */
static const char st7032[] = "0x10 ™†§¶ΓΔΘΛΞΠΣΥΦΨΩα\n"
			     "0x5c ¥\n"
			     "0x7b {|}→←\n"
			     "0x80 ÇüéâäàåçêëèïîìÄÅ\n"
			     "0x90 ÉæÆôöòûùÿÖÜñÑªº¿\n"
			     "0xa1 ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ\n"
			     "0xa5 ·\n"
			     "0xb0 ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ\n"
			     "0xc0 ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ\n"
			     "0xd0 ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ\n"
			     "0xe0 áíóú¢£¥₧ƒ¡ÃãÕõØø\n"
			     "0xf0 ˙¨°`´½¼×÷≤≥«»≠√¯\n";

/* The first four lists follow what LCDd 0.5.9 sends to the panel. */

const struct byte_run rom_default_bytes[] = {
	{ 0x1a, U"→←" },
	{ 0x7f, U"←" },
	{ 0xff, U"█" },
	{ 0 },
};

static const struct byte_run latin1[] = { { 0 } };

static const struct byte_run european_bytes[] = { { 0x1a, U"→←" }, { 0 } };

static const struct byte_run ks0073_bytes[] = {
	{ 0x1a, U"→←" },
	{ 0x80, U"▶◀⏫⏬«»↖↗↙↘▲▼↵±≥≤" },
	{ 0x90, U"µ♪♫🔔♥◆\x95｢｣λΩπ●◇↑↓" },
	{ 0 },
};

static const struct byte_run koi8_r[] = {
	{ 0x8d, U"█" },
	{ 0x9c, U"°²·÷" },
	{ 0xa3, U"ё" },
	{ 0xb3, U"Ё" },
	{ 0xc0, U"юабцдефгхийклмнопярстужвьызшэщчъ" },
	{ 0xe0, U"ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧЪ" },
	{ 0 },
};

static const struct byte_run cp1251[] = {
	{ 0x80, U"ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–— ™љ›њќћџ" },
	{ 0xa0, U" ЎўЈ Ґ  Ё Є    Ї  Ііґ   ё№є јЅѕї" },
	{ 0xc0, U"АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ" },
	{ 0xe0, U"абвгдежзийклмнопрстуфхцчшщъыьэюя" },
	{ 0 },
};

static const struct byte_run iso_8859_5[] = {
	{ 0xa1, U"ЁЂЃЄЅІЇЈЉЊЋЌ ЎЏ" },
	{ 0xb0, U"АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ" },
	{ 0xd0, U"абвгдежзийклмнопрстуфхцчшщъыьэюя" },
	{ 0xf0, U"№ёђѓєѕіїјљњћќ§ўџ" },
	{ 0 },
};

const struct rom_chart rom_charts[] = {
	{ "a00", a00, rom_default_bytes },
	{ "a02", a02, latin1 },
	{ "european", european, european_bytes },
	{ "cyrillic", cyrillic, rom_default_bytes },
	{ "st7032", st7032, rom_default_bytes },
	{ "ascii", "", rom_default_bytes },
	/* The rest are LCDd's names. Under "none", the map only serves to draw snapshots. */
	{ "none", a00, latin1, .takes_bytes = true },
	{ "hd44780_default", a00, rom_default_bytes },
	{ "hd44780_euro", a02, latin1 },
	{ "hd44780_koi8_r", a02, koi8_r, .is_cyrillic = true },
	{ "hd44780_cp1251", a02, cp1251, .is_cyrillic = true },
	{ "hd44780_8859_5", a02, iso_8859_5, .is_cyrillic = true },
	{ "sed1278f_0b", european, european_bytes },
	{ "ea_ks0073", ks0073, ks0073_bytes },
	{ "upd16314", upd16314, rom_default_bytes },
	{ "weh001602a_1", ws0010_western, rom_default_bytes },
	{ NULL },
};
