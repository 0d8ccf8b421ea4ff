// tables.js - the rows of the tables of clients and panels. Names only ever become text nodes.

/**
 * @typedef {{id: string, name: string, priority: string, visible: boolean}} Screen
 * @typedef {{id: number, name: string, peer: string, kept: boolean, screens: Screen[]}} Client
 * @typedef {{clients: Client[], left_out: number}} Listing
 */

/**
 * @typedef {object} Panel
 * @property {string} name
 * @property {"starting" | "up" | "down"} health
 * @property {boolean} confirmed It is up, and reading it back has shown that it works.
 * @property {string} fault
 * @property {number} frames
 * @property {number} bus_bytes
 * @property {number} errors
 * @property {number} recoveries
 */

const UNCONFIRMED = "The writes succeed, but glyphd has not read this panel back. Look at it.";

/**
 * @param {string} text
 * @param {Partial<HTMLTableCellElement>} [properties]
 */
function cell(text, properties) {
	return Object.assign(document.createElement("td"), { textContent: text }, properties);
}

/** @param {HTMLTableCellElement[]} cells */
function row(...cells) {
	const element = document.createElement("tr");

	element.append(...cells);
	return element;
}

/** @param {Screen} screen */
function screenRow(screen) {
	const className = screen.visible ? "name showing" : "name";
	const note = screen.visible ? " (showing)" : "";

	return row(cell((screen.name || screen.id) + note, { className }), cell(screen.priority));
}

/** @param {Client} client */
function rowsOfClient(client) {
	const rows = client.screens.map(screenRow);

	if (rows.length === 0)
		rows.push(row(cell("none", { className: "faint", colSpan: 2 })));
	rows[0].prepend(
		cell(client.name || `#${client.id}`, { className: "name", rowSpan: rows.length }),
		cell(client.kept ? "kept" : client.peer, { className: "name faint", rowSpan: rows.length }));
	return rows;
}

/** @param {Listing} listing */
export function clientRows({ clients, left_out }) {
	const rows = clients.flatMap(rowsOfClient);
	const note = left_out ? `${left_out} more clients and screens are not listed.`
		: rows.length === 0 ? "No client is connected." : "";

	if (note)
		rows.push(row(cell(note, { className: "faint", colSpan: 4 })));
	return rows;
}

/** @param {Panel} panel */
function rowsOfPanel(panel) {
	const counters = [panel.frames, panel.bus_bytes, panel.errors, panel.recoveries];
	const unconfirmed = panel.health === "up" && !panel.confirmed;
	const state = panel.confirmed ? "up, confirmed" : unconfirmed ? "up, unconfirmed" : panel.health;
	const rows = [row(
		cell(panel.name),
		cell(state, { className: panel.health === "up" ? "good" : "bad" }),
		...counters.map((count) => cell(count.toLocaleString(), { className: "number" })))];

	if (panel.health === "down")
		rows.push(row(cell(panel.fault, { className: "name bad", colSpan: 6 })));
	else if (unconfirmed)
		rows.push(row(cell(UNCONFIRMED, { className: "name faint", colSpan: 6 })));
	return rows;
}

/** @param {Panel[]} panels */
export function panelRows(panels) {
	return panels.flatMap(rowsOfPanel);
}
