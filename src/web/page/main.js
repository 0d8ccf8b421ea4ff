// main.js - joins the page's elements to the daemon's events, keys and posts.

import { FULL_PITCH, drawDisplay, fittingPitch } from "./display.js";
import { follow } from "./feed.js";
import { paletteOf } from "./palette.js";
import { sendPost } from "./post.js";
import { clientRows, panelRows } from "./tables.js";

/** @typedef {import("./display.js").Snapshot} Snapshot */
/** @typedef {{keys: boolean, posts: boolean, panels: import("./tables.js").Panel[]}} Status */

// Half a period of the controller's own blink.
const BLINK_MS = 410;

const KEYS_OFF = "Keys are off for a real panel. To allow them, set AllowKeys=yes in [web].";
const POSTS_OFF = "Posting is off. To allow it, set Token or TokenFile in [web].";

/** @type {Record<string, string | undefined>} */
const KEYBOARD = {
	ArrowUp: "Up",
	ArrowDown: "Down",
	ArrowLeft: "Left",
	ArrowRight: "Right",
	Enter: "Enter",
	Escape: "Escape",
};

/** @param {string} id */
function element(id) {
	return /** @type {HTMLElement} */ (document.getElementById(id));
}

const canvas = /** @type {HTMLCanvasElement} */ (element("display"));
const keys = /** @type {HTMLFieldSetElement} */ (element("keys"));
const save = /** @type {HTMLButtonElement} */ (element("save"));
const form = /** @type {HTMLFormElement} */ (element("post"));
const themes = [...element("themes").querySelectorAll("input")];

/** @type {Snapshot | undefined} */
let snapshot;
let blockLit = true;
let lastPress = Promise.resolve();
let presses = new AbortController();

/**
 * A screen reader would repeat a text that is set again.
 * @param {string} id
 * @param {string} text
 */
function setText(id, text) {
	if (element(id).textContent !== text)
		element(id).textContent = text;
}

/**
 * Leaves alone rows that have not changed, so that text in them can be selected.
 * @param {string} id
 * @param {HTMLTableRowElement[]} rows
 */
function setRows(id, rows) {
	const shown = [...element(id).children];

	rows.forEach((row, i) => {
		if (i >= shown.length)
			element(id).append(row);
		else if (!row.isEqualNode(shown[i]))
			shown[i].replaceWith(row);
	});
	for (const row of shown.slice(rows.length))
		row.remove();
}

/**
 * @param {HTMLCanvasElement} target
 * @param {Snapshot} shown
 * @param {number} pitch
 */
function drawOn(target, shown, pitch) {
	const theme = themes.find((input) => input.checked) ?? themes[0];

	drawDisplay(target, shown, { palette: paletteOf(theme.value, shown), pitch, blockLit });
}

// One pixel of the canvas is one of the device, since scaling would stripe the dots.
function draw() {
	if (!snapshot)
		return;

	const room = element("panel").clientWidth * devicePixelRatio;
	const largest = Math.floor(FULL_PITCH * devicePixelRatio);

	drawOn(canvas, snapshot, Math.min(fittingPitch(snapshot, room), largest));
	// A transform is exact, where a width would be rounded by the layout.
	canvas.style.transform = `scale(${1 / devicePixelRatio})`;
	element("frame").style.width = `${canvas.width / devicePixelRatio}px`;
	element("frame").style.height = `${canvas.height / devicePixelRatio}px`;
}

function blink() {
	if (snapshot?.cursor.style === "block") {
		blockLit = !blockLit;
		draw();
	}
}

/** @param {Snapshot} latest */
function showDisplay(latest) {
	snapshot = latest;
	save.disabled = false;
	setText("text", snapshot.text.join("\n"));
	draw();
}

/** @param {Status} status */
function showStatus(status) {
	keys.disabled = !status.keys;
	setText("keys-note", status.keys ? "" : KEYS_OFF);
	form.hidden = !status.posts;
	setText("posts-off", status.posts ? "" : POSTS_OFF);
	setRows("panels", panelRows(status.panels));
}

/** @param {boolean} live */
function showConnection(live) {
	setText("connection", live ? "Live" : "Not connected; trying again");
	element("connection").className = live ? "badge good" : "badge bad";
	document.body.classList.toggle("lost", !live);
	if (live)
		return;

	// A key that is still on its way must not arrive minutes later.
	keys.disabled = true;
	presses.abort();
	presses = new AbortController();
}

/**
 * @param {string} key
 * @param {AbortSignal} signal
 */
async function send(key, signal) {
	try {
		const reply = await fetch(`keys/${key}`, { method: "POST", signal });

		if (!reply.ok)
			setText("keys-note", await reply.text());
	} catch {
		setText("keys-note", `${key} did not reach glyphd.`);
	}
}

/**
 * Requests made together could overtake each other.
 * @param {string} key
 */
function press(key) {
	const { signal } = presses;

	lastPress = lastPress.then(() => send(key, signal));
}

/** @param {KeyboardEvent} event */
function onKeyDown(event) {
	const key = KEYBOARD[event.key];
	const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
	// A focused control keeps the keys that operate it.
	const claimed = form.contains(document.activeElement) || (key === "Enter"
		? event.target instanceof HTMLButtonElement
		: key !== "Escape" && event.target instanceof HTMLInputElement);

	if (key && !keys.disabled && !modified && !claimed) {
		event.preventDefault();
		press(key);
	}
}

/**
 * After a pointer click, give the keyboard back to the panel.
 * @param {MouseEvent} event
 */
function dropFocus(event) {
	if (event.detail > 0)
		setTimeout(() => /** @type {HTMLElement} */ (document.activeElement).blur());
}

function savePicture() {
	const picture = document.createElement("canvas");
	const link = document.createElement("a");

	drawOn(picture, /** @type {Snapshot} */ (snapshot), FULL_PITCH);
	link.href = picture.toDataURL("image/png");
	link.download = "glyphd.png";
	link.click();
}

/** @param {Event} event */
async function submitPost(event) {
	event.preventDefault();
	setText("post-note", "");

	const { submitter } = /** @type {SubmitEvent} */ (event);
	const { ok, text } = await sendPost(form, submitter?.id === "remove");

	element("post-note").className = ok ? "good" : "bad";
	setText("post-note", text);
}

// The choice is kept in the address, so that it can be bookmarked.
for (const input of themes) {
	if (location.hash === `#${input.value}`)
		input.checked = true;
	input.addEventListener("change", () => {
		history.replaceState(null, "", `#${input.value}`);
		draw();
	});
}
for (const button of keys.querySelectorAll("button"))
	button.addEventListener("click", () => press(button.value));
save.addEventListener("click", savePicture);
form.addEventListener("submit", submitPost);
new ResizeObserver(() => requestAnimationFrame(draw)).observe(document.documentElement);
element("controls").addEventListener("click", dropFocus);
document.addEventListener("keydown", onKeyDown);
setInterval(blink, BLINK_MS);

follow({
	glass: showDisplay,
	status: showStatus,
	clients: (listing) => setRows("clients", clientRows(listing)),
}, showConnection);
