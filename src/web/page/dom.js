// dom.js - makes and updates elements. What the daemon sends only ever becomes text nodes.

/** @param {string} id */
export function element(id) {
	return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
	const made = Object.assign(document.createElement(tag), { className });

	made.append(...children);
	return made;
}

/**
 * A screen reader would repeat a text that is set again.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
	if (target.textContent !== text)
		target.textContent = text;
}

/**
 * Leaves alone children that have not changed, so that text in them can be selected.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function setChildren(parent, children) {
	const shown = [...parent.children];

	children.forEach((child, i) => {
		if (i >= shown.length)
			parent.append(child);
		else if (!child.isEqualNode(shown[i]))
			shown[i].replaceWith(child);
	});
	for (const child of shown.slice(children.length))
		child.remove();
}

/** Takes the focus off any control, so that the keyboard works the panel again. */
export function dropFocus() {
	/** @type {HTMLElement | null} */ (document.activeElement)?.blur();
}
