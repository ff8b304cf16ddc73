// Warns before a page is left that could not be opened again, or that holds the only copy of an entry.
import { isDown } from "../link.js";
import { entries, isStored } from "./queue.js";
import { lost } from "./resending.js";

const NO_RETURN = "There is no signal, so no page can be opened, and this one will not come back until there is. Leave it anyway?";

const unsent = () => entries().filter((each) => each.state !== "saved");
// On plain HTTP there is no service worker to open a page from the device.
const stranded = () => isDown() && "board" in document.body.dataset && !navigator.serviceWorker?.controller;
let agreed = false;

addEventListener("beforeunload", (event) => {
  if (!unsent().every(isStored) || (stranded() && !agreed)) event.preventDefault();
  agreed = false;
});

// iPhones ignore `beforeunload`, so links ask for themselves.
document.addEventListener("click", (event) => {
  if (!event.target.closest("a[href]") || !stranded()) return;
  agreed = confirm(NO_RETURN);
  if (!agreed) event.preventDefault();
});

document.addEventListener("submit", (event) => {
  const length = unsent().length + lost().length;
  const question = `The server does not have ${length} of this device's entries. They cannot be sent until you join again. Sign out anyway?`;
  if (event.target.matches('[action="/sign-out"]') && length && !confirm(question)) event.preventDefault();
});
