# font.awk - turns the pixel art of font.txt into the table that font_table.h declares.

function fail(problem) {
	printf "%s:%d: %s\n", FILENAME, FNR, problem >"/dev/stderr"
	failed = 1
	exit 1
}

function read_code_points(    i, digits) {
	count = NF
	for (i = 1; i <= count; i++) {
		if ($i !~ /^U\+[0-9A-F]+$/)
			fail("expected a code point such as U+00E9, not " $i)
		digits = substr("000000", 1, 8 - length($i)) substr($i, 3)
		if (digits <= previous)
			fail($i " is out of order")
		previous = digits
		entry[i] = "\t{ 0x" digits ", { {"
	}
}

function read_dots(    i, x, bits) {
	if (NF != count)
		fail("expected the dots of " count " characters")
	for (i = 1; i <= count; i++) {
		if ($i !~ /^[.#][.#][.#][.#][.#]$/)
			fail("expected five dots, each . or #, not " $i)
		bits = 0
		for (x = 1; x <= 5; x++)
			bits = 2 * bits + (substr($i, x, 1) == "#")
		entry[i] = entry[i] sprintf(" 0x%02x,", bits)
	}
}

BEGIN {
	BAND_LINES = 10
	print "/* Made from font.txt by font.awk. */"
	print "#include \"drivers/charset/font_table.h\"\n"
	print "const struct font_entry font_table[] = {"
}

line == 0 && /^(\/\/|$)/ { next }
{ line++ }
line == 1 { read_code_points() }
line > 2 { read_dots() }
line == BAND_LINES {
	for (n = 1; n <= count; n++)
		print entry[n] " } } },"
	total += count
	line = 0
}

END {
	if (failed)
		exit 1
	if (line != 0)
		fail("the last band is cut short")
	print "};\n\nconst size_t font_table_size = " total ";"
}
