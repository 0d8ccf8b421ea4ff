// picture.js - keeps the picture of the panel current, in the chosen colours and at a size that fits.

import { FULL_PITCH, drawDisplay, fittingPitch } from "./display.js";
import { element, setText } from "./dom.js";
import { paletteOf } from "./palette.js";

/** @typedef {import("./display.js").Snapshot} Snapshot */

// Half a period of the controller's own blink.
const BLINK_MS = 410;

/** @type {Partial<Snapshot>} */
const DARK = { on: false, backlight: false, brightness: 0, text: [] };

const canvas = /** @type {HTMLCanvasElement} */ (element("display"));
const save = /** @type {HTMLButtonElement} */ (element("save"));
const themes = [...element("themes").querySelectorAll("input")];

/** @type {Snapshot | undefined} */
let latest;
let working = false;
let blockLit = true;

/** A panel that is not working shows nothing, whatever glyphd has for it. */
function shown() {
	return /** @type {Snapshot} */ (working ? latest : { ...latest, ...DARK });
}

/**
 * @param {HTMLCanvasElement} target
 * @param {number} pitch
 */
function drawOn(target, pitch) {
	// The choice is kept in the address, so that it can be bookmarked.
	const theme = themes.find(({ value }) => location.hash === `#${value}`)
		?? themes.find(({ value }) => value === "oled" && latest?.matrix) ?? themes[0];

	theme.checked = true;
	drawDisplay(target, shown(), { palette: paletteOf(theme.value, shown()), pitch, blockLit });
}

// One pixel of the canvas is one of the device, since scaling would stripe the dots.
function draw() {
	if (!latest)
		return;

	const room = element("panel").clientWidth * devicePixelRatio;
	const largest = Math.floor(FULL_PITCH * devicePixelRatio);

	drawOn(canvas, Math.min(fittingPitch(latest, room), largest));
	// A transform is exact, where a width would be rounded by the layout.
	canvas.style.transform = `scale(${1 / devicePixelRatio})`;
	element("frame").style.width = `${canvas.width / devicePixelRatio}px`;
	element("frame").style.height = `${canvas.height / devicePixelRatio}px`;
	setText(element("text"), shown().text.join("\n"));
}

function blink() {
	if (latest?.cursor.style === "block") {
		blockLit = !blockLit;
		draw();
	}
}

function savePicture() {
	const picture = document.createElement("canvas");
	const link = document.createElement("a");

	drawOn(picture, FULL_PITCH);
	link.href = picture.toDataURL("image/png");
	link.download = "glyphd.png";
	link.click();
}

/** @param {Snapshot} snapshot */
export function showPicture(snapshot) {
	latest = snapshot;
	save.disabled = false;
	draw();
}

/** @param {boolean} isWorking Whether the panel in the picture is. */
export function setPanelWorking(isWorking) {
	if (working !== isWorking) {
		working = isWorking;
		draw();
	}
}

for (const input of themes) {
	input.addEventListener("change", () => {
		history.replaceState(null, "", `#${input.value}`);
		draw();
	});
}
save.addEventListener("click", savePicture);
new ResizeObserver(() => requestAnimationFrame(draw)).observe(document.documentElement);
setInterval(blink, BLINK_MS);
