# assets.awk - turns the page's text files into the table that assets.h declares.

function end_file() {
	if (count)
		print "\t;\n"
}

BEGIN {
	types["css"] = "text/css; charset=utf-8"
	types["html"] = "text/html; charset=utf-8"
	types["js"] = "text/javascript; charset=utf-8"
	types["svg"] = "image/svg+xml"
	print "/* Made from the files of src/web/page by assets.awk. */"
	print "#include \"web/assets.h\"\n"
}

FNR == 1 {
	end_file()
	parts = split(FILENAME, path, "/")
	names[++count] = path[parts]
	print "static const char file" count "[] ="
}

{
	# A question mark could begin a trigraph.
	gsub(/[\\"?]/, "\\\\&")
	print "\t\"" $0 "\\n\""
}

END {
	end_file()
	print "const struct web_asset web_assets[] = {"
	for (i = 1; i <= count; i++) {
		parts = split(names[i], pieces, ".")
		printf "\t{ \"%s\", \"%s\", file%d, sizeof(file%d) - 1 },\n",
			names[i], types[pieces[parts]], i, i
	}
	print "\t{ NULL },\n};"
}
