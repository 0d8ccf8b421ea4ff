// messages.js - the live list of messages.

import { element, make, setChildren } from "./dom.js";
import { removeMessage, setNamesInUse } from "./post.js";

/**
 * @typedef {object} Message
 * @property {string} name
 * @property {string} text
 * @property {string} priority
 * @property {"visible" | "waiting" | "covered" | "hidden" | "panel-down"} state
 * @property {string} reason
 * @property {boolean} seen
 * @property {number | null} expires_in Seconds.
 */

const TONES = { visible: "good", waiting: "", covered: "warning", hidden: "", "panel-down": "bad" };

/** @type {[string, number][]} */
const UNITS = [["d", 86400], ["h", 3600], ["min", 60], ["s", 1]];

/** @type {Map<string, {item: HTMLElement, details: HTMLElement}>} */
const shown = new Map();

/** @param {number | null} seconds */
function timeLeft(seconds) {
	if (seconds === null)
		return "until removed";
	if (seconds === 0)
		return "until seen";

	const [unit, size] = UNITS.find(([, length]) => seconds >= 2 * length) ?? ["s", 1];

	return `${Math.round(seconds / size)} ${unit} left`;
}

/**
 * The item lasts as long as its message, so that its button is not replaced under a finger.
 * @param {string} name
 */
function addItem(name) {
	const details = make("div", "details");
	const button = make("button", "remove", "Remove");
	const entry = { item: make("li", "", details, button), details };

	button.setAttribute("aria-label", `Remove ${name}`);
	button.addEventListener("click", () => removeMessage(name));
	details.setAttribute("aria-live", "off");
	element("messages").prepend(entry.item);
	shown.set(name, entry);
	return entry;
}

/**
 * Lets a line end after each slash, as in the names that webhooks get.
 * @param {string} text
 */
function breakable(text) {
	return text.split(/(\/)/).flatMap((part) => part === "/" ? [part, make("wbr", "")] : [part]);
}

/** @param {Message} message */
function detailsOf({ name, text, priority, state, reason, seen, expires_in }) {
	const facts = [name, priority, timeLeft(expires_in), seen ? "seen" : "not seen yet"];

	return [
		make("p", "message-text", text),
		make("p", "standing",
			make("span", `badge ${TONES[state]}`, state.replace("-", " ")),
			make("span", "faint", state === "covered" ? reason : "")),
		make("p", "facts", ...facts.map((fact) => make("span", "", ...breakable(fact)))),
	];
}

/** @param {{screens: Message[]}} listing */
export function showMessages({ screens }) {
	const names = screens.map(({ name }) => name);

	for (const [name, { item }] of shown) {
		if (!names.includes(name)) {
			item.remove();
			shown.delete(name);
		}
	}
	for (const message of screens)
		setChildren((shown.get(message.name) ?? addItem(message.name)).details, detailsOf(message));
	element("no-messages").hidden = screens.length > 0;
	setNamesInUse(names);
}
