// health.js - says how the connection and the panels are doing: at the top, and in the list.

import { element, make, setChildren, setText } from "./dom.js";

/**
 * @typedef {object} Panel
 * @property {string} name
 * @property {"starting" | "up" | "down"} health
 * @property {boolean} confirmed It is up, and reading it back has shown that it works.
 * @property {boolean} shows_text It is up, or down only for its light.
 * @property {string} fault
 * @property {number} frames
 * @property {number} bus_bytes
 * @property {number} errors
 * @property {number} recoveries
 */

const UNCONFIRMED = "The writes succeed, but glyphd has not read this panel back. Look at it.";
const TONES = { up: "good", starting: "warning", down: "bad" };

/**
 * The page's style dims what the body's state makes doubtful.
 * @param {"up" | "starting" | "down" | "lost"} state
 * @param {string} text
 * @param {HTMLElement[]} faults
 */
function showSummary(state, text, faults) {
	document.body.className = state;
	document.title = state === "up" ? "glyphd" : `${text} · glyphd`;
	element("summary").className = `badge ${state === "lost" ? "bad" : TONES[state]}`;
	setText(element("summary"), text);
	setChildren(element("faults"), faults);
}

/** @param {Panel} panel */
function panelItem({ name, health, confirmed, fault, frames, bus_bytes, errors, recoveries }) {
	const counters = { Frames: frames, "Bus bytes": bus_bytes, Errors: errors, Recoveries: recoveries };
	const state = health !== "up" ? health : confirmed ? "up, confirmed" : "up, unconfirmed";

	return make("li", "",
		make("p", "pair", make("strong", "", name), make("span", `badge ${TONES[health]}`, state)),
		health === "up" ? make("p", "faint", confirmed ? "" : UNCONFIRMED) : make("p", "bad", fault),
		make("dl", "", ...Object.entries(counters).map(([label, count]) =>
			make("div", "", make("dt", "faint", label), make("dd", "", count.toLocaleString())))));
}

/** @param {Panel[]} panels */
export function showHealth(panels) {
	const down = panels.filter(({ health }) => health === "down");

	if (down.length > 0)
		showSummary("down", "Panel down", down.map(({ name, fault }) =>
			make("p", "", make("strong", "", `${name} is down. `), fault)));
	else if (panels.some(({ health }) => health === "starting"))
		showSummary("starting", "Panel starting", []);
	else
		showSummary("up", "Live", []);
	setChildren(element("panels"), panels.map(panelItem));
}

export function showConnectionLost() {
	showSummary("lost", "Not connected", [
		make("p", "", "glyphd does not answer, so this page is out of date. Trying again."),
	]);
}
