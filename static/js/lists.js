// A long list shows only its first rows. Asking for the rest, or searching, makes the socket send every row.
import { redial } from "./connection.js";
import { isDown } from "./link.js";
import { toast } from "./toast.js";

const ADDRESS = "hx-ws:connect";

function showAll() {
  const socket = document.getElementById("socket");
  const url = new URL(socket.getAttribute(ADDRESS), location);
  if (isDown()) toast("With no signal this list is cut short. Use Find a patient, in the menu, or scan the tag.", { failed: true });
  if (url.searchParams.has("all")) return;
  url.searchParams.set("all", "1");
  socket.setAttribute(ADDRESS, url.pathname + url.search);
  redial();
}

document.addEventListener("click", ({ target }) => target.closest("[data-show-all]") && showAll());
// Also after an update, since a list may outgrow its first rows while it is being searched.
document.addEventListener("mci:filtered", ({ target }) => {
  if (target.value && document.querySelector(`${target.dataset.filter} [data-show-all]`)) showAll();
});
