# Makes glyphd.conf(5) from the manual, so that each key is described in one place.
# It takes all of the first page, and from the others their tables of keys and values.

function inline(text,    parts, count, i, out) {
	gsub(/\\\|/, "|", text)
	gsub(/\\/, "\\\\e", text)
	gsub(/\]\([^)]*\)/, "\001", text)
	while (match(text, /\[[^][]*\001/))
		text = substr(text, 1, RSTART - 1) substr(text, RSTART + 1, RLENGTH - 2) \
			substr(text, RSTART + RLENGTH)
	gsub(/\*\*/, "", text)
	gsub(/-/, "\\-", text)
	count = split(text, parts, "`")
	for (i = 1; i <= count; i++)
		out = out (i % 2 ? parts[i] : "\\fB" parts[i] "\\fR")
	return (out ~ /^[.']/ ? "\\&" : "") out
}

function cells(row, into,    count, i) {
	gsub(/\\\|/, "\002", row)
	count = split(row, into, / *\| */)
	for (i = 2; i < count; i++)
		gsub(/\002/, "|", into[i])
	return count - 1
}

function heading() {
	if (section != "")
		print ".SH \"" toupper(inline(section)) "\""
	if (subsection != "")
		print ".SS \"" inline(subsection) "\""
	fresh = fresh || section != "" || subsection != ""
	section = subsection = ""
}

function paragraph(macro) {
	heading()
	if (!fresh || macro != ".PP")
		print macro
	fresh = 0
}

# The first cell is the term. Its meaning is plain text, and other cells get their titles.
function table_row(    row, last, i, notes) {
	last = cells($0, row)
	paragraph(".TP")
	print inline(row[2])
	if (titles[last] == "Meaning" || last == 3)
		print inline(row[last--])
	for (i = 3; i <= last; i++)
		if (row[i] != "")
			print inline(titles[i] ": " row[i] (row[i] ~ /\.$/ ? "" : "."))
}

BEGIN {
	print ".TH GLYPHD.CONF 5 2026-12-20"
	print ".SH NAME\nglyphd.conf \\- the config file of glyphd"
	print ".SH DESCRIPTION"
	fresh = 1
}

FNR == 1 { whole = NR == 1; subsection = "" }

/^```/ {
	in_example = !in_example
	if (whole && in_example)
		paragraph(".PP")
	if (whole)
		print in_example ? ".RS\n.nf" : ".fi\n.RE"
	next
}
in_example { if (whole) print inline($0); next }

/^# / { if (!whole) section = substr($0, 3); next }
/^## / { if (whole) section = substr($0, 4); else subsection = substr($0, 4); next }
/^#/ { subsection = $0; sub(/^#+ /, "", subsection); next }

/^\|/ && !in_table {
	in_table = 1
	cells($0, titles)
	wanted = whole || titles[2] ~ /^(Key|`)/ || titles[3] == "Key"
	if (titles[2] ~ /^`/) {
		paragraph(".PP")
		print inline(titles[2] " is one of these:")
	}
	next
}
/^\|/ { if (wanted && !/^\|---/) table_row(); next }
/^$/ { in_table = in_paragraph = 0; next }

whole {
	if (sub(/^- /, ""))
		paragraph(".IP \\(bu 2")
	else if (!in_paragraph)
		paragraph(".PP")
	in_paragraph = 1
	sub(/^ +/, "")
	print inline($0)
}

END {
	print ".SH \"SEE ALSO\"\n.BR glyphd (8)\n.PP"
	print "The manual in " docdir " has wiring tables and trouble\\-shooting."
}
