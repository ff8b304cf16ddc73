// The usual reasons for going ahead despite a warning, each as a button that needs no typing.
import { button, make } from "./elements.js";

/** By the end of the request's path. @type {[RegExp, string[]][]} */
const USUAL = [
  [/(transports|accept|transports\/[^/]+|destination)$/, ["Best available", "Hospital agreed", "Cannot wait", "Already happened"]],
  [/close$/, ["Handed over", "Will confirm later", "Entered by mistake"]],
  [/(unexpected|merge|same)$/, ["Tag checked", "Seen in person"]],
  [/(status|units|check-in|fill)$/, ["The unit is here", "Dispatch confirmed"]],
];
const OTHERWISE = ["Checked, and it is right", "Command decided", "Already happened"];

/**
 * Each one fills the form's box and presses its first button.
 * @param {HTMLInputElement} box
 * @param {string} path
 * @returns {HTMLElement}
 */
export function reasonButtons(box, path = "") {
  const reasons = USUAL.find(([pattern]) => pattern.test(path))?.[1] ?? OTHERWISE;
  const give = (/** @type {string} */ reason) => {
    box.value = reason;
    /** @type {HTMLElement | null | undefined} */ (box.form?.querySelector("button.primary"))?.click();
  };
  const buttons = reasons.map((reason) => button(reason, { onclick: () => give(reason) }));
  return make("fieldset", { className: "usual-reasons" }, make("legend", {}, "Tap a reason to go ahead, or type one"), make("div", {}, ...buttons));
}
