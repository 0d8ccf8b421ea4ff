# shellcheck shell=bash
# Completion for glyphd, glyphctl and glyphkiosk. Options and commands come from their --help.

_glyphd_offer() {
	mapfile -t COMPREPLY < <(compgen "$@" -- "${COMP_WORDS[COMP_CWORD]}")
}

_glyphd_offer_options() {
	_glyphd_offer -W "$("$@" --help 2>/dev/null | sed -n 's/^ \+\(-., \)\?\(--[a-z-]*\).*/\2/p')"
}

# Offering nothing leaves it to the shell, which offers files.
_glyphd() {
	case $3 in
	-d | --driver) _glyphd_offer -W 'hd44780 oled MtxOrb icp_a106 virtual curses text buttons linux_input' ;;
	-u | --user) _glyphd_offer -u ;;
	-s | --syslog | -i | --server-screen) _glyphd_offer -W 'yes no' ;;
	--detect | --bus) _glyphd_offer -W "$(compgen -G '/dev/i2c-*')" ;;
	-c | --config) ;;
	*) _glyphd_offer_options "$1" ;;
	esac
}

_glyphkiosk() {
	[[ $2 != -* ]] || _glyphd_offer_options "$1"
}

_glyphctl() {
	local commands word command=

	commands=$("$1" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ -z $command && $'\n'$commands$'\n' == *$'\n'"$word"$'\n'* ]] && command=$word
	done
	case $3 in
	-p | --priority) _glyphd_offer -W 'hidden background info foreground alert' ;;
	-a | --align) _glyphd_offer -W 'left center right' ;;
	-m | --scroll) _glyphd_offer -W 'marquee bounce wrap off' ;;
	-r | --speed) _glyphd_offer -W 'slow normal fast' ;;
	-b | --backlight) _glyphd_offer -W 'open on off blink flash' ;;
	-c | --color)
		_glyphd_offer -W 'red orange amber yellow green cyan blue purple magenta pink white default'
		;;
	-s | --server) ;;
	*)
		if [[ $2 == -* ]]; then
			_glyphd_offer_options "$1" ${command:+"$command"}
		elif [[ -z $command || $3 == help ]]; then
			_glyphd_offer -W "$commands"
		fi
		;;
	esac
}

complete -o default -F _glyphd glyphd
complete -o default -F _glyphkiosk glyphkiosk
complete -F _glyphctl glyphctl
