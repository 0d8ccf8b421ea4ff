/* translit.c - which characters look the same, and which can stand in for which. */
#include "base/text/translit.h"

#include <uchar.h>
#include <utf8proc.h>

#include "base/macros.h"

#define ASCII_END	     0x80
#define HIRAGANA_FIRST	     u'ぁ'
#define HIRAGANA_LAST	     u'ゖ'
#define HIRAGANA_TO_KATAKANA (u'ァ' - u'ぁ')
#define WIDE_FIRST	     u'！'
#define WIDE_LAST	     u'～'
#define WIDE_TO_ASCII	     (u'！' - '!')

/* The longest compatibility decomposition that is worth a look. */
#define PARTS_MAX 4

/* Each character of `from` goes to the one at the same place in `to`. */
struct translit_pairs {
	const char16_t *from, *to;
};

static const struct translit_pairs same_shapes[] = {
	/* Cyrillic as Latin */
	{ u"АВЕКМНОРСТХЅІЈЁЇ", u"ABEKMHOPCTXSIJËÏ" },
	{ u"аеорсухѕіјёї", u"aeopcyxsijëï" },
	/* Greek as Latin, and as Cyrillic */
	{ u"ΑΒΕΖΗΙΚΜΝΟΡΤΥΧΪΫοό", u"ABEZHIKMNOPTYXÏŸoó" },
	{ u"ΓΠΦκĸ", u"ГПФкк" },
	/* Signs as the letters that they came from */
	{ u"µ∆∑∏Đ", u"μΔΣПÐ" },
	/* Spaces, hyphens and other punctuation */
	{ u"\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", u"        " },
	{ u"\u00ad‐‑‒–−־ʼ’∙⋅∕⁄∣", u"-------''··//|" },
	{ u"˚", u"°" },
	{ u"►◄⏎❤￥", u"▶◀↵♥¥" },
	/* Japanese as its half-width forms */
	{ u"。「」、・ー゛゜", u"｡｢｣､･ｰﾞﾟ" },
	{ u"アイウエオカキクケコサシスセソタチツテト", u"ｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄ" },
	{ u"ナニヌネノハヒフヘホマミムメモヤユヨ", u"ﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖ" },
	{ u"ラリルレロワヲンァィゥェォャュョッ", u"ﾗﾘﾙﾚﾛﾜｦﾝｧｨｩｪｫｬｭｮｯ" },
	{ u"ヮヰヱヵヶ", u"ﾜｲｴｶｹ" },
	{ NULL, NULL },
};

/* Only those that Unicode's decompositions miss or get wrong. */
static const struct translit_pairs simpler_forms[] = {
	{ u"ŁłØøÐđĦħŦŧŊŋıŉƒ", u"LlOoDdHhTtNninf" },
	{ u"ҐґЄє", u"ГгEe" },
	{ u"ςθλφψ", u"σΘΛΦΨ" },
	{ u"ךםןףץ", u"כמנפצ" },
	{ u"‘‚′´“”„″¨«»‹›", u"','\'\"\"\"\"\"<><>" },
	{ u"—―¯¦¡¿×·•¸˙˜ˆ", u"---|!?x.·,'~^" },
	{ u"˝΄΅᾽᾿῾῀˛ͺ‗‾￣", u"\"'\"'''~,,_--" },
	{ u"─━═│┃║┌┐└┘├┤┬┴┼", u"--=|||+++++++++" },
	{ NULL, NULL },
};

static const struct translit_pairs approximations[] = {
	{ u"\\|{}~", u"/!()-" },
	{ u"ÆæŒœßẞðÞþƏə", u"AaOosSdPpEe" },
	{ u"ΔΘΛΞΣΨΩ", u"DOLXSYW" },
	{ u"αβγδεζηθιλμνξπρστυφχψω", u"abydezn8iluvxnpstufxyw" },
	{ u"БГДЖЗИЙЛПУФЦЧШЩЪЫЬЭЮЯЂЉЊЋЏ", u"6GDZ3UILnYFC4WW'YbEURDLNCD" },
	{ u"бгджзийлпфцчшщъыьэюяђљњћџ", u"6rdz3uilnfc4ww'ybeuRdlncd" },
	{ u"€£¥¢₽₴₹₺§©®°±÷¬", u"ELYcPHRLScRo+/-" },
	{ u"←→↑↓↔↕↵◀▶▲▼⏫⏬≤≥≈≡≠√", u"<>^v-|<<>^v^v<>~=#V" },
	{ u"█▓▒░■□●○◆★♥✓✔✗✘†‰", u"###:#o*o***vvxx+%" },
	{ u"｡｢｣､･ｰﾞﾟ", u".[],.-\"°" },
	{ NULL, NULL },
};

static uint32_t look_up(const struct translit_pairs *table, uint32_t code_point)
{
	for (const struct translit_pairs *row = table; row->from; row++)
		for (size_t i = 0; row->from[i]; i++)
			if (row->from[i] == code_point)
				return row->to[i];
	return 0;
}

uint32_t translit_shape(uint32_t code_point)
{
	uint32_t shape;

	if (code_point < ASCII_END)
		return code_point;
	if (code_point >= WIDE_FIRST && code_point <= WIDE_LAST)
		return code_point - WIDE_TO_ASCII;
	if (code_point >= HIRAGANA_FIRST && code_point <= HIRAGANA_LAST)
		code_point += HIRAGANA_TO_KATAKANA;
	shape = look_up(same_shapes, code_point);
	return shape ? shape : code_point;
}

static bool is_mark(int32_t code_point)
{
	return utf8proc_category(code_point) == UTF8PROC_CATEGORY_MN;
}

/* What is left without accents and styling, or 0 if that is not one other character: ½ is no 1. */
static uint32_t strip_marks(uint32_t code_point)
{
	int32_t parts[PARTS_MAX];
	utf8proc_ssize_t count = utf8proc_decompose_char(
		(int32_t)code_point, parts, PARTS_MAX, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);

	if (count < 1 || count > PARTS_MAX || (uint32_t)parts[0] == code_point)
		return 0;
	/* An accent that stands alone is a blank and a mark, and the mark is all there is to see.
	 */
	if (parts[0] == ' ' && count > 1)
		return 0;
	for (utf8proc_ssize_t i = 1; i < count; i++)
		if (!is_mark(parts[i]) && parts[i] != parts[0])
			return 0;
	return (uint32_t)parts[0];
}

uint32_t translit_simplify(uint32_t code_point)
{
	uint32_t listed = look_up(simpler_forms, code_point);

	if (listed)
		return listed;
	/* Small Cyrillic letters read well as capitals, of which the ROMs hold more. */
	if (code_point >= u'а' && code_point <= u'я')
		return (uint32_t)utf8proc_toupper((int32_t)code_point);
	/* A half-width kana decomposes to the full-width one, whose shape is itself again. */
	if (code_point >= u'｡' && code_point <= u'ﾟ')
		return 0;
	return strip_marks(code_point);
}

uint32_t translit_approximate(uint32_t code_point)
{
	return look_up(approximations, code_point);
}
