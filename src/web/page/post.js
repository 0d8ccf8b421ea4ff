// post.js - the form that posts a message, and the request that removes one.

import { dropFocus, element, setText } from "./dom.js";

const TIMEOUT_MS = 8000;
const TEXT_BYTES_MAX = 16384;
const POSTS_OFF = "Posting is off. To allow it, set Token or TokenFile in [web].";

/** @typedef {"text" | "screen" | "duration" | "token"} Field */
/** @typedef {{field?: Field, cause: string}} Refusal */

const LABELS = { text: "Text", screen: "Name", duration: "Duration", token: "Token" };

/**
 * The field that a status blames. The form's own checks leave no other cause of these.
 * @type {Record<number, Field | undefined>}
 */
const BLAMED = { 400: "duration", 401: "token", 413: "text", 429: "token" };

const form = /** @type {HTMLFormElement} */ (element("post"));
const sendButton = /** @type {HTMLButtonElement} */ (element("send"));

/** @type {Set<string>} */
let namesInUse = new Set();
let pending = false;

/** @param {Field | "priority"} name */
function input(name) {
	return /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
}

/**
 * Phones add a blank after a word.
 * @param {Field} name
 */
function valueOf(name) {
	return input(name).value.trim();
}

function unusedName() {
	for (;;) {
		const name = `note-${Math.random().toString(36).slice(2, 6)}`;

		if (!namesInUse.has(name))
			return name;
	}
}

function labelButton() {
	setText(sendButton, namesInUse.has(valueOf("screen")) ? "Replace" : "Post");
}

/**
 * @param {string} name
 * @param {string} query
 * @param {RequestInit} options
 * @returns {Promise<Refusal | undefined>}
 */
async function request(name, query, options) {
	const token = valueOf("token");
	const timeout = new AbortController();

	// A browser would read these as steps in the path.
	if (name === "." || name === "..")
		return { field: "screen", cause: `A browser cannot send “${name}” as a name.` };
	if (!/^[!-~]+$/.test(token))
		return { field: "token", cause: "Enter the one that Token or TokenFile in [web] sets." };
	setTimeout(() => timeout.abort(), TIMEOUT_MS);
	try {
		const reply = await fetch(`screens/${encodeURIComponent(name)}${query}`, {
			...options,
			headers: { Authorization: `Bearer ${token}` },
			signal: timeout.signal,
		});

		if (reply.ok)
			return undefined;
		if (!reply.headers.get("Content-Type")?.startsWith("text/plain"))
			return { cause: `The server answered ${reply.status} ${reply.statusText}.` };
		return { field: BLAMED[reply.status], cause: await reply.text() };
	} catch {
		return { cause: "glyphd did not answer. Look at the list before you try again." };
	}
}

/** @returns {Promise<Refusal | undefined>} */
async function post() {
	const text = input("text").value.trimEnd();
	const query = new URLSearchParams({ priority: input("priority").value, scroll: "wrap" });

	if (!/[^\s\p{C}]/u.test(text))
		return { field: "text", cause: "Write something to show." };
	if (new Blob([text]).size > TEXT_BYTES_MAX)
		return { field: "text", cause: `It may have ${TEXT_BYTES_MAX} bytes at most.` };
	if (/\p{Cc}/u.test(valueOf("screen")))
		return { field: "screen", cause: "It cannot hold a tab or another control character." };
	if (valueOf("duration"))
		query.set("duration", valueOf("duration"));

	const refusal = await request(valueOf("screen") || unusedName(), `?${query}`,
		{ method: "PUT", body: text });

	// The next message may have been begun meanwhile.
	if (!refusal && input("text").value.trimEnd() === text)
		input("text").value = "";
	return refusal;
}

/**
 * Runs one request at a time. Success leaves no note, since only the list stays true.
 * @param {string} doing
 * @param {() => Promise<Refusal | undefined>} action
 */
async function attempt(doing, action) {
	const note = element("post-note");

	if (pending)
		return;
	dropFocus();
	form.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
	pending = sendButton.disabled = true;
	note.className = "faint";
	setText(note, doing);

	const { field, cause = "" } = await action() ?? {};

	pending = sendButton.disabled = false;
	note.className = "bad";
	setText(note, field ? `${LABELS[field]}: ${cause.replace(/^duration /, "It ")}` : cause);
	if (field) {
		input(field).setAttribute("aria-invalid", "true");
		input(field).focus();
	} else if (cause) {
		note.scrollIntoView({ block: "nearest" });
	}
}

/** @param {string} name */
export function removeMessage(name) {
	attempt("Removing…", () => request(name, "", { method: "DELETE" }));
}

/** @param {string[]} names */
export function setNamesInUse(names) {
	namesInUse = new Set(names);
	labelButton();
}

/** @param {boolean} allowed */
export function allowPosts(allowed) {
	form.hidden = !allowed;
	setText(element("posts-off"), allowed ? "" : POSTS_OFF);
}

input("screen").addEventListener("input", labelButton);
form.addEventListener("submit", (event) => {
	event.preventDefault();
	attempt("Sending…", post);
});
