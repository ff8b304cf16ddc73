// A keyboard-wedge scanner types a tag, usually followed by Enter or Tab, into whatever has the focus.
// It is told from a person by its speed. What it typed is taken back out, and its Enter presses nothing.

const PAUSE_MS = 400;
const ECHO_MS = 150;
const ENDINGS = ["Enter", "Tab"];
const TAKES_KEYS = "textarea, select, input:not([type=checkbox], [type=radio], [type=file])";
let run = null;
let endedAt = -Infinity;
let timer;

function begin({ target, timeStamp }) {
  const box = target.matches?.(TAKES_KEYS) ? target : null;
  return { text: "", first: timeStamp, box, value: box?.value, selection: [box?.selectionStart, box?.selectionEnd] };
}

/** Outside a box, keys can only be a tag. Inside one, a short entry must be faster than a short number is ever typed. */
function endsScan({ text, first, box }, now) {
  if (!box) return text.length >= 2 || now - first < 50;
  return text.length >= 2 && (now - first) / text.length <= (text.length >= 4 ? 60 : 20);
}

/** Some scanners send no ending. The bar is higher then, so that dictated or expanded text is left alone. */
const isBareScan = ({ text, first, last }) => /^(?=.*\d)\S{4,}$/.test(text) && (last - first) / (text.length - 1) <= 30;

function finish(scanned) {
  const { text, box, value, selection } = run;
  run = null;
  if (box) {
    box.value = value;
    if (typeof selection[0] === "number") box.setSelectionRange(...selection);
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }
  scanned(text, box);
}

function swallow(event) {
  event.preventDefault();
  event.stopPropagation();
}

function onEnding(event, scanned) {
  if (run && endsScan(run, event.timeStamp)) finish(scanned);
  else if (event.timeStamp - endedAt > ECHO_MS) return (run = null); // Otherwise it is the second half of CR LF.
  endedAt = event.timeStamp;
  swallow(event);
}

function onKey(event, scanned) {
  const { key = "", timeStamp, target } = event;
  if (["Shift", "Control", "Alt", "AltGraph", "CapsLock"].includes(key)) return;
  clearTimeout(timer);
  if (run && (timeStamp - run.last > PAUSE_MS || (run.box && run.box !== target))) run = null;
  if (ENDINGS.includes(key)) return onEnding(event, scanned);
  if (key.length !== 1 || event.repeat || event.metaKey || target.type === "password") return (run = null);
  if (event.ctrlKey && !event.altKey) {
    // A control character in a barcode arrives as a shortcut, such as Ctrl+J.
    if (timeStamp - (run?.last ?? endedAt) > 30) return (run = null);
    swallow(event);
  } else if (run || key !== " ") {
    run ??= begin(event);
    run.text += key;
    if (!run.box) event.preventDefault(); // A space would press the focused button.
  }
  if (!run) return;
  run.last = timeStamp;
  timer = setTimeout(() => run && isBareScan(run) && finish(scanned), PAUSE_MS);
}

/** Calls `scanned` with each scan's text, and the box that had the focus, if any. */
export function listenForWedge(scanned) {
  addEventListener("keydown", (event) => onKey(event, scanned), true);
  // A scanner with no ending may be followed at once by a tap, which must find the scan already dealt with.
  addEventListener("pointerdown", () => (run && isBareScan(run) ? finish(scanned) : (run = null)), true);
}
