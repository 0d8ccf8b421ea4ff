// keys.js - sends presses of the page's buttons, and of the keyboard, to the panel.

import { dropFocus, element, setText } from "./dom.js";

const KEYS_OFF = "Keys are off for a real panel. To allow them, set AllowKeys=yes in [web].";
const MENU = "Esc opens the menu.";
const NO_MENU = "Esc opens the menu once [menu] has a MenuKey.";
const ROTATION = "← and → change the screen. Enter dismisses an alert, or else holds the screen.";

/** @type {Record<string, string | undefined>} */
const KEYBOARD = {
	ArrowUp: "Up",
	ArrowDown: "Down",
	ArrowLeft: "Left",
	ArrowRight: "Right",
	Enter: "Enter",
	Escape: "Escape",
};

const keys = /** @type {HTMLFieldSetElement} */ (element("keys"));

let lastPress = Promise.resolve();
let presses = new AbortController();

/**
 * @param {string} key
 * @param {AbortSignal} signal
 */
async function send(key, signal) {
	try {
		const reply = await fetch(`keys/${key}`, { method: "POST", signal });

		setText(element("keys-note"), await reply.text());
	} catch {
		setText(element("keys-note"), `${key} did not reach glyphd.`);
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
	// A focused control keeps the keys that operate it. So does one that a held Enter has just left.
	const claimed = element("post").contains(document.activeElement) || (key === "Enter"
		? event.repeat || event.target instanceof HTMLButtonElement
		: key !== "Escape" && event.target instanceof HTMLInputElement);

	if (key && !keys.disabled && !modified && !claimed) {
		event.preventDefault();
		press(key);
	}
}

/** @param {{keys: boolean, menu: boolean}} status */
export function showKeys(status) {
	keys.disabled = !status.keys;
	setText(element("keys-help"),
		status.keys ? `${status.menu ? MENU : NO_MENU} ${ROTATION}` : KEYS_OFF);
}

/** For a lost connection: a key that is still on its way must not arrive minutes later. */
export function cancelKeys() {
	keys.disabled = true;
	presses.abort();
	presses = new AbortController();
}

for (const button of keys.querySelectorAll("button"))
	button.addEventListener("click", () => press(button.value));
element("controls").addEventListener("click", (event) => {
	const byPointer = event.detail > 0;

	if (byPointer)
		setTimeout(dropFocus);
});
document.addEventListener("keydown", onKeyDown);
