// display.js - draws a display on a canvas, dot by dot.

/**
 * @typedef {object} Snapshot
 * @property {number} cols
 * @property {number} rows
 * @property {boolean} backlight
 * @property {number} brightness How bright the light looks, from 0 to 1000.
 * @property {string} color The light's: six hexadecimal digits, or "default".
 * @property {boolean} on If not, no dot shows.
 * @property {{style: "off" | "underline" | "block", col: number, row: number}} cursor
 * @property {string[]} text What each row reads as.
 * @property {string} dots Two hexadecimal digits for each row of each cell; bit 4 is leftmost.
 * @property {{width: number, height: number, dots: string}} [matrix] A graphic display's whole
 *   glass, cursor included: row after row of hexadecimal bytes, in which bit 7 is leftmost.
 */

/** @typedef {import("./palette.js").Palette} Palette */

const CELL_WIDTH = 5;
const CELL_HEIGHT = 8;
const FULL_ROW = 0x1f;

// In dots, as is the gap of one between cells.
const BEZEL = 3;
const BORDER = 6;

// The pitch is the distance from one dot to the next, in pixels.
export const FULL_PITCH = 12;
// Below this, a gap between dots would take too much of them.
const GAP_FROM_PITCH = 4;

/** @param {Snapshot} snapshot */
function sizeInDots({ cols, rows, matrix }) {
	return {
		width: 2 * BORDER + (matrix?.width ?? cols * (CELL_WIDTH + 1) - 1),
		height: 2 * BORDER + (matrix?.height ?? rows * (CELL_HEIGHT + 1) - 1),
	};
}

/**
 * The largest pitch at which the display fits a width. It is whole, or the dots would be uneven.
 * @param {Snapshot} snapshot
 * @param {number} pixels
 */
export function fittingPitch(snapshot, pixels) {
	return Math.max(1, Math.floor(pixels / sizeInDots(snapshot).width));
}

/**
 * @param {string} hex
 * @param {number} index
 */
function byteAt(hex, index) {
	return parseInt(hex.slice(2 * index, 2 * index + 2), 16);
}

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

	if (covered && cursor.col === col && cursor.row === row)
		return FULL_ROW;
	return byteAt(snapshot.dots, (row * snapshot.cols + col) * CELL_HEIGHT + y);
}

/**
 * The bezel, the background and the bezel's shadow.
 * @param {CanvasRenderingContext2D} context
 * @param {Palette} palette
 * @param {number} pitch
 */
function drawBackground(context, palette, pitch) {
	const { width, height } = context.canvas;
	const metal = context.createLinearGradient(0, 0, 0, height);
	const bezel = BEZEL * pitch;
	const area = new Path2D();

	metal.addColorStop(0, "#34363a");
	metal.addColorStop(1, "#17181a");
	context.fillStyle = metal;
	context.fillRect(0, 0, width, height);

	area.rect(bezel, bezel, width - 2 * bezel, height - 2 * bezel);
	context.fillStyle = `rgb(${palette.background})`;
	context.fill(area);

	context.save();
	context.clip(area);
	context.shadowColor = "#000";
	context.shadowBlur = bezel / 2;
	context.lineWidth = pitch / 2;
	context.stroke(area);
	context.restore();
}

/**
 * Calls `visit` for every dot, with its distance from the top left one.
 * @param {Snapshot} snapshot
 * @param {boolean} blockLit
 * @param {(x: number, y: number, set: number) => void} visit
 */
function eachDot(snapshot, blockLit, visit) {
	/** @type {(dots: number, count: number, left: number, top: number) => void} */
	const visitRun = (dots, count, left, top) => {
		for (let x = 0; x < count; x++)
			visit(left + x, top, snapshot.on ? dots >> (count - 1 - x) & 1 : 0);
	};

	if (snapshot.matrix) {
		const { width, height, dots } = snapshot.matrix;
		const stride = Math.ceil(width / 8);

		for (let y = 0; y < height; y++)
			for (let x = 0; x < stride; x++)
				visitRun(byteAt(dots, y * stride + x), 8, 8 * x, y);
		return;
	}
	for (let row = 0; row < snapshot.rows; row++)
		for (let col = 0; col < snapshot.cols; col++)
			for (let y = 0; y < CELL_HEIGHT; y++)
				visitRun(dotsOf(snapshot, col, row, y, blockLit), CELL_WIDTH,
					col * (CELL_WIDTH + 1), row * (CELL_HEIGHT + 1) + y);
}

/**
 * Sizes the canvas to the display, and draws it.
 * @param {HTMLCanvasElement} canvas
 * @param {Snapshot} snapshot
 * @param {{palette: Palette, pitch: number, blockLit: boolean}} style
 *   blockLit is the phase of a blinking cursor.
 */
export function drawDisplay(canvas, snapshot, { palette, pitch, blockLit }) {
	const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
	const side = pitch < GAP_FROM_PITCH ? pitch : pitch - Math.ceil(pitch / FULL_PITCH);
	const colors = [`rgb(${palette.off})`, `rgb(${palette.on})`];

	canvas.width = sizeInDots(snapshot).width * pitch;
	canvas.height = sizeInDots(snapshot).height * pitch;
	drawBackground(context, palette, pitch);
	eachDot(snapshot, blockLit, (x, y, set) => {
		context.fillStyle = colors[set];
		context.fillRect((BORDER + x) * pitch, (BORDER + y) * pitch, side, side);
	});
}
