// The strip's count of what is waiting, and the dialog that lists what is refused, waiting and saved.
import { make } from "../elements.js";
import { isDown } from "../link.js";
import { entries, isStored, waiting } from "./queue.js";
import { refusedRow, savedRow, waitingRow } from "./rows.js";
import { whyWaiting } from "./sender.js";

/** An entry that goes straight through is never shown as waiting. */
const GRACE_MS = 1500;

const state = document.getElementById("outbox-state");
const dialog = document.getElementById("outbox");
const firstSeen = new Map();
const inState = (name) => entries().filter((each) => each.state === name);

function lingers({ key }) {
  if (!firstSeen.has(key)) firstSeen.set(key, performance.now());
  return isDown() || performance.now() - firstSeen.get(key) > GRACE_MS;
}

export const lingering = () => waiting().filter(lingers);

function showState() {
  const [late, refused] = [lingering(), inState("refused").filter(lingers)];
  const text = refused.length ? `${refused.length} not saved` : late.length ? `${late.length} ${late.every(isStored) ? "waiting" : "NOT saved"}` : "";
  if (state.textContent !== text) state.textContent = text;
  state.hidden = !text;
  state.classList.toggle("refused", refused.length > 0 || !late.every(isStored));
}

const list = (title, rows, note) =>
  rows.length ? [make("h3", {}, `${title} (${rows.length})`), note ? make("p", { className: "muted" }, note) : "", make("ol", { className: "rows" }, ...rows)] : [];

const [decisions, rest] = [make("div", { className: "stack" }), make("div", { className: "stack" })];
let drawn = null;

function showList() {
  const signature = JSON.stringify([entries().map((each) => [each.key, each.state, each.takenBack]), whyWaiting()]);
  if (signature === drawn) return;
  drawn = signature;
  // A form that is still needed is left alone, with whatever is typed in it.
  const refused = inState("refused");
  for (const form of [...decisions.children]) if (!refused.some((each) => each.key === form.dataset.key)) form.remove();
  for (const entry of refused) if (!decisions.querySelector(`[data-key="${entry.key}"]`)) decisions.append(refusedRow(entry));
  const saved = inState("saved").filter((each) => each.opened === document.body.dataset.opened);
  const undoing = inState("waiting").filter((each) => each.takenBack);
  rest.replaceChildren(
    ...(inState("waiting").length + refused.length ? [] : [make("p", {}, "Nothing is waiting. The server has everything entered on this device.")]),
    ...list("Waiting to be sent", waiting().map((each) => waitingRow(each)), whyWaiting() ?? "They go by themselves, in order, when there is a signal."),
    ...list("Waiting to be undone", undoing.map((each) => make("li", {}, each.label)), "The server may count these until there is a signal."),
    ...list("Last saved", saved.reverse().map(savedRow)),
  );
}

/** On the sign-in page, where a device lands when its access ends. */
function showAtEntrance() {
  const count = entries().filter((each) => each.state !== "saved").length;
  if (!count || document.getElementById("left-over")) return;
  const text = `This device holds ${count} ${count === 1 ? "entry" : "entries"} that the server does not have. Join the incident again to send ${count === 1 ? "it" : "them"}.`;
  document.querySelector(".entrance h1")?.after(make("p", { id: "left-over", className: "notice" }, text));
}

function show() {
  if (!state) return showAtEntrance();
  showState();
  if (dialog.open) showList();
}

dialog?.querySelector(".stack").append(decisions, rest);
document.addEventListener("click", ({ target }) => target.closest('[data-open="outbox"]') && showList(), true);
for (const name of ["mci:outbox", "mci:link", "mci:hindered"]) document.addEventListener(name, show);
setInterval(show, 500);
