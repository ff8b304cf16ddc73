// Warns before a page is left that could not be opened again, or that holds the only copy of an entry.
import { entries, isStored } from "./queue.js";
import { lost } from "./resending.js";
import { stranded } from "./sender.js";

const NO_RETURN = "There is no signal, so no page can be opened, and this one will not come back until there is. Leave it anyway?";
const ONLY_COPY = "This device could not store some entries, and they will be lost if this page is left. Leave it anyway?";

const unsent = () => entries().filter((each) => each.state !== "saved");
let agreed = false;

const risk = () => (!unsent().every(isStored) ? ONLY_COPY : stranded() ? NO_RETURN : null);

addEventListener("beforeunload", (event) => {
  if (risk() && !agreed) event.preventDefault();
  agreed = false;
});

// iPhones ignore `beforeunload`, so links ask for themselves.
document.addEventListener("click", (event) => {
  if (!event.target.closest('a[href]:not([target="_blank"])') || !risk()) return;
  agreed = confirm(risk());
  if (!agreed) event.preventDefault();
});

document.addEventListener("submit", (event) => {
  const length = unsent().length + lost().length;
  const question = `The server does not have ${length} of this device's entries. They cannot be sent until you join again. Sign out anyway?`;
  if (event.target.matches('[action="/sign-out"]') && length && !confirm(question)) event.preventDefault();
});
