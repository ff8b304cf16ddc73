// "All arrived, and close" is two entries, so that the arrivals can still be undone after a reopening.
import { perform } from "../actions.js";
import { refreshDialog } from "../dialogs.js";

document.addEventListener("click", async ({ target }) => {
  const button = target instanceof Element && target.closest("[data-arrive-and-close]");
  if (!(button instanceof HTMLElement)) return;
  const body = JSON.parse(button.dataset.arriveAndClose ?? "{}");
  const then = button.getAttribute("data-then") ?? "";
  button.setAttribute("data-then", "stay");
  const arrived = await perform(button, { path: "transports/arrive", body });
  button.setAttribute("data-then", then);
  if (arrived) await perform(button, { path: "close", body: {} });
  else await refreshDialog();
});
