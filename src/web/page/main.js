// main.js - joins the page's elements to the daemon's events and keys.

import { follow } from "./feed.js";
import { drawDisplay } from "./display.js";
import { clientRows, panelRows } from "./tables.js";

/** @typedef {import("./display.js").Snapshot} Snapshot */
/** @typedef {{keys: boolean, panels: import("./tables.js").Panel[]}} Status */

// Half a period of the controller's own blink.
const BLINK_MS = 410;

const KEYS_OFF = "Keys are off for a real panel. To allow them, set AllowKeys=yes in [web].";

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

function draw() {
	const theme = themes.find((input) => input.checked) ?? themes[0];

	if (snapshot)
		drawDisplay(canvas, snapshot, theme.value, blockLit);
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
	const claimed = key === "Enter" ? event.target instanceof HTMLButtonElement
		: key !== "Escape" && event.target instanceof HTMLInputElement;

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
	const link = document.createElement("a");

	link.href = canvas.toDataURL("image/png");
	link.download = "glyphd.png";
	link.click();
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
element("controls").addEventListener("click", dropFocus);
document.addEventListener("keydown", onKeyDown);
setInterval(blink, BLINK_MS);

follow({
	glass: showDisplay,
	status: showStatus,
	clients: (listing) => setRows("clients", clientRows(listing)),
}, showConnection);
