// The strip's count of what is waiting, and the dialog that lists what is refused, waiting and saved.
import { make } from "../elements.js";
import { isDown } from "../link.js";
import { serverNow } from "../stopwatch.js";
import { journal } from "./journal.js";
import { allClear, isLostForGood, lostRow } from "./lost-rows.js";
import { entries, isStored, ready, waiting } from "./queue.js";
import { lost, whyDelayed } from "./resending.js";
import { refusedRow, savedRow, waitingRow } from "./rows.js";
import { whyWaiting } from "./sender.js";
import { mayRead, whereFor } from "./sight.js";

/** An entry that goes straight through is never shown as waiting. */
const GRACE_MS = 1500;
const RECENT_MS = 12 * 3600_000;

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
  const count = late.length + lost().length;
  const text = refused.length ? `${refused.length} not saved` : count ? `${count} ${late.every(isStored) ? "waiting" : "NOT saved"}` : "";
  if (state.textContent !== text) state.textContent = text;
  state.hidden = !text;
  state.classList.toggle("refused", refused.length > 0 || !late.every(isStored));
}

const list = (title, rows, note) =>
  rows.length ? [make("h3", {}, `${title} (${rows.length})`), note ? make("p", { className: "muted" }, note) : "", make("ol", { className: "rows" }, ...rows)] : [];

const [decisions, rest] = [make("div", { className: "stack" }), make("div", { className: "stack" })];
let drawn = null;

function showList() {
  const [again, clear] = [lost(), allClear(inState("saved").filter(isLostForGood).length)];
  const signature = JSON.stringify([[...entries(), ...again].map((each) => [each.key, each.state, each.takenBack, whyDelayed(each)]), whyWaiting(), clear]);
  if (signature === drawn) return;
  drawn = signature;
  // A form that is still needed is left alone, with whatever is typed in it.
  const refused = inState("refused");
  for (const form of [...decisions.children]) if (!refused.some((each) => each.key === form.dataset.key)) form.remove();
  for (const entry of refused) if (!decisions.querySelector(`[data-key="${entry.key}"]`)) decisions.append(refusedRow(entry));
  const saved = inState("saved").filter((each) => each.opened === document.body.dataset.opened && mayRead(each) && !again.some(({ key }) => key === each.key));
  const undoing = inState("waiting").filter((each) => each.takenBack);
  rest.replaceChildren(
    ...(inState("waiting").length + refused.length + again.length ? [] : [make("p", {}, clear)]),
    ...list("To be sent again", again.map(lostRow), "A backup was restored, and the server lost these. They go by themselves."),
    ...list("Waiting to be sent", waiting().map((each) => waitingRow(each)), whyWaiting() ?? "They go by themselves, in order, when there is a signal."),
    ...list("Waiting to be undone", undoing.map((each) => make("li", {}, mayRead(each) ? each.label : whereFor(each))), "The server may count these until there is a signal."),
    ...list("Last saved", saved.reverse().map(savedRow)),
  );
}

/** On the sign-in page, where a device lands when its access ends. */
function showAtEntrance() {
  const count = entries().filter((each) => each.state !== "saved").length;
  const running = journal().some((each) => !each.closed && serverNow() - each.sentAt < RECENT_MS);
  if (!(count || running) || document.getElementById("left-over")) return;
  const text = !count ? "If a backup was restored, this device may hold entries that the server lost. Join the incident again to send them." : `This device holds ${count} ${count === 1 ? "entry" : "entries"} that the server does not have. Join the incident again to send ${count === 1 ? "it" : "them"}.`;
  document.querySelector(".entrance h1")?.after(make("p", { id: "left-over", className: "notice" }, text));
}

function show() {
  if (!state) return ready.then(showAtEntrance);
  showState();
  if (dialog.open) showList();
}

dialog?.querySelector(".stack").append(decisions, rest);
document.addEventListener("click", ({ target }) => target.closest('[data-open="outbox"]') && showList(), true);
for (const name of ["mci:outbox", "mci:link", "mci:hindered", "mci:journal"]) document.addEventListener(name, show);
setInterval(show, 500);
