// feed.js - keeps a stream of events from the daemon open, whatever happens to it.

// The daemon sends something every two seconds, so silence means a link that has died unnoticed.
const SILENCE_MS = 8000;
const RETRY_MS = 1000;

/**
 * @param {Record<string, (data: any) => void>} handlers By the name of the event.
 * @param {(live: boolean) => void} onState
 */
export function follow(handlers, onState) {
	const source = new EventSource("events");
	let silence = setTimeout(reconnect, SILENCE_MS);

	// EventSource's own reconnection gives up for good after an error status.
	function reconnect() {
		clearTimeout(silence);
		source.close();
		onState(false);
		setTimeout(() => follow(handlers, onState), RETRY_MS);
	}

	source.addEventListener("open", () => onState(true));
	source.addEventListener("error", reconnect);
	for (const [name, handler] of Object.entries(handlers)) {
		source.addEventListener(name, (event) => {
			clearTimeout(silence);
			silence = setTimeout(reconnect, SILENCE_MS);
			handler(JSON.parse(event.data));
		});
	}
}
