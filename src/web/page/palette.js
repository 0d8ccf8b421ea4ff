// palette.js - the colours of a display, from a theme and the state of its light.

/** @typedef {number[]} Rgb Three channels, from 0 to 255. */
/** @typedef {{background: Rgb, off: Rgb, on: Rgb}} Palette */

const BRIGHTNESS_FULL = 1000;
const BLACK = [0, 0, 0];
const WHITE = [255, 255, 255];

/** @param {string} hex Six digits. */
function rgb(hex) {
	return [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

/** @param {string[]} colors The background, a dot that is off, and one that is on. */
function palette(...colors) {
	const [background, off, on] = colors.map(rgb);

	return { background, off, on };
}

/**
 * @param {Rgb} from
 * @param {Rgb} to
 * @param {number} share Of `to`, from 0 to 1.
 */
function mix(from, to, share) {
	return from.map((channel, i) => Math.round(channel + (to[i] - channel) * share));
}

/**
 * Dark dots in front of the light. Some white keeps them readable on blue.
 * @param {Rgb} light
 */
function positive(light) {
	const background = mix(light, WHITE, 0.25);

	return { background, off: mix(background, BLACK, 0.07), on: mix(background, BLACK, 0.88) };
}

/**
 * Dots of light on a dark background.
 * @param {Rgb} light
 */
function negative(light) {
	const on = mix(light, WHITE, 0.25);

	return { background: mix(on, BLACK, 0.94), off: mix(on, BLACK, 0.88), on };
}

/** @type {Record<string, {lit: Palette, unlit: Palette, tint: (light: Rgb) => Palette}>} */
const THEMES = {
	green: {
		lit: palette("a6cc2e", "99bf29", "14240a"),
		unlit: palette("5d6e35", "566732", "121a0a"),
		tint: positive,
	},
	blue: {
		lit: palette("2350f0", "1d44d8", "eaf3ff"),
		unlit: palette("0d1545", "0b123c", "46548f"),
		tint: negative,
	},
	oled: {
		lit: palette("050505", "15140e", "ffd83d"),
		unlit: palette("050505", "0d0c09", "66561a"),
		tint: negative,
	},
};

/**
 * @param {string} theme A key of THEMES.
 * @param {import("./display.js").Snapshot} snapshot
 * @returns {Palette}
 */
export function paletteOf(theme, { color, brightness }) {
	const { lit, unlit, tint } = THEMES[theme];
	const full = color === "default" ? lit : tint(rgb(color));
	const share = brightness / BRIGHTNESS_FULL;

	return {
		background: mix(unlit.background, full.background, share),
		off: mix(unlit.off, full.off, share),
		on: mix(unlit.on, full.on, share),
	};
}
