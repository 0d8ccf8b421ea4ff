// display.js - draws a display on a canvas, dot by dot.

/**
 * @typedef {object} Snapshot
 * @property {number} cols
 * @property {number} rows
 * @property {boolean} backlight
 * @property {boolean} on If not, no dot shows.
 * @property {{style: "off" | "underline" | "block", col: number, row: number}} cursor
 * @property {string[]} text What each row reads as.
 * @property {string} dots Two hexadecimal digits for each row of each cell; bit 4 is leftmost.
 */

/** @typedef {{background: string, off: string, on: string}} Palette */

const OLED = { background: "#050505", off: "#15140e", on: "#ffd83d" };

/** @type {Record<string, {lit: Palette, unlit: Palette}>} */
const THEMES = {
	green: {
		lit: { background: "#a6cc2e", off: "#99bf29", on: "#14240a" },
		unlit: { background: "#5d6e35", off: "#566732", on: "#121a0a" },
	},
	blue: {
		lit: { background: "#2350f0", off: "#1d44d8", on: "#eaf3ff" },
		unlit: { background: "#0d1545", off: "#0b123c", on: "#46548f" },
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
 * @param {Snapshot} snapshot
 * @param {number} col
 * @param {number} row
 * @param {number} y
 * @param {boolean} blockLit
 */
function dotsOf(snapshot, col, row, y, blockLit) {
	const { cursor } = snapshot;
	const covered = cursor.style === "block" ? blockLit
		: cursor.style === "underline" && y === CELL_HEIGHT - 1;
	const at = 2 * ((row * snapshot.cols + col) * CELL_HEIGHT + y);

	if (!snapshot.on)
		return 0;
	if (covered && cursor.col === col && cursor.row === row)
		return FULL_ROW;
	return parseInt(snapshot.dots.slice(at, at + 2), 16);
}

/**
 * The bezel, the background and the bezel's shadow.
 * @param {CanvasRenderingContext2D} context
 * @param {Palette} palette
 */
function drawBackground(context, palette) {
	const { width, height } = context.canvas;
	const metal = context.createLinearGradient(0, 0, 0, height);
	const area = new Path2D();

	metal.addColorStop(0, "#34363a");
	metal.addColorStop(1, "#17181a");
	context.fillStyle = metal;
	context.fillRect(0, 0, width, height);

	area.rect(BEZEL, BEZEL, width - 2 * BEZEL, height - 2 * BEZEL);
	context.fillStyle = palette.background;
	context.fill(area);

	context.save();
	context.clip(area);
	context.shadowColor = "#000";
	context.shadowBlur = MARGIN / 2;
	context.lineWidth = 6;
	context.stroke(area);
	context.restore();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Palette} palette
 * @param {number} dots
 * @param {number} left In dots from the first cell, as is top.
 * @param {number} top
 */
function drawDots(context, palette, dots, left, top) {
	for (let x = 0; x < CELL_WIDTH; x++) {
		context.fillStyle = dots >> (CELL_WIDTH - 1 - x) & 1 ? palette.on : palette.off;
		context.fillRect(BEZEL + MARGIN + (left + x) * PITCH, BEZEL + MARGIN + top * PITCH, DOT, DOT);
	}
}

/**
 * Sizes the canvas to the display, and draws it.
 * @param {HTMLCanvasElement} canvas
 * @param {Snapshot} snapshot
 * @param {string} theme A key of THEMES.
 * @param {boolean} blockLit The phase of a blinking cursor.
 */
export function drawDisplay(canvas, snapshot, theme, blockLit) {
	const palette = snapshot.backlight ? THEMES[theme].lit : THEMES[theme].unlit;
	const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

	canvas.width = 2 * (BEZEL + MARGIN) + (snapshot.cols * (CELL_WIDTH + 1) - 1) * PITCH;
	canvas.height = 2 * (BEZEL + MARGIN) + (snapshot.rows * (CELL_HEIGHT + 1) - 1) * PITCH;
	drawBackground(context, palette);
	for (let row = 0; row < snapshot.rows; row++)
		for (let col = 0; col < snapshot.cols; col++)
			for (let y = 0; y < CELL_HEIGHT; y++)
				drawDots(context, palette, dotsOf(snapshot, col, row, y, blockLit),
					col * (CELL_WIDTH + 1), row * (CELL_HEIGHT + 1) + y);
}
