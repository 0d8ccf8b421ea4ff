// glass.js - draws a panel's glass on a canvas, dot by dot.

/**
 * @typedef {object} Glass
 * @property {number} cols
 * @property {number} rows
 * @property {boolean} backlight
 * @property {boolean} on If not, no dot shows.
 * @property {{style: "off" | "underline" | "block", col: number, row: number}} cursor
 * @property {string[]} text What each row reads as.
 * @property {string} dots Two hexadecimal digits for each row of each cell; bit 4 is leftmost.
 */

/** @typedef {{glass: string, clear: string, set: string}} Palette */

const OLED = { glass: "#050505", clear: "#15140e", set: "#ffd83d" };

/** @type {Record<string, {lit: Palette, unlit: Palette}>} */
const LOOKS = {
	green: {
		lit: { glass: "#a6cc2e", clear: "#99bf29", set: "#14240a" },
		unlit: { glass: "#5d6e35", clear: "#566732", set: "#121a0a" },
	},
	blue: {
		lit: { glass: "#2350f0", clear: "#1d44d8", set: "#eaf3ff" },
		unlit: { glass: "#0d1545", clear: "#0b123c", set: "#46548f" },
	},
	oled: { lit: OLED, unlit: OLED },
};

const CELL_WIDTH = 5;
const CELL_HEIGHT = 8;
const FULL_ROW = 0x1f;

// In pixels. Cells are a dot's pitch apart.
const PITCH = 12;
const DOT = 11;
const BEZEL = 36;
const MARGIN = 36;

/**
 * The dots of one row of a cell, with the cursor over them.
 * @param {Glass} glass
 * @param {number} col
 * @param {number} row
 * @param {number} y
 * @param {boolean} blockLit
 */
function dotsOf(glass, col, row, y, blockLit) {
	const { cursor } = glass;
	const covered = cursor.style === "block" ? blockLit
		: cursor.style === "underline" && y === CELL_HEIGHT - 1;
	const at = 2 * ((row * glass.cols + col) * CELL_HEIGHT + y);

	if (!glass.on)
		return 0;
	if (covered && cursor.col === col && cursor.row === row)
		return FULL_ROW;
	return parseInt(glass.dots.slice(at, at + 2), 16);
}

/**
 * The bezel, the glass within it, and the shadow that the one casts on the other.
 * @param {CanvasRenderingContext2D} pen
 * @param {Palette} palette
 */
function drawBackground(pen, palette) {
	const { width, height } = pen.canvas;
	const metal = pen.createLinearGradient(0, 0, 0, height);
	const pane = new Path2D();

	metal.addColorStop(0, "#34363a");
	metal.addColorStop(1, "#17181a");
	pen.fillStyle = metal;
	pen.fillRect(0, 0, width, height);

	pane.rect(BEZEL, BEZEL, width - 2 * BEZEL, height - 2 * BEZEL);
	pen.fillStyle = palette.glass;
	pen.fill(pane);

	pen.save();
	pen.clip(pane);
	pen.shadowColor = "#000";
	pen.shadowBlur = MARGIN / 2;
	pen.lineWidth = 6;
	pen.stroke(pane);
	pen.restore();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Palette} palette
 * @param {number} dots
 * @param {number} left In dots from the first cell, as is top.
 * @param {number} top
 */
function drawDots(pen, palette, dots, left, top) {
	for (let x = 0; x < CELL_WIDTH; x++) {
		pen.fillStyle = dots >> (CELL_WIDTH - 1 - x) & 1 ? palette.set : palette.clear;
		pen.fillRect(BEZEL + MARGIN + (left + x) * PITCH, BEZEL + MARGIN + top * PITCH, DOT, DOT);
	}
}

/**
 * Sizes the canvas to the glass, and draws it.
 * @param {HTMLCanvasElement} canvas
 * @param {Glass} glass
 * @param {string} look A key of LOOKS.
 * @param {boolean} blockLit The phase of a blinking cursor.
 */
export function drawGlass(canvas, glass, look, blockLit) {
	const palette = glass.backlight ? LOOKS[look].lit : LOOKS[look].unlit;
	const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

	canvas.width = 2 * (BEZEL + MARGIN) + (glass.cols * (CELL_WIDTH + 1) - 1) * PITCH;
	canvas.height = 2 * (BEZEL + MARGIN) + (glass.rows * (CELL_HEIGHT + 1) - 1) * PITCH;
	drawBackground(pen, palette);
	for (let row = 0; row < glass.rows; row++)
		for (let col = 0; col < glass.cols; col++)
			for (let y = 0; y < CELL_HEIGHT; y++)
				drawDots(pen, palette, dotsOf(glass, col, row, y, blockLit),
					col * (CELL_WIDTH + 1), row * (CELL_HEIGHT + 1) + y);
}
