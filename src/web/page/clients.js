// clients.js - the list of connected clients and their screens.

import { element, make, setChildren } from "./dom.js";

/**
 * @typedef {{id: string, name: string, priority: string, visible: boolean}} Screen
 * @typedef {{id: number, name: string, peer: string, kept: boolean, screens: Screen[]}} Client
 */

/** @param {Screen} screen */
function screenLine({ id, name, priority, visible }) {
	return make("p", "pair screen",
		make("span", visible ? "showing" : "", (name || id) + (visible ? " (showing)" : "")),
		make("span", "faint", priority));
}

/** @param {Client} client */
function clientItem({ id, name, peer, screens }) {
	return make("li", "",
		make("p", "pair", make("strong", "", name || `#${id}`), make("span", "faint", peer)),
		...screens.map(screenLine));
}

/** @param {{clients: Client[], left_out: number}} listing */
export function showClients({ clients, left_out }) {
	const items = clients.filter(({ kept }) => !kept).map(clientItem);

	if (left_out)
		items.push(make("li", "faint", `${left_out} more clients and screens are not listed.`));
	else if (items.length === 0)
		items.push(make("li", "faint", "No client is connected."));
	setChildren(element("clients"), items);
}
