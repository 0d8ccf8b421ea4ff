// feed.js - keeps the daemon's events coming, whatever happens to the connection.
//
// A browser opens six connections to a host at most, and a stream holds one for good. So all
// tabs share one stream: the tab that opened its own last passes the events on to the others.

// The daemon sends something every two seconds, so silence means a link that has died unnoticed.
const SILENCE_MS = 8000;
const RETRY_MS = 1000;

/**
 * @typedef {object} Relayed
 * @property {number} rank When its tab opened the stream.
 * @property {string} name The event's, or "lost" for the connection, or "left" for the tab.
 * @property {string} [data]
 */

/**
 * @param {Record<string, (data: any) => void>} handlers By the name of the event.
 * @param {() => void} onLost
 */
export function follow(handlers, onLost) {
	const tabs = new BroadcastChannel(`feed ${location.pathname}`);
	/** @type {EventSource | undefined} */
	let source;
	let rank = 0;
	let timer = 0;

	/** @type {(action: () => void, ms: number) => void} */
	const setTimer = (action, ms) => {
		clearTimeout(timer);
		timer = setTimeout(action, ms);
	};

	/** @param {Relayed} event */
	function handle({ name, data }) {
		setTimer(source ? retry : open, SILENCE_MS);
		if (data)
			handlers[name]?.(JSON.parse(data));
		else
			onLost();
	}

	/** @param {Relayed} event */
	function share(event) {
		tabs.postMessage(event);
		handle(event);
	}

	function close() {
		source?.close();
		source = undefined;
	}

	// EventSource's own reconnection gives up for good after an error status.
	function retry() {
		close();
		share({ rank, name: "lost" });
		setTimer(open, RETRY_MS);
	}

	function open() {
		close();
		rank = Math.max(rank + 1, Date.now()) + Math.random();
		source = new EventSource("events");
		source.addEventListener("error", retry);
		for (const name of Object.keys(handlers))
			source.addEventListener(name, ({ data }) => share({ rank, name, data }));
		setTimer(retry, SILENCE_MS);
	}

	tabs.addEventListener("message", (/** @type {MessageEvent<Relayed>} */ { data: event }) => {
		if (source && event.rank < rank)
			return;
		close();
		rank = event.rank;
		if (event.name === "left")
			setTimer(open, Math.random() * RETRY_MS);
		else
			handle(event);
	});
	// A hidden tab may be put to sleep, so the one in view takes over.
	document.addEventListener("visibilitychange", () => {
		if (!document.hidden)
			open();
	});
	addEventListener("pagehide", () => {
		if (source)
			tabs.postMessage({ rank, name: "left" });
		close();
	});
	open();
}
