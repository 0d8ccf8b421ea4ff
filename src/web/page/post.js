// post.js - the form that posts and removes a kept screen.

/**
 * Sends the form's screen, and returns what to tell the user.
 * @param {HTMLFormElement} form
 * @param {boolean} remove
 * @returns {Promise<{ok: boolean, text: string}>}
 */
export async function sendPost(form, remove) {
	const fields = /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form)));
	const query = new URLSearchParams({ priority: fields.priority });

	if (fields.duration)
		query.set("duration", fields.duration);
	try {
		const reply = await fetch(`screens/${encodeURIComponent(fields.screen)}?${query}`, {
			method: remove ? "DELETE" : "PUT",
			headers: { Authorization: `Bearer ${fields.token.trim()}` },
			body: remove ? undefined : fields.text,
		});

		if (!reply.ok)
			return { ok: false, text: await reply.text() };
		return { ok: true, text: `${remove ? "Removed" : "Posted"} “${fields.screen}”.` };
	} catch {
		return { ok: false, text: "The request did not reach glyphd." };
	}
}
