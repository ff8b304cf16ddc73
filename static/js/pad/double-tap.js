// A gloved finger bounces, so two taps on one color in quick succession are one patient.

const DOUBLE_TAP_MS = 400;

/** @type {{color: Element | null, at: number, tag: string}} */
let last = { color: null, at: 0, tag: "" };

/** @param {HTMLFormElement} form */
const tagIn = (form) => /** @type {HTMLInputElement | null} */ (form.elements.namedItem("tag"))?.value ?? "";

/**
 * A tag that was scanned between the two taps makes the second one another patient.
 * @param {Element} color
 * @param {number} at The time of the touch itself, which a busy phone may handle much later.
 * @param {HTMLFormElement} form
 */
export function isSecondTap(color, at, form) {
  const second = color === last.color && at - last.at < DOUBLE_TAP_MS && tagIn(form) === last.tag;
  const tap = { color, at, tag: second ? last.tag : "" };
  last = tap;
  // A drill fills the box by itself, in a microtask that the entry has yet to queue.
  if (!second) queueMicrotask(() => queueMicrotask(() => Object.assign(tap, { tag: tagIn(form) })));
  return second;
}

/** @type {{button: Element | null, at: number}} */
let lastPress = { button: null, at: 0 };

/**
 * For a button that a second press would switch off again.
 * @param {Element} button
 * @param {number} at
 */
export function isSecondPress(button, at) {
  const second = button === lastPress.button && at - lastPress.at < DOUBLE_TAP_MS;
  lastPress = { button, at };
  return second;
}
