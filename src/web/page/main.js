// main.js - hands each of the daemon's events to its part of the page.

import { showClients } from "./clients.js";
import { element } from "./dom.js";
import { follow } from "./feed.js";
import { showConnectionLost, showHealth } from "./health.js";
import { cancelKeys, showKeys } from "./keys.js";
import { showMessages } from "./messages.js";
import { setPanelWorking, showPicture } from "./picture.js";
import { allowPosts } from "./post.js";

/**
 * @typedef {object} Status
 * @property {boolean} keys They are allowed.
 * @property {boolean} menu A key opens it.
 * @property {boolean} posts They are allowed.
 * @property {boolean} hold The screens do not take turns.
 * @property {import("./health.js").Panel[]} panels The first is the one in the picture.
 */

/** @param {Status} status */
function showStatus(status) {
	showHealth(status.panels);
	setPanelWorking(status.panels[0].shows_text);
	showKeys(status);
	allowPosts(status.posts);
	element("hold").hidden = !status.hold;
}

follow({ glass: showPicture, status: showStatus, clients: showClients, screens: showMessages }, () => {
	showConnectionLost();
	cancelKeys();
});
